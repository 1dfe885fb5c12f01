"""Libraries that only some users need."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from fgraph.core.messages import MissingExtraError


def extra(module: str, name: str | None = None) -> Any:
    """Import a module of a library that an extra installs, by default that of the same name."""
    try:
        return import_module(module)
    except ImportError:
        library = module.partition(".")[0]
        raise MissingExtraError(
            f'this needs {library}: install fgraph with the extra "{name or library}"'
        ) from None
