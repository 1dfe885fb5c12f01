"""Reading a store's branches, tags and settings. Only `write.gate` changes them."""

from __future__ import annotations

import re
import string
from typing import Final, Literal, TypeAlias
from urllib.parse import quote, unquote

from fgraph.core.messages import NotFoundError, WrongTypeError, brief
from fgraph.store.databases import DamageError, Database

Kind: TypeAlias = Literal["branch", "tag"]
Remote: TypeAlias = Literal["origin", "fetched"]  # The second stands for any other store.

_PLAIN_IN_PLACE: Final = string.punctuation.replace("%", "")


def is_name(name: object) -> bool:
    """Tell whether a branch or a tag can have this name."""
    pattern = r"(?![0-9a-f]{40}$)[^\s~^-][^\s~^]*"
    return isinstance(name, str) and name.isprintable() and bool(re.fullmatch(pattern, name))


class Refs:
    """A ref is a name for a commit. A name belongs to one branch or to one tag."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, kind: Kind, name: str) -> bytes | None:
        if not isinstance(name, str):
            raise WrongTypeError(f"expected the name of a {kind}, not {brief(name)}")
        query = "SELECT hash FROM refs WHERE name = ? AND kind = ?"
        return self._database.value(query, name, kind) if name.isprintable() else None

    def require(self, kind: Kind, name: str) -> bytes:
        if (digest := self.get(kind, name)) is None:
            raise NotFoundError(f"{self._database.name}: there is no {kind} {brief(name)}")
        return digest

    def all(self, kind: Kind) -> dict[str, bytes]:
        rows = self._database.execute("SELECT name, hash FROM refs WHERE kind = ?", kind)
        return dict(sorted(rows, key=lambda row: str(row[0])))

    def heads(self) -> list[bytes]:
        """Return every commit that a branch, a tag or a fetched head keeps alive."""
        own = [digest for (digest,) in self._database.execute("SELECT hash FROM refs")]
        return [*own, *self.fetched().values()]

    def fetched(self) -> dict[str, bytes]:
        """Return where other stores' branches were last seen, by names such as origin/main."""
        return {
            name: self._digest(name, value)
            for name, value in self.settings().items()
            if name.startswith(("origin/", "fetched/"))
        }

    def check(self) -> None:
        """Raise `DamageError` if a ref is not one that could have been written."""
        for name, kind in self._database.execute("SELECT name, kind FROM refs"):
            if not is_name(name) or kind not in ("branch", "tag"):
                raise DamageError(f"the ref {brief(name)} is malformed")

    def origin(self) -> str | None:
        quoted = self.settings().get("origin")
        return quoted and unquote(quoted, errors="surrogateescape")

    def was_cloned_here(self) -> bool:
        """Tell whether `clone` made this very store, and not one that it is a copy of."""
        here = self.place_settings("clone", self._database.location.absolute)
        return here.items() <= self.settings().items()

    def was_reset(self, branch: str) -> bool:
        return self.reset_setting(branch) in self.settings()

    def head_before_arrival(self, branch: str, head: bytes) -> bytes | None:
        """Return where a branch stood before a pull or a push, if one gave it this head."""
        old, _, new = self.settings().get(f"arrival {branch}", "").partition(" ")
        return self._digest(branch, old) if new == head.hex() else None

    def settings(self) -> dict[str, str]:
        if not self._database.has_current_format():
            return {}
        rows = self._database.execute("SELECT name, value FROM settings")
        if not all(type(name) is type(value) is str for name, value in rows):
            raise DamageError("a setting is not text", self._database.name)
        return dict(rows)

    def _digest(self, name: str, digits: str) -> bytes:
        try:
            return bytes.fromhex(digits)
        except ValueError:
            raise DamageError(f"{brief(name)} names no commit", self._database.name) from None

    @staticmethod
    def reset_setting(branch: str) -> str:
        """Return the name of the setting that a branch has once it has been reset."""
        return f"reset {branch}"

    @staticmethod
    def arrival_setting(branch: str, old: bytes, new: bytes) -> tuple[str, str]:
        """Return the name and the value that record a move by a pull or a push."""
        return f"arrival {branch}", f"{old.hex()} {new.hex()}"

    @staticmethod
    def settings_of(branch: str) -> list[str]:
        """Return the names of the settings that go when a branch does."""
        return [Refs.reset_setting(branch), f"arrival {branch}"]

    @staticmethod
    def place_settings(name: Literal["origin", "clone"], place: str) -> dict[str, str]:
        """Return the setting that records a place. A path need not be text, so it is quoted."""
        return {name: quote(place, _PLAIN_IN_PLACE, errors="surrogateescape")}
