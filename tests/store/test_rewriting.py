"""Rewriting small histories whose outcome is known."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import fgraph
from fgraph import FGraphWarning, Graph, Store
from tests.support import FIXTURES, samples  # noqa: F401 (it registers the samples' types)
from tests.support.programs import command
from tests.support.traces import traces


def table(store, *lines, message="m", **options):
    Path("t.csv").write_text("\n".join(lines) + "\n")
    return store.snapshot("t.csv", message, **options)


def edit(store, change, message="m", **options):
    return store.update(lambda g: change(g.keyed()), message, **options)


def checked_out(revision="main", db="new"):
    return command(f"store checkout {db} '{revision}' - --to csv").stdout.splitlines()


def messages(store, revision="main"):
    return [commit.message for commit in store.log(revision)][::-1]


@contextmanager
def rewritten(store, path="new", **choices):
    store.rewrite(path, **choices)
    with Store(path, create=False) as new:
        new.verify()
        yield new


@pytest.fixture
def old(here, database):
    with Store("old") as store:
        yield store


@pytest.fixture
def days(old):
    """A commit for each of some days of 2026, named after it."""
    for at, day in enumerate(["01-05", "01-06", "01-06T18:00", "01-13", "02-02", "02-03", "02-04"]):
        table(old, "source,target,km", f"a,b,{at}", "b,c,1.50", message=day, date=f"2026-{day}")
    return old


@pytest.mark.filterwarnings("ignore:.*swapped")
def test_a_node_goes_under_all_its_names_with_every_note_of_it(old):
    table(old, "source;target;km", "Bob;Cy;1,50", "Bob;Ada Byron;2,00")
    table(old, "source;target;km", "Bob;Cy;1,50", "Ada Byron;Bob;2,00", message="Ask ada byron")
    old.branch("side")
    edit(old, lambda k: k.remove_node("Ada Byron"), branch="side")
    table(
        old,
        "source;target;km",
        "Bob;Cy;1,50",
        "Ada King;Bob;2,00",
        renames={"Ada Byron": "Ada King"},
    )
    before = Path("old").read_bytes() if Path("old").exists() else None
    result = command("store rewrite old new --drop-node 'Ada King' --map ids.csv")
    assert result.stdout.splitlines()[:2] == [
        "removed the node 'Ada King', also called 'Ada Byron'",
        "removed 0 of 4 commits",
    ]
    assert [line.split()[0] for line in result.stdout.splitlines()[2:]] == ["old:", "new:"]
    assert checked_out("main~2") == ["source;target;km", "Bob;Cy;1,50"]
    with Store("new") as new:
        assert traces(old, "Byron", "King") == {"Byron", "King"} and not traces(
            new, "Byron", "King"
        )
        warning = f"the message of {new.log()[1].id[:12]} mentions what was dropped: Ask ada byron"
        assert result.stderr == f"fgraph: warning: {warning}\n"
        assert f"{old.log()[0].id},{new.log()[0].id}" in Path("ids.csv").read_text().split()
    assert before is None or (
        Path("old").read_bytes() == before and b"King" not in Path("new").read_bytes()
    )


def test_another_node_that_has_had_the_name_stays_and_is_named(old):
    old.commit(Graph.from_edges([("Ann", "hub", 1)]), "Start")
    edit(old, lambda k: k.rename("Ann", "Beth"))
    edit(old, lambda k: k.add_edge("Ann", "hub", 2))
    for key, left in ("Ann", [("Beth", "hub", 1)]), ("Beth", [("Ann", "hub", 2)]):
        with pytest.warns(FGraphWarning, match="'Ann' still stands in the key of another node"):
            old.rewrite(key, drop_nodes=[key])
        with Store(key) as new:
            assert list(new.checkout().keyed().edges()) == left
            assert new.checkout("main~2").size == (key == "Ann")


def test_a_name_in_other_text_is_pointed_out(old):
    nodes = {"Ann": None, "Bob": {"boss": ["ann"], "town": "Annecy"}}
    old.commit(
        Graph.from_edges([], nodes=nodes).with_meta({"by": "Ann."}), "Start", author="Ann <a@b>"
    )
    old.tag("ann-left")
    with pytest.warns(FGraphWarning) as caught:
        old.rewrite("new", drop_nodes="Ann")
    places = [str(x.message).partition(" stands in ")[2].partition(",")[0] for x in caught]
    assert sorted(places) == [
        "an author",
        "the field 'boss' of the nodes",
        "the meta",
        "the name of a tag",
    ]


def test_a_field_goes_with_its_column_its_earlier_name_and_its_rules(old):
    table(old, "source,target,phone,km", "a,b,+44123,1.50", "b,c,+44567,2", edge_key="phone")
    table(old, "source,target,mobile,km", "a,b,+44123,1.50", "b,c,+44567,2", edge_key="mobile")
    old.set_rules({"simple": True, "edges": {"mobile": {"required": True}}})
    with rewritten(old, drop_fields=["mobile"]) as new:
        assert not traces(new, "phone", "mobile", "44123")
        assert (new.rules(), checked_out("main~2")) == (
            {"simple": True},
            ["source,target,km", "a,b,1.50", "b,c,2"],
        )
        assert not new.log()[0].skipped_rules


def test_a_column_of_weights_goes_by_its_header(old):
    Path("n.csv").write_text("id,weight\na,70\n")
    table(old, "source,target,salary", "a,b,100.50", weight_column="salary", nodes="n.csv")
    with rewritten(old, drop_fields=["salary"]) as new:
        assert not traces(new, "salary", "100.50")
        k = new.checkout().keyed()
        assert (list(k.edges()), k.label("a")) == ([("a", "b", None)], {"weight": 70})


def test_a_node_that_only_dropped_rows_name_goes_with_them(old):
    versions = [["Ada,Eve", "b,c"], ["Ada,Eve", "b,c", "Eve,b"], ["Ada,Eve", "b,c", "c,d"]]
    for rows in versions:
        table(old, "source,target", *rows)
    old.rewrite("new", drop_nodes=["Ada"])
    assert [checked_out(f"main~{n}")[1:] for n in (2, 1, 0)] == [rows[1:] for rows in versions]


def test_a_name_that_no_version_has_is_refused(days):
    for choices in {"drop_nodes": ["z"]}, {"drop_fields": "kn"}:
        with pytest.raises(fgraph.NotFoundError, match="no version has the"):
            days.rewrite("new", **choices)
    with pytest.raises(FileNotFoundError):
        Store("new", create=False)


def test_the_command_takes_digits_for_a_number_if_need_be(old):
    old.commit(Graph.from_edges([(1, 2), (2, 3)]), "Start")
    command("store rewrite old new --drop-node 1")
    assert checked_out()[1:] == ["2,3"]


@pytest.mark.parametrize(
    ("choices", "kept"),
    [
        ({"keep": "daily"}, "01-05 01-06T18:00 01-13 02-02 02-03 02-04"),
        ({"keep": "weekly"}, "01-06T18:00 01-13 02-04"),
        ({"keep": "monthly", "before": "2026-02-03"}, "01-13 02-02 02-03 02-04"),
        ({"since": "2026-01-20"}, "01-13 02-02 02-03 02-04"),
        ({"since": "2026-01-06", "keep": "monthly"}, "01-06T18:00 01-13 02-04"),
        ({"since": "2027-01-01"}, "02-04"),
    ],
)
def test_which_commits_stay(days, choices, kept):
    with rewritten(days, **choices) as new:
        assert messages(new) == kept.split()
        for commit in new.log():
            at = f"main@2026-{commit.message}"
            assert checked_out(at) == checked_out(at, "old")


def test_older_tags_and_branches_keep_their_versions(days):
    days.tag("v1", at="main~6")
    with rewritten(days, "tagged", since="2026-02-02") as new:
        assert (messages(new), messages(new, "v1")) == (["02-02", "02-03", "02-04"], ["01-05"])
    days.branch("side", at="main~5")
    table(
        days, "source,target,km", "a,b,1", "b,c,7", branch="side", message="side", date="2026-01-07"
    )
    with pytest.warns(FGraphWarning, match="1 older commit had to stay"):
        days.rewrite("new", since="2026-02-02")
    with Store("new") as new:
        assert messages(new) == ["01-06", "02-02", "02-03", "02-04"]
        new.merge("side")
    assert checked_out()[1:] == ["a,b,6", "b,c,7"]


def test_a_thinned_commit_is_not_taken_for_a_cherry_pick(store):
    store.branch("third")
    for km in 1, 2, 3:
        edit(store, lambda k, km=km: k.add_edge("a", "c", km), branch="idea")
    edit(store, lambda k: k.add_node("m"))
    edit(store, lambda k: k.add_edge("a", "c", 3), branch="third")
    store.merge("idea")
    with rewritten(store, keep="monthly") as new:
        assert len(new.log("idea")) == 2
        new.merge("main", into="third")
        assert new.checkout("third").size == 6


def test_data_that_came_late_takes_its_place(days):
    with pytest.warns(FGraphWarning, match="older data"):
        table(days, "source,target,km", "a,b,9", "x,y,1", message="late", date="2026-01-20")
    with rewritten(days, by_date=True) as new:
        assert messages(new)[3:] == ["01-13", "late", "02-02", "02-03", "02-04"]
        assert checked_out() == checked_out("main~1", "old")
        assert checked_out("main~3") == checked_out("main", "old")
    days.branch("side", at="main~2")
    with pytest.warns(FGraphWarning, match="1 commit could not move past"):
        days.rewrite("forked", by_date=True)


@pytest.mark.filterwarnings("ignore:.*swapped")
def test_an_edit_can_hide_keys_and_columns(old):
    table(old, "source,target,pin,km", "Ada,Bob,0123,1.50")
    table(old, "source,target,pin,km", "Bob,Ada,0123,1.50")

    def anonymous(g):
        return (
            g.keyed()
            .rename("Ada", "p1")
            .rename("Bob", "p2")
            .set_edge_label("p1", "p2", {"km": 1.5})
        )

    with rewritten(old, edit=anonymous) as new:
        assert not traces(new, "Ada", "Bob", "pin", "0123")
        assert checked_out() == ["source,target,km", "p2,p1,1.50"]


@pytest.mark.parametrize("adds", [False, True])
def test_after_an_edit_that_rebuilds_or_adds_merges_still_work(store, adds):
    def through_networkx(g):
        graph = nx.Graph(fgraph.to_networkx(g))
        graph.remove_node("c")
        graph.add_edges_from([("hub", key) for key in graph if adds])
        return fgraph.from_networkx(graph)

    edit(store, lambda k: k.add_edge("a", "m"))
    edit(store, lambda k: k.add_edge("a", "i"), branch="idea")
    store.merge("idea")
    edit(store, lambda k: k.add_edge("i", "j"), branch="idea")
    with pytest.warns(FGraphWarning, match="by keys alone") if adds else nullcontext():
        store.rewrite("new", edit=through_networkx)
    with Store.clone("new", "clone") as new:
        new.merge("idea")
        wanted = ["ab", "am", "ai", "ij", *([("hub", key) for key in "abmij"] if adds else ())]
        ends = [sorted(edge[:2]) for edge in new.checkout().keyed().edges()]
        assert sorted(ends) == sorted(map(sorted, wanted))


def test_a_head_that_the_edit_makes_break_its_rules_is_marked(store):
    store.set_rules({"connected": True})
    with pytest.warns(FGraphWarning, match="main now breaks its rule connected"):
        store.rewrite("new", drop_nodes=["b"])
    with Store("new") as new:
        assert (new.rules(), new.log()[0].skipped_rules) == ({"connected": True}, True)


def test_old_and_new_exchange_nothing(days):
    days.tag("v1", at="main~6")
    days.rewrite("new", since="2026-02-01"), days.rewrite("other")
    with Store.clone("old", "stale") as stale, Store.clone("new", "fresh") as fresh:
        fresh.rewrite("newer")
        stale.branch("mine")
        for work, cause in [
            (lambda: stale.pull("new"), "new is a rewrite of the history in stale"),
            (lambda: stale.push("new"), "new is a rewrite of the history in stale"),
            (lambda: stale.push("newer", branch="mine"), "newer is a rewrite"),
            (lambda: fresh.fetch("stale"), "fresh is a rewrite of the history in stale"),
            (lambda: fresh.push("old"), "fresh is a rewrite of the history in old"),
            (lambda: fresh.pull("other"), "two rewrites of one history"),
        ]:
            with pytest.raises(fgraph.InvalidError, match=cause):
                work()
        edit(fresh, lambda k: k.add_node("z"))
        assert fresh.push() == fresh.pull().commit


def test_a_checkout_of_the_old_history_is_stale(days):
    command("store checkout old main mine.csv")
    with rewritten(days, drop_nodes=["c"]) as new:
        with pytest.raises(fgraph.StaleHeadError, match="may bring back what was taken out"):
            new.commit(days.checkout(), "m")
        assert "may bring back" in command("store commit new mine.csv -m m", status=1).stderr
        for km, flag in (1, "--force"), (2, ""):
            Path("mine.csv").write_text(f"source,target,km\na,b,{km}\n")
            command(f"store commit new mine.csv -m m {flag}")
        assert new.checkout().size == 1


def test_a_failure_leaves_no_store_and_replaces_none(days):
    def interrupt(g):
        if g.keyed().edge_label("a", "b")["km"] == 5:
            raise KeyboardInterrupt
        return g

    with pytest.raises(KeyboardInterrupt):
        days.rewrite("new", edit=interrupt)
    with pytest.raises(FileNotFoundError):
        Store("new", create=False)
    assert not [name for name in os.listdir() if name.startswith(".fgraph")]
    days.backup("taken")
    for path in "old", "taken":
        with pytest.raises(fgraph.FGraphError, match="is taken|in place|already"):
            days.rewrite(path, since="2027-01-01")
        with Store(path) as store:
            assert len(store.log()) == 7


@pytest.mark.as_named
def test_a_killed_rewrite_leaves_no_store(days):
    kill = "lambda g: os.kill(os.getpid(), 9) if g.keyed().edge_label('a', 'b')['km'] else g"
    program = f"import fgraph, os; fgraph.Store('old').rewrite('new', edit={kill})"
    assert subprocess.run([sys.executable, "-c", program]).returncode == -signal.SIGKILL
    assert not os.path.exists("new")


@pytest.mark.as_named
@pytest.mark.parametrize("sample", sorted(FIXTURES.glob("format-*.fgdb")), ids=lambda x: x.name)
def test_the_frozen_stores_are_rewritten_whole(sample, here):
    shutil.copyfile(sample, "old")
    with Store("old") as old:
        ids = old.rewrite("new")
        with Store.clone("new", "clone") as new:
            for name in [*old.branches(), *old.tags()]:
                for was, now in zip(old.log(name), new.log(name), strict=True):
                    parents = tuple(map(ids.get, was.parents))
                    assert now == replace(was, id=ids[was.id], parents=parents)
                    assert (new.checkout(now), new.rules(now)) == (
                        old.checkout(was),
                        old.rules(was),
                    )
