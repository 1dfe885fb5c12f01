"""Which column is the source, the target, the weight or the direction?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import names
from fgraph.codecs.tables.cell_values import is_count, marks
from fgraph.codecs.tables.cells import trimmed
from fgraph.codecs.tables.detect.keys import are_shared, are_times, are_years, column, count_up
from fgraph.codecs.tables.detect.pairs import is_no_end, pairs_in
from fgraph.codecs.tables.layout import Doubt, Rival, Roles, Undecided
from fgraph.codecs.tables.names import DIRECTIONS, position
from fgraph.core.messages import Option, brief

Rows = Sequence[Sequence[str]]


class _Ends(NamedTuple):
    source: int
    target: int
    guess: Doubt | None = None


def roles_of_typed(
    header: Sequence[str], rows: Rows, settings: Settings
) -> tuple[Roles, Doubt | None]:
    """Return the roles for a table that has types of its own, and so no doubt about its header."""
    if header and settings.source_column is None:
        refuse_nodes(header, rows, settings, {})
    return roles_of(header, rows, settings)


def roles_of(header: Sequence[str], rows: Rows, settings: Settings) -> tuple[Roles, Doubt | None]:
    """Return the roles of the columns, and any guess at the ends. `rows` are the first few."""
    widths = [len(trimmed(row)) for row in ([header] if header else rows)]
    width = max(2, max(dict.fromkeys(widths), key=widths.count, default=2))
    # pandas and R number their rows, and a spreadsheet may have empty columns to its left.
    first = 1 if header and not header[0] and width > 2 else 0
    while (
        width - first > 2
        and rows
        and not any(header[first : first + 1])
        and not column(rows, first)
    ):
        first += 1

    source, target, guess = _ends(header, rows, first, width, settings)
    source = names.chosen(header, width, settings.source_column, source)
    target = names.chosen(header, width, settings.target_column, target)
    if source == target:
        raise Undecided("the source and the target are one column")
    rest = [at for at in range(first, width) if at not in (source, target)]
    node_key, node_fields = None, {}
    has_nodes = any(not "".join(row[source : source + 1]) for row in rows)
    if (
        has_nodes
        and names.is_from_neo4j(header)
        and (node_key := position(header, "id")) is not None
    ):
        # APOC has the nodes' columns first, and the edges' may have the same names.
        rest = [at for at in rest if at != node_key]
        firsts, lasts = ({header[at]: at for at in order} for order in (rest[::-1], rest))
        node_fields = names.field_names(header, sorted(firsts.values()), set())
        rest = sorted(lasts.values())

    if header:
        own = [header[at] for at in rest]
        usual = None if (at := position(own, "weight")) is None else rest[at]
        at = position(own, "type")
        types = [] if at is None or own[at].lower() == "_type" else [rest[at]]
    else:
        usual = next((at for at in rest[:1] if any(map(marks, column(rows, at)))), None)
        types = rest
    weight = names.chosen(header, width, settings.weight_column, usual)
    direction = next(
        (at for at in types if DIRECTIONS.keys() & map(str.lower, column(rows, at))), None
    )
    rest = [at for at in rest if at not in (weight, direction)]
    if weight is not None and header and header[weight] != "weight" in [header[at] for at in rest]:
        cause = f"{brief(header[weight])} would be the weight, but another column is named 'weight'"
        raise Undecided(f"{cause}; rename that")
    fields = names.field_names(header, rest, set() if weight is None else {"weight"})
    sides = _sides(header[source], header[target]) if header else None
    roles = Roles(
        width, source, target, weight, direction, fields, None, sides, node_key, node_fields
    )
    is_told = settings.source_column or settings.target_column
    return roles, None if is_told else guess


def refuse_nodes(
    header: Sequence[str], rows: Rows, settings: Settings, needed: dict[str, bool]
) -> None:
    """Refuse a table whose first column is named as a key, and is not met in the second.

    `needed` are the options, besides the columns, with which its rows would be edges.
    """
    first = 1 if header[0] == "" else 0
    if not rows or names.key_column(header[first : first + 1]) is None:
        return
    if names.named_ends(header, settings) or any(x.is_directed for x in pairs_in(header, rows)):
        return
    keys = {row[first] for row in rows if row[first:]}
    is_linked = not keys.isdisjoint(column(rows, first + 1))
    is_labelled = position(header[first + 1 : first + 2], "label") is not None
    if len(keys) == len(rows) and (is_labelled or not is_linked):
        pairs = [(first, first + 1), *_sharing(rows, first, len(header))]
        rivals = (_as_ends(header, *pair) for pair in dict.fromkeys(pairs))
        raise Undecided(
            f"this looks like a table of nodes, which goes with {Option('nodes')} beside a table "
            "of edges",
            *(
                Rival(
                    condition if needed.get("header", True) else "its rows are edges",
                    needed | dict(options),
                )
                for condition, options in rivals
            ),
        )


def _ends(header: Sequence[str], rows: Rows, first: int, width: int, settings: Settings) -> _Ends:
    usual = _Ends(first, first + 1)
    if not header or width - first < 2:
        return usual
    left, right = column(rows, first), column(rows, first + 1)
    if named := names.named_ends(header, settings):
        are_dates = all(are_times(x) or are_years(x) for x in (column(rows, at) for at in named))
        if are_dates and {*named}.isdisjoint(usual[:2]):  # As in `person,company,from,to`.
            return _Ends(*named, _guess(header, "the columns of dates", named, usual[:2]))
        return _Ends(*named)
    if len(header) == 2:
        pairs = pairs_in(header, rows)
        return _Ends(*pairs[0][1:]) if pairs else usual
    pairs = pairs_in(header, rows)
    if not pairs:
        rivals = _sharing(rows, first, width)
        return usual._replace(guess=_guess(header, "the first two columns", usual[:2], *rivals))
    best, *others = pairs
    ends = best.source, best.target
    is_numbered = count_up(left) or (len(set(left)) == len(left) and "id" in header[first].lower())
    are_others = is_numbered or any(map(is_no_end, header[first : first + 2]))
    if not {*ends}.isdisjoint(usual[:2]) and (best.is_directed or are_others or ends == usual[:2]):
        is_better = True
    elif are_shared(left, right) and not any(map(is_no_end, header[first : first + 2])):
        is_better = False
    else:
        sources, targets = (column(rows, at) for at in ends)
        is_linked = are_shared(sources, targets) and not _are_spans(sources, targets)
        is_better = is_linked or (are_others and best.is_directed)
    if not is_better:
        return usual._replace(guess=_guess(header, "the first two columns", usual[:2], ends))
    if ties := [(x.source, x.target) for x in others if x.rank == best.rank]:
        return _Ends(*ends, _guess(header, _both(header, *ends), ends, *ties))
    return _Ends(*ends)


def _are_spans(starts: Sequence[str], ends: Sequence[str]) -> bool:
    """Tell whether these could be the years or places at which something starts and ends."""
    return all(is_count(a) and is_count(b) and int(a) <= int(b) for a, b in zip(starts, ends))


def _sharing(rows: Rows, first: int, width: int) -> list[tuple[int, int]]:
    """Return the first neighbouring columns, after the usual ones, that name the same things."""
    for at in range(first + 1, min(width - 1, first + 20)):
        if are_shared(column(rows, at), column(rows, at + 1)):
            return [(at, at + 1)]
    return []


def _guess(header: Sequence[str], taken: str, *pairs: tuple[int, int]) -> Doubt:
    rivals = tuple(_as_ends(header, *pair) for pair in reversed(pairs))
    return Doubt(f"{taken} were taken for the ends", rivals)


def _as_ends(header: Sequence[str], source: int, target: int) -> Rival:
    options = {"source_column": source + 1, "target_column": target + 1}
    return Rival(f"the ends are {_both(header, source, target)}", options)


def _both(header: Sequence[str], source: int, target: int) -> str:
    return " and ".join(brief("".join(header[at : at + 1])) for at in (source, target))


def _sides(source: str, target: str) -> tuple[str, str] | None:
    """Return the names of two ID spaces, if the header says that the ends count separately."""
    left, right = names.id_space(source), names.id_space(target)
    return (left, right) if left and right and left != right else None
