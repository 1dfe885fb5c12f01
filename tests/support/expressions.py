"""Random expressions, and what they mean."""

from itertools import product
from operator import add, mul

from hypothesis import strategies as st

from fgraph.algebra import Connect, Empty, Overlay, Vertex

values = st.integers(0, 7)
expressions = st.recursive(
    st.just(Empty()) | values.map(Vertex),
    lambda parts: (
        st.builds(add, parts, parts)
        | st.builds(mul, parts, parts)
        | parts.map(lambda x: x * Vertex(9) + x)
    ),
    max_leaves=10,
)


def meaning(x):
    """The vertices and edges, straight from the definition."""
    match x:
        case Empty():
            return set(), set()
        case Vertex(v):
            return {v}, set()
        case Overlay(a, b) | Connect(a, b):
            (va, ea), (vb, eb) = meaning(a), meaning(b)
            return va | vb, ea | eb | (set(product(va, vb)) if isinstance(x, Connect) else set())
