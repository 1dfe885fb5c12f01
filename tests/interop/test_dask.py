import gzip
import os

import pytest
from distributed import Client, LocalCluster

import fgraph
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

        (here / "bad.g6").write_bytes(b"DQc\n\n" * 900 + b"DQ\n")
        with pytest.raises(fgraph.FormatError, match="bad.g6: graph 901, line 1801"):
            read_bag("bad.g6", blocksize=1000).count().compute()


def test_a_pattern_must_match(here):
    with pytest.raises(FileNotFoundError, match="no file matches"):
        read_bag("*.pc")
