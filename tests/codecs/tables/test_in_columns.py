"""The quick ways of reading, on columns of bytes, give what reading cell by cell does."""

import csv
import io
import random

import numpy as np
import pandas
import polars
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, LimitError, Limits
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.packed import packed_columns
from fgraph.codecs.tables.read import ends
from tests.support.programs import command

pytestmark = pytest.mark.usefixtures("here")


@given(st.sampled_from(",;\t| "), st.integers(2, 3), st.data())
def test_a_block_that_is_cut_at_once_has_the_cells_of_its_lines(delimiter, width, data):
    cell = st.sampled_from(["a", "Zoë", "1.5", "", "a b", "O'Neil", "a#b"]) | st.text(
        "a '\"#%{=\t\xa0\x1c\u2003\r,", max_size=2
    )
    rows = data.draw(
        st.lists(st.lists(cell, min_size=width, max_size=width), min_size=1, max_size=3)
    )
    lines = [delimiter.join(row) + data.draw(st.sampled_from(["\n", "\r\n"])) for row in rows]
    if columns := packed_columns("".join(lines), delimiter, width):
        assert list(map(list, zip(*columns))) == [cells.split(line, delimiter) for line in lines]
        assert not any(map(cells.comment_in, lines))
        assert all(map(any, zip(*columns)))


def random_rows(seed, count=9000):
    rng = random.Random(seed)
    stems = ["n", "Zoë ", "a-rather-long-key-of-several-words/", "x" * 7, "名"]
    keys = [f"{rng.choice(stems)}{rng.randrange(300)}" for _ in range(2000)]
    if seed % 2:
        keys += ["with,comma", "nul\0", "nul", "L" * 2000 * (seed == 3) + "l"]
    weights = "{:.3f}", "{:.2e}", "{!r}", "{:.0f}", "-{:.1f}"
    return [
        (rng.choice(keys), rng.choice(keys), rng.choice(weights).format(99 * rng.random()))
        for _ in range(count)
    ]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows([("source", "target", "weight"), *rows])
    return text.getvalue().encode()


@pytest.mark.parametrize("seed", range(4))
def test_a_large_table_is_the_graph_of_its_rows(seed):
    rows = random_rows(seed)
    wanted = Graph.from_edges((a, b, {"weight": float(x)}) for a, b, x in rows)
    assert fgraph.loads(as_csv(rows), "csv") == wanted
    columns = dict(zip(["source", "target", "weight"], zip(*wanted.keyed().edges())))
    columns["weight"] = [label["weight"] for label in columns["weight"]]
    for library in pandas, polars:
        assert fgraph.from_dataframe(library.DataFrame(columns)) == wanted


def test_keys_that_share_a_hash_stay_apart(monkeypatch):
    monkeypatch.setattr(ends, "_MIX", np.uint64(0))  # Then only a key's last word counts.
    rows = random_rows(0)
    assert fgraph.loads(as_csv(rows)).order == len({key for row in rows for key in row[:2]})


def test_too_many_keys_are_refused_long_before_the_end():
    file = io.BytesIO(b"".join(b"a%d,b%d\n" % (n, n) for n in range(500_000)))
    with pytest.raises(LimitError, match="max_nodes"):
        fgraph.read(file, "csv", limits=Limits(max_nodes=1000), header=False)
    assert file.tell() < 1_000_000


@pytest.mark.parametrize("fixed", [False, True])
def test_every_spelling_of_a_number_comes_back_from_a_store(fixed, here):
    rng = random.Random(1)
    odd = ["-0", "-0.00", "0.00001", "1e5", "007", "1.", "+1", "0.1234567890123456789", "", "5.0"]
    odd += ["9007199254740993", "123456789012345.25", "0.0001", "10", "2.500"]
    usual = [
        f"{rng.random() * 99:.2f}" if fixed else str(round(rng.random(), 3)) for _ in range(4000)
    ]
    words = ["TRUE", "false"], ["rail", "N A", "NA", "-x"], ["1.50", "2", "-0.0", "0.00002"]
    lines = [
        f"a{at},b,{x},{','.join(map(rng.choice, words))}\n" for at, x in enumerate(usual + odd * 2)
    ]
    (here / "x.csv").write_text(text := "source,target,weight,open,kind,km\n" + "".join(lines))
    command("store commit s.db x.csv -m One")
    assert command("store checkout s.db main - --to csv").stdout == text
