import gzip
import io
import os
import traceback
from dataclasses import dataclass

import dask.bag
import fsspec
import pytest
from distributed import Client, LocalCluster

import fgraph
from fgraph import Graph
from fgraph.codecs.registry import FORMATS
from fgraph.interop.dask import read_bag, write_bag
from tests.support.embeddings import converted, graphs_in
from tests.support.programs import run


def test_a_cluster_reads_filters_and_writes(here):
    data = run("plantri 10")
    files = {
        "a.pc": data,
        "b.msgpack": converted(data, "msgpack"),
        "c.g6": run("plantri -g 10") + run("nauty-copyg -i", run("plantri -g 10")) + b"\nDQc",
        "d.pc.gz": gzip.compress(data),
        "e.ec": run("plantri -E 10"),
        "f.csv": b"a,b\n",
    }
    for name, content in files.items():
        (here / name).write_bytes(content)
    everything = [g for name in files for g in fgraph.read_all(name)]
    options = {"processes": True, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        assert len({os.getpid(), *client.run(os.getpid).values()}) == 3
        bag = read_bag("?.*", blocksize=1000)
        assert bag.npartitions > 50 and bag.compute() == everything

        kept = read_bag(["a.pc"], blocksize=1000).filter(lambda g: min(map(g.degree, g)) > 3)
        shards = write_bag(kept, "out/part-*.pc")
        assert (
            shards == sorted(map(str, (here / "out").iterdir())) and len(shards) == kept.npartitions
        )
        assert read_bag("out/*.pc").count().compute() == len(graphs_in(run("plantri -m4 10")))

        source, target = str(here / "a.pc"), str(here / "a.s6")
        assert client.submit(fgraph.convert, source, target, jobs=2).result() == 233

        (here / "bad.g6").write_bytes(b"DQc\n\n" * 900 + b"DQ\n")
        with pytest.raises(fgraph.FormatError, match="bad.g6: graph 901, line 1801"):
            read_bag("bad.g6", blocksize=1000).count().compute()


def test_a_pattern_must_match(here):
    with pytest.raises(FileNotFoundError, match="no file matches"):
        read_bag("*.pc")


@pytest.fixture
def memory():
    """fsspec's file system in memory, and a scheduler that shares it."""
    system = fsspec.filesystem("memory")
    with dask.config.set(scheduler="threads"):
        yield system
    system.rm("/", recursive=True)


def paths(count, partitions):
    graphs = [Graph.from_edges([("a", str(n))]) for n in range(count)]
    return dask.bag.from_sequence(graphs, npartitions=partitions)


@pytest.mark.parametrize("name", ["p-*.pc", "p-*.g6", "p-*.msgpack.gz"])
def test_urls_work_in_both_directions(name, memory, here):
    memory.pipe("in/a.pc", run("plantri 9"))
    bag = read_bag("memory://in/*.pc", blocksize=500)
    shards = write_bag(bag, f"memory://out/{name}")
    assert len(shards) == bag.npartitions > 3 and not os.listdir(here)
    assert read_bag(shards).count().compute() == 50
    assert read_bag(f"memory://out/{name}", blocksize=100).count().compute() == 50
    first = list(fgraph.read_all(io.BytesIO(memory.cat(shards[0]))))
    assert first and all(len(g) == 9 for g in first)


def test_urls_are_named_in_errors(memory):
    memory.pipe("bad.g6", b"DQc\nDQ\n")
    with pytest.raises(fgraph.FormatError, match="memory:///bad.g6: graph 2"):
        read_bag("memory://bad.g6").compute()
    with pytest.raises(fgraph.InvalidError, match="cannot open nowhere://a"):
        read_bag("nowhere://a")


@pytest.mark.parametrize("start", ["memory://ada:s3cret@host", "nowhere://ada:s3cret@host"])
@pytest.mark.parametrize("name", ["bad.g6", "missing.g6", "bad.g6?token=s3cret"])
def test_but_not_their_secrets(start, name, memory):
    for path in "bad.g6", "bad.g6?token=s3cret":
        memory.pipe(f"ada:s3cret@host/{path}", b"DQc\nDQ\n")
    url = f"{start}/{name}"
    with pytest.raises(fgraph.FGraphError) as caught:
        read_bag(url).compute()
    assert "s3cret" not in "".join(traceback.format_exception(caught.value))


def test_a_file_url_replaces_no_store(memory, here):
    fgraph.Store("p-0.pc").close()
    with pytest.raises(FileExistsError, match="is an fgraph store"):
        write_bag(paths(1, 1), f"file://{here}/p-*.pc")


@pytest.mark.parametrize("folder", ["out [1]", "memory://out"])
@pytest.mark.parametrize(("first", "second"), [(12, 3), (5, 2), (3, 12), (12, 11)])
def test_the_shards_of_an_earlier_run_go(folder, first, second, memory, here):
    pattern = f"{folder}/p-*.msgpack"
    write_bag(paths(first, first), pattern)
    shards = write_bag(paths(second, second), pattern)
    found = memory.ls("out") if "://" in folder else os.listdir(folder)
    assert len(found) == len(shards) == second


def test_other_files_that_match_are_kept(memory, here):
    for name in "p-2024.msgpack", "p-best.msgpack":
        (here / name).write_text("mine")
    with pytest.warns(fgraph.FGraphWarning, match="is no shard") as caught:
        write_bag(paths(2, 2), "p-*.msgpack")
    assert len(caught) == 2 and len(os.listdir(here)) == 4


@pytest.mark.filterwarnings("ignore:.*holds no")
@pytest.mark.parametrize("format", [f.name for f in FORMATS if f.writer])
def test_an_empty_partition_gives_a_readable_file_or_none(format, memory, here):
    write_bag(paths(2, 2), "p-*", format, lossy=True)
    shards = write_bag(paths(2, 2).filter(lambda g: "1" in g.keyed()), "p-*", format, lossy=True)
    assert sorted(map(os.path.abspath, os.listdir(here))) == shards
    assert [len(g) for g in read_bag("p-*", format).compute()] == [2]


def test_registered_types_go_to_the_workers(here):
    @dataclass(frozen=True)
    class Money:
        cents: int

    fgraph.register_type(Money, "test.dask.money", lambda money: money.cents, Money)
    fgraph.write([Graph.from_edges([("a", "b", Money(n))]) for n in range(4)], "in.msgpack")
    with dask.config.set(scheduler="processes", num_workers=1):  # They start afresh.
        shards = write_bag(read_bag("in.msgpack", blocksize=100), "out/*.msgpack")
    labels = [g.label(e) for shard in shards for g in fgraph.read_all(shard) for e in g.edges()]
    assert labels == list(map(Money, range(4)))
