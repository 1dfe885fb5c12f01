"""A table in any layout can be committed, edited and checked out, and is still the same graph."""

import warnings
from pathlib import Path

import pytest

import fgraph
from tests.support.programs import command
from tests.support.sketches import content, sketch

pytestmark = pytest.mark.usefixtures("here")

CASES = Path(__file__).with_name("cases")


def commit(text, flags=""):
    Path("x.txt").write_text(text)
    command(f"store commit s.db x.txt -m Import {flags}")


def edit(change):
    with fgraph.Store("s.db") as store:
        store.commit(change(store.checkout().keyed()), "Edit")


def checked_out(flags="", status=0):
    return command(f"store checkout s.db main - --to edgelist {flags}", status=status).stdout


@pytest.mark.parametrize("path", sorted(CASES.iterdir()), ids=lambda path: path.name)
def test_a_case_comes_back_as_its_graph(path):
    if path.name == "matrix-bad-cell.csv":
        command(f"store commit s.db {path} -m One", status=1)
        return
    command(f"store commit s.db {path} -m One")
    assert command(f"store status s.db {path}").stdout == ""
    command("store checkout s.db main out.mpk")
    with warnings.catch_warnings(action="ignore"):
        assert fgraph.read("out.mpk").to_listing() == fgraph.read(path).to_listing()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("5\n", "6\n"),
        ("5 2\n", "6 3\n"),
        (
            "# By us, in 2025\nVERTICES = 5\nEDGES = 2\n",
            "# By us, in 2025\nVERTICES = 6\nEDGES = 3\n",
        ),
    ],
)
def test_counts_are_kept_true(before, after):
    commit(before + "1 2\n2 4\n")
    assert checked_out() == before + "1 2\n2 4\n"
    edit(lambda k: k.add_edge("1", "6"))
    assert checked_out() == after + "1 2\n2 4\n1 6\n"


def test_a_count_that_cannot_hold_the_nodes_is_left_out_and_none_is_lost():
    commit("4\n1 2\n2 4\n")
    edit(lambda k: k.add_edge("1", "x"))
    checked_out(status=1)
    assert checked_out("--nodes n.csv") == "1 2\n2 4\n1 x\n"
    assert "3" in Path("n.csv").read_text().split()


def test_a_first_row_never_comes_to_pass_for_counts():
    commit("3 2\n1 2\n2 3\n1 3\n")
    edit(lambda k: k.remove_edge("1", "3"))
    Path("x.txt").write_text(checked_out())
    assert sketch(fgraph.read("x.txt")) == "3-2 1-2 2-3"


def test_an_option_that_was_needed_is_remembered_before_the_kind_is_decided():
    rows = "1 0 1\n0 1 1\n1 0 0\n0 0 1\n"
    commit(rows, "--source-column 1 --target-column 2")
    commit(rows + "1 1 1\n")
    assert checked_out() == rows + "1 1 1\n"
    commit(",a,b\na,0,1\nb,1,0\n")
    with fgraph.Store("s.db") as store:
        assert content(store.checkout()) == content(fgraph.read("x.txt"))
