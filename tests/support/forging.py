"""Changing what a store's file holds, and then making every hash right again."""

import sqlite3
from contextlib import closing
from itertools import count
from unittest.mock import patch

from fgraph import Store
from fgraph.store.trees import digest_of


def small_history(folder):
    """A bit of everything: tables, notes, edits, and a merge with an alias. Always the same."""
    with (
        patch("time.time_ns", count(10**18, 10**9).__next__),
        patch.dict("os.environ", FGRAPH_AUTHOR="a"),
        Store(folder / "sample") as store,
    ):
        for branch, rows in ("main", "a,b,1.10"), ("idea", "a,c,2.5\nd,c,3"), ("main", "a,c,2.5"):
            (folder / "t.csv").write_text(f"source,target,km\nx,y,0.5\n{rows}\n")
            store.snapshot(folder / "t.csv", "m", branch=branch, delimiter=",")
            if "idea" not in store.branches():
                store.branch("idea")
        store.merge("idea")
        store.update(lambda g: g.keyed().add_arc((1, 2), "a", [{3}]).with_meta({"n": 1}), "m")
    return folder / "sample"


def contents(path):
    """Each object and commit, by its table and hash."""
    with Store(path) as store, store._database.transaction():
        history = store._history
        digests = [digest for (digest,) in history.database.execute("SELECT hash FROM objects")]
        found = {("objects", x): history.objects.many([x])[x] for x in digests}
        return found | {("commits", x): history.commits.data(x) for x in history.commits.digests()}


def forge(path, held, name, data):
    """Give the thing of that name this data. `held` is what `contents` gave."""
    held, pending, heads = dict(held), [(name, data)], {}
    forged = name[0], digest_of(data)  # It stays as given, or a hash in it could make a cycle.
    while pending:
        (table, old), data = pending.pop()
        if held.pop((table, old), None) is None:
            continue
        held[table, new := digest_of(data)] = data
        heads = {head: new if now == old else now for head, now in heads.items()} | {old: new}
        if new != old:
            held |= {
                key: x.replace(old, new) for key, x in held.items() if old in x and key != forged
            }
            pending = [(key, x) for key, x in held.items() if digest_of(x) != key[1]]
    with closing(sqlite3.connect(path)) as db, db:
        db.executescript("DELETE FROM objects; DELETE FROM commits")
        for (table, digest), data in held.items():
            db.execute(f"INSERT INTO {table} (hash, data) VALUES (?, ?)", (digest, data))
        for old, new in heads.items():
            db.execute("UPDATE refs SET hash = ? WHERE hash = ?", (new, old))
