"""DOT, beside Graphviz."""

from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import FGraphWarning, FormatError, Graph
from tests.support.embeddings import graphs_in
from tests.support.programs import program, run
from tests.support.sketches import content, edge_fields, node_fields, sketch
from tests.support.strategies import AWKWARD_TEXTS, CONTROL_TEXTS

IDS = st.sampled_from(["a", "b", '"a"', "c", "é", "-1.5", '"x y"', '"c" + ""', r'"q\"\\"', "<b>"])
GAPS = st.sampled_from([" ", "\n", " /* -> \n */ ", " // {\n", "\n# 1\n"])
LISTS = st.sampled_from(["[]", "[p=u]", '[p="v"; q=w]', "[q=u][p=w,]"])


def statements(inner):
    block = st.lists(st.tuples(inner, GAPS, st.sampled_from(["", "; "])).map("".join), max_size=3)
    heads = st.sampled_from(["", "subgraph ", "subgraph s ", "SubGraph t "])
    subgraph = st.builds("{}{{{}}}".format, heads, block.map("".join))
    ends = st.lists(IDS | st.builds("{}, {}".format, IDS, IDS) | subgraph, min_size=2, max_size=3)
    return subgraph | st.builds("{} {}".format, ends.map(" -> ".join), st.just("") | LISTS)


STATEMENTS = st.recursive(
    IDS | st.builds("{} {}".format, IDS | st.sampled_from(["node", "EDGE"]), LISTS), statements
)


def as_graphviz_has_it(text, folder):
    script = folder / "list.gvpr"
    script.write_text(
        'N { printf("%s|%s|%s\\n", $.name, aget($, "p"), aget($, "q")) }\n'
        'E { printf("%s|%s|%s|%s\\n", $.tail.name, $.head.name, aget($, "p"), aget($, "q")) }'
    )
    return [line.split("|") for line in run(f"gvpr -q -f {script}", text).decode().splitlines()]


@pytest.mark.parametrize("head", ["digraph", "graph G", "strict digraph", 'strict graph "g"'])
@given(body=st.lists(STATEMENTS, max_size=5))
def test_the_grammar_means_what_it_does_to_graphviz(head, body, tmp_path_factory):
    program("gvpr")
    text = f"{head} {{{'; '.join(body)}}}".replace("->", "->" if "di" in head else "--").encode()
    g, order = fgraph.loads(text), tuple if "di" in head else sorted
    ours = [([g.key(node)], g.label(node) or {}) for node in g]
    ours += [([g.key(g.source(e)), g.key(g.target(e))], g.label(e) or {}) for e in g.edges()]
    theirs = as_graphviz_has_it(text, tmp_path_factory.getbasetemp())
    assert Counter((*order(names), x.get("p", ""), x.get("q", "")) for names, x in ours) == Counter(
        (*order(row[:-2]), *row[-2:]) for row in theirs
    )


def test_values_ports_and_labels():
    text = r"""digraph { rankdir=LR; node [label="\N"]
        a:out:ne -> b:in [weight="2.5", n=3, code=007, version=1.10, text="3", ok=true]
        b -> a [dir=none, data_shape=box, key=k]; b -> a [key=k, more=.5]
        c [label=<<b>x</b> &amp; y>]; d [label="one\ntwo &lt; three", path="C:\new\
er"] } graph { }"""
    g, empty = graphs_in(text.encode())
    assert (sketch(g), g.meta, empty) == ("a>b:2.5 b-a c d", {"rankdir": "LR"}, Graph())
    typed = {"weight": 2.5, "n": 3, "code": "007", "version": "1.10", "text": "3", "ok": True}
    assert edge_fields(g) == [
        {"tailport": "out:ne", "headport": "in", **typed},
        {"shape": "box", "key": "k", "more": 0.5},
    ]
    assert list(node_fields(g).values())[2:] == [
        {"label": "<b>x</b> &amp; y"},
        {"label": "one\ntwo < three", "path": r"C:\newer"},
    ]


def test_a_cluster_is_flattened_with_a_warning():
    with pytest.warns(FGraphWarning, match="clusters"):
        g = fgraph.loads(b"graph { subgraph cluster_0 { label=x; a -- b } }")
    assert (sketch(g), g.meta) == ("a-b", {})


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_we_read_what_networkx_writes_and_graphviz_rewrites(kind, here):
    G = kind([("New York", "é", {"weight": 2.5}), ("New York", "é", {"n": 1}), ("a&amp;", "x")])
    nx.nx_pydot.write_dot(G, "theirs.txt")
    wanted = content(fgraph.from_networkx(G))
    assert content(fgraph.read("theirs.txt")) == wanted
    assert content(fgraph.loads(run("dot -Tcanon", (here / "theirs.txt").read_bytes()))) == wanted


def test_graphviz_shows_text_as_text():
    texts = [text for text in AWKWARD_TEXTS if text.isprintable() and "  " not in text]
    k = Graph.from_edges([(text, "hub", text) for text in texts], directed=True).keyed()
    k = k.add_edge("hub", "\x1b", {"URL": "x", "shape": "{", "weight": -1, "color": "red"})
    everything = Graph.from_edges((x, 0) for x in [*AWKWARD_TEXTS, *CONTROL_TEXTS, "😀" * 20_000])
    with pytest.warns(FGraphWarning, match="control characters"):
        drawn, counted = (
            fgraph.dumps(g, "dot") for g in (k.with_meta({"layout": "no"}), everything)
        )
    picture = ElementTree.fromstring(run("dot -Tsvg", drawn))
    shown = [element.text.replace("\xa0", " ") for element in picture.iterfind(".//{*}text")]
    assert sorted(shown) == sorted([*texts, *texts, "hub", r"\x1b"])
    assert len(picture.findall(".//{*}polygon")) == len(texts) + 1
    assert not picture.findall(".//{*}a")
    assert run("gc -n", counted).split()[0] == b"%d" % everything.order


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph {\na -> b }", "line 2: a graph joins its nodes with --, not ->"),
        ("graph {\n\na -- 2b }", "line 3: '2b' is neither a number nor a name"),
        ("graph { a -- 1.2.3 }", "'1.2.3' is neither"),
        ("graph { a [x] }", "expected =, not ']'"),
        ('graph {\na [x="y] }\n', "line 2: truncated"),
        ("graph { /* a }", "never closed"),
        ("graph { a -- b", "truncated"),
        ("graph { a } }", "graph 2, line 1: expected graph or digraph"),
    ],
)
def test_damage_is_placed(text, cause):
    with pytest.raises(FormatError, match=cause):
        graphs_in(text.encode(), "dot")


def test_a_label_that_repeats_a_name_with_a_percent_sign_is_kept():
    g = Graph.from_edges([], nodes={"%1": {"label": "%1"}, "%2": None, "%3": {"label": "x"}})
    assert fgraph.loads(fgraph.dumps(g, "dot")) == g
    theirs = fgraph.loads(b'digraph { "%1" [label="%1"] }')
    assert node_fields(theirs) == {"%1": {"label": "%1"}}
