"""The tables of a history beside its checkouts, as a user would compare them.

A version is a multiset of facts: that a thing exists, and that it has a value in a field.
"""

from collections import Counter

import fgraph

VALIDITY = ["valid_from", "valid_to", "from_commit", "to_commit"]


def records(frame):
    """A frame's rows as dicts, with None for every gap."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def meant(value):
    """One n/a turns a column into text, so a value counts as the number that it spells."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return value


def name_of(ends, directed):
    return tuple(ends if directed else sorted(ends))


def facts_of(name, fields):
    return [(name,), *((name, field, meant(x)) for field, x in fields.items() if x is not None)]


def facts_of_graph(g):
    def fields(id, name):
        label = g.label(id)
        return label if isinstance(label, dict) else {name: label}

    facts = [x for node in g for x in facts_of((g.key(node),), fields(node, "label"))]
    for edge in g.edges():
        ends = g.key(g.source(edge)), g.key(g.target(edge))
        facts += facts_of(name_of(ends, g.is_arc(edge)), fields(edge, "weight"))
    return Counter(facts)


def facts_of_rows(rows):
    facts = []
    for row in rows:
        row = {name: cell for name, cell in row.items() if name not in VALIDITY}
        if "source" in row:
            name = name_of((row.pop("source"), row.pop("target")), row.pop("directed"))
        else:
            name = (row.pop("key"),)
        facts += facts_of(name, row)
    return Counter(facts)


def replayed(facts, rows, directed):
    """Apply one commit's rows of `changes`. Each old value must be there to be taken away."""
    keys = {row["old"]: row["new"] for row in rows if row["action"] == "renamed"}
    after = Counter()
    for (name, *field), count in facts.items():
        after[name_of([keys.get(key, key) for key in name], directed), *field] += count

    things = Counter()
    for row in rows:
        if row["action"] == "renamed":
            continue
        ends = [row["key"]] if row["kind"] == "node" else [row["source"], row["target"]]
        name, field = name_of(ends, directed), row["field"]
        if row["old"] is not None:
            assert after[name, field, meant(row["old"])] > 0, row
            after[name, field, meant(row["old"])] -= 1
        if row["new"] is not None:
            after[name, field, meant(row["new"])] += 1
        if row["action"] != "changed":
            things[name, row["action"], field] += 1
    return +after, things


def check_replay(before, rows, after, directed):
    """Parallel edges with no key share a name, so how many came and went is known only by sign."""
    facts, things = replayed(before, rows, directed)
    assert {x: n for x, n in facts.items() if x[1:]} == {x: n for x, n in after.items() if x[1:]}
    actions = {(name, action) for name, action, _ in things}
    for (name,) in {fact for fact in facts | after if len(fact) == 1}:
        more = after[name,] - facts[name,]
        assert more <= 0 or (name, "added") in actions
        assert more >= 0 or (name, "removed") in actions
        assert more or ((name, "added") in actions) == ((name, "removed") in actions)


def check_changes(store, directed):
    """Each commit but a merge: its parent's checkout and its rows make its own checkout."""
    rows = records(store.changes())
    for commit in store.log():
        if len(commit.parents) < 2:
            before = store.checkout(commit.parents[0]) if commit.parents else fgraph.Graph()
            own = [row for row in rows if row["commit_id"] == commit.id]
            after = facts_of_graph(store.checkout(commit))
            check_replay(facts_of_graph(before), own, after, directed)
    return rows


def check_lifetimes(store):
    """The two tables of history, as of each first parent, are that commit's checkout."""
    states = [x for t in ("node", "edge") for x in records(store.sql(f"FROM {t}_history"))]
    commits = {commit.id: commit for commit in store.log()}
    commit = store.log(limit=1)[0]
    while commit:
        lasting = [
            row
            for row in states
            if row["valid_from"] <= commit.time
            and (row["valid_to"] is None or commit.time < row["valid_to"])
        ]
        assert facts_of_rows(lasting) == facts_of_graph(store.checkout(commit))
        commit = commits[commit.parents[0]] if commit.parents else None
    for row in states:
        assert commits[row["from_commit"]].time == row["valid_from"]
        assert row["to_commit"] is None or commits[row["to_commit"]].time == row["valid_to"]
    edges = [row for row in states if "source" in row and row["valid_to"] is None]
    ends = [
        Counter((x["source"], x["target"]) for x in rows)
        for rows in (edges, records(store.sql("FROM edges")))
    ]
    assert ends[0] == ends[1]
