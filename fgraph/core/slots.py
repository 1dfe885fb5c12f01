"""Filling in a frozen object as it is made. Compiled, that takes no call of Python's."""

from __future__ import annotations


def assign(instance: object, name: str, value: object) -> None:
    object.__setattr__(instance, name, value)
