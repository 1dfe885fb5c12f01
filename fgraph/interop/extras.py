"""Libraries that only some users need."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from fgraph.core.messages import MissingExtraError


def extra(module: str) -> Any:
    """A module of the library that the extra of the same name installs."""
    try:
        return import_module(module)
    except ImportError:
        name = module.partition(".")[0]
        raise MissingExtraError(
            f'this needs {name}: install fgraph with the extra "{name}"'
        ) from None
