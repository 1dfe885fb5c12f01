"""What a user asks of a rewrite."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from datetime import time
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from fgraph.core.graphs import AnyGraph, Graph
from fgraph.core.messages import InvalidError, Option, WrongTypeError, brief
from fgraph.core.values import plain_key
from fgraph.store.history import When, bound_of

Period: TypeAlias = Literal["daily", "weekly", "monthly"]
Edit: TypeAlias = Callable[[Graph[Any, Any]], AnyGraph]


class Choices(NamedTuple):
    """The arguments of `Store.rewrite`, checked, with dates as microseconds."""

    nodes: tuple[Hashable, ...] = ()
    fields: tuple[Hashable, ...] = ()
    since: int | None = None
    keep: Period | None = None
    before: int | None = None
    by_date: bool = False
    edit: Edit | None = None
    reads_numbers: bool = False  # Whether the key "5" stands for 5 if no node has it.

    @staticmethod
    def of(
        drop_nodes: Iterable[Hashable] = (),
        drop_fields: Iterable[Hashable] = (),
        since: When | None = None,
        keep: Period | None = None,
        before: When | None = None,
        by_date: bool = False,
        edit: Edit | None = None,
    ) -> Choices:
        if keep not in (None, *get_args(Period)):
            raise InvalidError(f'keep must be "daily", "weekly" or "monthly", not {brief(keep)}')
        if before is not None and keep is None:
            raise InvalidError(f"{Option('before')} needs {Option('keep')}")
        if not (edit is None or callable(edit)):
            raise WrongTypeError(f"edit must be a function from graph to graph, not {brief(edit)}")
        start = None if since is None else bound_of(since, time.max)
        end = None if before is None else bound_of(before, time.min)
        return Choices(_names(drop_nodes), _names(drop_fields), start, keep, end, by_date, edit)

    @property
    def changes_graphs(self) -> bool:
        return bool(self.nodes or self.fields or self.edit)


def _names(given: Any) -> tuple[Hashable, ...]:
    """One name may stand alone, unless it is a tuple."""
    is_one = isinstance(given, str | bytes) or not isinstance(given, Iterable)
    names = tuple(map(plain_key, [given] if is_one else given))
    if strays := [name for name in names if name is None or not isinstance(name, Hashable)]:
        raise WrongTypeError(f"expected keys or names of fields, not {brief(strays[0])}")
    return names
