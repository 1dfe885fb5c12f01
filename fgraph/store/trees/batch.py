"""Objects on their way into a store, and the choice of how each is stored."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple, Self

from fgraph.store.trees.deflating import LARGEST, Models, deflated
from fgraph.store.trees.objects import AT_ONCE, LONGEST_CHAIN, Objects, Stored, digest_of


class _New(NamedTuple):
    data: bytes
    like: bytes | None
    may_chain: bool
    original: Stored | None = None  # How another store holds it.


class Batch:
    """A batch writes many objects at a time, and the last of them when its block ends."""

    def __init__(self, objects: Objects) -> None:
        self._objects, self.name = objects, objects.name
        self._new: dict[bytes, _New] = {}
        self._unread: dict[bytes, bytes] = {}  # Copies are read back once, to be checked.
        self._mirrored: dict[bytes, int] = {}  # The rows that hold copies just as the source does.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error is None:
            self.flush()

    def add(self, data: bytes, like: bytes | None = None, *, may_chain: bool = False) -> bytes:
        """Store `data` unless it is there already. `like` names an object that it may resemble.

        With `may_chain` its base can be a delta too, which takes less room but longer to read.
        """
        digest = digest_of(data)
        if digest != like:
            self._queue(digest, _New(data, like, may_chain))
        return digest

    def add_copy(self, original: Stored, like: bytes | None, *, may_chain: bool) -> None:
        """Store another store's object, without deflating it anew if that can be helped."""
        self._unread[original.digest] = original.data
        self._queue(original.digest, _New(original.data, like, may_chain, original))

    def many(self, digests: Collection[bytes]) -> dict[bytes, bytes]:
        """Read objects of the batch or of the store."""
        found = {x: self._unread.pop(x) for x in digests if x in self._unread}
        found |= {x: self._new[x].data for x in digests if x in self._new}
        return found | self._objects.many([x for x in digests if x not in found])

    def flush(self) -> None:
        new, self._new = self._new, {}
        if not new:
            return
        objects, database = self._objects, self._objects.database
        bases = self._bases(new)
        rows = objects.rows_of([*new, *(base.digest for base in bases.values())])
        last, models = database.value("SELECT max(id) FROM objects") or 0, Models()
        absent = [digest for digest in new if digest not in rows]
        written = []
        for row, digest in enumerate(absent, last + 1):
            data, _, _, original = new[digest]
            older = bases.get(digest)
            if original and (form := self._mirror(original)):
                self._mirrored[digest], older = row, original.dictionary
            elif older and older.digest in rows and (delta := _delta(data, older)):
                form = rows[older.digest], delta
            else:
                form, older = models.stored_form(row, data) if original else (None, data), None
            written.append(Stored(digest, data, row, *form, older))
        if len(new) < AT_ONCE:
            objects.remember(*written)
        values = [(each.row, each.digest, each.base, each.stored) for each in written]
        database.execute_many("INSERT INTO objects VALUES (?, ?, ?, ?)", values)

    def _queue(self, digest: bytes, new: _New) -> None:
        self._new[digest] = new
        if len(self._new) >= AT_ONCE or len(new.data) > LARGEST // AT_ONCE:
            self.flush()

    def _mirror(self, original: Stored) -> tuple[int | None, bytes] | None:
        """Return the base and data of a row like the original's, if its whole chain is mirrored.

        On any other base, chains could grow with each transfer.
        """
        if not (original.base and original.dictionary):
            return None if original.base is None else 0, original.stored
        if row := self._mirrored.get(original.dictionary.digest):
            return row if original.base > 0 else -row, original.stored
        return None

    def _bases(self, new: dict[bytes, _New]) -> dict[bytes, Stored]:
        """Return what each could be a delta of, if that is still in the store."""
        wanting = {
            digest: each.like
            for digest, each in new.items()
            if each.like and not (each.original and self._mirror(each.original))
        }
        likes, bases = self._objects.known(set(wanting.values())), {}
        for digest, like in wanting.items():
            if like in likes:
                chain = likes[like].chain()
                is_extended = new[digest].may_chain and len(chain) <= LONGEST_CHAIN
                bases[digest] = chain[-1 if is_extended else 0]
        return bases


def _delta(data: bytes, older: Stored) -> bytes | None:
    """Return None for an object that has drifted so far that it had better start anew."""
    delta = deflated(data, older.data)
    return delta if 2 * len(delta) < len(data) else None
