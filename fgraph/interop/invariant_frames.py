"""The invariants of many graphs as a data frame."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, Unpack

from fgraph.codecs.kit import Batch, batched
from fgraph.codecs.pipeline import batches, conditions, graph_files, open_graphs
from fgraph.codecs.streams import File, ReadOptions, Settings
from fgraph.core.graphs import AnyGraph, Graph
from fgraph.core.messages import InvalidError, WrongTypeError
from fgraph.interop.frame_columns import frame_of
from fgraph.measures import Invariant, invariants_named
from fgraph.planar.doubts import drawn_listing

_EXAMPLES = {"count": 0, "truth": False, "length": 0.0}


def invariants(
    source: File | AnyGraph | Iterable[AnyGraph],
    names: str | Iterable[str],
    *,
    format: str | None = None,
    library: Literal["pandas", "polars"] = "pandas",
    **options: Unpack[ReadOptions],
) -> Any:
    """Return a data frame with a row for each graph, and a column for each of these invariants.

    The source is a file, for which no `Graph` is built, or some graphs. A length that may be
    infinite is a float.

    >>> import io
    >>> invariants(io.BytesIO(b"C~\\nCh"), ["size", "girth", "hamiltonian"])
       size  girth  hamiltonian
    0     6    3.0         True
    1     3    inf        False
    """
    if not (wanted := invariants_named(names)):
        raise InvalidError("name at least one invariant")
    frame_of({}, library)  # If that is missing, it is better said now than after the work.
    settings, columns = Settings(**options), {each.name: list[Any]() for each in wanted}
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        found = _read(source, format, wanted, settings)  # type: ignore[arg-type]
    elif format is not None or options.keys() - {"where"}:
        raise WrongTypeError("of the options for reading, only where applies to graphs")
    else:
        found = _given(source, wanted, settings)
    for batch in found:
        for each in wanted:
            values = each.values(each.column(batch))
            columns[each.name] += map(float, values) if each.kind == "length" else values
    if not columns[wanted[0].name]:  # With no rows, the columns are still to have their types.
        return frame_of({each.name: [_EXAMPLES[each.kind]] for each in wanted}, library).head(0)
    return frame_of(columns, library)


def _read(
    file: File, format: str | None, wanted: Sequence[Invariant], settings: Settings
) -> Iterator[Batch]:
    with open_graphs(file, format, settings) as opened:
        conditions.check_rotations(wanted, opened.format)
        for batch in batches(opened):
            conditions.doubt_rotations(wanted, batch, settings)
            yield batch


def _given(graphs: Any, wanted: Sequence[Invariant], settings: Settings) -> Iterator[Batch]:
    named = [*wanted, *(settings.condition.invariants if settings.condition else ())]
    listing_of = drawn_listing if any(each.needs_rotation for each in named) else Graph.to_listing
    for batch in batched(map(listing_of, graph_files.graphs_in(graphs))):
        yield from conditions.meeting_condition(batch, settings)
