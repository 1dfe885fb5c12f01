"""What we tell our own reader where a format has no way to say it. Other readers pass it by."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from fgraph.codecs.kit import label_of
from fgraph.core.messages import FormatError
from fgraph.core.values import Label

Kind: TypeAlias = Literal["graph", "node", "edge"]


@dataclass
class Note:
    mixed: bool = False  # Whether each edge has a "directed" of its own.
    wrapped: list[str] = field(default_factory=list)  # The kinds whose labels are single values.
    renamed: dict[str, dict[str, str]] = field(default_factory=dict)  # Own names, by the file's.
    fillers: dict[str, list[str]] = field(default_factory=dict)  # What only other tools need.
    key_field: str = ""  # The field with a node's key, if its ID could not hold that.
    own_keys: bool = False  # Whether an edge's "key" is an attribute, whatever its value.
    items: dict[str, dict[str, str]] = field(default_factory=dict)  # The types in lists.
    meta: dict[str, Any] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any(vars(self).values())

    @classmethod
    def of(cls, value: Any) -> Note:
        """From its form in JSON. Anything that is no note says nothing."""
        note = cls()
        for name, blank in vars(cls()).items():
            if isinstance(value, dict) and type(value.get(name)) is type(blank):
                setattr(note, name, value[name])
        texts: list[Any] = []
        for listed in note.fillers.values():
            texts += listed if isinstance(listed, list) else [None]
        for names in *note.renamed.values(), *note.items.values():
            texts += names.values() if isinstance(names, dict) else [None]
        if not all(isinstance(text, str) for text in texts):
            raise FormatError("the note that fgraph left is damaged")
        return note

    @classmethod
    def parse(cls, text: str) -> Note:
        try:
            return cls.of(json.loads(text))
        except (ValueError, RecursionError):
            raise FormatError("the note that fgraph left is damaged") from None

    def as_json(self) -> dict[str, Any]:
        said = {name: value for name, value in vars(self).items() if value}
        return {"mixed": self.mixed, "wrapped": self.wrapped, **said}

    def as_line(self) -> str:
        """ASCII that can stand in a comment, or in an XML processing instruction."""
        said = {name: value for name, value in vars(self).items() if value}
        return json.dumps(said).replace(">", r"\u003e")

    def affects(self, kind: Kind) -> bool:
        return kind in self.fillers or kind in self.wrapped or kind in self.renamed

    def label(self, kind: Kind, values: dict[str, Any]) -> Label:
        """The label that was written as these attributes."""
        for name in self.fillers.get(kind, ()):
            values.pop(name, None)
        return label_of(self.restored(kind, values), kind in self.wrapped)

    def restored(self, kind: Kind, values: dict[str, Any]) -> dict[str, Any]:
        if names := self.renamed.get(kind):
            return {names.get(name, name): value for name, value in values.items()}
        return values
