"""What the frozen files of format version 1 hold. This must not change either."""

import io
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import fgraph
from fgraph import Graph

fgraph.register_type(complex, "complex", lambda z: (z.real, z.imag), lambda parts: complex(*parts))


def _sample():
    g = Graph.from_edges([("gone", "a"), ("a", "b", 1.5), ("a", "b", 2), ("b", "b", "loop")])
    a, b = g.node("a"), g.node("b")
    g, arc = g.remove_node(g.node("gone")).add_arc(b, a, {"km": 3}, after=g.half_edges(b)[0])
    g, _ = g.add_edge(a, b, "there", inverse_label="back")
    labels = [
        *[None, True, -1, 2**70, -(2**70), 0.5, float("nan"), float("inf"), "é\0😀", b"\xff"],
        *[(1, (2,)), [1, [2]], {"a": {"b": 1}}, {1: 2, (3,): 4}, {1, "x"}, a, arc, 1 + 2j],
        *[date(2024, 2, 29), datetime(2024, 1, 2, 3, 4, 5, 6), Decimal("1.10"), Fraction(1, 3)],
        datetime(2024, 1, 2, tzinfo=timezone(timedelta(hours=5, minutes=30))),
        datetime(2024, 10, 27, 2, 30, tzinfo=ZoneInfo("Europe/Paris"), fold=1),
    ]
    for number, label in enumerate(labels):
        g, node = g.add_node(label, key=(number, "key"))
        g, _ = g.add_arc(a, node, label)
    for number in range(100):  # So that there are several pages.
        g = g.keyed().add_edge(number, number + 1).graph
    g, last = g.add_node()
    return g.add_edge(last, a)[0].remove_node(last).with_meta({"title": "sample", 1: [2]})


SAMPLE = _sample()


def history(store):
    store.commit(SAMPLE, "Start")
    store.tag("v1")
    store.branch("idea")
    store.update(lambda g: g.keyed().add_edge("ours", "both").remove_node(50), "Ours")
    store.update(lambda g: g.keyed().add_edge("both", "theirs"), "Theirs", branch="idea")
    store.merge("idea")
    store.update(
        lambda g: g.keyed().set_label("theirs", "later").set_label("both", 1),
        "Later",
        branch="idea",
    )


ROWS = [f"n{n},n{n * 7 % 300},{n / 4:.2f},{'rail' if n % 3 else ''}" for n in range(300)]


def table_history(store):
    """Imports on the branches table and draft, with notes, a date, a pick and a reset."""

    def commit(branch, *more, **options):
        text = "\n".join(["source,target,km,kind", *ROWS, *more, ""])
        store.snapshot(io.BytesIO(text.encode()), "Import", branch=branch, format="csv", **options)

    commit("table", directed=True, date="2026-03-01T12:00Z", author="Zoë")
    store.branch("draft", at="table")
    commit("draft", "x,y,1.0,ferry")
    commit("table", "y,z,2,ferry")
    store.cherry_pick("draft", branch="table")
    store.revert("draft", branch="draft")
    store.reset("draft~1", branch="draft")
