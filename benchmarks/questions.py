"""Questions about daily snapshots of a table, beside DuckDB on the CSV files themselves.

Each day 1% of the rows change: of those, 80% get another length, 10% go, and 10% come.
"""

import random
import sys
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import FGRAPH, Result, per_call, process
from fgraph import Graph, Store
from tests.support.postgres import Server

DAYS, EDGES = 250, 100_000
KINDS = "road", "rail", "ferry", "path"

CHURN = """
SELECT time::DATE AS day, action, count(DISTINCT (source, target)) AS edges
FROM changes WHERE kind = 'edge' GROUP BY ALL ORDER BY ALL"""

CHURN_OF_FILES = """
WITH days AS (
    SELECT parse_filename(filename, true)::DATE AS day, * EXCLUDE filename
    FROM read_csv('{folder}/*.csv', filename = true)
), pairs AS (
    SELECT coalesce(new.day, old.day + 1) AS day, CASE
        WHEN old.day IS NULL THEN 'added' WHEN new.day IS NULL THEN 'removed'
        WHEN (old.km, old.kind, old.year) != (new.km, new.kind, new.year) THEN 'changed'
        END AS action
    FROM days old FULL JOIN days new
    ON new.day = old.day + 1 AND new.source = old.source AND new.target = old.target
)
SELECT day, action, count(*) AS edges FROM pairs
WHERE action IS NOT NULL AND day <= '{last}' GROUP BY ALL ORDER BY ALL"""

DUCKDB = "import duckdb, sys; duckdb.sql(sys.argv[1]).write_csv(sys.argv[2])"


def daily_files(folder, days, edges):
    """Yield each day and its file."""
    rng, rows = random.Random(1), {}

    def add():
        ends = f"n{rng.randrange(edges // 5)},n{rng.randrange(edges // 5)}"
        rows[ends] = (
            f"{rng.randrange(1, 5000) / 10},{rng.choice(KINDS)},{rng.randrange(1950, 2026)}"
        )

    while len(rows) < edges:
        add()
    for number in range(days):
        chosen = rng.sample(list(rows), edges * 9 // 1000) if number else []
        for ends in chosen[: edges // 1000]:
            del rows[ends]
            add()
        for ends in chosen[edges // 1000 :]:
            rows[ends] = f"{rng.randrange(1, 5000) / 10},{rows[ends].partition(',')[2]}"
        day = date(2025, 1, 1) + timedelta(number)
        path = Path(folder, f"{day}.csv")
        lines = (f"{ends},{fields}\n" for ends, fields in rows.items())
        path.write_text("source,target,km,kind,year\n" + "".join(lines))
        yield day, path


def filled(folder, days, edges):
    """Return the store of some daily files, which stay in the folder, and the last day."""
    Path(folder).mkdir(exist_ok=True)
    with Store(db := Path(folder, "history.fgdb")) as store:
        for day, path in daily_files(folder, days, edges):
            store.snapshot(path, "Daily", directed=True, date=day)
    return db, last_day(days)


def last_day(days):
    return date(2025, 1, 1) + timedelta(days - 1)


def churn(folder, places, last, label):
    ours, theirs = Path(folder, "ours.txt"), Path(folder, "theirs.txt")
    query = CHURN_OF_FILES.format(folder=folder, last=last)
    peer, peer_peak = process(sys.executable, "-c", DUCKDB, query, theirs)
    for where, place in places.items():
        own, peak = process(*FGRAPH, "store", "sql", place, CHURN, "--to", "csv", "--output", ours)
        assert ours.read_text() == theirs.read_text()
        yield Result(f"Churn by day, {label}{where}", own, "DuckDB on the files", peer)
        if not where:
            yield Result("Its peak memory", peak, "DuckDB's", peer_peak, unit="B")


def opened(place, work):
    """Return a call that does some work on a store that has read nothing yet."""

    def call():
        with Store(place) as store:
            return work(store)

    return call


def log_by_hand(store, key):
    found, before = [], None
    for commit in reversed(store.log()):
        g = store.checkout(commit, lazy=True)
        node = g.node(key)
        own = [
            g.label(node),
            *((g.key(g.target(e)), g.label(e), g.label(g.inverse(e))) for e in g.half_edges(node)),
        ]
        if own != before:
            found.append(commit)
        before = own
    return found[::-1]


def on_one_version(place, label):
    def pair(ours, theirs):
        return per_call(opened(place, ours), opened(place, theirs))

    every_cell = "SELECT max(hash(*COLUMNS(*))) FROM edges"
    table, checkout = pair(lambda store: store.sql(every_cell), Store.checkout)
    yield Result(f"A query on `edges`, {label}", table, "a checkout", checkout)
    with Store(place) as store:
        assert store.log(key="n77") == log_by_hand(store, "n77")
    own, loop = pair(lambda store: store.log(key="n77"), lambda store: log_by_hand(store, "n77"))
    yield Result(f"`log(key=...)`, {label}", own, "a loop over lazy checkouts", loop)


def changes_of_a_range(folder, edges):
    """Time the changes of 20 commits, each of which changes ten edges."""
    rng, order = random.Random(1), edges // 5
    arcs = [(n % order, rng.randrange(order), {"km": n}) for n in range(edges)]
    g = Graph.from_edges(arcs, directed=True).keyed()
    with Store(place := Path(folder, f"{edges}.fgdb")) as store:
        store.commit(g, "Start")
        for number in range(20):
            for source, target, _ in rng.sample(arcs, 10):
                g = g.set_edge_label(source, target, {"km": -number})
            store.commit(g, "Edit")
    return opened(place, lambda store: store.changes("main~20..main"))


def run():
    server = Server()
    try:
        with TemporaryDirectory() as name:
            large, small = per_call(*(changes_of_a_range(name, n) for n in (1_000_000, 10_000)))
            yield Result("The changes of 20 commits on a million arcs", large, "on 10,000", small)
            for days, edges in (DAYS, EDGES), (30, 1000):
                label, folder = f"{days} days of {edges:,} edges", Path(name, str(edges))
                db, last = filled(folder, days, edges)
                Store.clone(db, url := server.url()).close()
                places = {"": db, ", in PostgreSQL": url}
                yield from churn(folder, places, last, label)
                for where, place in places.items():
                    yield from on_one_version(place, label + where)
    finally:
        server.remove()
