"""The quick ways of `from_edges` for integers give what the plain way does."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fgraph import Graph

KEYS = st.integers(0, 6) | st.sampled_from([-1, 200, 2**40])


@given(
    st.lists(st.tuples(KEYS, KEYS, st.integers(0, 9))),
    st.sampled_from([(), range(3), range(9, 0, -2), np.array([5, 5, 300]), ["a", 3]]),
    st.booleans(),
)
def test_an_array_gives_the_graph_that_its_rows_do(rows, nodes, directed):
    def built(edges):
        return Graph.from_edges(edges, nodes=nodes, directed=directed)

    whole = np.array(rows, np.int64).reshape(-1, 3)
    fields = np.array(rows, [("from", "i8"), ("to", "i8"), ("km", "f4")])
    for edges in whole, whole[:, :2], whole.astype(float), fields, fields[["from", "to"]]:
        assert built(edges) == built(list(edges.tolist()))
        built(edges).validate()


def test_an_int_is_one_key_with_whatever_equals_it():
    edges = [(1.0, 2), (1, True), (np.int64(2), 1), *[(v, 2.0) for v in range(200)]]
    for given_as in list, iter:
        k = Graph.from_edges(given_as(edges)).keyed()
        assert (k.order, repr(list(k)[:3]), k.degree(1)) == (200, "[1.0, 2, 0]", 5)
