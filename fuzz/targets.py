"""What is fuzzed. Any input must give valid graphs or an FGraphError, and nothing else."""

import io
import traceback
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path

import msgpack

import fgraph
from fgraph import Diff, Graph
from fgraph.codecs.registry import FORMATS, named
from fgraph.core.values.packing import sealed
from fuzz import languages, stores

LIMITS = fgraph.Limits(max_nodes=2000, max_edges=20_000, max_record_bytes=1 << 20)
READABLE = [format.name for format in FORMATS]
NEED_NAMES = {"adjlist", "metis", "sif"}  # Some of their files could be tables.
TABLES = Path(__file__).parents[1] / "tests" / "codecs" / "tables" / "cases"
LAYOUTS = """apoc.csv bloom.csv count-positions-edges.txt count-then-edges.txt count-then-lists.gra
count-then-matrix.txt counts-then-edges.txt id-first.csv matrix-title.csv named-counts.txt
neighbours.json space-then-tab.txt"""
BASE = Graph.from_edges([("a", "b", 1.5), ("b", "c", {"w": (1, {2})}), ("c", "c", "é"), ("a", "b")])
CHANGED = BASE.keyed().remove_node("c").add_arc("d", "a", [2**70]).graph.with_meta({"m": 1})


def read(format, data):
    for g in fgraph.read_all(io.BytesIO(data), format, limits=LIMITS, select=slice(20)):
        g.validate()
        assert fgraph.loads(fgraph.dumps(g)) == g


def msgpack_body(data):
    """A checksum would stop nearly every mutation at the door, so it is made right."""
    read("msgpack", sealed("fgraph", 1, data))


def diff_body(data):
    diff = Diff.from_bytes(sealed("fgraph-diff", 1, data))
    patched = BASE.patch(diff)
    patched.validate()
    str(diff)


def listing(data):
    try:
        rows = msgpack.unpackb(data)
    except (ValueError, msgpack.UnpackException):
        return
    Graph.from_listing(rows).validate()


TARGETS = {
    **{name: partial(read, name) for name in READABLE},
    "detection": partial(read, None),
    "table_layouts": partial(read, None),
    "msgpack_body": msgpack_body,
    "diff_body": diff_body,
    "listing": listing,
    **stores.DECODERS,
    "store_clone": stores.clone,
    **languages.LANGUAGES,
}


def attempt(name, data):
    with (
        warnings.catch_warnings(action="ignore", category=fgraph.FGraphWarning),
        suppress(fgraph.FGraphError),
    ):
        try:
            TARGETS[name](data)
        except fgraph.InvalidError as error:
            # That is how a bad listing or diff is refused, but also how validate() fails.
            frames = {frame.name for frame in traceback.extract_tb(error.__traceback__)}
            assert "validate" not in frames, error


def seeds(name):
    """Good inputs for a target, to start from: the files in seeds/NAME, and what we write."""
    if name.startswith("store_"):
        return stores.seeds(name)
    if name in languages.SEEDS:
        return languages.SEEDS[name]
    if name == "table_layouts":
        return [(TABLES / file).read_bytes() for file in LAYOUTS.split()]
    if name == "detection":
        return [seed for format in READABLE if format not in NEED_NAMES for seed in seeds(format)]
    if name == "listing":
        return [msgpack.packb(list(BASE.map_edges(str).to_listing()))]
    if name.endswith("_body"):
        records = seeds("msgpack") if name == "msgpack_body" else [BASE.diff(CHANGED).to_bytes()]
        return [msgpack.unpackb(record)[3] for record in records]
    ring = Graph.from_edges(
        (n, (n + 1) % 300)
        for n in range(300 if name.endswith("_code") and name != "ascii_code" else 9)
    )
    samples = [path.read_bytes() for path in sorted(Path(__file__).parent.glob(f"seeds/{name}/*"))]
    for graph in (BASE, CHANGED, ring) if named(name).writer else ():
        with warnings.catch_warnings(action="ignore"):
            samples.append(fgraph.dumps(graph, name, lossy=True, embed=True))
    return samples
