"""Conflicts as questions to a person, and a table in which they can be answered."""

from __future__ import annotations

import ast
import hashlib
import os
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from fgraph.codecs.streams import Settings, created, opened
from fgraph.codecs.tables import cells, read_plain, typed_alone
from fgraph.core.changes import UNSETTLED, Conflict, Verbatim
from fgraph.core.messages import FormatError, InvalidError, brief, full
from fgraph.core.values import ABSENT, thaw
from fgraph.versions.cell_changes import as_spelled

_HEADER = ["id", "where", "conflict", "base", "ours", "theirs", "take", "value"]
_SIDES = "ours", "theirs"


class Answer(NamedTuple):
    take: str = ""  # "ours" or "theirs".
    value: str = ""  # Or else what to put there, as it would be typed in a table.

    def choice(self, conflict: Conflict) -> Any:
        """What a resolver returns for it."""
        if self.take and self.value:
            raise InvalidError("take a side or give a value, not both")
        if self.take and self.take not in _SIDES:
            raise InvalidError(f"take must be ours or theirs, not {brief(self.take)}")
        if self.value and conflict.kind not in ("label", "removal"):
            raise InvalidError("only ours or theirs can settle this conflict")
        if self.value:
            return Verbatim(_value(self.value, conflict))
        return Verbatim(getattr(conflict, self.take)) if self.take else UNSETTLED


def _value(text: str, conflict: Conflict) -> Any:
    """Typed like the values that it stands in for."""
    known = [x for x in (conflict.base, conflict.ours, conflict.theirs) if x not in (ABSENT, None)]
    if known and all(isinstance(x, str) for x in known):
        return text
    if all(isinstance(x, str | int | float) for x in known):
        value = typed_alone(".", text)
        is_weight = conflict.fields[-1:] == ("weight",) and all(type(x) is float for x in known)
        if is_weight and type(value) not in (int, float):
            raise InvalidError(f"the weight {brief(text)} is no number")
        value = float(value) if is_weight else value
        is_cell = (
            type(value) in (int, float) and len(conflict.fields) == 1 and conflict.id is not None
        )
        spelled = as_spelled(text, ".", value) if is_cell and text != str(value) else None
        return value if spelled is None else spelled
    needs_fields = all(isinstance(x, Mapping) for x in known)
    with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        if isinstance(value := ast.literal_eval(text), dict) or not needs_fields:
            return value
    raise InvalidError(f"write the value as in {_shown(known[-1])}, not {brief(text)}")


def _shown(value: Any) -> str:
    return "" if value is ABSENT else value if isinstance(value, str) else full(thaw(value))


class Questions:
    """A resolver that takes its answers from a file, and then from `ask`.

    A conflict is known by a hash of all that it says, so an answer is void once a side changes.
    """

    def __init__(self, path: str | None, ask: Callable[[Conflict], Answer]) -> None:
        self._path, self._ask = path, ask
        self._answers: dict[str, Answer] = {}
        self._lines: dict[str, int] = {}
        self._met: dict[str, Conflict] = {}
        self._alike: Counter[str] = Counter()
        self._ids: dict[tuple[str, Any], str] = {}
        if path is not None and os.path.exists(path):
            self._read(path)

    def __call__(self, conflict: Conflict) -> Any:
        id = self._id(conflict)
        self._met[id] = conflict
        if not any(self._answers.get(id, ())):
            return self._asked(id, conflict)
        try:
            return self._answers[id].choice(conflict)
        except InvalidError as error:
            raise FormatError(str(error), file=self._path, line=self._lines.get(id)) from None

    def save(self) -> None:
        """Write every conflict that was met, with the answers so far."""
        rows = [_HEADER]
        for id, conflict in self._met.items():
            where = conflict.name + "".join(f"[{full(field)}]" for field in conflict.fields)
            values = map(_shown, (conflict.base, conflict.ours, conflict.theirs))
            rows.append([id, where, conflict.kind, *values, *self._answers.get(id, Answer())])
        text = "".join(",".join(cells.quoted(cell, ",") for cell in row) + "\n" for row in rows)
        if self._path is not None:
            with created(self._path) as write:
                write(text.encode("utf-8" if text.isascii() else "utf-8-sig", "backslashreplace"))

    def _asked(self, id: str, conflict: Conflict) -> Any:
        self._answers[id] = answer = self._ask(conflict)
        return answer.choice(conflict)

    def _id(self, conflict: Conflict) -> str:
        """It starts with a letter, or a spreadsheet might take it for a number."""
        kind, id, *said = vars(conflict).values()
        text = full([kind, *said])
        if (text, id) not in self._ids:  # Parallel edges can have the very same conflict.
            self._alike[text] += 1
            digest = hashlib.sha256(f"{self._alike[text]} {text}".encode())
            self._ids[text, id] = f"c{digest.hexdigest()[:10]}"
        return self._ids[text, id]

    def _read(self, path: str) -> None:
        def is_header(row: list[str]) -> bool:
            return {"id", "take", "value"} <= {name.lower() for name in row}

        with opened(path, Settings(comments=False)) as source:
            if not source.peek(1):
                return
            header, rows = read_plain(source, is_header, None)
            if not is_header(header):
                raise FormatError(
                    "this is no file of conflicts, with the columns id, take and value"
                )
            names = [name.lower() for name in header]
            for line, row in rows:
                cell = dict.fromkeys(names, "") | dict(zip(names, row))
                self._answers[cell["id"]] = Answer(cell["take"].lower(), cell["value"])
                self._lines[cell["id"]] = line
