"""What an import seldom means to do, and so is warned of."""

from __future__ import annotations

from collections import Counter
from typing import Any

from fgraph.core.matching import check_key_fields
from fgraph.core.messages import Option, brief, counted, printable
from fgraph.core.values import INVERSE
from fgraph.versions.comparing import changes
from fgraph.versions.importing import Import
from fgraph.versions.renames import likely_renames
from fgraph.versions.retyping import columns_turned_to_text
from fgraph.versions.version import Version, rules_of

_FEWEST_REMOVED = 10  # Of a graph that is smaller, anybody may remove most.


def review(
    source: Import, old: Version | None, new: Version, *, expects_change: bool = True
) -> list[str]:
    """Refuse a mistyped edge key, and return warnings of what an import seldom means to do."""
    name, provenance = source.name, source.provenance
    before = old.provenance if old else None
    if not before or before.edge_key != provenance.edge_key:
        check_key_fields(provenance.edge_key, [new.state])
    doubts = [_repeated_keys(new)]
    if not new.state.nodes.count:
        doubts.append(f"{name} is empty, so this version has no nodes and no edges")
    elif old is not None:
        turned = _turned_rows(source, old, new)
        doubts += _erased_attributes(source, old), turned, _most_removed(name, old, new)
        doubts += *_turned_to_text(name, old, new), unsaid_renames(name, old, new)
        if expects_change and not turned and _is_unchanged(old, new):
            doubts.append(f"{name} is unchanged")
    return [doubt for doubt in doubts if doubt]


def unsaid_renames(name: str, old: Version, new: Version) -> str | None:
    """Return a warning if a node went and another came with the same edges."""
    if not (pairs := likely_renames(old.state, new.state)):
        return None
    (was, now), more = pairs[0], len(pairs) - 1
    others = f", and likewise {counted(more, 'other node')}" if more else ""
    return (
        f"in {name}, {brief(now)} has the edges that {brief(was)} had{others}; "
        f"if it was renamed, say so with {printable(str(Option('renames', {was: now})))}"
    )


def _repeated_keys(version: Version) -> str | None:
    rules, state = rules_of(version.provenance), version.state
    seen: Counter[Any] = Counter()
    for half, source, target, label, back in state.edges() if rules.edge_key else ():
        if label is INVERSE:
            source, target, label, back = target, source, back, label
        ends = (source, target) if back is INVERSE else frozenset((source, target))
        if (key := rules.key_of(label)) is not None:
            seen[ends, key] += 1
            if seen[ends, key] > 1:
                return f"the edge key does not tell apart the edges {state.edge_name(half)}"
    return None


def _erased_attributes(source: Import, old: Version) -> str | None:
    if not source.lacks_node_table:
        return None
    state = old.state
    had_table = old.provenance is not None and old.provenance.node_form is not None
    if count := sum(label is not None for label in state.nodes.columns()[2][::2]):
        lost = f"erases the attributes of {counted(count, 'node')}"
    elif had_table:
        lost = "drops the node table"
    else:
        return None
    return f"{source.name} comes without {Option('nodes')}, which {lost}"


def _turned_rows(source: Import, old: Version, new: Version) -> str | None:
    turned = sum(
        edge in old.state.halves and edge in new.state.halves
        for edge in old.notes.differing(new.notes, 1)
        if old.first_half(edge) != new.first_half(edge)
    )
    if turned and source.provenance.is_table:
        return (
            f"{counted(turned, 'row')} of {source.name} swapped source and target, which changes "
            f"nothing in an undirected graph; see {Option('directed', True)}"
        )
    return None


def _is_unchanged(old: Version, new: Version) -> bool:
    a, b = old.state, new.state
    is_as_large = (a.nodes.count, a.halves.count) == (b.nodes.count, b.halves.count)
    is_as_read = old.provenance is None or old.is_written_like(new)
    return is_as_large and is_as_read and not changes(old, new)


def _most_removed(name: str, old: Version, new: Version) -> str | None:
    """An import gives new IDs to all that it adds, so the counts tell what it removed."""
    kinds = (
        ("edge", 2, old.state.halves, new.state.halves),
        ("node", 1, old.state.nodes, new.state.nodes),
    )
    for noun, rows_each, before, after in kinds:
        kept = after.count - (after.issued - before.issued)
        had, removed = before.count // rows_each, (before.count - kept) // rows_each
        if removed >= _FEWEST_REMOVED and 2 * removed > had:
            return f"{name} removes {removed:,} of {counted(had, noun)}; was it cut off?"
    return None


def _turned_to_text(name: str, old: Version, new: Version) -> list[str]:
    return [
        f"{name}: the column {brief(column.field)} held {column.held}, and is now all text, since "
        f"{column.place} has {brief(column.cell)} there"
        + (f" (like {counted(column.others, 'other row')})" if column.others else "")
        for column in columns_turned_to_text(old, new)
    ]
