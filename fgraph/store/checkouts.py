"""Writing a version to working files, and keeping aside whatever exists only in those."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, islice

from fgraph.codecs.kit import Format
from fgraph.codecs.streams import File, Settings, created, is_replaced, is_store, sync_folder
from fgraph.core.messages import FGraphError, Option, naming, warn
from fgraph.store.history import History
from fgraph.store.write import new_ticket
from fgraph.versions import (
    FileNote,
    declared_types,
    digest_of_file,
    exported,
    read_note,
    write_note,
)

# A table with no note is looked for among the newest commits that have about as many edges.
_COMMITS_SEARCHED, _COMMITS_COMPARED, _LINES_BESIDES_ROWS = 200, 4, 50


@dataclass(frozen=True)
class Checkout:
    """The writing of a version to a file, and perhaps of its node table to another."""

    history: History
    target: File
    nodes: File | None
    format: Format
    settings: Settings

    def write(self, revision: str) -> None:
        """Write the files, and beside each regular one a note of where it came from."""
        history = self.history
        with history.database.transaction():
            record = history.resolve(revision)
            version, ticket = history.version(record), new_ticket(history, record)
            branch, rules = history.branch_named_in(revision), history.rules(record)
        settings = replace(self.settings, **declared_types(rules))
        contents = exported(version, self.target, self.format, settings, self.nodes)

        displaced: dict[str, bytes | None] = {}
        with ExitStack() as stack:  # Neither file appears unless both can be written.
            for file, data in zip(self._files, contents):
                stack.enter_context(created(file))(data)
            # As late as can be, since an editor may save at any time.
            for at, path in self._regular_files():
                note = read_note(path, forgiving=True)
                if not self._is_in_store(path, note, at, contents[at]):
                    self._keep_aside(path, note)
                    displaced[path] = note.base if note else None
                if note:  # After a crash, the old note must not vouch for the new file.
                    write_note(path, note._replace(is_void=True))
        for _, path in self._regular_files():
            fresh = FileNote(ticket, digest_of_file(path), branch=branch)
            write_note(
                path, fresh._replace(displaced=displaced.get(path), store=self._seen_from(path))
            )

    @property
    def _files(self) -> list[File]:
        return [self.target] if self.nodes is None else [self.target, self.nodes]

    def _regular_files(self) -> Iterator[tuple[int, str]]:
        for at, file in enumerate(self._files):
            if isinstance(file, str | os.PathLike) and is_replaced(path := os.fsdecode(file)):
                yield at, path

    def _is_in_store(self, path: str, note: FileNote | None, at: int, new: bytes) -> bool:
        """Tell whether the store can give back what a file holds. `at` numbers the file."""
        digest = digest_of_file(path)
        # A spreadsheet that was committed has more than its graph, such as formulas and sheets.
        is_whole = note and digest == note.committed and "sheet" not in self.format.options
        if note and (is_whole or digest == note.checked_out):
            with self.history.database.transaction():
                if note.base in self.history.commits:
                    return True
            if digest == note.checked_out and self._is_from_another_store(path, note):
                return True
        with naming(path), open(path, "rb") as file:
            held = file.read()
        if not held or self._are_alike(held, new):
            return True
        if note and (note.checked_out or note.committed):
            return False
        return any(self._are_alike(held, contents[at]) for contents in self._likely_versions)

    def _seen_from(self, path: str) -> str | None:
        """Return the store's path from a file's folder, if the store is a file."""
        with suppress(ValueError):  # On Windows, they may be on two drives.
            if not self.history.database.location.is_url:
                return os.path.relpath(self.history.name, os.path.dirname(os.path.abspath(path)))
        return None

    def _is_from_another_store(self, path: str, note: FileNote) -> bool:
        if not note.store or note.store == self._seen_from(path):
            return False
        return is_store(os.path.join(os.path.dirname(path), note.store))

    def _are_alike(self, a: bytes, b: bytes) -> bool:
        """The rows of a table may be in any order, unless a quoted cell spans lines."""
        if a == b or self.format.binary or not self.format.is_table:
            return a == b
        ours, theirs = a.splitlines(), b.splitlines()
        are_rows = not any(line.count(b'"') % 2 for line in ours)
        return are_rows and ours[:1] == theirs[:1] and sorted(ours) == sorted(theirs)

    @cached_property
    def _likely_versions(self) -> list[Sequence[bytes]]:
        """The files of the recent commits that the target, if it is a table, may have become."""
        history, path = self.history, dict(self._regular_files()).get(0)
        if path is None or self.format.binary or not self.format.is_table:
            return []
        with naming(path), open(path, "rb") as file:
            lines = sum(1 for _ in file)
        found: list[Sequence[bytes]] = []
        with history.database.transaction():
            recent = islice(history.commits.ancestry(history.refs.heads()), _COMMITS_SEARCHED)
            fitting = (
                record
                for record in recent
                if 0 <= lines - record.snapshot.halves.rows // 2 <= _LINES_BESIDES_ROWS
            )
            nearest = sorted(fitting, key=lambda record: -record.snapshot.halves.rows)
            for record in nearest[:_COMMITS_COMPARED]:
                quiet = replace(self.settings, quiet=True, warned={})
                with suppress(FGraphError):  # Then the file is not that version.
                    version = history.version(record)
                    found.append(exported(version, self.target, self.format, quiet, self.nodes))
        return found

    def _keep_aside(self, path: str, note: FileNote | None) -> None:
        """Copy a file durably to a free name, with its note, so that it can still be merged."""
        names = (f"{path}.kept-{number}" for number in count(1))
        kept = next(name for name in names if not os.path.lexists(name))
        with naming(kept), open(path, "rb") as old, open(kept, "xb") as copy:
            shutil.copymode(path, kept)
            shutil.copyfileobj(old, copy)
            copy.flush()
            os.fsync(copy.fileno())
        sync_folder(kept)
        if note:
            write_note(kept, note)
        cause = f"{path} has changes that are not in {self.history.name}"
        remedy = f", which commit {Option('merge', True)} takes in" if note else ""
        warn(f"{cause}, so it was kept as {kept}{remedy}")
