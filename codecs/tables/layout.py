"""How a table of text is laid out, and the doubt that there may be about that."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from fgraph.core.messages import FormatError
from fgraph.core.values import NO_META


class Rival(NamedTuple):
    """One way to read a table about which there is a doubt."""

    condition: str  # When it is the right way. It completes a sentence that starts with "if".
    options: Mapping[str, Any]  # What asks for it.


class Doubt(NamedTuple):
    """A question that a table leaves open. A user is told only of rivals that have been tried."""

    cause: str
    rivals: tuple[Rival, ...] = ()
    line: int | None = None


ARCS_OR_EDGES = (
    Rival("the edges are arcs", {"directed": True}),
    Rival("they are not", {"directed": False}),
)


class Undecided(FormatError):
    """Carries a doubt that stops the reading, up to where it is put into words."""

    def __init__(self, cause: str, *rivals: Rival, line: int | None = None) -> None:
        super().__init__(cause, line=line)
        self.doubt = Doubt(cause, rivals, line)


class Roles(NamedTuple):
    """What the columns of a table of edges hold. Columns count from 0."""

    width: int
    source: int
    target: int
    weight: int | None = None
    direction: int | None = None
    fields: Mapping[int, str] = NO_META  # The other attributes, with their names.
    literal: int | None = None  # The whole label, as networkx writes it.
    sides: tuple[str, str] | None = None  # Two kinds of node, which are named separately.
    node_key: int | None = None  # If rows without ends are nodes: their key.
    node_fields: Mapping[int, str] = NO_META  # And their attributes.


class Grid(NamedTuple):
    """Where the names and the values of a matrix stand."""

    margin: int = 0  # How many empty columns stand to the left of it.
    names: int | None = None  # The column that names the rows.
    values: tuple[int, ...] = ()  # The columns of values, if there is a header.
    width: int = 0  # How many columns there are, with those of totals and remarks.
    left_out: frozenset[int] = frozenset()  # The lines of totals and remarks.


class Lists(NamedTuple):
    """How a node and its neighbours stand on a line."""

    has_colons: bool = False  # After each node.
    has_degrees: bool = False  # Whether the number of neighbours comes before them.
    first_node: int | None = None  # If a line has only the neighbours: whose the first one has.
    terminator: str | None = None  # A last word of each line, which is no node.


class Counts(NamedTuple):
    """What a file says of its size, above its rows. It may then list its nodes."""

    line: int
    nodes: int | None = None
    edges: int | None = None
    is_named: bool = False  # Whether it says what they count.
    node_lines: range = range(0)
    has_keys: bool = False  # Whether a node's line starts with its key.
    node_fields: tuple[str, ...] = ()  # What the rest of that line holds.


class Layout(NamedTuple):
    """All that a reader has to know about a table. Lines count from 1."""

    start: int  # The rows are what stands from this line on.
    delimiter: str
    has_comments: bool
    first_delimiter: str | None = None  # What parts the first two cells, if that differs.
    header: tuple[str, ...] = ()
    header_line: int | None = None
    has_header_in_comment: bool = False
    counts: Counts | None = None
    directed: bool | None = None  # None leaves it to a matrix's symmetry, or else means no.
    body: Roles | Grid | Lists | None = None  # None for a table that is no graph.
    guesses: tuple[Doubt, ...] = ()  # To be warned of.
    header_guess: Doubt | None = None  # Likewise, if no other edge meets the first.

    @property
    def kind(self) -> Literal["edges", "matrix", "lists"]:
        if isinstance(self.body, Grid):
            return "matrix"
        return "lists" if isinstance(self.body, Lists) else "edges"
