"""Merges of tables through the command, judged by the rows that come out."""

import csv
import gzip
import json
import os
import shlex
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.support.programs import command, program
from tests.support.tables import KM, commit, diverge, head, rows_of, table

LINES = "source,target,line,min,closed"

CLEAN = {
    "the same row added": ("A,B,1", "A,B,1 B,C,2", "B,C,2 A,B,1 C,D,3", "A,B,1 B,C,2 C,D,3"),
    "a node loses its last row": ("A,B,1 B,C,2 A,C,3", "A,B,1 B,C,2", "A,B,1 A,C,3", "A,B,1"),
    "a node is named again": ("A,B,1 A,H,2", "A,B,1", "A,B,1 A,H,2 H,Z,3", "A,B,1 H,Z,3"),
    "a column turns to text": ("A,B,1 B,C,2", "A,B,n/a B,C,2", "A,B,1 B,C,20", "A,B,n/a B,C,20"),
    "a column turns to numbers": ("A,B,? B,C,2", "B,C,2", "A,B,? B,C,2 C,D,3", "B,C,2 C,D,3"),
    "a cell is respelled": ("A,B,1.1 B,C,2", "A,B,1.10 B,C,2", "A,B,1.1 B,C,3", "A,B,1.10 B,C,3"),
    "a cell keeps its spelling": (
        "A,B,1.10",
        "A,B,1.10 B,C,2",
        "A,B,1.10 C,D,?",
        "A,B,1.10 B,C,2 C,D,?",
    ),
    "an empty cell is filled": ("A,B,1", "A,B,1 B,C,", "A,B,1 B,C,2", "A,B,1 B,C,2"),
    "a row is turned": ("A,B,1 B,C,2", "B,A,1 B,C,2", "A,B,5 B,C,2", "B,A,5 B,C,2"),
}


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("name", CLEAN)
def test_a_clean_merge_in_a_store_and_of_files(name, way, here):
    base, *sides, wanted = CLEAN[name]
    diverge(base, *sides[::way])
    command("store merge db idea")
    assert head() == sorted(wanted.split())
    assert command("store status db out.csv").stdout == ""

    files = map(table, ("base.csv", "ours.csv", "theirs.csv"), (base, *sides[::way]))
    assert command(f"merge {' '.join(files)} merged.csv").stderr == ""
    assert rows_of("merged.csv") == sorted(wanted.split())


def test_a_row_that_both_added_differently_is_one_conflict(here):
    diverge("A,B,1", "A,B,1 B,C,2 A,C,5", "A,B,1 B,C,2 A,C,6")
    assert command("store merge db idea", status=1).stderr.splitlines() == [
        "fgraph: conflict: edge 'A' -- 'C'['km']: both added it, ours is 5, theirs is 6",
        "fgraph: db: 1 conflict, so nothing was merged; use --resolve ours or --resolve theirs",
    ]
    command("store merge db idea --resolve theirs")
    assert head() == ["A,B,1", "A,C,6", "B,C,2"]


@pytest.mark.parametrize("flags", ["", "--edge-key line"])
def test_closing_a_line_that_was_dropped_does_not_close_another(flags, here):
    base, closed = "A,B,red,5, A,B,blue,7,", "A,B,red,5,yes A,B,blue,7,"
    diverge(base, "A,B,blue,8,", closed, LINES, flags)
    assert (
        "ours removed it, and theirs changed it" in command("store merge db idea", status=1).stderr
    )
    command("store merge db idea --resolve theirs")
    assert head() == ["A,B,blue,8,", "A,B,red,5,yes"]


def test_parallel_rows_in_doubt_conflict_until_the_edge_key_is_named(here):
    header = "source,target,line,min"
    diverge("A,B,1,5 A,B,2,7", "A,B,1,7 A,B,2,5", "A,B,1,5", header)
    assert "--edge-key" in command("store merge db idea", status=1).stderr
    assert (
        "no edge has the field 'lin'"
        in command("store merge db idea --edge-key lin", status=1).stderr
    )
    command("store merge db idea --edge-key line --resolve theirs")
    assert head() == ["A,B,1,7"]


def test_a_row_that_one_side_adds_and_the_other_puts_in_place_of_another_is_there_once(here):
    diverge("A,B,blue,5,no", "A,B,green,5,no", "A,B,blue,5,no A,B,green,5,no", LINES)
    command("store merge db idea")
    assert head() == ["A,B,green,5,no"]


def test_a_bad_commit_that_was_undone_leaves_no_trace(here):
    base = "A,B,1 B,C,2 C,D,3"
    diverge(base, "X,Y,9", "A,B,1 B,C,2")
    commit(base)
    assert command("store diff db main~2 main").stdout == ""
    command("store merge db idea")
    assert head() == ["A,B,1", "B,C,2"]


def test_one_cell_of_text_among_numbers_is_one_line_of_diff(here):
    diverge("A,B,1 B,C,2", "A,B,n/a B,C,2", "A,B,1 B,C,2")
    line = "~ edge 'A' -- 'B': {'km': 1} => {'km': 'n/a'}\n"
    files = f"{table('a.csv', 'A,B,1 B,C,2')} {table('b.csv', 'A,B,n/a B,C,2')}"
    assert command("store diff db").stdout == command(f"diff {files}").stdout == line
    assert len(command("store log db --key C").stdout.splitlines()) == 1


def test_a_column_that_one_side_added_comes_through(here):
    commit("A,B,1 B,C,2")
    command("store branch db idea")
    commit("A,B,1 B,C,3")
    commit("A,B,,1 B,C,x,2", "--branch idea", "source,target,toll,km")
    command("store merge db idea")
    assert head() == ["A,B,,1", "B,C,x,3"]
    assert Path("out.csv").read_text().startswith("source,target,toll,km\n")


@pytest.fixture
def conflicting(here):
    diverge("A,B,1 B,C,1 C,D,1", "A,B,2 B,C,2", "A,B,3 B,C,3 C,D,3")


def test_conflicts_are_settled_one_at_a_time(conflicting):
    before = command("store log db").stdout
    assert "nothing was merged" in command("store merge db idea -i", "o\n", status=1).stderr
    assert "1 conflict" in command("store merge db idea -i", "o\nskip\nt\n", status=1).stderr
    assert command("store log db").stdout == before
    command("store merge db idea --interactive", "what?\nours\nv\n2.5\nt\n")
    assert head() == ["A,B,2", "B,C,2.5", "C,D,3"]


def answer(delimiter=",", encoding="utf-8", **answers):
    with open("c.csv", newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row |= answers.get("".join(filter(str.isupper, row["where"])), {})
    with open("c.csv", "w", newline="", encoding=encoding) as file:
        writer = csv.DictWriter(file, rows[0], delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)
    return rows


def test_conflicts_are_settled_in_a_file(conflicting):
    merge = "store merge db idea --conflicts c.csv"
    assert "3 conflicts" in command(merge, status=1).stderr
    rows = answer(AB={"take": "Theirs"})
    assert [rows[0][side] for side in ("base", "ours", "theirs")] == ["1", "2", "3"]
    assert "2 conflicts" in command(merge, status=1).stderr
    answer(BC={"take": "mine"})
    assert "c.csv: line 3: take must be ours or theirs" in command(merge, status=1).stderr
    answer(";", "utf-16", BC={"take": "", "value": "2,5"}, CD={"value": "{'km': 9}"})
    command(merge)
    assert head() == ["A,B,3", "B,C,2.5", "C,D,9"]


def test_an_answer_is_void_once_its_conflict_has_changed(conflicting):
    merge = "store merge db idea --conflicts c.csv"
    command(merge, status=1)
    answer(**{ends: {"take": "theirs"} for ends in ("AB", "BC", "CD")})
    commit("A,B,4 B,C,2")
    assert "ours is 4" in command(merge, status=1).stderr
    assert [row["take"] for row in answer()] == ["", "theirs", "theirs"]


def test_another_file_is_not_overwritten_with_conflicts(conflicting):
    table("roads.csv", "A,B,1")
    error = command("store merge db idea --conflicts roads.csv", status=1).stderr
    assert "roads.csv: this is no file of conflicts" in error
    assert rows_of("roads.csv") == ["A,B,1"]


def test_a_file_merged_by_hand_is_recorded_as_the_merge(conflicting):
    assert not command(f"store merge db idea --result {table('r.csv', 'A,B,5 C,D,3')}").stderr
    assert head() == ["A,B,5", "C,D,3"]
    assert len(json.loads(command("store log db --json").stdout)[0]["parents"]) == 2
    assert "main has all of idea" in command("store merge db idea --result r.csv", status=1).stderr
    commit("A,B,3 B,C,3 C,D,4", "--branch idea")
    command("store merge db idea")
    assert head() == ["A,B,5", "C,D,4"]


def test_a_result_that_is_older_than_the_branch_is_refused(conflicting):
    command("store checkout db main r.csv")
    commit("A,B,2 B,C,2 X,Y,1")
    assert "--force" in command("store merge db idea --result r.csv", status=1).stderr
    command("store merge db idea --result r.csv --force")
    assert head() == ["A,B,2", "B,C,2"]


def test_a_result_does_not_hide_what_the_other_branch_has_gained(conflicting):
    command("store checkout db main r.csv")
    commit("A,B,3 B,C,3 C,D,3 X,Y,1", "--branch idea")
    merge = "store merge db idea --result r.csv"
    assert "'idea' has moved" in command(merge, status=1).stderr
    assert "also changes 1 edge with no conflict" in command(f"{merge} --force").stderr


def test_a_revert_undoes_one_commit_and_keeps_the_later_ones(here):
    commit("A,B,1 B,C,2.50")
    commit("A,B,9 C,D,3")
    commit("A,B,9 C,D,3 D,E,4")
    command("store revert db main~1")
    assert head() == ["A,B,1", "B,C,2.50", "D,E,4"]
    assert "left to undo" in command("store revert db main~2").stderr
    commit("A,B,1 B,C,2.50 D,E,5")
    assert "nothing was reverted" in command("store revert db main~3", status=1).stderr
    command("store revert db main~3 --resolve theirs")
    assert head() == ["A,B,1", "B,C,2.50"]

    command("store branch db old main~4")
    assert (
        "not in the history of old" in command("store revert db main --branch old", status=1).stderr
    )


def test_a_merge_of_files_leaves_its_output_alone_on_a_conflict(here):
    files = " ".join(
        map(table, ("base.csv", "ours.csv", "theirs.csv"), ("A,B,1", "A,B,2", "A,B,3"))
    )
    assert "was 1, ours is 2, theirs is 3" in command(f"merge {files} ours.csv", status=1).stderr
    assert rows_of("ours.csv") == ["A,B,2"]
    assert command(f"merge {files} - --resolve theirs").stdout == f"{KM}\nA,B,3\n"


def test_node_tables_merge_beside_their_edge_tables(here):
    names, flags = ("base", "ours", "theirs", "out"), ""
    for name, nodes in zip(names, ("A,1,1 B,1,1", "A,2,1 B,1,1 Z,,", "A,1,3 B,1,1", "")):
        table(f"{name}.csv", "A,B,1")
        flags += f" --nodes {table(f'{name}-nodes.csv', nodes, 'id,x,y')}"
    command(f"merge {'.csv '.join(names)}.csv{flags}")
    assert rows_of("out-nodes.csv") == ["A,2,3", "B,1,1", "Z,,"]
    diff = command("diff base.csv ours.csv --nodes base-nodes.csv --nodes ours-nodes.csv")
    assert diff.stdout == "~ node 'A': {'x': 1} => {'x': 2}\n+ node 'Z'\n"


def git(line, status=0):
    settings = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    settings["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    who = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    done = subprocess.run(
        [program("git"), *who, *shlex.split(line)], env=os.environ | settings, capture_output=True
    )
    assert done.returncode == status, done.stderr
    return done.stdout.decode()


def set_up_git():
    git("init -b main")
    manual = (Path(__file__).parents[2] / "docs/merging.md").read_text().splitlines()
    for line in (line for line in manual if line.startswith("git config ")):
        git(line.removeprefix("git "))
    Path(".gitattributes").write_text("roads.* merge=fgraph diff=fgraph\n")


@pytest.mark.parametrize("name", ["roads.csv", "roads.csv.gz", "roads.graphml", "roads.json"])
def test_git_merges_and_compares_with_the_drivers_of_the_manual(name, here):
    def save(rows):
        command(f"convert {table('rows.txt', rows)} {name}")
        git(f"add {name}")
        git("commit -m m")

    set_up_git()
    save("A,B,1 B,C,2")
    assert "+ edge 'A' -- 'B'" in git("show --ext-diff")
    git("checkout -b idea")
    save("B,C,5 A,B,1 C,D,3")
    git("checkout main")
    save("A,B,7 B,C,2 C,D,3")
    git("merge idea")
    assert git("diff main~1 main") == "~ edge 'B' -- 'C': {'km': 2} => {'km': 5}\n"
    if name.endswith(".gz"):
        assert b"B,C,5" in gzip.decompress(Path(name).read_bytes())

    git("checkout idea")
    save("B,C,5 A,B,8 C,D,3")
    assert "CONFLICT" in git("merge main", status=1)
    assert f"* Unmerged path {name}" in git("diff --cached")


def test_git_finds_a_conflict_that_crossed_merges_have_settled_in_two_ways(here):
    def save(rows):
        table("roads.csv", rows)
        git("add roads.csv")
        git("commit -m m")

    set_up_git()
    save("A,B,1")
    git("checkout -b idea")
    save("A,B,2")
    git("tag theirs")
    git("checkout main")
    save("A,B,3")
    git("tag ours")
    for branch, other, kept in ("main", "theirs", "A,B,3"), ("idea", "ours", "A,B,2"):
        git(f"checkout {branch}")
        git(f"merge {other}", status=1)
        save(kept)
    for branch, other in ("main", "idea"), ("idea", "main"):
        git(f"checkout {branch}")
        assert "CONFLICT" in git(f"merge {other}", status=1)
        git("merge --abort")
