"""A table whose pages stay in a store until they are read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from itertools import chain, groupby
from typing import Any, Final

from fgraph.core.pages import BITS, FANOUT, NO_PAGES, Page, Table, Trie
from fgraph.store.trees import tree as trees
from fgraph.store.trees.objects import chunks
from fgraph.store.trees.reader import Reader
from fgraph.store.trees.tree import Tree

_GONE: Final = "gone"  # Among the edits, for a page that the tree has.
_MOST_SHELVES = 128


class StoredTable(Table):
    """A stored table is a tree, with `edits` in front of it. It compares pages by their hashes.

    `saved` is the latest tree that was written of it or of an ancestor, with the edits until then.
    """

    def __init__(self, reader: Reader, tree: Tree, edits: Table = NO_PAGES) -> None:
        super().__init__(NO_PAGES.trie(), {})
        self.reader, self.tree, self.edits = reader, tree, edits
        self.saved = tree, NO_PAGES
        self._last: tuple[int, Page | None] = -FANOUT, None  # The page that was read last.
        self._shelves: dict[int, dict[int, bytes]] = {}

    def get(self, number: int) -> Page | None:
        last, page = self._last
        if number == last:
            return page
        page = self.edits.get(number)
        if page is not None:
            return None if page is _GONE else page
        shelf = self._digests(number >> BITS)
        if number == last + 1 and not number % FANOUT:  # It looks like a pass over all.
            self.reader.pages(shelf.values())
        digest = shelf.get(number % FANOUT)
        page = None if digest is None else self.reader.page(digest)
        self._last = number, page
        return page

    def update(self, pages: dict[int, Any], is_large: bool = False) -> Table:
        if not pages:
            return self
        changed = {number: page or _GONE for number, page in pages.items()}
        edits = self.edits.update(changed, is_large)
        table = StoredTable(self.reader, self.tree, edits)
        table.saved = self.saved
        return table

    def trie(self) -> Trie:
        return NO_PAGES.update(dict(self.items())).trie()

    def items(self) -> Iterator[tuple[int, Any]]:
        return ((number, page) for number, page, _ in self.differences(NO_PAGES))

    def differences(self, other: Table) -> Iterator[tuple[int, Any, Any]]:
        numbers = (number for number, _ in groupby(self._suspects(other)))
        for chunk in chunks(numbers, FANOUT):
            ours = self._pages(chunk)
            theirs = (
                other._pages(chunk, ours)
                if isinstance(other, StoredTable)
                else map(other.get, chunk)
            )
            for number, a, b in zip(chunk, ours, theirs):
                if a is not b:
                    yield number, a, b

    def edited_since(self, earlier: Table) -> Iterator[tuple[int, Page | None]]:
        for number, page, _ in self.edits.differences(earlier):
            yield number, None if page is _GONE else page

    def content_hash(self) -> int:
        shelves = groupby(self.items(), lambda item: item[0] >> BITS)
        return sum(NO_PAGES.update(dict(pages)).content_hash() for _, pages in shelves)

    def _suspects(self, other: Table) -> Iterable[int]:
        """Return the numbers of the pages that may differ, in order but with repeats."""
        own = self.reader, self.tree
        if not isinstance(other, StoredTable):
            stored = (
                number
                for shelf in trees.shelves(*own)
                for number, digest in shelf.items()
                if (page := other.get(number)) is None or page.digest != digest
            )
            more = (n for n, _ in other.items() if trees.leaf(*own, n) is None)
            return merge(stored, more, (number for number, _ in self.edits.items()))
        pairs = chain.from_iterable(trees.differences(own, (other.reader, other.tree)))
        return merge(*((x[0] for x in xs) for xs in (pairs, self.edits.differences(other.edits))))

    def _digests(self, shelf: int) -> dict[int, bytes]:
        """Return the hashes of a shelf's pages, by their slots."""
        if (found := self._shelves.get(shelf)) is None:
            if len(self._shelves) >= _MOST_SHELVES:
                self._shelves = {}
            found = self._shelves[shelf] = trees.children(self.reader, self.tree, 1, shelf)
        return found

    def _pages(self, numbers: list[int], olders: Sequence[Page | None] = ()) -> list[Page | None]:
        """Return these pages as `get` would, with one question to the database."""
        digests = [
            None if self.edits.get(n) else self._digests(n >> BITS).get(n % FANOUT) for n in numbers
        ]
        pages = self.reader.pages(
            [digest for digest in digests if digest], {d: x for d, x in zip(digests, olders) if d}
        )
        return [pages[digest] if digest else self.get(n) for n, digest in zip(numbers, digests)]
