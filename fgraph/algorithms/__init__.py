"""Graph algorithms, written once against `Traversable`.

They follow arcs forward and undirected edges both ways, speak the vertices of the graph that
was passed in, and never recurse.
"""

from fgraph.algorithms.bellman_ford import bellman_ford
from fgraph.algorithms.biconnectivity import articulation_points, bridges
from fgraph.algorithms.brandes import betweenness
from fgraph.algorithms.closure import transitive_closure, transitive_reduction
from fgraph.algorithms.coloring import greedy_coloring
from fgraph.algorithms.components import condensation, connected_components, strong_components
from fgraph.algorithms.cycles import CycleError, find_cycle, topological_sort
from fgraph.algorithms.dijkstra import all_best_paths, best_paths
from fgraph.algorithms.dinic import Cut, Flow, maximum_flow, minimum_cut
from fgraph.algorithms.dominance import dominators
from fgraph.algorithms.floyd_warshall import floyd_warshall
from fgraph.algorithms.implicit_graphs import from_predicate, implicit
from fgraph.algorithms.invariants import (
    chromatic_number,
    clique_number,
    connectivity,
    diameter,
    edge_connectivity,
    girth,
    is_bipartite,
    is_connected,
    is_hamiltonian,
    is_regular,
    is_simple,
    loops,
    max_degree,
    min_degree,
    radius,
    triangles,
)
from fgraph.algorithms.isomorphism import (
    Automorphisms,
    automorphisms,
    canonical_form,
    is_isomorphic,
)
from fgraph.algorithms.kruskal import minimum_spanning_tree
from fgraph.algorithms.paths import Paths
from fgraph.algorithms.search import bfs, dfs, dfs_forest
from fgraph.algorithms.weights import WeightError
from fgraph.core.graphs import Traversable

__all__ = [
    "Automorphisms",
    "Cut",
    "CycleError",
    "Flow",
    "Paths",
    "Traversable",
    "WeightError",
    "all_best_paths",
    "articulation_points",
    "automorphisms",
    "bellman_ford",
    "best_paths",
    "betweenness",
    "bfs",
    "bridges",
    "canonical_form",
    "chromatic_number",
    "clique_number",
    "condensation",
    "connected_components",
    "connectivity",
    "dfs",
    "dfs_forest",
    "diameter",
    "dominators",
    "edge_connectivity",
    "find_cycle",
    "floyd_warshall",
    "from_predicate",
    "girth",
    "greedy_coloring",
    "implicit",
    "is_bipartite",
    "is_connected",
    "is_hamiltonian",
    "is_isomorphic",
    "is_regular",
    "is_simple",
    "loops",
    "max_degree",
    "maximum_flow",
    "min_degree",
    "minimum_cut",
    "minimum_spanning_tree",
    "radius",
    "strong_components",
    "topological_sort",
    "transitive_closure",
    "transitive_reduction",
    "triangles",
]
