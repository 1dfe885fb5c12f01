from datetime import UTC, timedelta, timezone

from hypothesis import strategies as st

from fgraph import INVERSE, Graph

small_labels = st.sampled_from([None, 0, 1, 1.0, True, "x", (1, 2), [1], {"w": 1}, float("nan")])

scalars = (
    st.none()
    | st.booleans()
    | st.integers()
    | st.integers(-(2**200), 2**200)
    | st.text(max_size=5)
    | st.binary(max_size=5)
    | st.dates()
    | st.datetimes(timezones=st.sampled_from([None, UTC, timezone(timedelta(hours=-3.5))]))
    | st.decimals(allow_nan=False)
    | st.fractions()
    | st.floats(allow_nan=False)
)
hashables = st.recursive(
    scalars, lambda s: st.tuples(s, s) | st.frozensets(s, max_size=3), max_leaves=4
)
any_labels = st.recursive(
    hashables | st.floats() | st.sets(hashables, max_size=3),
    lambda s: (
        st.lists(s, max_size=3)
        | st.tuples(s)
        | st.dictionaries(hashables | st.text(max_size=2), s, max_size=3)
    ),
    max_leaves=6,
)


@st.composite
def edited(draw, g, labels=small_labels, steps=25, keyed=False):
    """A descendant of `g`, with loops, parallel edges, arcs, and gaps in its IDs."""
    for _ in range(draw(st.integers(0, steps))):
        nodes, edges = list(g), list(g.edges())
        action = draw(st.sampled_from("nnneeeeexylL"))
        if action == "n" or not nodes:
            free = [key for key in "abcdefghij" if not g.has_key(key)]
            if choices := free + [None] * (0 if keyed else 5):
                g, _ = g.add_node(draw(labels), key=draw(st.sampled_from(choices)))
        elif action == "e":
            a, b = draw(st.sampled_from(nodes)), draw(st.sampled_from(nodes))
            label = draw(labels)
            g, _ = g.add_edge(
                a,
                b,
                label,
                inverse_label=draw(st.sampled_from([label, INVERSE, "back"])),
                after=draw(st.sampled_from([None, *g.half_edges(a)])),
                inverse_after=draw(st.sampled_from([None, *g.half_edges(b)])),
            )
        elif action == "x":
            g = g.remove_node(draw(st.sampled_from(nodes)))
        elif action == "y" and edges:
            g = g.remove_edge(draw(st.sampled_from(edges)))
        elif action == "l":
            g = g.set_label(draw(st.sampled_from(nodes + edges)), draw(labels))
        elif action == "L" and edges:
            edge = draw(st.sampled_from(edges))
            if draw(st.booleans()) or g.source(edge) == g.target(edge):
                g = g.reversed().with_meta({"m": draw(labels)})
            else:
                g = g.contract_edge(edge, lambda a, b: b)
    return g


def graphs(labels=small_labels, **options):
    return edited(Graph(), labels, **options)


AWKWARD_TEXTS = [
    *['"', 'a "b" c', "<b>&amp;</b>", "]]>", "a,b;c\td|e", "line\nbreak\r\nagain\r", " padded "],
    *[
        "=1+1",
        "'=x",
        "@x",
        "-x",
        "#tag",
        "%s",
        "back\\",
        "\\N",
        "007",
        "NA",
        "1e3",
        "é中😀",
        "\x85\u2028",
    ],
]
CONTROL_TEXTS = ["\x1b[31m", "\x00\x07"]
