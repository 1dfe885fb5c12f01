"""What the cells of a matrix mean, and when its rows and its columns name the same nodes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from fgraph.codecs.tables.cell_values import MISSING, marks
from fgraph.codecs.tables.names import has_default_names_of_r

NOTHING = frozenset({"", "0", "0.0", "-", ".", "FALSE", "False", "false"})
TRUE = frozenset({"TRUE", "True", "true"})
_TITLE = re.compile(r"Graph [0-9]+, order [0-9]+\.")  # As nauty's listg has it.


def is_value(cell: str) -> bool:
    return cell in NOTHING or cell in TRUE or bool(marks(cell)) or cell.lower() in MISSING


def is_zero(cell: str) -> bool:
    return cell in NOTHING or re.fullmatch(r"0[.,]?0*(e\+00)?", cell) is not None


def is_bit(cell: str) -> bool:
    return (
        cell in NOTHING or cell in TRUE or re.fullmatch(r"[01]([.,]0*)?(e\+00)?", cell) is not None
    )


def is_title(row: Sequence[str]) -> bool:
    """Tell whether a row is the title that stands above each of several matrices."""
    return row[0].startswith("Graph") and _TITLE.fullmatch(" ".join(row[:4])) is not None


def spread(row: list[str]) -> list[str]:
    """A row of bits may have nothing between them."""
    return list(row[0]) if len(row) == 1 and re.fullmatch("[01]+", row[0]) else row


def as_rows_name_them(columns: Sequence[str], rows: Sequence[str]) -> list[str]:
    """Return the names of the columns, each spelled as the row that it stands for, if one does.

    >>> as_rows_name_them(["NEW YORK", "X1", "Rome"], ["New_York", "1", "Oslo"])
    ['New_York', '1', 'Rome']
    """
    known = set(rows)
    if has_default_names_of_r(columns) and all(x == str(at) for at, x in enumerate(rows, 1)):
        return [name[1:] for name in columns]
    if known >= set(columns):
        return list(columns)
    spellings: dict[str, list[str]] = {}
    for name in known.difference(columns, [""]):
        for folded in {_folded(name), _folded(_as_r_names_it(name))}:
            spellings.setdefault(folded, []).append(name)
    found = (spellings.get(_folded(name), ()) if name not in known else () for name in columns)
    respelled = [alike[0] if len(alike) == 1 else name for name, alike in zip(columns, found)]
    return respelled if len(set(respelled)) == len(set(columns)) else list(columns)


def _folded(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\s_]+", "", re.sub(r"^([0-9]+)\.0$", r"\1", plain))


def _as_r_names_it(name: str) -> str:
    """Return what R makes of a column's name when it reads a table."""
    return re.sub(r"[^\w.]", ".", name if name[:1].isalpha() else f"X{name}")
