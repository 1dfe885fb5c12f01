"""What a table's file says beyond its graph, so that it can be written again as it came.

A `Form` is about the whole table. A **note** is about one row: it holds the cells that are not
spelled as we would spell their values. A note is believed only while it still spells the value,
so no edit can make one wrong.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Final, NamedTuple, TypeAlias

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import DECLARED_BOOLEANS, MISSING, number_in
from fgraph.core.messages import FormatError, brief

Note: TypeAlias = Mapping[str, Any]  # By `Column.id`.

# The IDs of the columns that are no field of a label. A field's is its name, after a dot.
SOURCE: Final = "source"
TARGET: Final = "target"
KEY: Final = "key"
DIRECTION: Final = "direction"
INDEX: Final = "index"  # Row numbers, as pandas and R write them.
LITERAL: Final = "literal"  # A whole label, as networkx writes it.
BLANK: Final = "blank"  # What a spreadsheet leaves to the right of a table.
WEIGHT: Final = ".weight"

PLACES: Final = range(10)


class Column(NamedTuple):
    id: str
    name: str  # In the header.
    decimal: str | None = None  # The mark, if any number in it has shown one.
    quoted: bool = False
    places: int = 0  # Its numbers are filled up with zeros to so many decimals.

    @property
    def field(self) -> str | None:
        return self.id[1:] if self.id.startswith(".") else None

    def spelled(self, value: str | float | bool | None) -> str:
        """The cell for a value of which no note speaks."""
        if value is None or isinstance(value, str):
            return cells.guarded(value or "")
        if isinstance(value, bool):
            return str(value).lower()
        text = str(value).removesuffix(".0") if self.id == WEIGHT else str(value)
        whole, _, decimals = text.partition(".")
        if len(decimals) < self.places and text.lstrip("-").replace(".", "").isdigit():
            text = f"{whole}.{decimals:0<{self.places}}"
        return text.replace(".", self.decimal or ".")

    def spells(self, cell: object, value: Any) -> bool:
        """Whether reading this cell could give the value."""
        if not isinstance(cell, str):
            return False
        text = cells.unguarded(cell)
        if self.id == INDEX:
            return True
        if isinstance(value, bool):
            return DECLARED_BOOLEANS.get(text.lower()) is value
        if self.id == DIRECTION:
            return text.lower() == str(value).lower()
        if value is None:
            return text.lower() in MISSING if self.id == WEIGHT else text == "NA"
        if isinstance(value, int | float):
            number = number_in(text, self.decimal or ".")
            return number is not None and value in (number, float(number))
        return bool(text == value)


class Form(NamedTuple):
    columns: tuple[Column, ...]
    delimiter: str = ","
    has_header: bool = True
    header_mark: str = ""  # What starts the header, where that is a comment.
    header: str | None = None  # As it was typed. None once the columns are others.
    title: str = ""  # All that stands above the header.
    directed: bool = False  # What a row is that does not say.
    padding: str = ""  # After each delimiter.
    quotes_spaces: bool = False
    line_end: str = "\n"
    encoding: str = "utf-8"
    has_mark: bool = False  # Of byte order.

    @staticmethod
    def revived(plain: Any) -> Form:
        columns, *rest = plain
        return Form(tuple(Column(*column) for column in columns), *rest)

    def check(self) -> None:
        rows: list[Form | Column] = [self, *self.columns]
        for row in rows:
            for name, value in row._asdict().items():
                is_usual = type(value) is type(row._field_defaults.get(name, ""))
                may_be_text = name in ("header", "decimal") and type(value) is str
                is_usual &= name != "places" or value in PLACES
                if not (is_usual or may_be_text or name == "columns"):
                    raise FormatError(f"a table's {name} cannot be {brief(value)}")

    def column(self, id: str) -> Column | None:
        return next((column for column in self.columns if column.id == id), None)

    def with_columns(self, columns: list[Column]) -> Form:
        names = [(column.id, column.name) for column in columns]
        is_same = names == [(column.id, column.name) for column in self.columns]
        return self._replace(columns=tuple(columns), header=self.header if is_same else None)

    def merged(self, base: Form | None, other: Form) -> Form:
        """This form, with the columns that another has gained and lost since the base."""
        was = {column.id for column in base.columns} if base else set()
        columns = [
            column._replace(decimal=column.decimal or (twin.decimal if twin else None))
            for column in self.columns
            if (twin := other.column(column.id)) or column.id not in was or not column.field
        ]
        at = 0
        for column in other.columns:
            ids = [own.id for own in columns]
            if column.id in ids:
                at = ids.index(column.id) + 1
            elif column.field is not None and column.id not in was:
                columns.insert(at or len(columns), column)
                at += bool(at)
        return self.with_columns(columns)
