"""What counts as a change in a file, and as the same thing, as its author would see it."""

import json
import random
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import fgraph
from fgraph import FGraphWarning, Graph, Store
from fgraph.codecs.registry import FORMATS
from tests.support.pictures import texts
from tests.support.programs import command
from tests.support.tables import KM, commit, diverge, head, rows_of, table

pytestmark = pytest.mark.usefixtures("here")
WIDE = "source,target,km,note"


@pytest.fixture(params=["files", "store"])
def merge(request):
    """Merge three tables, each given as rows or as (header, rows). Gives the rows, or the error."""

    def run(base, ours, theirs, flags="", header=KM):
        tables = [x if type(x) is tuple else (header, x) for x in (base, ours, theirs)]
        if request.param == "files":
            names = [table(f"{at}.csv", rows, own) for at, (own, rows) in enumerate(tables)]
            result = command(f"merge {' '.join(names)} out.csv {flags}", status=None)
            return result.stderr if result.exit_code else rows_of("out.csv")
        for name in "db", "out.csv":
            Path(name).unlink(missing_ok=True)
        for at, (own, rows) in enumerate(tables):
            commit(rows, "--branch idea" * (at == 2), own)
            if not at:
                command("store branch db idea")
        result = command(f"store merge db idea {flags}", status=None)
        return result.stderr if result.exit_code else head()

    return run


# Cells


@pytest.mark.parametrize(("was", "now"), [("1.1", "1.10"), ("1.10", "1.1"), ("1", "1.0")])
@pytest.mark.parametrize("others", ["", "B,C,2.5", "B,C,n/a"])
def test_another_spelling_of_one_cell_is_a_change(was, now, others, merge):
    base, respelled, edited = (f"A,B,{cell} {others}" for cell in (was, now, "1.2"))
    said = merge(base, respelled, edited).replace("'", "")
    assert f"was {was}, ours is {now}, theirs is 1.2" in said
    assert "1 conflict" in merge(base, edited, respelled)
    assert "removed it" in merge(base, respelled, f"X,Y,1 {others}")
    assert f"A,B,{now}" in merge(base, edited, respelled, "--resolve theirs")
    assert "A,B,1.2" in merge(base, edited, respelled, "--resolve ours")
    assert f"A,B,{now}" in merge(base, f"{base} X,Y,1", respelled)
    assert f"A,B,{now}" in merge(base, respelled, respelled)


def test_of_two_spellings_the_one_that_is_chosen_wins(merge):
    tables = "A,B,1.1", "A,B,1.10", "A,B,1.100"
    assert [merge(*tables, f"--resolve {x}") for x in ("ours", "theirs")] == [
        [x] for x in tables[1:]
    ]


@pytest.mark.parametrize("base", ["A,B,5", "A,B,", "X,Y,1"])
def test_so_it_does_where_both_sides_have_put_the_number_there(base, merge):
    assert "ours is 1.1, theirs is 1.10" in merge(base, "A,B,1.1", "A,B,1.10")


def test_a_value_that_is_typed_in_keeps_its_spelling():
    diverge("A,B,1.1", "A,B,1.2", "A,B,1.3")
    command("store merge db idea --interactive", "v\n1.40\n")
    assert head() == ["A,B,1.40"]
    with Store("db") as store:
        assert [type(label["km"]) for _, _, label in store.checkout().keyed().edges()] == [float]


def test_or_the_one_that_a_function_or_a_file_of_answers_takes():
    diverge("A,B,1", "A,B,1.0", "A,B,1.00")
    command("store merge db idea --conflicts c.csv", status=1)
    Path("c.csv").write_text(Path("c.csv").read_text().replace("1.0,1.00,,", "1.0,1.00,theirs,"))
    command("store merge db idea --conflicts c.csv")
    assert head() == ["A,B,1.00"]
    with Store("db") as store:
        store.reset("main~1")
        store.merge("idea", resolve=lambda conflict: conflict.theirs)
        assert repr(store.checkout().keyed()["A"]["B"]) == "{'km': 1}"
    assert head() == ["A,B,1.00"]


def test_everything_that_shows_changes_shows_it():
    commit("A,B,1.1 B,C,2")
    line = "~ edge 'A' -- 'B': {'km': 1.1} => {'km': 1.10}\n"
    assert command(f"store status db {table('new.csv', 'A,B,1.10 B,C,2')}").stdout == line
    assert command("diff in.csv new.csv").stdout == line
    id = commit("A,B,1.10 B,C,2").stdout.strip()
    assert command("store diff db").stdout == line
    (changed,) = json.loads(command("store diff db --json").stdout)["changed_edges"]
    assert changed["cells"] == {"km": ["1.1", "1.10"]}
    assert "1.10" in command("store diff db --draw -").stdout
    assert '["km","1.1","1.10"]' in command("store draw db -").stdout.replace(" ", "")
    with Store("db") as store:
        assert [[x.id == id for x in store.blame(key).values()] for key in "AC"] == [[0, 1], [0, 0]]
        assert [len(store.log(key=key)) for key in "AC"] == [2, 1]
        old = store.checkout("main~1")
        assert old.patch(store.diff("main~1", "main")) == old


@pytest.mark.parametrize(
    ("was", "now"),
    [("1.0 2.5 3.5", "1 2.5 3.5"), ("1.50 2.0 3.10", "1.5 2 3.1"), ("1 2.5 3", "1.00 2.50 3.00")],
)
def test_a_column_that_a_spreadsheet_respelled_merges_with_real_edits(was, now, merge):
    base, saved = (" ".join(map("A,{},{}".format, "BCD", x.split())) for x in (was, now))
    edited = " ".join(["A,B,7", *base.split()[1:]])
    assert merge(base, saved, edited) == merge(base, edited, saved) == ["A,B,7", *saved.split()[1:]]
    assert command(f"diff {table('a.csv', base)} {table('b.csv', saved)}").stdout == ""


def test_a_weight_that_a_float_cannot_tell_from_the_next_is_a_change(merge):
    tables = (f"A,B,{weight}" for weight in (2**53, 2**53 + 1, 5))
    said = merge(*tables, header="source,target,weight")
    assert "was 9007199254740992, ours is 9007199254740993" in said


def test_the_page_of_a_history_shows_the_old_spelling_too():
    for cell in "1.10", "1.1":
        commit(f"A,B,{cell}", f"--nodes {table('n.csv', f'A,{cell}', 'id,v')}")
    page = command("store draw db -").stdout.replace(" ", "")
    assert '["km","1.10","1.1"]' in page
    assert '["v","1.10","1.1"]' in page


def test_a_cell_of_a_node_table_likewise():
    for version in "1.1", "1.10":
        commit("A,B,1", f"--nodes {table('n.csv', f'A,{version}', 'id,v')}")
    assert command("store diff db").stdout == "~ node 'A': {'v': 1.1} => {'v': 1.10}\n"


def save_typed(name, *cells):
    rows = [("A", f"n{at}", cell) for at, cell in enumerate(cells)]
    if name.endswith(".parquet"):
        pd.DataFrame(rows, columns=["source", "target", "v"]).to_parquet(name)
    else:
        write = nx.write_gexf if name.endswith(".gexf") else nx.write_graphml
        write(nx.Graph((a, b, {"v": cell}) for a, b, cell in rows), name)
    return name


@pytest.mark.parametrize("kind", ["graphml", "gexf", "parquet"])
def test_a_number_that_becomes_text_is_a_change_unless_another_cell_forces_that(kind):
    old, text = save_typed(f"a.{kind}", 1, 2), save_typed(f"b.{kind}", "1", "2")
    assert "{'v': 1} => {'v': '1'}" in command(f"diff {old} {text}").stdout
    forced = command(f"diff {old} {save_typed(f'c.{kind}', '1', 'n/a')}").stdout
    assert forced == "~ edge 'A' -- 'n1': {'v': 2} => {'v': 'n/a'}\n"


@pytest.mark.parametrize(("old", "new"), [({"v": 1}, {"v": "1"}), ({"v": ""}, {})])
def test_a_picture_tells_apart_what_prints_alike(old, new):
    a, b = (Graph.from_edges([("a", "b", label)]) for label in (old, new))
    (caption,) = [text for text in texts(fgraph.draw(a.keyed().diff(b))) if "→" in text]
    was, now = map(str.strip, caption.split("→"))
    assert was and now and was != now


def test_parquet_keeps_the_type_of_its_keys():
    with Store("db") as store:
        for keys in [1, 2], ["1", "2"]:
            pd.DataFrame({"source": keys[:1], "target": keys[1:]}).to_parquet("g.parquet")
            store.snapshot("g.parquet", "m")
            assert list(store.checkout().keyed()) == keys


def test_a_diff_names_the_key_of_a_changed_parallel_edge():
    for rows in "A,B,red,1 A,B,blue,1 B,C,red,1", "A,B,red,1 A,B,blue,2 B,C,red,2":
        commit(rows, "--edge-key line", "source,target,line,km")
    assert command("store diff db").stdout.splitlines() == [
        "~ edge 'A' -- 'B': {'line': 'blue', 'km': 1} => {'line': 'blue', 'km': 2}",
        "~ edge 'B' -- 'C': {'km': 1} => {'km': 2}",
    ]


# Twin rows


def test_the_way_round_tells_twins_apart(merge):
    assert merge("a,b,1 b,a,1", "a,b,5 b,a,1", "a,b,1 b,a,5") == ["a,b,5", "b,a,5"]
    assert merge("a,b,1 b,a,1", "b,a,1", "a,b,1") == []
    assert merge("a,b,1 b,a,2", "a,b,2 b,a,2", "b,a,1 a,b,1") == ["a,b,2", "b,a,1"]
    assert "ours is 5, theirs is 6" in merge("a,b,1 b,a,1", "a,b,5 b,a,1", "b,a,1 a,b,6")


@pytest.mark.parametrize(
    ("ours", "wanted"),
    [
        ((WIDE, "a,b,1,uphill b,a,2,down"), ["a,b,1,uphill", "b,a,7,down"]),
        ("a,b,1 b,a,2", ["a,b,1", "b,a,7"]),
    ],
)
def test_so_it_does_when_a_text_of_their_own_is_edited_or_dropped(ours, wanted, merge):
    assert merge((WIDE, "a,b,1,up b,a,2,down"), ours, (WIDE, "a,b,1,up b,a,7,down")) == wanted


def test_a_new_twin_merges_with_an_edit_of_the_old_row(merge):
    assert merge("a,b,1", "a,b,1 b,a,2", "a,b,3") == merge("a,b,1", "a,b,3", "a,b,1 b,a,2")
    assert merge("a,b,1", "a,b,1 b,a,2", "a,b,3") == ["a,b,3", "b,a,2"]


def test_unless_the_labels_say_that_rows_were_turned(merge):
    tables = "a,b,10,1 b,a,20,2", "a,b,10,1 a,b,20,2", "a,b,10,1 b,a,20,7"
    assert merge(*tables, header="source,target,id,km") == ["a,b,10,1", "a,b,20,7"]
    assert "pairing" in merge("a,b,1 b,a,2", "a,b,2 b,a,1", "a,b,1 b,a,7")


def test_a_turned_row_that_keeps_only_its_name_is_not_taken_for_its_new_twin(merge):
    tables = "a,b,red,2,x", "b,a,red,7,y a,b,green,,", "a,b,red,,x"
    assert "pairing" in merge(*tables, header="source,target,line,km,note")


@pytest.mark.parametrize("cells", [("1", "2"), ("blue", "red")])
def test_a_row_that_both_sides_add_is_one_whichever_way_round(cells, merge):
    old, new = cells
    assert len(merge(f"a,b,{old}", f"a,b,{old} b,a,{new}", f"a,b,{old} a,b,{new}")) == 2


def test_edits_of_different_rows_are_all_kept_or_in_conflict(merge):
    rng, clean = random.Random(1), 0
    ends = "a,b", "b,a", "b,c", "c,b"
    for _ in range(25):
        base = {pair: rng.randint(1, 2) for pair in rng.sample(ends, rng.randint(2, 4))}
        edits = {pair: (rng.randrange(3), rng.choice([None, 1, 2, 3])) for pair in base}
        ours, theirs, both = (
            base | {pair: km for pair, (side, km) in edits.items() if side in sides}
            for sides in ([0], [1], [0, 1])
        )
        texts = [[f"{p},{km}" for p, km in x.items() if km] for x in (base, ours, theirs, both)]
        merged = merge(*(" ".join(["x,y,1", *rng.sample(x, len(x))]) for x in texts[:3]))
        clean += type(merged) is list
        assert merged == sorted(["x,y,1", *texts[3]]) or "pairing" in merged, texts
    assert clean > 20


# Columns


@pytest.mark.parametrize(
    ("header", "rows"), [(KM, "A,B,1 B,C,2"), ("source,target,km,remark", "A,B,1,x B,C,2,y")]
)
def test_a_dropped_or_renamed_column_merges_with_a_deleted_row(header, rows, merge):
    base, deleted = (WIDE, "A,B,1,x B,C,2,y"), (WIDE, "A,B,1,x")
    for sides in ((header, rows), deleted), (deleted, (header, rows)):
        assert merge(base, *sides) == rows.split()[:1]
        assert Path("out.csv").read_text().startswith(f"{header}\n")
    assert "removed it" in merge(base, (header, rows.replace("B,C,2", "B,C,3")), deleted)


def test_edits_and_new_rows_follow_a_renamed_column(merge):
    renamed = "source,target,length", "A,B,1.50 B,C,2"
    for sides in (renamed, "A,B,1.50 B,C,7 C,D,3.0"), ("A,B,1.50 B,C,7 C,D,3.0", renamed):
        assert merge("A,B,1.50 B,C,2", *sides) == ["A,B,1.50", "B,C,7", "C,D,3.0"]
        assert Path("out.csv").read_text().startswith("source,target,length\n")


def test_columns_that_agree_only_in_their_zeros_are_two(merge):
    def rows(cells):
        return " ".join(map("A,{},{}".format, "BCDEFG", cells))

    other = "source,target,accidents", rows("000030")
    assert "1 conflict" in merge(rows("000009"), other, rows("500009"))


def test_an_edit_in_a_dropped_column_is_a_conflict(merge):
    assert "1 conflict" in merge((WIDE, "A,B,1,x"), "A,B,1", (WIDE, "A,B,1,y"))


def test_a_column_of_a_frame_can_be_dropped_too():
    frame = pd.DataFrame({"source": ["A", "B"], "target": ["B", "C"], "km": 1, "note": "x"})
    with Store("db") as store:
        store.snapshot(frame, "m")
        store.branch("idea")
        store.snapshot(frame.drop(columns="note"), "m")
        store.snapshot(frame[:1], "m", branch="idea")
        store.merge("idea")
        assert list(store.checkout().keyed().edges()) == [("A", "B", {"km": 1})]


# Which rule was used


@pytest.mark.parametrize(
    ("save", "rule", "size"), [("commit", "id", 4), ("snapshot", "content", 3)]
)
def test_a_merge_says_which_rule_it_used_if_that_mattered(save, rule, size):
    with Store("db") as store:
        save = getattr(store, save)
        save(Graph.from_edges(["ab", "bc"]), "m")
        for branch, edge in ("same", "ac"), ("again", "ac"), ("other", "bd"), ("main", "ac"):
            if branch != "main":
                store.branch(branch)
            save(store.checkout(branch).keyed().add_edge(*edge), "m", branch=branch)
        assert (store.merge("same").rule, store.checkout().size) == (rule, size)
        assert store.merge("other").rule is None
        store.reset("main~2")
    assert f"by {rule}" in command("store merge db again").stderr.lower()


# Renames


def test_a_rename_is_never_guessed_but_pointed_out():
    commit("A,B,1 B,C,2")
    table("new.csv", "A,Z,1 Z,C,2")
    for line in "diff in.csv new.csv", "store status db new.csv", "store commit db new.csv -m m":
        assert "--rename B=Z" in command(line).stderr
    assert "- node 'B'" in command("store diff db").stdout


@pytest.mark.parametrize("flags", ["--rename B=Z --rename C=B", "--renames names.csv"])
def test_a_rename_is_an_edit_of_the_key_that_a_merge_follows(flags):
    table("names.csv", "B,Z C,B", "old,new")
    first = commit("A,B,1 B,C,2").stdout[:12]
    command("store branch db idea")
    table("new.csv", "A,Z,1 Z,B,2")
    for line in "diff in.csv new.csv", "store status db new.csv":
        assert command(f"{line} {flags}").output == "~ node 'B' => 'Z'\n~ node 'C' => 'B'\n"
    renaming = command(f"store commit db new.csv -m m {flags}").stdout[:12]
    added = commit("A,B,1 B,C,2 D,B,3", "--branch idea").stdout[:12]
    merged = command("store merge db idea").stdout[:12]
    assert head() == ["A,Z,1", "D,Z,3", "Z,B,2"]

    def ids(line):
        return [row[:12] for row in command(f"store {line}").stdout.splitlines()]

    assert ids("blame db Z") == [renaming, first, first, added]
    assert ids("log db --key Z") == [merged, renaming]
    assert ids("log db --key Z --follow") == [merged, added, renaming, first]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--rename X=Z", "has no node 'X'"),
        ("--rename B=X", "in.csv has no node 'X'"),
        ("--rename B=Z --rename C=Z", "renamed to that too"),
        ("--rename B=A", "two cannot become one"),
        ("--rename B=Z --rename B=A", "renamed twice"),
        ("--rename B", "write OLD=NEW"),
        ("--renames in.csv", "line 1: a row must have two cells"),
    ],
)
def test_a_rename_that_does_not_fit_is_refused(flags, cause):
    commit("A,B,1 B,C,2")
    status = 2 if "twice" in cause or "OLD" in cause else 1
    line = f"store commit db {table('in.csv', 'A,Z,1 Z,C,2')} -m m {flags}"
    assert cause in command(line, status=status).stderr


def test_keys_that_are_numbers_can_be_renamed_in_python_and_by_their_text():
    with Store("db") as store:
        store.snapshot(nx.Graph([(1, 2)]), "m")
        store.snapshot(nx.Graph([(1, 3)]), "m", renames={2: 3})
        command(f"store commit db {table('in.csv', '1,4', 'source,target')} -m m --rename 3=4")
        assert str(store.diff("main~2", "main")) == "~ node 2 => 4"


# Nodes that are known by an attribute

WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "json": lambda g, path: Path(path).write_text(json.dumps(nx.node_link_data(g, edges="edges"))),
    "net": nx.write_pajek,
}


def export(name, edges, order):
    """Number the nodes afresh, in this order."""
    graph = nx.Graph()
    graph.add_nodes_from((at, {"city": city}) for at, city in enumerate(order))
    graph.add_edges_from((order.index(a), order.index(b)) for a, b in edges)
    if name.endswith(".net"):
        graph = nx.relabel_nodes(graph, str)
    WRITERS[name.rpartition(".")[2]](graph, name)
    return name


@pytest.mark.parametrize("kind", ["graphml", "json", "gml"])
def test_an_attribute_can_be_the_key_and_is_remembered(kind):
    old, new = export(f"a.{kind}", ["xy", "yz"], "xyz"), export(f"b.{kind}", ["xy", "xz"], "zxy")
    command(f"store commit db {old} -m m --node-column city")
    assert command(f"store commit db {new} -m m").stderr == ""
    for line in "store diff db", f"diff {old} {new} --node-column city":
        assert [x[:6] for x in command(line).stdout.splitlines() if "edge" in x] == [
            "- edge",
            "+ edge",
        ]
    command(f"store checkout db main out.{kind}")
    assert command(f"store status db out.{kind}").output == ""


@pytest.mark.parametrize("kind", WRITERS)
def test_it_must_be_there_and_differ_from_node_to_node(kind):
    g = fgraph.read(export(f"g.{kind}", ["xy"], "yx"), node_column="city")
    assert list(g.keyed()) == ["y", "x"]
    with pytest.raises(fgraph.FormatError, match="has no 'town'"):
        fgraph.read(f"g.{kind}", node_column="town")
    with pytest.raises(fgraph.FormatError, match="both have the 'city' 'x'"):
        fgraph.read(export(f"g.{kind}", ["xy"], "xyx"), node_column="city")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.net", '*Vertices 2\n1 "x"\n2 "{}"\n*Edges\n1 2\n'),
        ("g.gml", 'graph [ node [ id 1 label "x" ] node [ id 2 label "{}" ] ]'),
    ],
)
def test_the_label_serves_even_where_it_is_the_key_anyway(name, text):
    Path(name).write_text(text.format("y"))
    assert list(fgraph.read(name, node_column="label").keyed()) == ["x", "y"]
    Path(name).write_text(text.format("x"))
    assert (
        "both have the 'label' 'x'" in command(f"info {name} --node-column label", status=1).stderr
    )


OPTIONS = {
    "delimiter": "|",
    "skip_rows": 2,
    "source_column": "nowhere",
    "weight_column": "nowhere",
    "node_column": "nowhere",
    "nodes": "missing.csv",
    "directed": True,
}


@pytest.mark.filterwarnings("ignore::fgraph.FGraphWarning")
@pytest.mark.parametrize("option", OPTIONS)
def test_every_reading_option_has_an_effect_or_a_warning(option):
    def outcome(format, **options):
        with pytest.warns(FGraphWarning) as caught:
            fgraph.core.messages.warn("none")
            try:
                result = fgraph.read("g", format=format, **options).content()
            except fgraph.FGraphError as error:
                result = str(error)
        return result, [str(each.message) for each in caught]

    for format in (format for format in FORMATS if format.writer):
        fgraph.write(Graph.from_edges([(0, 1), (1, 2)]), "g", format=format.name, lossy=True)
        is_said_by_file = option == "directed" and "directed" in format.options
        if not is_said_by_file and not (option == "directed" and format.direction == "directed"):
            given = outcome(format.name, **{option: OPTIONS[option]})
            assert given != outcome(format.name), format.name


def test_so_does_one_that_a_merge_has_no_file_for():
    diverge("A,B,1", "A,B,1 B,C,2", "A,B,3")
    assert "apply only to --result" in command("store merge db idea --directed").stderr


def test_a_new_node_that_loses_its_key_to_a_renamed_one_becomes_that():
    commit("a,b,1")
    command("store branch db idea")
    commit("A,b,1", "--rename a=A")
    commit("a,b,1 A,q,2", "--branch idea")
    command("store merge db idea", status=1)
    command("store merge db idea --resolve ours")
    assert head() == ["A,b,1", "A,q,2"]
    command("store verify db")


@pytest.mark.parametrize("write", [nx.write_gexf, nx.write_gml])
def test_a_label_that_only_repeats_the_number_goes_with_it(write):
    for name in "abc", "cba":
        G = nx.empty_graph(3)
        nx.set_node_attributes(G, dict(enumerate(name)), "name")
        write(G, name)
    assert command("diff abc cba --node-column name").stdout == ""


def test_a_direction_that_the_file_contradicts_is_warned_of():
    nx.write_graphml(nx.path_graph(2), "g.graphml")
    assert "says that it is undirected" in command("check g.graphml --directed").stderr
    assert command("check g.graphml --undirected").stderr == ""
    assert "graph 1: the node" in command("check g.graphml --node-column x", status=1).stderr
