"""The libraries of the extra `excel`."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from fgraph.core.messages import FormatError

AUTHOR = "fgraph"  # Of a workbook whose text is exactly as we wrote it.


def library(module: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        name = module.replace("_", "-")
        cause = f'a spreadsheet needs {name}: install fgraph with the extra "excel"'
        raise FormatError(cause) from None
