"""A graph's bare structure in flat columns, with nodes and half-edges numbered from 0."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from fgraph.core.arrays import (
    Ints,
    bounds,
    component_minima,
    cycle_minima,
    inverted,
    owners,
    stable_order,
)


class Skeleton:
    """`order` nodes, and half-edges of which `h` leaves `ends[h]` and has the inverse `h ^ 1`.

    `rotation` lists the half-edges node by node, clockwise. A format that has none leaves it
    out: each node's half-edges then stand in order of number, worked out only if asked for.
    No column is ever written to.
    """

    def __init__(self, order: int, ends: Ints, rotation: Ints | None = None) -> None:
        self.order = order
        self.ends = ends
        self.given_rotation = rotation

    @classmethod
    def from_rotation(cls, degrees: Ints, rotation: Ints) -> Skeleton:
        ends = np.empty(len(rotation), np.intp)
        ends[rotation] = owners(degrees)
        skeleton = cls(len(degrees), ends, rotation)
        skeleton.degrees = degrees
        return skeleton

    @classmethod
    def from_inverses(cls, degrees: Ints, inverses: Ints) -> Skeleton:
        """Number half-edges that are listed node by node, each with the position of its inverse."""
        positions = np.empty(len(inverses), np.intp)
        positions[0::2] = forward = np.flatnonzero(inverses > np.arange(len(inverses)))
        positions[1::2] = inverses[forward]
        skeleton = cls(len(degrees), owners(degrees)[positions], inverted(positions))
        skeleton.degrees = degrees
        return skeleton

    @property
    def size(self) -> int:
        return len(self.ends) // 2

    @property
    def tails(self) -> Ints:
        """Each edge's first end."""
        return self.ends[::2]

    @property
    def heads(self) -> Ints:
        """Each edge's second end."""
        return self.ends[1::2]

    @cached_property
    def rotation(self) -> Ints:
        return stable_order(self.ends) if self.given_rotation is None else self.given_rotation

    @property
    def is_in_order_of_adding(self) -> bool:
        """Whether the edges stand round each node by number, as where there is no rotation."""
        given = self.given_rotation
        return given is None or np.array_equal(given >> 1, stable_order(self.ends) >> 1)

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.ends, minlength=self.order)

    @cached_property
    def starts(self) -> Ints:
        """Node v's half-edges are `rotation[starts[v]:starts[v + 1]]`."""
        return bounds(self.degrees)

    @cached_property
    def neighbors(self) -> Ints:
        """The target of each entry of `rotation`."""
        return self.ends.take(self.rotation ^ 1)

    @cached_property
    def clockwise(self) -> Ints:
        """For each half-edge, the next one round its node."""
        rotation, busy = self.rotation, np.flatnonzero(self.degrees)
        following = np.empty_like(rotation)
        following[rotation[:-1]] = rotation[1:]
        following[rotation[self.starts[busy + 1] - 1]] = rotation[self.starts[busy]]
        return following

    @cached_property
    def along_face(self) -> Ints:
        """For each half-edge, the next one on the face to its left."""
        return self.clockwise.reshape(-1, 2)[:, ::-1].ravel()

    @cached_property
    def faces(self) -> Ints:
        """For each half-edge, the least one on its face."""
        return cycle_minima(self.along_face)

    @cached_property
    def components(self) -> Ints:
        """For each node, the least one in its component."""
        return component_minima(self.order, self.tails, self.heads)

    def genera(self, node_bounds: Ints) -> Ints:
        """The genus of each run of nodes, by Euler's formula: 2g = 2c - n + m - f.

        An isolated node counts as a component with one face. Terms are doubled, so that each
        node can account for half of every edge at it.
        """
        leaders = np.flatnonzero(self.faces == np.arange(len(self.ends)))
        faces = np.bincount(self.ends[leaders], minlength=self.order) + (self.degrees == 0)
        roots = self.components == np.arange(self.order)
        totals = bounds(4 * roots - 2 + self.degrees - 2 * faces)
        return np.diff(totals[node_bounds]) // 4

    @property
    def genus(self) -> int:
        return int(self.genera(np.array([0, self.order]))[0])
