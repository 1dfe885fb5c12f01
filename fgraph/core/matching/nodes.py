"""Which node is which. A node is known by its ID where that holds, and otherwise by its key."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Mapping

from fgraph.core.matching.correspondence import Partners
from fgraph.core.pages import NONE, State, changed_nodes
from fgraph.core.values import same

_Find = Callable[[Hashable], int]


def partner_of(node: int, own: State, other: State, follows_ids: bool) -> int:
    """Return the node of the other version that this one is, or NONE. It looks up a key there."""
    return _partner(node, own, other, follows_ids, other.find)


def _partner(node: int, own: State, other: State, follows_ids: bool, find: _Find) -> int:
    def keeps_id(each: int) -> bool:
        is_in_both = each in own.nodes and each in other.nodes
        return is_in_both and (follows_ids or same(own.key(each), other.key(each)))

    return node if keeps_id(node) else _free_namesake(own.key(node), find, keeps_id)


def _free_namesake(key: Hashable, find: _Find, has_partner: Callable[[int], bool]) -> int:
    """Return the node with this key, unless its ID has given it a partner already."""
    namesake = NONE if key is None else find(key)
    return NONE if namesake == NONE or has_partner(namesake) else namesake


def match_beyond_lineage(
    own: State, other: State, moves: Mapping[int, int], moved: Container[int]
) -> dict[int, int]:
    """Return the partner in `other` of each node for which a lineage has found none there.

    The lineage `moves` the nodes of `own` into the IDs of `other`, where they are then `moved`.
    """
    differing = sorted({*moves, *own.nodes.differences(other.nodes)})
    strangers = (node for node in differing if moves.get(node, node) not in other.nodes)
    partners = ((x, _free_namesake(own.key(x), other.find, moved.__contains__)) for x in strangers)
    return {node: partner for node, partner in partners if partner != NONE}


def match_nodes(old: State, new: State, follows_ids: bool, also: Iterable[int] = ()) -> Partners:
    """Match the nodes that differ by ID, and `also` these. This needs no index of keys."""
    differing = sorted({*changed_nodes(old, new), *also})
    news = [node for node in differing if node in new.nodes]
    find = finder(new, news)
    later = {x: _partner(x, old, new, follows_ids, find) for x in differing if x in old.nodes}
    taken = set(later.values())
    return Partners(later, [node for node in news if node not in taken])


def finder(state: State, nodes: Iterable[int]) -> _Find:
    """Return a function that finds a key among some nodes only."""
    holders = {key: node for node in nodes if (key := state.key(node)) is not None}
    return lambda key: holders.get(key, NONE)
