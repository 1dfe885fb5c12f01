"""The graph on which pages are tried."""

from fgraph import Graph

ROADS = Graph.from_edges(
    [("P", "L", {"km": 465, "toll": True}), ("L", "N", {"km": 470}), ("N", "P", {"km": 930})],
    nodes={"P": {"name": "Paris", "people": 2_100_000}, "N": {"name": "Nîmes"}},
)
