import csv
import io

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import FGraphWarning, FormatError, Graph
from tests.support.strategies import AWKWARD_TEXTS, CONTROL_TEXTS

CLEAN = "source,target,weight\n007,Zoë,1.5\nNA,1e3,2\n007,NA,1200.25\n"
EDGES = [
    ("007", "Zoë", {"weight": 1.5}),
    ("NA", "1e3", {"weight": 2}),
    ("007", "NA", {"weight": 1200.25}),
]
BODY = CLEAN.partition("\n")[2]


def load(text, format="csv", **options):
    return fgraph.loads(text.encode() if isinstance(text, str) else text, format, **options)


def edges(*arguments, **options):
    return list(load(*arguments, **options).keyed().edges())


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN,
        BODY,
        *(
            text.replace(",", mark)
            for text in (CLEAN, BODY)
            for mark in [";", "\t", " ", " \t ", "|", ", ", " ; "]
        ),
        *(text.replace(",", mark).replace(".", ",") for text in (CLEAN, BODY) for mark in ";\t "),
        CLEAN.replace("1.5", '"1,5"').replace("1200.25", '"1.200,25"'),
        CLEAN.replace("1200.25", '"1,200.25"'),
        *(
            CLEAN.encode(name)
            for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
        ),
        *(CLEAN.replace("\n", end) for end in ["\r\n", "\r", ",,\n", "\n\n,,\n"]),
        CLEAN.strip(),
        "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.split()),
        "Roads\n" + CLEAN,
        "Roads, surveyed, 2024\n\n" + CLEAN,
        "Roads,,\n,,\n" + CLEAN,
        '# say "hi, you\n' + CLEAN.replace("NA,1e3", "# a, b, c\nNA,1e3"),
        "# FromNodeId\tToNodeId\tWeight\n" + BODY.replace(",", "\t"),
        BODY.replace(",", " ").replace("1.5", "1.5 # note"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "From,TO,Weight\n" + BODY,
        "Weight,Target,Source,Type\n1.5,Zoë,007,Undirected\n2,1e3,NA,undirected\n1200.25,NA,007,\n",
        ",source,target,weight\n" + "".join(f"{n},{line}\n" for n, line in enumerate(BODY.split())),
        CLEAN.replace("NA,1e3", "source,target,weight\nNA,1e3"),
    ],
)
def test_the_way_a_table_was_saved_changes_nothing(saved):
    assert edges(saved) == EDGES
    assert load(saved) == load(CLEAN) == load(saved, "edgelist")


def test_a_guess_is_announced():
    with pytest.warns(FGraphWarning, match="Windows-1252.*encoding="):
        assert edges(CLEAN.encode("cp1252")) == EDGES
    with pytest.raises(FormatError, match="line 1: byte 255 is not utf-8.*encoding="):
        load(b"\xff" + CLEAN.encode())
    assert edges("ř,b".encode("cp1250"), encoding="cp1250") == [("ř", "b", None)]
    with pytest.warns(FGraphWarning, match="line 1 was taken for a header; .*header=True"):
        assert edges("who,whom,km\na,b,3", source_column=1) == [("a", "b", {"km": 3})]
    with pytest.warns(FGraphWarning, match="line 1 was taken for an edge; .*header=True"):
        assert len(edges("who,whom\na,b\nb,c")) == 3
    assert len(edges("Friends\nwho,whom\na,b\nb,c", header=True)) == 2


@pytest.mark.parametrize(
    ("text", "options", "wanted"),
    [
        ("a;b;1,250", {"decimal": ","}, [("a", "b", {"weight": 1.25})]),
        ("a;b;1.250", {"decimal": ","}, [("a", "b", {"weight": 1250})]),
        ("a,b\n#c,b", {"comments": False}, [("a", "b", None), ("#c", "b", None)]),
        ("a,b\n#c,b", {"comments": True}, [("a", "b", None)]),
        ("Old Town,Port", {"delimiter": ","}, [("Old Town", "Port", None)]),
        ("Roads\na,b", {"skip_rows": 1}, [("a", "b", None)]),
        ("s,to\nfrom,to", {"header": False}, [("s", "to", None), ("from", "to", None)]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(text, options, wanted):
    ((keyword, value),) = options.items()
    with pytest.raises(FormatError, match=f"use {keyword}={value!r}"):
        load(text)
    assert edges(text, **options) == wanted


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a", "the row has 1 cell"),
        ("a,b", "the row has 2 cells"),
        ("a,b,1,5", "the row has 4 cells"),
        ("a,,1", "target is empty"),
        ("a,b,far", "the weight 'far' is no number"),
        ("a,b,1_0", "no number"),
        ('a,b,"1,5"', "no number with the decimal mark '.'$"),
        ('"a,b,1\nc,d,1', "never closed"),
        ('"a"x,b,1', "text follows"),
    ],
)
def test_a_bad_row_names_its_line(row, cause):
    with pytest.raises(FormatError, match=f"line 7: .*{cause}"):
        load(f'{CLEAN}"two\nlines",b,1\n{row}\n')


def test_columns_direction_and_a_node_table(here):
    (here / "nodes.csv").write_text("Size;Id;Zip\n1,5;z;01234\n2;b;99999\n")
    text = "km,open,here,there,type\n3,TRUE,a,b,road\n4.0,false,b,a,\n"
    k = load(text, source_column="Here", target_column=4, directed=True, nodes="nodes.csv").keyed()
    assert list(k.edges()) == [
        ("a", "b", {"km": 3, "open": True, "type": "road"}),
        ("b", "a", {"km": 4, "open": False}),
    ]
    assert [(key, k.label(key)) for key in k] == [
        ("z", {"Size": 1.5, "Zip": "01234"}),
        ("b", {"Size": 2, "Zip": "99999"}),
        ("a", None),
    ]
    assert all(map(k.graph.is_arc, k.graph.edges()))
    assert edges("a,b,x,7", weight_column=4) == [("a", "b", {"weight": 7, "column3": "x"})]
    with pytest.raises(FormatError, match="no column 'cost'"):
        load(CLEAN, weight_column="cost")


def test_a_header_in_a_comment_settles_the_delimiter():
    assert edges('# source target\na ";0"\n') == [("a", ";0", None)]


@pytest.mark.parametrize("format", ["csv", "tsv", "edgelist"])
@given(st.data())
def test_what_is_written_reads_back(format, data):
    texts = st.sampled_from([*AWKWARD_TEXTS, *CONTROL_TEXTS, "source", "a"]) | st.text(min_size=1)
    labels = st.fixed_dictionaries(
        {},
        optional={
            "weight": st.floats(allow_nan=False),
            "type": texts.map("x{}".format),
            "note": texts.map("{}x".format),
        },
    )
    k = Graph().keyed()
    for a, b, label, arc in data.draw(
        st.lists(st.tuples(texts, texts, labels, st.booleans()), max_size=4)
    ):
        k = (k.add_arc if arc else k.add_edge)(a, b, label or None)
    assert fgraph.loads(fgraph.dumps(k, format), format) == k.graph


def test_spreadsheets_and_the_csv_module_see_text():
    g = Graph.from_edges((text, "-1") for text in AWKWARD_TEXTS)
    rows = list(csv.reader(io.StringIO(fgraph.dumps(g, "csv").decode(), newline="")))
    assert rows[1:] == [
        ["'" * (text in ("=1+1", "'=x", "@x", "-x")) + text, "-1"] for text in AWKWARD_TEXTS
    ]


def test_networkx_and_we_read_each_others_edge_lists(here):
    G = nx.les_miserables_graph()
    for write in nx.write_edgelist, nx.write_weighted_edgelist:
        write(G, "theirs.edgelist")
        fgraph.convert("theirs.edgelist", "ours.edgelist")
        assert nx.utils.graphs_equal(nx.read_weighted_edgelist("ours.edgelist"), G)


def test_what_a_table_cannot_hold():
    with pytest.raises(fgraph.LossError, match="isolated node 'z'.*graphml"):
        fgraph.dumps(Graph.from_edges(["ab"], nodes="z"), "csv")
    with pytest.raises(fgraph.LossError, match="two different keys"):
        fgraph.dumps(Graph.from_edges([(1, "1")]), "csv")
    with pytest.raises(FormatError, match="holds one graph.*select="):
        fgraph.dumps([Graph(), Graph()], "csv")


def test_a_weight_alone_acts_as_a_dict():
    (_, _, label), *_ = edges(CLEAN)
    assert (label | {"a": 1}, hash(label), repr(label)) == (
        {"weight": 1.5, "a": 1},
        hash(fgraph.core.values.freeze({"weight": 1.5})),
        "{'weight': 1.5}",
    )
    assert fgraph.loads(fgraph.dumps(load(CLEAN))) == load(CLEAN)


@pytest.mark.parametrize(
    ("name", "data", "order"),
    [
        ("x.txt", "1 2\n2 3\n", 3),
        ("x.txt", "DQc\n", 5),
        ("x", CLEAN, 4),
        ("x", "a b\n", 2),
        ("x", "4 bcd,adc,abd,acb\n", 4),
    ],
)
def test_text_is_told_by_its_shape(name, data, order, here):
    (here / name).write_text(data)
    assert fgraph.read(name).order == order


@pytest.mark.parametrize(
    ("text", "options", "flag"),
    [
        (
            "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5",
            {},
            "format=.matrix_market",
        ),
        ("a -> b\nb -> c", {}, "target_column=3"),
        ("edge,u,v\n1,a,b", {"header": True}, "source_column="),
        ("0,1\na,b\nb,c", {}, "header=True"),
        ("Parent,Child\nA,B", {}, "header=True"),
        ("# Directed graph: web.txt\n0\t1", {}, "directed=True"),
    ],
)
def test_signs_of_another_meaning_are_announced(text, options, flag):
    with pytest.warns(FGraphWarning, match=flag):
        load(text, **options)


def test_text_that_will_read_back_as_a_number_is_announced():
    with pytest.warns(FGraphWarning, match="'zip' will read back changed"):
        fgraph.dumps(Graph.from_edges([("a", "b", {"zip": "12"})]), "csv")
