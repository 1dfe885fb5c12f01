"""Looking at one node in a commit and in a parent, at the cost of its degree."""

from __future__ import annotations

from fgraph.core.pages import changed_edges
from fgraph.core.values import same
from fgraph.store.history import Step

_LONGEST_WALK = 256  # Past this degree it is quicker to see what a commit has changed.


def is_untouched(step: Step, node: int) -> bool:
    """Tell by IDs alone whether a commit has surely left a node and its edges as they were."""
    old, new = step.old, step.new
    if not same(old.node_record(node), new.node_record(node)):
        return False
    if old.degree(node) != new.degree(node):
        return False
    if new.degree(node) > _LONGEST_WALK:
        changed = changed_edges(old, new)
        ends = (state.source(edge ^ s) for edge in changed for state in (old, new) for s in (0, 1))
        is_same = node not in ends
    else:
        is_same = all(
            was[:2] == now[:2] and same(was[2], now[2]) and same(was[3], now[3])
            for was, now in zip(old.around(node), new.around(node))
        )
    if is_same and step.parent and step.parent.remarks.notes != step.commit.remarks.notes:
        was, now = (version.notes for version in step.versions)
        edges = (half & ~1 for half in new.rotation(node))
        is_same = was.nodes.get(node) == now.nodes.get(node) and all(
            was.edges.get(edge) == now.edges.get(edge) for edge in edges
        )
    if not is_same or not step.may_shift_ids:
        return is_same
    return all(same(old.key(other), new.key(other)) for _, other, _, _ in new.around(node))
