import io
import zlib
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import msgpack
import pytest
from hypothesis import given

import fgraph
from fgraph import FormatError, Graph
from tests.support.embeddings import graphs_in
from tests.support.strategies import any_labels, graphs, hashables


def record(body, version=1):
    data = msgpack.packb(body)
    return msgpack.packb(["fgraph", version, zlib.crc32(data), data])


def types(value):
    if isinstance(value, dict):
        return dict, [(types(k), types(v)) for k, v in value.items()]
    if isinstance(value, set | frozenset):
        return set, sorted(repr(types(item)) for item in value)
    if isinstance(value, list | tuple):
        return isinstance(value, list), list(map(types, value))
    return type(value), repr(value)


@given(graphs())
def test_loads_undoes_dumps(g):
    again = fgraph.loads(data := fgraph.dumps(g))
    again.validate()
    assert again == g
    assert fgraph.dumps(again) == data
    (a, node), (b, same_node) = again.add_node(), g.add_node()
    assert node == same_node and a.add_edge(node, node)[1] == b.add_edge(node, node)[1]


@given(any_labels, hashables)
def test_labels_and_keys_keep_their_types(label, key):
    g, node = Graph().add_node(label, key=key)
    g, edge = g.with_meta({"m": label}).add_edge(node, node, label)
    g = fgraph.loads(fgraph.dumps(g))
    assert types([g.label(node), g.label(edge), g.meta["m"]]) == types([label] * 3)
    assert types(g.key(node)) == types(key)


def test_awkward_labels():
    g = Graph.from_edges(["ab"])
    night = datetime(2024, 10, 27, 2, 30, tzinfo=ZoneInfo("Europe/Paris"), fold=1)
    label = [min(g), min(g.edges()), night, Decimal("1.00"), Decimal("NaN"), -0.0, "\ud800", 2**64]
    g, node = g.add_node(label)
    assert types(fgraph.loads(fgraph.dumps(g)).label(node)) == types(label)


def test_graphs_of_every_width_share_a_file():
    stars = [Graph.from_edges((0, n + 1) for n in range(size)) for size in (0, 127, 128, 32_768, 1)]
    assert graphs_in(fgraph.dumps(stars)) == stars


@dataclass(frozen=True)
class Colour:
    name: str


def test_an_unknown_type_is_named_until_it_is_registered():
    g = Graph.from_edges([("a", "b", {"colours": [Colour("red")]})])
    with pytest.raises(fgraph.LabelError, match="edge from 'a' to 'b': .*Colour.*register_type"):
        fgraph.dumps(g)
    with pytest.raises(fgraph.LabelError, match="node 0: a value of type object"):
        fgraph.dumps(Graph().add_node(object())[0])
    fgraph.register_type(Colour, "colour", lambda colour: colour.name, Colour)
    assert fgraph.loads(fgraph.dumps(g)) == g


def test_any_msgpack_library_reads_the_documented_layout():
    data = fgraph.dumps(Graph.from_edges([("a", "b", 2.5)], directed=True))
    assert data == record([1, b"\1\1", b"\0\1", {"keys": ["a", "b"], "labels": [[2.5], False]}])
    assert len(list(msgpack.Unpacker(io.BytesIO(data * 3)))) == 3


def test_every_flipped_or_missing_byte_is_noticed():
    data = fgraph.dumps(Graph.from_edges([("a", "b", 2.5), ("b", "b", (1,))]))
    for at in range(len(data)):
        for damaged in data[:at], data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]:
            with pytest.raises(FormatError):
                fgraph.loads(damaged, "msgpack")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (record([1, b"", b"", None], version=2), "version 2 is newer"),
        (record([1, b"\0", b"", None])[:-1] + b"\xc2", "wrong checksum"),
        (b"\x94\xa6fgraph\x01\x00\xc6\x0f\xff\xff\x00", "truncated"),
        (msgpack.packb({"somebody": "else's"}), "not an fgraph record"),
        (record([3, b"", b"", None]), "body is not"),
        (record([1, b"\2\1", b"\0\1", None]), "degrees"),
        (record([1, b"\1\1", b"\0\0", None]), "each half-edge once"),
        (record([1, b"\1\1", b"\0\2", None]), "out of range"),
        (record([1, b"\0\0", b"", {"keys": ["a", "a"]}]), "two nodes have the key"),
        (record([1, b"\0\0", b"", {"keys": ["a"]}]), "should have 2 items"),
        (record([1, b"\2", b"\0\1", {"labels": [False, True]}]), "both halves"),
        (record([1, b"\0", b"", {"issued": [0, 0]}]), "below the count issued"),
        (record([1, b"", b"", {"colour": 1}]), "unknown field 'colour'"),
        (record([1, b"", b"", {"meta": {"a": [msgpack.ExtType(11, b""), "x", 1]}}]), "type 'x'"),
    ],
)
def test_damage_is_placed(data, cause):
    good = record([1, b"\0", b"", None])
    with pytest.raises(FormatError, match=f"graph 2, offset {len(good)}: .*{cause}"):
        graphs_in(good + data)


def test_what_can_be_written_is_just_what_can_be_read():
    label = 2**70
    for _ in range(100):
        label = [label]
    data = fgraph.dumps(g := Graph().add_node(label)[0])
    assert fgraph.loads(data) == g
    with pytest.raises(fgraph.LimitError, match="max_depth="):
        fgraph.loads(data, limits=fgraph.Limits(max_depth=99))
    with pytest.raises(fgraph.LabelError, match="nested more than 100"):
        fgraph.dumps(Graph().add_node([label])[0])
