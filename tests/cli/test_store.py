import json
import os

import pytest

from fgraph import Graph, read, write
from tests.support.programs import failure, fgraph


def commit(edges, *options):
    write(Graph.from_edges(edges), "g.msgpack")
    return (
        fgraph("store", "commit", "db", "g.msgpack", "-m", "a\x1b[0m", *options)
        .stdout.decode()
        .strip()
    )


def test_a_whole_history(here):
    first = commit([("a", "b", 1)])
    fgraph("store", "branch", "db", "idea")
    fgraph("store", "tag", "db", "v1", first[:6])
    second = commit([("z", "a", 5), ("a", "b", 2)])
    commit([("a", "b", 3)], "--branch", "idea")

    assert [c["id"] for c in json.loads(fgraph("store", "log", "db", "--json").stdout)] == [
        second,
        first,
    ]
    assert fgraph("store", "log", "db", "--key", "z").stdout.endswith(b"a\\x1b[0m\n")
    diff = json.loads(fgraph("store", "diff", "db", "v1", "main", "--json").stdout)
    assert [(e["source"], e["target"], e["label"]) for e in diff["added_edges"]] == [("z", "a", 5)]
    assert [(e["old"]["label"], e["new"]["label"]) for e in diff["changed_edges"]] == [(1, 2)]

    assert (
        b"was 1, ours is 2, theirs is 3" in fgraph("store", "merge", "db", "idea", status=1).stderr
    )
    fgraph("store", "merge", "db", "idea", "--resolve", "theirs")
    fgraph("store", "checkout", "db", "main", "out.msgpack")
    assert list(read("out.msgpack").keyed().edges()) == [("a", "b", 3), ("z", "a", 5)]
    assert (
        fgraph("diff", "out.msgpack", "g.msgpack").stdout == b"- node 'z'\n- edge 'z' -- 'a': 5\n"
    )

    commit([], "--branch", "idea")
    fgraph("store", "branch", "db", "idea", "--delete")
    assert fgraph("store", "branch", "db").stdout.endswith(b"  main\n")
    assert fgraph("store", "gc", "db").stdout == b"removed 1 commit\n"
    fgraph("store", "checkout", "db", "main", "db", "--to", "msgpack", status=2)
    assert fgraph("store", "verify", "db").stdout == b"db: ok\n"


@pytest.mark.parametrize(
    "command", ["log", "diff", "branch", "tag", "verify", "gc", "merge x", "checkout main x.pc"]
)
def test_a_mistyped_store_is_not_created(command, here):
    name, *rest = command.split()
    assert failure("store", name, "typo", *rest) == "fgraph: typo: No such file or directory"
    assert os.listdir() == []


def test_one_row_changed_in_a_spreadsheet_is_one_edge_in_the_diff(here):
    (here / "a.csv").write_text("source,target,weight\nZoë,b,1.0\nb,c,2.5\nc,Zoë,3\n")
    (here / "b.csv").write_bytes(
        "Source;Target;Weight\r\nc;Zoë;3\r\nb;c;2,75\r\nZoë;b;1\r\n".encode("utf-8-sig")
    )
    for name in "a.csv", "b.csv":
        fgraph("store", "commit", "db", name, "-m", name)
    assert (
        fgraph("store", "diff", "db").stdout
        == b"~ edge 'b' -- 'c': {'weight': 2.5} => {'weight': 2.75}\n"
    )
    assert fgraph("store", "diff", "db", "--draw", "-").stdout.count(b"<circle") == 3
