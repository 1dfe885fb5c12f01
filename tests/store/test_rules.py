"""The rules of a branch, at every way in."""

import json
import shutil
from pathlib import Path

import networkx as nx
import pandas
import pytest

import fgraph
from fgraph import Graph, Store
from fgraph.layers import GuardError
from tests.support import FIXTURES, samples  # noqa: F401 (it registers the samples' types)
from tests.support.programs import command

ACYCLIC = {"acyclic": True}


def arc(store, a, b, label=None, **options):
    return store.update(lambda g: g.keyed().add_arc(a, b, label), f"{a}{b}", **options)


def table(store, *lines, nodes=None, **options):
    Path("t.csv").write_text("\n".join(lines) + "\n")
    if nodes:
        Path("n.csv").write_text("\n".join(nodes) + "\n")
        options["nodes"] = "n.csv"
    return store.snapshot("t.csv", "m", **options)


def checked_out(revision="main"):
    result = command(f"store checkout s.fgdb {revision} - --to csv")
    assert result.stderr == ""
    return sorted(result.stdout.split()[1:])


def version_of(store):
    with store._database.transaction():
        return store._database.version()


def refused(store, work, cause):
    """A refusal changes nothing: no branch, no commit and no object."""

    def content():
        with store._database.transaction():
            return store._database.value(
                "SELECT count(*) FROM objects"
            ), store._history.commits.digests()

    before = store.branches(), content()
    with pytest.raises(GuardError, match=f"(?s){cause}"):
        work()
    assert (store.branches(), content()) == before
    store.verify()


@pytest.fixture
def empty(here, database):
    with Store("s.fgdb") as store:
        yield store


@pytest.fixture
def dag(empty):
    empty.commit(Graph.from_edges(["ab", "cd"], directed=True), "Start")
    empty.branch("lawless")
    empty.set_rules(ACYCLIC)
    empty.branch("idea")
    return empty


def test_rules_are_a_commit(dag):
    assert [dag.rules(x) for x in ("main", "idea", "main~1", "lawless")] == [
        ACYCLIC,
        ACYCLIC,
        {},
        {},
    ]
    assert not dag.diff("main~1") and dag.log()[0].message == "Set the rules"
    dag.revert("main")
    assert dag.rules() == {}
    dag.cherry_pick("idea", branch="lawless")
    assert dag.rules("lawless") == ACYCLIC
    dag.set_rules({}, branch="idea")
    arc(dag, "b", "a", branch="idea")
    refused(dag, lambda: dag.set_rules(ACYCLIC, branch="idea"), "mend the graph first.*is a cycle")
    with pytest.warns(fgraph.FGraphWarning, match="lawless now has no rules"):
        dag.reset("lawless~1", branch="lawless")
    with pytest.raises(fgraph.NotFoundError):
        dag.set_rules(ACYCLIC, branch="mian")


def test_each_way_of_committing_is_checked(dag):
    cyclic, cause = dag.checkout().keyed().add_arc("b", "a"), "'a' -> 'b' -> 'a' is a cycle"
    refused(dag, lambda: dag.commit(cyclic, "m", force=True), cause)
    refused(dag, lambda: arc(dag, "b", "a", lazy=True), cause)
    refused(dag, lambda: dag.snapshot(nx.DiGraph(["ab", "ba"]), "m"), cause)
    refused(dag, lambda: table(dag, "source,target", "a,b", "b,a", directed=True), cause)
    arc(dag, "b", "a", branch="lawless")
    refused(dag, lambda: dag.cherry_pick("lawless"), cause)
    cut = dag.update(lambda g: g.keyed().remove_edge("a", "b"), "Cut")
    arc(dag, "b", "a")
    refused(dag, lambda: dag.revert(cut), "is a cycle")
    dag.commit(cyclic, "What was refused is whole", branch="lawless", force=True)
    assert dag.checkout("lawless") == cyclic.graph


def test_two_acyclic_branches_do_not_merge_into_a_cycle(dag):
    arc(dag, "b", "c"), arc(dag, "d", "a", branch="idea")
    refused(dag, lambda: dag.merge("idea"), "by hand.*'a' -> 'b' -> 'c' -> 'd' -> 'a'")
    Path("hand.csv").write_text("source,target\na,b\nc,d\nd,a\nb,c\n")
    merge = "store merge s.fgdb idea --result hand.csv --directed"
    assert "is a cycle" in command(merge, status=1).stderr
    Path("hand.csv").write_text("source,target\na,b\nc,d\nd,a\n")
    command(merge)
    assert (len(dag.log()[0].parents), dag.rules()) == (2, ACYCLIC)


def test_skipping_lets_one_commit_through_and_the_log_shows_it(dag):
    assert arc(dag, "b", "a", skip_rules=True).skipped_rules
    assert "[rules skipped] ba" in command("store log s.fgdb").stdout.splitlines()[0]
    marks = [x.get("skipped_rules") for x in json.loads(command("store log s.fgdb --json").stdout)]
    assert marks == [True, None, None]
    refused(dag, lambda: arc(dag, "x", "y"), "what its head skipped counts too.*is a cycle")
    refused(dag, lambda: dag.merge("main", into="idea"), "is a cycle")
    assert not dag.revert("main").skipped_rules
    dag.merge("main", into="idea")


def test_rules_travel_and_the_receiving_branch_decides(dag):
    with Store.clone("s.fgdb", "c.fgdb") as clone:
        assert (clone.rules(), version_of(clone)) == (ACYCLIC, 3)
        arc(clone, "b", "a", skip_rules=True)
        refused(dag, clone.push, "is a cycle")
        refused(clone, lambda: clone.merge("main", into="idea"), "is a cycle")
        loosened = clone.set_rules({})
        refused(dag, clone.push, "push a change of rules by itself first")
        assert clone.push(skip_rules=True) == loosened

        dag.set_rules({"simple": True})
        arc(clone, "a", "b")
        with pytest.raises(GuardError, match="parallel"):
            clone.pull()
        assert clone.log()[0].message == "ab"
        assert clone.pull(skip_rules=True).commit.skipped_rules


def test_rules_merge_field_by_field(dag):
    km = {"type": "number", "minimum": 0}
    dag.set_rules({**ACYCLIC, "edges": {"km": km | {"maximum": 9}}})
    dag.set_rules(
        {"simple": True, "edges": {"km": km | {"maximum": 5, "unique": True}}}, branch="idea"
    )
    for branch, size in ("main", 1), ("idea", 2):
        dag.update(lambda g, size=size: g.keyed().set_label("a", size), "m", branch=branch)
    with pytest.raises(fgraph.MergeConflictError) as raised:
        dag.merge("idea")
    assert [str(conflict).partition(":")[0] for conflict in raised.value.conflicts] == [
        "rules['edges']['km']['maximum']",
        "node 'a'",
    ]
    dag.merge("idea", resolve=lambda conflict: 7)
    assert dag.rules() == {"simple": True, "edges": {"km": km | {"maximum": 7, "unique": True}}}


def test_merged_rules_hold_for_all_of_the_graph_and_must_go_together(dag):
    arc(dag, "a", "b"), dag.set_rules({"simple": True}, branch="idea")
    refused(dag, lambda: dag.merge("idea"), "simple: 'a' -> 'b' is parallel")
    dag.set_rules({"edges": {"km": {"type": "number"}}}, branch="lawless")
    dag.branch("other", at="lawless")
    dag.set_rules({"edges": {"km": {"type": "string"}}}, branch="lawless")
    dag.set_rules({"edges": {"km": {"minimum": 0}}}, branch="other")
    refused(dag, lambda: dag.merge("other", into="lawless"), "do not go together")


def test_crossed_merges_do_not_bring_back_a_rule(dag):
    a = dag.set_rules({**ACYCLIC, "simple": True})
    b = dag.set_rules({**ACYCLIC, "directed": True}, branch="idea")
    dag.merge(b), dag.merge(a, into="idea")
    dag.set_rules(ACYCLIC), arc(dag, "x", "y", branch="idea")
    dag.merge("idea")
    assert dag.rules() == ACYCLIC


@pytest.mark.filterwarnings("ignore:.*cut off")
def test_max_removed_is_about_each_commit(empty):
    def cut(count, **options):
        return empty.update(
            lambda g: g.keyed().remove_edges(list(g.keyed().edges())[:count]), "m", **options
        )

    empty.commit(Graph.from_edges((n, n + 1) for n in range(10)), "Start")
    empty.branch("lawless")
    empty.set_rules({"max_removed": 0.3})
    empty.branch("idea")
    refused(empty, lambda: cut(4), "4 of 10 edges would go, which is over 30%")
    empty.commit(Graph.from_edges((n + 1, n) for n in reversed(range(10))), "Rebuilt", force=True)
    empty.update(lambda g: g.keyed().rename(1, "x").rename(3, "y").rename(5, "z"), "Rename")
    empty.reset("idea")
    cut(9, branch="lawless")
    refused(empty, lambda: empty.merge("lawless"), "9 of 10")
    cut(3, branch="idea"), cut(2, branch="idea")
    empty.update(lambda g: g.keyed().add_node("new"), "Meanwhile")
    empty.merge("idea")
    assert empty.checkout().size == 5


@pytest.mark.filterwarnings("ignore:.*(was renamed|not declared)")
def test_an_edge_may_not_bring_a_node(dag):
    dag.set_rules({"known_nodes": True})
    dag.branch("next")
    refused(dag, lambda: arc(dag, "a", "typo"), "'a' -> 'typo' names the unknown node 'typo'")
    dag.update(lambda g: g.keyed().add_node("e", {"size": 1}).add_arc("a", "e"), "With a label")
    dag.update(lambda g: g.keyed().add_node("f"), "First the node", branch="next")
    arc(dag, "a", "f", branch="next")
    dag.merge("next")
    dag.update(lambda g: g.keyed().rename("f", "g"), "A rename makes none")

    table(dag, "source,target", "a,b", "a,h", nodes=["id", "a", "b", "h"])
    rows = "source,target", "a,b", "a,h"
    refused(dag, lambda: table(dag, *rows, "h,i", nodes=["id", *"abh"]), r"'i' \(line 4\)")
    refused(dag, lambda: table(dag, *rows, nodes=["id", *"ab"]), r"'h' \(line 3\)")

    nx.write_graphml(nx.Graph(["ab", "bj"]), "g.graphml")
    dag.snapshot("g.graphml", "It declares j")
    Path("g.graphml").write_text(Path("g.graphml").read_text().replace('target="j"', 'target="k"'))
    refused(dag, lambda: dag.snapshot("g.graphml", "m"), "unknown node 'k'")
    Path("g.dot").write_text("graph { a -- b -- typo }")
    refused(dag, lambda: dag.snapshot("g.dot", "m"), "unknown node 'typo'")


def test_plane_goes_by_the_rotation_only_where_there_is_one(empty):
    k4 = [(a, b) for a in "abcd" for b in "abcd" if a < b]
    empty.set_rules({"plane": True})
    refused(empty, lambda: empty.commit(Graph.from_edges(k4), "m"), "its genus is 1")
    table(empty, "source,target", *map(",".join, k4))
    k5 = [*k4, *((a, "e") for a in "abcd")]
    refused(empty, lambda: table(empty, "source,target", *map(",".join, k5)), "without a crossing")


TYPED = {
    "edges": {"code": {"type": "string"}, "km": {"type": "number"}, "open": {"type": "boolean"}}
}
HEADER = "source,target,code,km,open"


def test_a_declared_type_decides_how_a_column_is_read(empty):
    empty.set_rules(TYPED)
    rows = ["a,b,1.10,007,1", "b,c,12,1.50,FALSE", "c,d,,,0"]
    table(empty, HEADER, *rows)
    assert [label for *_, label in empty.checkout().keyed().edges()] == [
        {"code": "1.10", "km": 7, "open": True},
        {"code": "12", "km": 1.5, "open": False},
        {"open": False},
    ]
    assert checked_out() == rows
    bad = HEADER, *rows, "d,e,1,two,1"
    refused(empty, lambda: table(empty, *bad), r"has 'two', which is not a number \(line 5\)")
    report = command("store status s.fgdb t.csv").stderr
    assert "a commit would break edges.km.type: edge 'd' -- 'e' has 'two'" in report
    table(empty, *bad, skip_rules=True)
    assert empty.checkout().keyed().edge_label("a", "b")["km"] == 7


def test_a_table_that_was_there_before_takes_the_types_too(empty):
    rows = ["a,b,1.10,007,1", "b,c,12,1.50,0"]
    table(empty, HEADER, *rows)
    empty.branch("lawless")
    empty.set_rules(TYPED)
    assert empty.checkout().keyed().edge_label("a", "b") == {"code": "1.10", "km": 7, "open": True}
    assert checked_out() == rows
    table(empty, HEADER, *rows, "c,d,5.0,08,1", branch="lawless")
    empty.merge("lawless")
    assert empty.checkout().keyed().edge_label("c", "d") == {"code": "5.0", "km": 8, "open": True}
    assert checked_out() == [*rows, "c,d,5.0,08,1"]
    empty.snapshot("t.csv", "Again")
    assert empty.checkout() == empty.checkout("main~1")


@pytest.mark.parametrize(
    ("cells", "values"), [(["1,50", "007"], [1.5, 7]), (["1.250", "02,5"], [1250, 2.5])]
)
def test_it_reads_them_with_the_decimal_mark_of_their_column(empty, cells, values):
    rows = [f"a;{at};{cell}" for at, cell in enumerate(cells)]
    table(empty, "source;target;km", *rows)
    empty.set_rules(TYPED)
    assert [label["km"] for *_, label in empty.checkout().keyed().edges()] == values
    assert (checked_out(), command("store status s.fgdb t.csv").stdout) == (rows, "")


def test_a_mark_that_may_group_thousands_is_asked_about(empty):
    table(empty, "source;target;km", "a;b;1.250", "b;c;007")
    with pytest.raises(
        fgraph.InvalidError, match="may group thousands; commit the table with decimal="
    ):
        empty.set_rules(TYPED)


def test_the_column_of_weights_goes_by_its_header(empty):
    table(empty, "source,target,cost", "a,b,1", weight_column="cost")
    empty.set_rules({"edges": {"cost": {"minimum": 0, "required": True}}})
    refused(empty, lambda: table(empty, "source,target,cost", "a,b,-2"), "edges.cost.minimum")


def test_a_column_that_slips_out_from_under_its_rule_is_told(empty):
    empty.set_rules(TYPED)
    table(empty, "source,target,km", "a,b,1")
    with pytest.warns(fgraph.FGraphWarning, match="edges.km applies to nothing, but there is 'KM'"):
        table(empty, "source,target,KM", "a,b,two")


def test_a_change_of_type_can_be_pushed_by_itself(empty):
    table(empty, "source,target,code", "a,b,1.10")
    empty.set_rules({"edges": {"code": {"type": "number"}}})
    with Store.clone("s.fgdb", "c.fgdb") as clone:
        assert clone.set_rules(TYPED) == clone.push()


def test_a_merge_does_not_turn_declared_text_into_numbers(empty):
    empty.set_rules(TYPED)
    table(empty, "source,target,code", "a,b,1", "b,c,x", "c,d,y")
    empty.branch("idea")
    table(empty, "source,target,code", "a,b,1", "b,c,2", "c,d,y")
    table(empty, "source,target,code", "a,b,1", "b,c,x", "c,d,3", branch="idea")
    empty.merge("idea")
    assert [label["code"] for *_, label in empty.checkout().keyed().edges()] == ["1", "2", "3"]


def test_a_frame_is_checked_as_it_is(empty):
    empty.set_rules({"edges": {"lanes": {"type": "integer"}}})
    frame = pandas.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "lanes": [2, None]})
    empty.snapshot(frame, "A gap makes floats")
    refused(empty, lambda: empty.snapshot(frame.fillna(0.5), "m"), "0.5, which is not an integer")


def test_a_stale_file_is_checked_with_its_merge(here, database):
    Path("t.csv").write_text("source,target\na,b\nc,d\n")
    command("store commit s.fgdb t.csv -m m --directed")
    command("store checkout s.fgdb main mine.csv")
    command("store rules s.fgdb -", stdin="acyclic = true\n")
    assert command("store rules s.fgdb").stdout == "acyclic = true\n"
    Path("mine.csv").write_text("source,target\na,b\nc,d\nb,a\n")
    assert "is a cycle" in command("store commit s.fgdb mine.csv -m m --merge", status=1).stderr
    command("store commit s.fgdb mine.csv -m m --merge --skip-rules")
    assert command("store log s.fgdb").stdout.count("[rules skipped]") == 1


def test_only_a_store_with_rules_gets_format_3(empty):
    empty.commit(Graph.from_edges(["ab"]), "m")
    refused(empty, lambda: empty.set_rules(ACYCLIC), "is a cycle")
    empty.backup("b.fgdb")
    assert version_of(empty) == 2
    empty.set_rules({"simple": True})
    empty.gc(), empty.backup("b.fgdb")
    with Store("b.fgdb") as backup:
        assert (version_of(empty), version_of(backup), backup.rules()) == (3, 3, {"simple": True})


@pytest.mark.as_named
@pytest.mark.parametrize("number", [1, 2])
def test_an_older_store_takes_rules_and_stays_whole(here, number):
    shutil.copyfile(FIXTURES / f"format-{number}.fgdb", "s.fgdb")
    with Store("s.fgdb") as store:
        versions = {commit: store.checkout(commit) for commit in store.log()}
        store.set_rules({"max_removed": 0.5})
    with Store("s.fgdb") as store:
        assert (version_of(store), store.log()[1:]) == (3, list(versions))
        assert {commit: store.checkout(commit) for commit in versions} == versions
        refused(store, lambda: store.update(lambda g: Graph(), "m"), "would go")


@pytest.mark.as_named
def test_the_frozen_store_of_format_3(here):
    shutil.copyfile(FIXTURES / "format-3.fgdb", "s.fgdb")
    with Store("s.fgdb") as store, Store.clone("s.fgdb", "c.fgdb") as clone:
        assert clone.rules() == {
            "acyclic": True,
            "max_removed": 0.5,
            "edges": {"km": {"type": "number", "minimum": 0}},
            "nodes": {"opened": {"type": "date", "maximum": "2030-01-01"}},
        }
        assert [(x.message, x.skipped_rules) for x in store.log()] == [
            ("Mend it", False),
            ("A negative length", True),
            ("Set the rules", False),
            ("Start", False),
        ]
        assert checked_out() == ["a,b,1.50", "b,c,2"]
        refused(store, lambda: arc(store, "c", "a"), "is a cycle")
