"""The language of `where`, and the commands and functions that take it."""

import io
import json
from collections import Counter
from fractions import Fraction
from functools import cache
from math import inf
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
import fgraph.planar
from fgraph import FGraphWarning, FormatError, InvalidError
from fgraph.core.compiled import is_compiled
from fgraph.interop.dask import read_bag
from fgraph.measures import INVARIANTS, conditions
from tests.support.embeddings import converted, euler_genus, graphs_in
from tests.support.invariants import ABSTRACT
from tests.support.programs import command, run
from tests.support.programs import fgraph as shell


@cache
def sample():
    lines = run("nauty-geng 6") + run("nauty-geng 3")
    return lines, fgraph.invariants(io.BytesIO(lines), ABSTRACT).to_dict("records")


def check(where, holds):
    lines, rows = sample()
    wanted = [line for line, row in zip(lines.split(), rows) if holds(row)]
    assert converted(lines, "graph6", where=where).split() == wanted


def joined(pattern, *parts):
    return st.builds(pattern.format, *parts)


NAMES, NUMBERS = st.sampled_from(ABSTRACT), st.sampled_from([*map(str, range(-1, 7)), "2.5", "inf"])
SIGNS = st.sampled_from(["<", "<=", "==", "!=", ">=", ">"])
FINITE = NAMES.filter(lambda name: INVARIANTS[name].kind != "length")
SUMS = joined("{} {} {}", FINITE, st.sampled_from("+-*"), FINITE | st.sampled_from("123"))
TESTS = st.one_of(
    NAMES,
    joined("{} {} {}", NAMES | SUMS, SIGNS, NUMBERS | NAMES),
    joined("{} {} {} {} {}", NUMBERS, SIGNS, NAMES, SIGNS, NUMBERS),
    joined("{} {} ({}, {})", NAMES, st.sampled_from(["in", "not in"]), NUMBERS, NUMBERS),
)
CONDITIONS = st.recursive(
    TESTS,
    lambda part: (
        joined("not ({})", part) | joined("({}) {} {}", part, st.sampled_from(["and", "or"]), part)
    ),
    max_leaves=4,
)


@given(CONDITIONS)
def test_a_condition_means_what_it_would_in_python(where):
    check(where, lambda row: eval(where, {"inf": inf}, row))


@pytest.mark.parametrize("name", ABSTRACT)
def test_a_search_that_stops_at_a_bound_gives_the_same(name):
    for bound in range(6):
        check(f"{name} >= {bound}", lambda row, bound=bound: row[name] >= bound)
        check(f"{bound} == {name}", lambda row, bound=bound: row[name] == bound)


@pytest.mark.parametrize(
    ("where", "holds"),
    [
        ("size / order * 3 == 3.5", lambda x: Fraction(x["size"], x["order"]) == Fraction(7, 6)),
        ("girth // 2 >= 2", lambda x: x["girth"] >= 4),
        ("size * 0.1 == 0.3", lambda x: x["size"] == 3),
        ("size ** 40 % 10 == 1", lambda x: x["size"] ** 40 % 10 == 1),
        ("size ** 0.5 >= 3", lambda x: x["size"] >= 9),
        ("size // triangles != 3", lambda x: x["triangles"] and x["size"] // x["triangles"] != 3),
        ("girth in (4)\n  or planar == false", lambda x: x["girth"] == 4 or not x["planar"]),
        (
            "(planar and regular) + bipartite == 2",
            lambda x: x["planar"] & x["regular"] & x["bipartite"],
        ),
    ],
)
def test_arithmetic_is_exact(where, holds):
    check(where, holds)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("grith == 5", "did you mean girth"),
        ("mindegree > 2", "did you mean min_degree"),
        ("is_planar", "did you mean planar"),
        ("edges > 2", "did you mean size"),
        ("girth = 5", "column 7; write =="),
        ("planar && regular", "write and"),
        ("planar & regular", "write and"),
        ("planar AND regular", "lower case"),
        ("girth >=", "at its end"),
        ("girth == 3 or 4", "stands alone"),
        ("planar # and regular", "#"),
        ("", "from 1 to"),
        ("__import__('os').remove('x')", "cannot have"),
        ("order.real", "cannot have"),
        ("order == '6'", "cannot have"),
        ("[x for x in (1, 2)]", "cannot have"),
        ("order == (1, 2)", "cannot have"),
        ("9 ** 9 ** 9 > order", "bits"),
        ("order ** 9 ** 9 > 1", "bits"),
        ("-" * 500 + "order", "nested|cannot be read"),
        ("(" * 900 + "order" + ")" * 900, "cannot be read"),
    ],
)
def test_a_mistake_is_named(where, message):
    with pytest.raises(InvalidError, match=message):
        graphs_in(b"C~\n", where=where)


@pytest.mark.parametrize("sign", ["/", "//", "%"])
def test_a_number_too_long_to_print_is_undefined_over_0_too(sign):
    check(f"25 ** 8835 {sign} size >= 0", lambda row: row["size"] > 0)


def test_cheap_tests_come_first_and_spare_the_dear(monkeypatch):
    seen, dear = [], INVARIANTS["hamiltonian"]

    def measure(batch, cap):
        seen.extend(batch.sizes.tolist())
        return dear.measure(batch, cap)

    lines, rows = sample()
    monkeypatch.setitem(INVARIANTS, "hamiltonian", dear._replace(measure=measure))
    graphs_in(lines, where="hamiltonian and size == 14")
    conditions._parsed.cache_clear()
    assert seen == [14] == [row["size"] for row in rows if row["size"] == 14]


def test_the_known_counts_of_planar_graphs(here):
    Path("c8.g6").write_bytes(run("nauty-geng -c 8"))
    assert command("count c8.g6").stdout == "11117\n"
    assert command("count c8.g6 --where planar").stdout == "5974\n"
    assert command("count c8.g6 --where 'planar and connectivity >= 3'").stdout == "257\n"
    if is_compiled():
        assert command("count c8.g6 --where hamiltonian").stdout == "6196\n"


def test_count_gives_a_table_or_json(here):
    Path("in.g6").write_bytes(run("nauty-geng 4"))
    assert command("count in.g6 --by girth --by connected").stdout.splitlines() == [
        "girth  connected  count",
        "    3      false      1",
        "    3       true      3",
        "    4       true      1",
        "  inf      false      4",
        "  inf       true      2",
    ]
    assert json.loads(command("count in.g6 --by girth --where size<4 --json").stdout) == {
        "count": 7,
        "groups": [{"girth": 3, "count": 1}, {"girth": None, "count": 6}],
    }
    assert command("count in.g6 --where order==9").stdout == "0\n"
    assert "did you mean girth" in command("count in.g6 --by grth", status=2).stderr
    assert all(name in command("count --help").stdout for name in INVARIANTS)


def test_each_where_counts_and_none_through_is_no_damaged_file(here):
    Path("in.g6").write_bytes(run("nauty-geng 5"))
    assert command("count in.g6 --where 'size == 3 or size == 4' --where connected").stdout == "3\n"
    for verb in "convert in.g6 out.csv", "unique in.g6 out.json":
        assert "no graph meets" in command(f"{verb} --where false", status=1).stderr
    assert list(Path().iterdir()) == [Path("in.g6")]
    with pytest.raises(FormatError, match="no graph that meets"):
        fgraph.read("in.g6", where="false")


def test_a_huge_count_is_printed(here):
    Path("in.s6").write_bytes(run("nauty-genspecialg -q -e1600"))
    assert len(shell("count", "in.s6", "--by", "automorphisms").stdout.split()[2]) == 4434


def test_jobs_change_no_result(here):
    Path("in.g6").write_bytes(run("nauty-geng 7") * (300 if is_compiled() else 1))
    for line in "count in.g6 --by size,girth", "convert in.g6 - --to s6", "unique in.g6 - --to s6":
        arguments = *line.split(), "--where", "min_degree >= 2"
        assert shell(*arguments, "--jobs", 2).stdout == shell(*arguments).stdout != b""


def test_where_comes_before_embedding_and_keeps_the_graphs_numbers(here):
    Path("in.g6").write_bytes(lines := run("nauty-geng -c 6"))
    assert "--where planar" in command("convert in.g6 out.pc", status=1).stderr
    command("convert in.g6 out.pc --where planar")
    assert converted(Path("out.pc").read_bytes(), "g6") == run("nauty-planarg", lines)
    assert not any(map(euler_genus, fgraph.read_all("out.pc")))
    assert command("show in.g6 --where size==15").stdout.startswith("graph 112: 6 nodes")
    assert "1 graph in" in command("check in.g6 --where size==15").stdout
    assert "graphs: 6\n" in command("info in.g6 --where girth==inf").stdout
    assert command("count in.g6 --select 1-111 --where size==15").stdout == "0\n"
    command("draw in.g6 out.svg --where size==15")
    assert fgraph.read("in.g6", where="size == 15").size == 15


@pytest.mark.parametrize("format", ["planar_code", "edge_code", "msgpack", "graphml", "sparse6"])
def test_a_filter_keeps_all_that_its_graphs_have(format):
    data = converted(run("plantri -p 7"), format)
    wanted = [g for g in graphs_in(data) if g.size % 2]
    assert graphs_in(data, where="size % 2") == wanted != []
    assert converted(data, "msgpack", where="size % 2") == b"".join(map(fgraph.dumps, wanted))


def test_the_dask_reader_filters(here):
    Path("in.g6").write_bytes(run("nauty-geng 6"))
    bag = read_bag("in.g6", blocksize=200, where="regular")
    sizes = Counter(bag.map(lambda g: g.size).compute(scheduler="sync"))
    assert bag.npartitions > 2 and sizes == Counter([0, 3, 6, 6, 9, 9, 12, 15])


def test_faces_need_a_rotation_that_somebody_chose(here):
    with pytest.raises(FormatError, match="graph6 has none"):
        graphs_in(b"C~\n", where="faces == 4")
    Path("k4.g6").write_bytes(b"C~\n")
    assert "--where planar" in command("count k4.g6 --by max_face", status=1).stderr
    with pytest.warns(FGraphWarning, match="embed=True"):
        graphs_in(
            converted(b"C~\n", "msgpack") + converted(run("plantri 5"), "msgpack"), where="faces"
        )
    k4 = fgraph.loads("C~")
    with pytest.warns(FGraphWarning, match="planar.embed"):
        fgraph.invariants([k4, fgraph.planar.embed(k4)], "genus")
    assert graphs_in(converted(b"C~\n", "msgpack", embed=True), where="faces == 4")
