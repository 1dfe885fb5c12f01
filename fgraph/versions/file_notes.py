"""A checked-out file's note: its ticket and its hash, kept in a hidden file beside it.

Nothing inside the file would do, since it must come out as it went in, and an extended
attribute is lost whenever an editor saves by renaming.
"""

from __future__ import annotations

import hashlib
import json
import os
from typing import NamedTuple

from fgraph.codecs.streams import created
from fgraph.core.graphs import Ticket
from fgraph.core.messages import FormatError, Option, naming, warn

_COMMITS_KEPT = 100


class FileNote(NamedTuple):
    """What a file remembers. A note of an earlier release has only the first two fields."""

    ticket: Ticket
    checked_out: str | None  # The file's hash as it was checked out, until it is committed.
    committed: str | None = None  # From then on, its hash at its latest commit.
    branch: str | None = None  # The one that it was last checked out from or committed to.
    is_void: bool = False  # Whether a checkout has begun to replace the file.
    displaced: bytes | None = None  # The base of the edits that the checkout kept aside.
    store: str | None = None  # The file that it was checked out from, as seen from its own folder.

    @property
    def base(self) -> bytes:
        """The commit whose content the file last had."""
        return next(reversed(self.ticket.made), self.ticket.checked_out or b"")


def note_path(path: str) -> str:
    folder, name = os.path.split(os.path.realpath(path))
    return os.path.join(folder, f".{name}.fgraph")


def digest_of_file(path: str) -> str:
    with naming(path), open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_note(path: str, *, forgiving: bool = False) -> FileNote | None:
    """Return a file's note, if it has one. If `forgiving`, a damaged one is as good as none."""
    name = note_path(path)
    if not os.path.isfile(name):
        return None
    try:
        with naming(name), open(name, "rb") as file:
            plain = json.load(file)
        heads = {branch: bytes.fromhex(id) for branch, id in plain["heads"].items()}
        ticket = Ticket(None, bytes.fromhex(plain["commit"]), heads)
        ticket.made = {bytes.fromhex(id): branch for id, branch in plain["made"].items()}
        more = plain.get("committed"), plain.get("branch"), bool(plain.get("void"))
        displaced = bytes.fromhex(plain.get("displaced") or "") or None
        return FileNote(ticket, plain["content"], *more, displaced, str(plain.get("store") or ""))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        if forgiving:
            return None
        cause = f"it should say which commit {path} came from, but is damaged"
        cause += f"; use {Option('force', True)}"
        raise FormatError(cause, file=name) from None


def write_note(path: str, note: FileNote) -> None:
    """Write a file's note, or warn if that cannot be done."""
    ticket = note.ticket
    plain = {
        "commit": (ticket.checked_out or b"").hex(),
        "heads": {branch: digest.hex() for branch, digest in ticket.heads.items()},
        "made": {digest.hex(): to for digest, to in list(ticket.made.items())[-_COMMITS_KEPT:]},
        "content": note.checked_out,
        "committed": note.committed,
        "branch": note.branch,
        "void": note.is_void,
        "displaced": note.displaced and note.displaced.hex(),
        "store": note.store,
    }
    try:
        with created(note_path(path)) as write:
            write(f"{json.dumps(plain)}\n".encode())
    except OSError as error:
        warn(f"{path} cannot remember which commit it came from: {error}")
