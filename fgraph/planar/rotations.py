"""An embedding from each node's neighbours in clockwise order."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from fgraph.core.arrays import ints
from fgraph.core.graphs import Graph, embedding_of
from fgraph.core.listing import Content, Skeleton, check_keys, listing_from, pair_halves
from fgraph.core.messages import FormatError, InvalidError, LabelError, WrongTypeError, brief, warn


def from_rotations(
    rotations: Iterable[Iterable[int]] | Mapping[Any, Iterable[Hashable]],
) -> Graph[Any, Any]:
    """Return the embedding in which each node has these neighbours, clockwise. Linear time.

    A mapping gives each node's key with its neighbours' keys. In a list the keys are 0 to n - 1.
    Loops and parallel edges are paired as in planar_code.

    >>> from fgraph.planar import faces
    >>> tetrahedron = from_rotations([[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]])
    >>> faces(tetrahedron)[0].keys
    [0, 1, 3]
    """
    if not isinstance(rotations, Iterable):
        raise WrongTypeError(f"expected lists of neighbours, not {brief(rotations)}")
    given = dict(rotations if isinstance(rotations, Mapping) else enumerate(rotations))
    if None in given:
        raise LabelError("None cannot be a key")
    keys, numbers = check_keys(list(given)), {key: at for at, key in enumerate(given)}
    lists = [_numbered(key, around, numbers) for key, around in given.items()]
    try:
        inverse, is_ambiguous = pair_halves(lists, lambda node: brief(keys[node]))
    except FormatError as error:
        raise InvalidError(error.cause) from None
    if is_ambiguous:
        warn("these loops or parallel edges can be paired in more than one way, and one was taken")
    skeleton = Skeleton.from_inverses(ints(map(len, lists)), ints(inverse))
    return embedding_of(listing_from(skeleton, Content(keys=keys or None)))


def _numbered(key: Hashable, around: Any, numbers: Mapping[Any, int]) -> list[int]:
    if isinstance(around, set | frozenset) or not isinstance(around, Iterable):
        cause = f"the neighbours of node {brief(key)} must be in order, not {brief(around)}"
        raise WrongTypeError(cause)
    neighbors = list(around)
    for other in neighbors:
        if not isinstance(other, Hashable) or other not in numbers:
            hint = "; lists count from 0" if other == len(numbers) and 0 in numbers else ""
            raise InvalidError(f"node {brief(key)} lists {brief(other)}, which has no list{hint}")
    return [numbers[other] for other in neighbors]
