"""Sets of small numbers as the bits of a machine word. Compiled, these functions are inlined."""

from __future__ import annotations


def only(member: int) -> int:
    """Return the set that has just this member."""
    return 1 << member


def below(bound: int) -> int:
    """Return the set of all numbers below the bound."""
    return (1 << bound) - 1


def least(members: int) -> int:
    """Return the least member of a set that is not empty."""
    return (members & -members).bit_length() - 1
