"""Small graphs, written down in the many ways that people lay tables out."""

import csv
import io
from collections import Counter
from typing import NamedTuple

from hypothesis import strategies as st

NAMES = ["North", "South", "East", "West", "Harbour", "Old_Town", "Zoë", "Mill", "Park"]


class Model(NamedTuple):
    """Nodes, and edges as (source's position, target's position, weight or None)."""

    keys: list
    edges: list
    directed: bool = False

    def facts(self):
        def ends(a, b):
            pair = self.keys[a], self.keys[b]
            return pair if self.directed else frozenset(pair)

        return set(self.keys), Counter((ends(a, b), weight) for a, b, weight in self.edges)

    def without_isolated_nodes(self):
        used = sorted({end for edge in self.edges for end in edge[:2]})
        edges = [(used.index(a), used.index(b), weight) for a, b, weight in self.edges]
        return Model([self.keys[node] for node in used], edges, self.directed)


class Laid(NamedTuple):
    name: str
    text: str
    model: Model


def facts_of(g):
    def edge(e):
        pair = g.key(g.source(e)), g.key(g.target(e))
        return pair if g.is_arc(e) else frozenset(pair), (g.label(e) or {}).get("weight")

    return set(map(g.key, g)), Counter(map(edge, g.edges()))


@st.composite
def models(draw, keys, least=3):
    """Simple graphs in which the first node has an edge. `keys` makes them from the order."""
    order = draw(st.integers(least, 9))
    pairs = [(a, b) for a in range(order) for b in range(a + 1, order)]
    chosen = [(0, 1), *draw(st.lists(st.sampled_from(pairs[1:]), min_size=2, unique=True))]
    weights = draw(st.sampled_from([[None], [2, 3, 7, 12], [0.5, 2.25, 4]]))
    return Model(keys(order), [(a, b, draw(st.sampled_from(weights))) for a, b in chosen])


def numbered(first):
    return lambda order: [str(number) for number in range(first, first + order)]


def named(order):
    return NAMES[:order]


def lines(rows, delimiter):
    if delimiter == " ":
        return "".join(" ".join(map(str, row)) + "\n" for row in rows)
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue()


def edge_rows(model):
    return [[model.keys[a], model.keys[b], *[w] * bool(w)] for a, b, w in model.edges]


def square(model):
    rows = [[0] * len(model.keys) for _ in model.keys]
    for a, b, weight in model.edges:
        rows[a][b] = rows[b][a] = weight or 1
    return rows


@st.composite
def counted_edges(draw):
    model = draw(models(numbered(draw(st.sampled_from([0, 1])))))
    n, m = len(model.keys), len(model.edges)
    top = [
        f"{n}",
        f"{n} {m}",
        f"{n}\n{m}",
        f"VERTICES = {n}\nEDGES = {m}",
        f"nodes: {n}, edges: {m}",
    ]
    top += [f"{n} {n} {m}", f"# by us\n{n}  # nodes", f"{n} vertices\n{m} edges"]
    text = draw(st.sampled_from(top)) + "\n"
    delimiter = draw(st.sampled_from(" \t,"))
    if draw(st.booleans()):
        ids = draw(st.booleans())
        text += lines(
            [[key] * ids + [at + 0.5, 2 * at] for at, key in enumerate(model.keys)], delimiter
        )
    return Laid("x.txt", text + lines(edge_rows(model), delimiter), model)


@st.composite
def counted_matrix(draw):
    model = draw(models(numbered(1)))
    top = draw(st.sampled_from(["{0}", "{0} {0}", "N = {0}", "{0} \n"])).format(len(model.keys))
    return Laid("x.txt", f"{top}\n" + lines(square(model), draw(st.sampled_from(" \t,"))), model)


@st.composite
def counted_lists(draw):
    model = draw(models(numbered(draw(st.sampled_from([0, 1])))))
    model = model._replace(edges=[(a, b, None) for a, b, _ in model.edges])
    colon, end = draw(st.sampled_from([(":", []), (":", ["#"]), (":", ["-1"]), ("", [])]))
    rows = [
        [key + colon, *(model.keys[b] for a, b, _ in model.edges if a == at), *end]
        for at, key in enumerate(model.keys)
    ]
    title = draw(st.sampled_from(["", "graph_for_reach\n"])) if colon else ""
    return Laid("x.gra", f"{title}{len(rows)}\n" + lines(rows, " "), model)


@st.composite
def two_delimiters(draw):
    model = draw(models(draw(st.sampled_from([named, numbered(1)])))).without_isolated_nodes()
    model = model._replace(edges=[(a, b, weight or 4) for a, b, weight in model.edges])
    first, second = draw(st.sampled_from([" \t", "\t ", ",\t", ",;"]))
    rows = [["source", "target", "weight"]] * draw(st.booleans()) + edge_rows(model)
    return Laid("x.txt", "".join(f"{a}{first}{b}{second}{w}\n" for a, b, w in rows), model)


@st.composite
def untidy_matrix(draw):
    high = numbered(101)
    model = draw(models(draw(st.sampled_from([named, named, numbered(0), high]))))
    respell = draw(st.sampled_from([str, str.upper, lambda key: key.replace("_", " ") + " "]))
    rows = [[draw(st.sampled_from(["", "town"])), *map(respell, model.keys)]]
    rows += [[key, *row] for key, row in zip(model.keys, square(model))]
    if draw(st.booleans()):
        rows[0][draw(st.integers(1, len(model.keys)))] = ""
    if draw(st.booleans()):
        rows = [[*row, sum(row[1:]) if at else "Total"] for at, row in enumerate(rows)]
    if draw(st.booleans()):
        rows.append(["Total", *map(sum, list(zip(*rows[1:]))[1:])])
    if draw(st.booleans()):
        rows = [[*row, "Notes" if not at else "see p. 3" * (at % 2)] for at, row in enumerate(rows)]
    width, delimiter = len(rows[0]), draw(st.sampled_from(",;\t"))
    padding = [""] * (width - 1) * draw(st.booleans())
    rows += [[], ["Source: our survey", *padding]] * draw(st.booleans())
    rows = [["Trade in 2025", *padding], padding] * draw(st.booleans()) + rows
    margin = [""] * draw(st.integers(0, 1))
    top = f"sep={delimiter}\n" * draw(st.booleans())
    return Laid("x.csv", top + lines([margin + row for row in rows], delimiter), model)


@st.composite
def other_ends(draw):
    model = draw(models(draw(st.sampled_from([named, numbered(1)])))).without_isolated_nodes()
    source, target = draw(
        st.sampled_from(
            [
                ("From_Station", "To_Station"),
                ("start_x", "end_x"),
                ("srcNode", "dstNode"),
                ("Origin airport ID", "Destination airport ID"),
                ("user_from", "user_to"),
            ]
        )
    )
    columns = {"Edge_ID": range(100, 200), "start_date": ["2025-01-02"] * 99}
    columns |= {"end_date": ["2025-03-04"] * 99, "Line": ["red", "blue"] * 50}
    columns |= {source: [model.keys[a] for a, _, _ in model.edges]}
    columns |= {target: [model.keys[b] for _, b, _ in model.edges]}
    columns |= {"weight": [weight or "" for _, _, weight in model.edges]}
    names = ["Edge_ID", *draw(st.permutations(list(columns)[1:]))]
    rows = [["Our lines"]] * draw(st.booleans()) + [names, *zip(*map(columns.get, names))]
    return Laid("x.csv", lines(rows, draw(st.sampled_from(",;"))), model)


KINDS = [counted_edges, counted_matrix, counted_lists, two_delimiters, untidy_matrix, other_ends]
