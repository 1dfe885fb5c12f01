"""Finding where a dropped name still stands, in text that a rewrite has no right to change."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import Any

from fgraph.core.messages import brief
from fgraph.core.pages import State, changed_edges, changed_nodes
from fgraph.core.values import INVERSE, attributes_of
from fgraph.rules import RuleSet
from fgraph.store.commits import Record
from fgraph.versions import EDGES, NODES, Version


class Mentions:
    """A name is mentioned by text that has it as a word of its own, in any case."""

    def __init__(self, names: Iterable[Hashable]) -> None:
        self._names = set(names)
        words = sorted(map(str, self._names), key=len, reverse=True)
        self._pattern = re.compile(
            rf"(?i)(?<![^\W_])(?:{'|'.join(map(re.escape, words))})(?![^\W_])"
        )
        self._places: dict[str, str] = {}  # What is said of each kind of place, the first time.
        self.messages: list[Record] = []

    @property
    def warnings(self) -> list[str]:
        return list(self._places.values())

    def read_commit(self, record: Record, old: State, version: Version, rules: RuleSet) -> None:
        """Read a new commit, and of its graph what differs from the `old` one."""
        if self._found_in(record.message):
            self.messages.append(record)
        self.read("an author", record.remarks.author, record)
        self.read("the meta", version.state.meta, record)
        for rule in rules.fields:
            own = rules.plain[rule.kind][rule.field]
            self.read("the rules", [own.get("enum"), own.get("pattern")], record)
        for form in filter(None, (kind.form(version.provenance) for kind in (NODES, EDGES))):
            headings = form.title, [column.name for column in form.columns]
            self.read("the title or header of a table", headings, record)
        self._read_change(old, version.state, record)

    def _read_change(self, old: State, new: State, record: Record) -> None:
        for node in (node for node in changed_nodes(old, new) if node in new.nodes):
            if (key := new.key(node)) in self._names:
                self._note("the key of another node", str(key), record)
            self.read("the key of another node", key, record)
            self._read_fields("nodes", attributes_of(new.node_label(node), on_edge=False), record)
        for edge in changed_edges(old, new):
            for label in (new.edge_record(edge) or ())[2:]:
                if label is not None and label is not INVERSE and type(label) is not float:
                    self._read_fields("edges", attributes_of(label, on_edge=True), record)

    def _read_fields(self, kind: str, fields: Mapping[Any, Any], record: Record) -> None:
        for name, value in fields.items():
            if name in self._names:
                self._note(f"another field of the {kind}", str(name), record)
            if type(value) not in (int, float) and (
                type(value) is not str or self._found_in(value)
            ):
                self.read(f"the field {brief(name)} of the {kind}", value, record)

    def read(self, place: str, value: Any, record: Record) -> None:
        if place not in self._places:
            for found in filter(None, map(self._found_in, _texts(value))):
                self._note(place, found, record)

    def _note(self, place: str, name: str, record: Record) -> None:
        said = f"{brief(name)} still stands in {place}, as in the new commit {record.short_id}"
        self._places.setdefault(place, said)

    def _found_in(self, text: str) -> str | None:
        found = self._pattern.search(text)
        return found[0] if found else None


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _texts(list(value.items()))
    elif isinstance(value, list | tuple | Set):
        for item in value:
            yield from _texts(item)
