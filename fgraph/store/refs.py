"""Branches and tags, and the revisions that are spelled with them."""

from __future__ import annotations

import re
import string
import warnings
from collections.abc import Mapping
from datetime import time
from itertools import dropwhile, islice
from typing import Literal, TypeAlias
from urllib.parse import quote, unquote

from fgraph.core.messages import (
    DuplicateError,
    FGraphError,
    FGraphWarning,
    InvalidError,
    NotFoundError,
    WrongTypeError,
    brief,
    counted,
)
from fgraph.store.captions import microseconds_of
from fgraph.store.commits import Commit, Commits, Record
from fgraph.store.databases import Database

Kind: TypeAlias = Literal["branch", "tag"]
Revision: TypeAlias = str | Commit
Remote: TypeAlias = Literal["origin", "fetched"]  # The second stands for any other store.


class StaleHeadError(FGraphError, RuntimeError):
    """A branch has moved since a graph was checked out, so a commit would undo other work."""


class HeadMovedError(Exception):
    """Another writer came between reading a branch and moving it. Whoever did both tries again."""


def is_name(name: object) -> bool:
    pattern = r"(?![0-9a-f]{40}$)[^\s~^-][^\s~^]*"
    return isinstance(name, str) and name.isprintable() and bool(re.fullmatch(pattern, name))


class Refs:
    """A name belongs to one branch or one tag. A branch moves only by compare-and-swap."""

    def __init__(self, database: Database, commits: Commits) -> None:
        self._database, self._commits = database, commits

    def all(self, kind: Kind) -> dict[str, bytes]:
        rows = self._database.execute("SELECT name, hash FROM refs WHERE kind = ?", kind)
        return dict(sorted(rows, key=lambda row: str(row[0])))

    def heads(self) -> list[bytes]:
        own = [digest for (digest,) in self._database.execute("SELECT hash FROM refs")]
        return [*own, *self.fetched().values()]

    def fetched(self) -> dict[str, bytes]:
        """Where the branches of other stores were last seen, by names such as origin/main."""
        settings = self._settings().items()
        return {k: bytes.fromhex(x) for k, x in settings if k.startswith(("origin/", "fetched/"))}

    def note_fetched(self, remote: Remote, heads: Mapping[str, bytes], *, is_all: bool) -> None:
        if is_all:
            self._database.upgrade()
            self._database.execute("DELETE FROM settings WHERE name LIKE ?", f"{remote}/%")
        for branch, digest in heads.items():
            self._set(f"{remote}/{branch}", digest.hex())

    def note_reset(self, branch: str) -> None:
        self._set(f"reset {branch}", "")

    def was_reset(self, branch: str) -> bool:
        return f"reset {branch}" in self._settings()

    def origin(self) -> str | None:
        quoted = self._settings().get("origin")
        return quoted and unquote(quoted, errors="surrogateescape")

    def set_origin(self, name: str) -> None:
        """A path need not be valid text, so such bytes are quoted."""
        self._set(
            "origin", quote(name, string.punctuation.replace("%", ""), errors="surrogateescape")
        )

    def _settings(self) -> dict[str, str]:
        has_any = self._database.version() > 1
        return dict(self._database.execute("SELECT name, value FROM settings") if has_any else ())

    def _set(self, name: str, value: str) -> None:
        self._database.upgrade()
        self._database.execute("DELETE FROM settings WHERE name = ?", name)
        self._database.execute("INSERT INTO settings VALUES (?, ?)", name, value)

    def get(self, kind: Kind, name: str) -> bytes | None:
        if not isinstance(name, str):
            raise WrongTypeError(f"expected the name of a {kind}, not {brief(name)}")
        query = "SELECT hash FROM refs WHERE name = ? AND kind = ?"
        return self._database.value(query, name, kind) if name.isprintable() else None

    def require(self, kind: Kind, name: str) -> bytes:
        if (digest := self.get(kind, name)) is None:
            raise NotFoundError(f"{self._database.name}: there is no {kind} {brief(name)}")
        return digest

    def create(self, kind: Kind, name: str, digest: bytes) -> None:
        holder = "branch" if self.get("branch", name) else "tag" if self.get("tag", name) else None
        if holder:
            raise DuplicateError(f"{self._database.name}: {brief(name)} is a {holder} already")
        if not is_name(name):
            raise InvalidError(
                f"{brief(name)} cannot name a {kind}: a name has no spaces, ~ or ^, "
                "does not start with -, and is not a commit ID"
            )
        self._database.execute("INSERT INTO refs VALUES (?, ?, ?)", name, kind, digest)

    def delete(self, kind: Kind, name: str) -> None:
        self.require(kind, name)
        self._database.execute("DELETE FROM refs WHERE name = ?", name)
        if self.was_reset(name):
            self._database.execute("DELETE FROM settings WHERE name = ?", f"reset {name}")

    def expect(self, branch: str, head: bytes | None) -> None:
        if self.get("branch", branch) != head:
            raise HeadMovedError

    def move(self, branch: str, old: bytes | None, new: bytes) -> None:
        self.expect(branch, old)
        if old is None:
            self.create("branch", branch, new)
        else:
            self._database.execute("UPDATE refs SET hash = ? WHERE name = ?", new, branch)

    def resolve(self, revision: Revision) -> Record:
        """The commit that a name or an ID prefix gives, as of @date, then ~n first parents back."""
        revision = revision.id if isinstance(revision, Commit) else revision
        if not isinstance(revision, str):
            raise WrongTypeError(f"expected a revision such as 'main~1', not {brief(revision)}")
        start, *steps = revision.split("~")
        shown = "that is a URL" if "://" in revision else brief(revision)  # With a password?
        missing = f"{self._database.name}: there is no revision {shown}"
        name, when, found = start, None, self._named(start)
        if not found and "@" in start:  # A name may have one too.
            name, when = start.rsplit("@", 1)
            found = self._named(name)
        if len(found) > 1:
            raise NotFoundError(f"{missing}: several commits start with {name}; give more digits")
        if not found or not all(re.fullmatch(r"[0-9]{0,15}", step) for step in steps):
            branches = ", ".join(islice(self.all("branch"), 8))
            raise NotFoundError(f"{missing}; the branches are: {branches or 'none yet'}")
        line = self._commits.line(self._commits[found[0]])
        if when is not None:
            try:
                latest = microseconds_of(when, time.max)
            except InvalidError as error:
                raise NotFoundError(f"{missing}: {error}") from None
            line = dropwhile(lambda record: record.microseconds > latest, line)
        back, count = sum(int(step or 1) for step in steps), None
        for count, record in enumerate(line):
            if count == back:
                return record
        if count is None:
            raise NotFoundError(f"{missing}: {name} has no commit as early as that")
        raise NotFoundError(f"{missing}: {start} has {counted(count, 'commit')} before it")

    def _named(self, name: str) -> list[bytes]:
        digest = self.get("branch", name) or self.get("tag", name)
        fetched = self.fetched().get(name) if "/" in name else None
        if digest and fetched and digest != fetched:
            message = f"{name} is taken for your own branch or tag, which hides the fetched head"
            warnings.warn(message, FGraphWarning, stacklevel=4)
        if digest := digest or fetched:
            return [digest]
        return self._commits.starting_with(name) if re.fullmatch("[0-9a-fA-F]{4,40}", name) else []
