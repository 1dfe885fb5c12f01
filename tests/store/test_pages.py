"""What is stored comes back exactly, however it was packed."""

from array import array
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from fgraph import INVERSE, Store
from fgraph.core.pages import Page
from fgraph.core.values import freeze
from fgraph.store.trees.page_coding import decode_page, decode_revision, encode_page
from tests.support.programs import command

pytestmark = pytest.mark.as_named
DECIMALS = st.builds(
    lambda n, places: n / 10**places, st.integers(-(2**33), 2**33), st.integers(0, 7)
)
CELLS = [
    st.integers(-300, 300),
    st.integers(-(2**31) - 1, 2**31) | st.just(2**70),
    st.integers(-9999, 9999).map(lambda n: n / 100),
    st.integers(-9999, 9999).map(lambda n: n / 10 if n % 10 else n // 10),
    st.sampled_from([1, 2.0, 0.5, -0.0, True, None, "x", float("nan"), float("inf"), 1e300]),
    DECIMALS,
]


@st.composite
def columns(draw):
    cells = draw(st.sampled_from(CELLS))
    rows = st.fixed_dictionaries({"a": cells}, optional={"b": draw(st.sampled_from(CELLS))})
    strays = draw(st.sampled_from([[], [None, {}], [{"b": 1, "a": 2}], [{1: 2}], [{"a": [1]}]]))
    return draw(st.permutations([*draw(st.lists(rows, min_size=62, max_size=62)), *strays, 3, 4]))[
        :64
    ]


@example([{"a": 0.5}] * 63 + [{"a": -0.0}], 0)
@example([{"a": 0.5}] * 62 + [{"a": 1}, {"a": 2.0}], 0)
@example([{"a": 0.001}] * 63 + [{"a": 2**30}], 0)
@given(columns(), st.integers(-1, 2**31 - 1))
def test_a_page_keeps_its_values_their_types_and_the_order_of_fields(column, link):
    values = [x for label in column for x in (freeze(label), INVERSE)]
    links = array("i", [link, -1, 128] * 128)
    page = decode_page(encode_page(Page(links, values), str))
    assert (page.links, repr(list(page.values))) == (links, repr(values))


@example([{"a": 0.0}] * 64, {0: -0.0, 1: 0, 2: False})
@example([{"a": 1}] * 63 + [1], {63: 1.0})
@given(columns(), st.dictionaries(st.integers(0, 63), st.one_of(CELLS), max_size=3))
def test_so_does_one_that_is_decoded_beside_an_older_one(column, edits):
    def page(labels, link):
        values = [x for label in labels for x in (freeze(label), INVERSE)]
        return Page(array("i", [link, -1, 128] * 128), values)

    edited = list(column)
    for at, cell in edits.items():
        edited[at] = column[at] | {"a": cell} if type(column[at]) is dict else cell
    old, new = page(column, 1), page(edited, len(edits))
    older = decode_revision(encode_page(old, str), None)
    found = decode_revision(encode_page(new, str), older)
    assert (found.links, repr(list(found.values))) == (new.links, repr(new.values))
    assert (older.links, repr(list(older.values))) == (old.links, repr(old.values))


@pytest.mark.parametrize("column", ["km", "weight"])
@pytest.mark.parametrize("spell", ["{:.2f}".format, str, lambda x: f"{x:.1f}".replace(".", ",")])
def test_zeros_that_fill_up_a_column_need_no_notes_and_survive_a_merge(column, spell, here):
    rows = [f"a{n};b{n};{spell(n / 2 - 9)}" for n in range(200)]

    def commit(branch, lines):
        Path("t.csv").write_text("\n".join([f"source;target;{column}", *lines, ""]))
        command(f"store commit db t.csv -m m --branch {branch}")

    commit("main", rows)
    with Store("db") as store, store._database.transaction():
        assert store._history.head("main").remarks.notes is None
    command("store branch db idea")
    commit("main", [*rows, "x;y;7"])
    commit("idea", [*rows[:5], *(extra := [f"c{n};d{n};{n}" for n in range(300)])])
    command("store merge db idea")
    merged = command("store checkout db main - --to csv").stdout.split()[1:]
    assert sorted(merged) == sorted([*rows[:5], "x;y;7", *extra])
