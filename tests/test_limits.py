"""Each limit, met by hostile input, in a process whose memory and time are capped."""

import gzip
import os
import resource
import sys

import pytest

from fgraph.core.values.packing import sealed
from tests.support.programs import failure, fgraph

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")

SECONDS = 30  # Of processor time. It stops a runaway; the benchmarks say how long things take.


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000, 1_500_000_000))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


def bomb(start, filler, megabytes=8192):
    """So much filler, in a thousandth of the size."""
    piece = gzip.compress(filler * (8_000_000 // len(filler)))
    return gzip.compress(start) + piece * (megabytes // 8)


def repeated(template, count):
    return b"".join(template % n for n in range(count))


def nested(depth):
    return sealed(
        "fgraph", 1, b"\x94\x01\xc4\x00\xc4\x00\x81\xa4meta\x81\xa1a" + b"\x91" * depth + b"\x00"
    )


HOSTILE = {
    "count.s6": (lambda: b":~~~~~~~~", "--max-nodes"),
    "count.g6": (lambda: b"~~~~~~~~", "--max-nodes"),
    "count.d6": (lambda: b"&~~??C???", "too short"),
    "count.pc": (lambda: b"\0\0\0\x7f\xff\xff\x7f", "--max-nodes"),
    "count.ec": (lambda: b"\0\x44\0\xff\xff\xff", "truncated"),
    "count.mpk": (lambda: sealed("fgraph", 1, b"\xdd\x7f\xff\xff\xff"), "not valid msgpack"),
    "deep.mpk": (lambda: nested(500), "--max-depth"),
    "deeper.mpk": (lambda: nested(100_000), "nest"),
    "deep.json": (
        lambda: b'{"nodes":[],"links":[],"graph":{"a":%s}}' % (b"[" * 300 + b"]" * 300),
        "--max-depth",
    ),
    "deeper.json": (lambda: b"[" * 1_000_000, "nests deeper"),
    "deep.graphml": (lambda: b"<graphml>" + b"<a>" * 1_000_000, "--max-depth"),
    "deep.edgelist": (lambda: b"a b {'a': " + b"[" * 150 + b"]" * 150 + b"}", "--max-depth"),
    "line.g6.gz": (lambda: bomb(b"", b"?"), "--max-record-bytes"),
    "line.asc.gz": (lambda: bomb(b"2 ", b"b"), "--max-record-bytes"),
    "line.csv.gz": (lambda: bomb(b"a,", b"b"), "--max-record-bytes"),
    "line.json.gz": (lambda: bomb(b"[", b"1,"), "--max-record-bytes"),
    "lines.json.gz": (lambda: bomb(b"[", b"1,\n"), "--max-record-bytes"),
    "quote.csv.gz": (lambda: bomb(b'a,"', b"b\n"), "quote"),
    "record.pc.gz": (lambda: bomb(b"\2", b"\2"), "--max-record-bytes"),
    "wide.pc.gz": (lambda: bomb(b"\0\1\1", b"\1"), "--max-record-bytes"),
    "record.ec.gz": (lambda: bomb(b"\0\x51\xff\xff\xff\xff\xff", b"\0"), "--max-record-bytes"),
    "record.mpk.gz": (
        lambda: bomb(b"\x94\xa6fgraph\x01\x00\xc6\xff\xff\xff\xff", b"\0"),
        "--max-record-bytes",
    ),
    "text.graphml.gz": (lambda: bomb(b"<graphml><data key='a'>", b"a"), "--max-record-bytes"),
    "tag.graphml.gz": (lambda: bomb(b"<graphml a='", b"a"), "limit of 4 MiB"),
    "loops.s6.gz": (lambda: gzip.compress(b":@" + b"?" * 17_900_000), "--max-edges"),
    "commas.csv.gz": (lambda: bomb(b"", b",", 200), "1,000,000 cells"),
    "lists.json.gz": (lambda: bomb(b"[", b"[],", 104), "--max-record-bytes"),
    "lists.cyjs.gz": (lambda: bomb(b'{"elements":[', b"{},\n", 104), "--max-record-bytes"),
    "deep.gml": (lambda: b"graph [" + b"a [" * 1_000_000, "--max-depth"),
    "deep.dot": (lambda: b"graph " + b"{" * 1_000_000, "--max-depth"),
    "deep.gexf": (lambda: b"<gexf>" + b"<attvalues>" * 1_000_000, "--max-depth"),
    "text.gml.gz": (lambda: bomb(b'graph [ a "', b"b" * 99 + b"\n"), "--max-record-bytes"),
    "text.dot.gz": (lambda: bomb(b"graph { /*", b"b" * 99 + b"\n"), "--max-record-bytes"),
    "fields.gml.gz": (lambda: bomb(b"graph [", b"a 1\n"), "tokens"),
    "marks.dot.gz": (lambda: bomb(b"graph {", b";\n"), "tokens"),
    "tags.gexf.gz": (lambda: bomb(b"<gexf>", b"<attvalues/>"), "tokens"),
    "tags.graphml.gz": (lambda: bomb(b"<graphml>", b"<data key='a'/>"), "tokens"),
    "product.dot": (
        lambda: b"graph { {%s} -- {%s} }" % (repeated(b"a%d ", 9000), repeated(b"b%d ", 9000)),
        "--max-record-bytes",
    ),
    "defaults.dot": (
        lambda: b"graph { node [%s] %s }" % (repeated(b"a%d=1 ", 9000), repeated(b"%d ", 90_000)),
        "--max-record-bytes",
    ),
    "blank.csv.gz": (lambda: bomb(b"a,b", b"\n"), "blank space"),
    "blank.g6.gz": (lambda: bomb(b"", b"\r\n"), "blank space"),
    "count.net": (lambda: b"*Vertices 99999999999\n", "--max-nodes"),
    "count.col": (lambda: b"p edge 99999999999 1\n", "--max-nodes"),
    "count.graph": (lambda: b"99999999999 1\n2\n1\n\n", "--max-nodes"),
    "count.mtx": (
        lambda: b"%%MatrixMarket matrix coordinate pattern general\n99999999999 9 1\n1 1\n",
        "--max-nodes",
    ),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_input_is_refused(name, here):
    make, message = HOSTILE[name]
    (here / name).write_bytes(make())
    done = fgraph("check", name, status=1, preexec_fn=capped)
    assert message in done.stderr.decode().splitlines()[-1]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("x.csv.gz", lambda: bomb(b"", b"a,b\n")),
        ("x.s6", lambda: b":A" + b"?" * 30_000_000),
        ("x.pc", lambda: b"\1" + b"\1" * 30_000_000 + b"\0"),
        ("x.ec", lambda: b"\0\x41\x02\0\0\0" + bytes(1 << 25)),
    ],
)
def test_too_many_edges_are_refused_before_they_are_built(name, data, here):
    (here / name).write_bytes(data())
    assert "--max-edges" in failure("check", name, "--max-edges", 100_000, preexec_fn=capped)


def test_too_many_nodes_are_refused_before_they_are_built(here):
    body = b"\xff" * 21_000_000
    (here / "x.ec").write_bytes(b">>edge_code<<\0\x42" + len(body).to_bytes(4) + body)
    assert "--max-nodes" in failure("check", "x.ec", "--max-nodes", 10, preexec_fn=capped)


@pytest.mark.parametrize(
    ("name", "start", "end", "megabytes"),
    [
        ("x.csv.gz", b"", b"", 24),
        ("x.g6.gz", b"", b"A_\n", 8),
        ("x.gml.gz", b"graph [", b"]", 24),
        ("x.dot.gz", b"graph {", b"}", 24),
        ("x.net.gz", b"*Vertices 1", b"", 24),
        ("x.net.gz", b"*Vertices 2\n*Edges\n1 2", b"", 64),
        ("x.graph.gz", b"19999999 0", b"", 64),
        ("x.col.gz", b"p edge 2 1", b"e 1 2", 24),
        ("x.sif.gz", b"a pp b", b"", 24),
        ("x.adjlist.gz", b"a b", b"", 24),
        ("x.mat.gz", b"0 1", b"1 0", 24),
        ("x.mtx.gz", b"%%MatrixMarket matrix coordinate pattern general\n2 2 1", b"1 2", 24),
    ],
)
def test_millions_of_empty_lines_are_passed_over(name, start, end, megabytes, here):
    (here / name).write_bytes(bomb(start, b"\n", megabytes) + gzip.compress(end))
    fgraph("check", name, preexec_fn=capped)


def test_rows_that_stand_far_apart_cost_no_more(here):
    (here / "x.csv.gz").write_bytes(bomb(b"", b"\n" * 60_000 + b"a,b\n", 96))
    assert b"edges: 1596" in fgraph("info", "x.csv.gz", preexec_fn=capped).stdout


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.net", "*Vertices 19999999"),
        ("x.net", "*Vertices 19999999 5\n1 a 0.5 0.5"),
        ("x.col", "p edge 19999999 0"),
        ("x.graph", "19999999 0"),
        ("x.mtx", "%%MatrixMarket matrix coordinate pattern general\n9999999 10000000 0"),
        ("x.txt", "nodes = 19999999\n1 2"),
    ],
)
def test_nodes_that_are_only_counted_cost_nothing_until_they_need_keys(name, text, here):
    (here / name).write_text(text)
    assert b"nodes: 19999999" in fgraph("info", name, preexec_fn=capped).stdout
    assert "--max-nodes" in failure("convert", name, "x.graphml", preexec_fn=capped)


def test_memory_follows_the_largest_graph_and_not_the_batch(here):
    (here / "x.s6").write_bytes(b":~Cw_\n" * 50)  # 20,000 nodes each, and 1.7 GB as graph6.
    fgraph("convert", "x.s6", os.devnull, "--to", "g6", "--jobs", 1, preexec_fn=capped)


def test_running_out_of_memory_names_the_limit_to_lower(here):
    (here / "x.s6.gz").write_bytes(gzip.compress(b":@" + b"?" * 16_000_000))
    assert "--max-edges" in failure("check", "x.s6.gz", preexec_fn=capped)


def test_a_record_with_astronomically_many_pairings_takes_no_longer(here):
    """A path of 200 bundles, each of 100 parallel edges, with 100 loops at every node."""
    lists = [
        [v] * 200 + [w for w in (v - 1, v + 1) if 1 <= w <= 200 for _ in range(100)]
        for v in range(1, 201)
    ]
    (here / "x.pc").write_bytes(bytes([200, *(entry for row in lists for entry in [*row, 0])]))
    fgraph("convert", "x.pc", "y.pc", preexec_fn=capped)
    assert (here / "y.pc").read_bytes()[15:] == (here / "x.pc").read_bytes()
