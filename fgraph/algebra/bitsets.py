"""Immutable sets of numbers that share their parts: Patricia tries with blocks of bits as leaves.

A union costs the blocks in which both sets have some numbers and neither has all. So it is cheap
for a few numbers and for long ranges, and at worst a step for every 2,048 numbers.
"""

from __future__ import annotations

from typing import Any

_BLOCK = 2048


class Bits:
    """`count` numbers from `start` up to `start + width`, a power of two that divides `start`.

    In a block, `low` is an integer of their bits. Otherwise `low` and `high` are the sets in the
    two halves. The empty set is None.
    """

    __slots__ = ("count", "high", "low", "start", "width")

    def __init__(self, start: int, width: int, count: int, low: Any, high: Any) -> None:
        self.start, self.width, self.count, self.low, self.high = start, width, count, low, high


def single(number: int) -> Bits:
    bit: Any = 1  # Compiled, a plain 1 would be shifted as a C integer.
    return Bits(number & -_BLOCK, _BLOCK, 1, bit << number % _BLOCK, None)


def has(numbers: Bits | None, number: int) -> bool:
    while numbers is not None and numbers.start <= number < numbers.start + numbers.width:
        if numbers.width == _BLOCK:
            return bool(numbers.low >> (number - numbers.start) & 1)
        numbers = numbers.low if number < numbers.start + numbers.width // 2 else numbers.high
    return False


def union(a: Bits | None, b: Bits | None) -> Bits | None:
    return b if a is None else a if b is None else _joined(a, b)


def _joined(a: Bits, b: Bits) -> Bits:
    if a.width < b.width:
        a, b = b, a
    if not a.start <= b.start < a.start + a.width:
        width = 1 << (a.start ^ b.start).bit_length()
        low, high = (a, b) if a.start < b.start else (b, a)
        return Bits(a.start & -width, width, a.count + b.count, low, high)
    if a is b or a.count == a.width:
        return a
    if b.count == a.width:
        return b
    if a.width == _BLOCK:
        bits = a.low | b.low
        return Bits(a.start, _BLOCK, bits.bit_count(), bits, None)
    if a.width == b.width:
        low, high = _joined(a.low, b.low), _joined(a.high, b.high)
    elif b.start < a.start + a.width // 2:
        low, high = _joined(a.low, b), a.high
    else:
        low, high = a.low, _joined(a.high, b)
    return Bits(a.start, a.width, low.count + high.count, low, high)
