"""GML, GEXF and Cytoscape's JSON, as other programs write and read them."""

import json
import warnings
from pathlib import Path
from xml.etree import ElementTree

import igraph
import networkx as nx
import pytest

import fgraph
from fgraph import FGraphWarning, FormatError, Graph
from tests.support.embeddings import graphs_in
from tests.support.sketches import content, edge_fields, node_fields, opened, sketch
from tests.support.strategies import AWKWARD_TEXTS

pytestmark = pytest.mark.usefixtures("here")

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def sample(kind):
    G = kind()
    G.add_nodes_from((text, {"note": text, "size": at}) for at, text in enumerate(AWKWARD_TEXTS))
    G.add_edges_from((text, '"', {"weight": 1.5, "note": text}) for text in AWKWARD_TEXTS * 2)
    return G


def of(G, drop=()):
    for fields in [*G.nodes.values(), *G.edges.values()]:
        for name in drop:
            fields.pop(name, None)
    bare = type(G)()
    bare.add_nodes_from(G.nodes(data=True))
    bare.add_edges_from(G.edges(data=True))
    return content(fgraph.from_networkx(bare))


@pytest.mark.parametrize("kind", CLASSES)
def test_gml_and_networkx(kind):
    nx.write_gml(G := sample(kind), "theirs.txt")
    assert content(fgraph.read("theirs.txt")) == of(nx.read_gml("theirs.txt", label="id"))
    for name, g in ("keys", fgraph.from_networkx(G)), ("ids", fgraph.read("theirs.txt")):
        fgraph.write(g, f"{name}.gml")
        assert of(nx.read_gml(f"{name}.gml")) == of(G)


def test_gml_and_igraph():
    theirs = igraph.Graph([(0, 1), (1, 2), (1, 2)], directed=True)
    theirs.vs["label"], theirs.es["km"] = ['"a" & b', "<b>", "<b>"], [1.5, 1e-9, 1e22]
    theirs.write_gml("theirs.gml")
    g = fgraph.read("theirs.gml")
    assert sketch(g) == "0>1 1>2 1>2"
    assert [fields["label"] for fields in node_fields(g).values()] == theirs.vs["label"]
    fgraph.write(g, "ours.gml")
    again = igraph.Graph.Read_GML("ours.gml")
    assert (again.get_edgelist(), again.es["km"]) == (theirs.get_edgelist(), theirs.es["km"])
    assert (again.vs["label"], again.is_directed()) == (theirs.vs["label"], True)


def test_the_liberties_that_gml_writers_take():
    text = """Creator "someone" Version 2.2 # and a comment
    graph
    [ edge [source 7 target "x" value -1e3 directed 0] edge[source 7 target 7]
      edge[source 7 target 7]
      node [ id 7 label "caf&eacute; &#38; R&D;
two lines" graphics [ x .5 Line [ point [ y 1 ] point [ y 2 ] ] ] ]
      Node [ id "x" type ellipse ]
      name "" directed 1
    ]
    graph [ ]"""
    g, empty = graphs_in(text.encode())
    line = {"point": [{"y": 1}, {"y": 2}]}
    assert node_fields(g) == {
        7: {"label": "café & R&D;\ntwo lines", "graphics": {"x": 0.5, "Line": line}},
        "x": {"type": "ellipse"},
    }
    assert (sketch(g), edge_fields(g)[0]) == ("7-x 7>7 7>7", {"value": -1000})
    assert (g.meta, empty) == ({"name": ""}, Graph())


def test_an_isolated_gml_node_needs_no_id():
    g = fgraph.loads(b"graph [ node [ n 1 ] node [ id 0 ] node [ ] ]")
    assert [(g.key(v), g.label(v)) for v in g] == [(None, {"n": 1}), (0, None), (None, None)]


@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.parametrize("version", nx.readwrite.gexf.GEXF.versions)
def test_gexf_and_networkx(kind, version):
    nx.write_gexf(G := sample(kind), "theirs.xml", version=version)
    fgraph.write(fgraph.from_networkx(G), "ours.gexf")
    assert of(nx.read_gexf("ours.gexf"), drop=["id", "label"]) == of(G)
    nx.set_node_attributes(G, {node: node for node in G}, "label")
    assert content(fgraph.read("theirs.xml")) == of(G)


def gexf(body, graph=""):
    return f'<gexf xmlns:viz="v">\n<graph {graph}>\n{body}</graph></gexf>'


def test_gexf_as_gephi_writes_it():
    body = """<attributes class="node">
      <attribute id="0" title="frog" type="boolean"><default>true</default></attribute>
      <attribute id="1" title="size" type="integer"/></attributes>
    <nodes><node id="a" label="A"><attvalues><attvalue for="1" value="3"/></attvalues>
        <viz:size value="9.5"/><viz:position x="1.5" y="-2.0" z="0.0"/>
        <viz:color r="255" g="0" b="16" a="0.5"/></node>
      <node id="b"><attvalues><attvalue for="0" value="false"/><attvalue for="1" value=""/>
        </attvalues><viz:color hex="#00FF00"/></node></nodes>
    <edges><edge source="a" target="b" weight="2.0" kind="road"/>
      <edge source="a" target="b" type="undirected"/><edge source="b" target="b" type="mutual"/>
    </edges>"""
    g = opened("a.gexf", gexf(body, 'defaultedgetype="directed"'))
    assert (sketch(g), edge_fields(g)[0]["kind"]) == ("a>b:2 a-b b-b", "road")
    looks = {"viz_size": 9.5, "x": 1.5, "y": -2, "color": "#ff001080"}
    assert node_fields(g) == {
        "a": {"frog": True, "size": 3, "label": "A", **looks},
        "b": {"frog": False, "color": "#00FF00"},
    }
    fgraph.write(Graph.from_edges([], nodes={"a": {"x": 1, "y": 2, "color": "#ff0010"}}), "b.gexf")
    viz = nx.read_gexf("b.gexf").nodes["a"]["viz"]
    assert (viz["position"], viz["color"]["b"]) == ({"x": 1, "y": 2, "z": 0}, 16)


@pytest.mark.parametrize(
    ("body", "word", "fields"),
    [
        ('<node id="a"><attvalue for="n" value="v" end="2"/></node>', "in time", {"n": "v"}),
        ('<node id="p"><nodes><node id="a"/></nodes></node>', "flattened", {"pid": "p"}),
        ('<node id="a"><parents><parent for="a"/></parents></node>', "'parents'", {}),
        ('<edge source="a" target="a"/>', "not declared", {}),
    ],
)
def test_what_gexf_has_and_we_do_not_is_named(body, word, fields):
    with pytest.warns(FGraphWarning, match=word):
        assert node_fields(opened("a.gexf", gexf(body)))["a"] == fields


DYNAMIC = Path(__file__).parents[1] / "tables" / "cases" / "dynamic.gexf"


def test_times_and_spells_go_back_out_as_they_came_in():
    g = fgraph.read(DYNAMIC)
    assert node_fields(g) == {
        "a": {"scores": [0.5, 1.5], "start": "1.0", "end": "4.0"},
        "b": {"spells": [{"start": "1.0", "end": "2.0"}, {"start": "3.0"}]},
    }
    fgraph.convert(DYNAMIC, "a.gexf")
    assert fgraph.read("a.gexf") == g
    for path in ".//{*}graph", ".//{*}node", ".//{*}spell", ".//{*}edge":
        ours, theirs = (ElementTree.parse(file).findall(path) for file in ("a.gexf", DYNAMIC))
        assert [each.attrib for each in ours] == [each.attrib for each in theirs]


def test_networkx_gets_its_dynamic_graph_back():
    G = nx.Graph()
    G.add_node("a", spells=[(1, 2), (4, 6)])
    G.add_edge("a", "b", start=1, end=2)
    nx.write_gexf(G, "a.gexf")
    fgraph.convert("a.gexf", "b.gexf")
    assert nx.utils.graphs_equal(nx.read_gexf("b.gexf"), nx.read_gexf("a.gexf"))


def test_an_attribute_named_start_is_no_time_in_a_static_graph():
    fgraph.write(g := Graph.from_edges([("a", "b", {"start": "1"})]), "a.gexf")
    assert (fgraph.read("a.gexf"), "dynamic" in Path("a.gexf").read_text()) == (g, False)


@pytest.mark.parametrize(
    ("type", "text", "items"),
    [
        ("liststring", "a|b, c", ["a", "b, c"]),
        ("liststring", "[a b, 'c,d', &quot;e\\&quot;&quot;, 1]", ["a b", "c,d", 'e"', "1"]),
        ("liststring", "[]", []),
        ("listfloat", "[1, 2.5]", [1.0, 2.5]),
        ("listinteger", "1;2", [1, 2]),
        ("listboolean", "[true, false]", [True, False]),
    ],
)
def test_a_list_is_a_list(type, text, items):
    declared = f'<attributes class="node"><attribute id="n" type="{type}"/></attributes>'
    g = opened("a.gexf", gexf(f'{declared}<node id="a"><attvalue for="n" value="{text}"/></node>'))
    assert node_fields(g) == {"a": {"n": items}}
    assert fgraph.loads(fgraph.dumps(g, "gexf")) == g
    key = f'<key id="n" for="node" attr.type="string" attr.list="{type.removeprefix("list")}"/>'
    node = f'<node id="a"><data key="n">{text}</data></node>'
    assert opened("a.graphml", f"<graphml>{key}<graph>{node}</graph></graphml>") == g


@pytest.mark.parametrize("kind", CLASSES)
def test_cytoscape_and_networkx(kind):
    G = sample(kind)
    fgraph.write(fgraph.from_networkx(G), "ours.cyjs")
    with open("ours.cyjs") as file:
        back = nx.cytoscape_graph(json.load(file))
    assert of(back, drop=["id", "value", "name", "source", "target", "key"]) == of(G)
    G.add_edge(1, (2, 3))
    G.graph["title"] = "t"
    g = opened("theirs.json", json.dumps(nx.cytoscape_data(G)))
    assert (content(g), g.meta) == (of(G), G.graph)


NODES = [{"data": {"id": "a", "n": 1}, "position": {"x": 1, "y": 2}}, {"data": {"id": 2}}]
EDGES = [{"data": {"id": "e", "source": "a", "target": "2"}, "classes": "far"}]


@pytest.mark.parametrize("name", ["a.cyjs", "a.json", "a"])
@pytest.mark.parametrize("elements", [EDGES + NODES, {"nodes": NODES, "edges": EDGES}])
def test_the_layouts_of_cytoscapes_elements(name, elements):
    for document in elements, {"elements": elements}:
        g = opened(name, json.dumps(document), directed=True)
        assert (sketch(g), edge_fields(g)) == ("a>2", [{"id": "e", "classes": "far"}])
        assert node_fields(g)["a"] == {"n": 1, "x": 1, "y": 2}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.gml", "graph [\nedge [ source 1 ] ]", "line 2: an edge lacks its target"),
        ("a.gml", "graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: the node 1 was given before"),
        ("a.gml", "graph [ edge [ source 1 source 2 target 1 ] ]", "not one integer"),
        ("a.gml", 'graph [\n\nname "a ]\n', "line 3: truncated"),
        ("a.gml", "graph [ node [ id 1 ]", "truncated"),
        ("a.gml", "graph [ node [ id 1 x 1,5 ] ]", "expected a number.* not '1,5'"),
        ("a.gml", "graph [ directed 2 ]", "not 0 or 1"),
        ("a.gml", "a b\nc d\n", "not GML"),
        ("a.gexf", "<svg/>", "not GEXF"),
        ("a.gexf", gexf('<edge source="a" target="b" weight="x"/>'), "line 3: the weight is 'x'"),
        ("a.gexf", gexf('<edge source="a" target="b" type="x"/>'), "line 3: an edge type is 'x'"),
        ("a.cyjs", '{"elements": [{"data": {}}]}', 'has no "id"'),
        ("a.cyjs", '{"elements": {"nodes": [{"data": {}}, 1]}}', r"nodes\[1\]: expected"),
        ("a.cyjs", json.dumps({"elements": EDGES}), "edge 0: 'a' is not"),
    ],
)
def test_damage_is_placed(name, text, cause):
    with pytest.raises(FormatError, match=cause), warnings.catch_warnings(action="ignore"):
        opened(name, text)
