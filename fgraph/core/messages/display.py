"""How values show as pictures and frames. The core can make neither, so the package lends that."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar


class Lent:
    """The functions that the package lends to the core when it is imported."""

    preview: ClassVar[Callable[[Any], str]]
    frame_of_diff: ClassVar[Callable[[Any, str], Any]]


class Drawable:
    __slots__ = ()

    def _repr_svg_(self) -> str:
        return Lent.preview(self)
