"""Which node or edge of one version is which of another. Nothing else decides that.

Evidence is ranked, and what none of it settles is in doubt:

1. IDs, as far as the `Drift` between the versions allows. A store's lineage comes in here, since
   it renumbers one branch's version into the IDs of the other.
2. The keys of nodes, and the ends and direction of edges.
3. Among parallel edges: the edge key, equal labels, a clear best match of fields, and where
   those do not contradict it, the way round that a row was written.

`match` and `match_around` cost what the versions differ in, `match_fork` relates the three versions
of a merge, and `match_listings` does the same on columns, for a whole graph that has no IDs yet.
"""

from fgraph.core.matching.correspondence import Correspondence, Evidence, Partners
from fgraph.core.matching.disputes import Disputed, disputed
from fgraph.core.matching.forks import Doubt, ForkMatch, match_fork_edges, match_fork_nodes
from fgraph.core.matching.listed_nodes import node_labels
from fgraph.core.matching.listings import ListingMatch, half_labels, match_listings
from fgraph.core.matching.nodes import match_beyond_lineage, match_nodes, partner_of
from fgraph.core.matching.rules import (
    MULTIGRAPH_KEY,
    Drift,
    EdgeKey,
    Rules,
    check_key_fields,
    fields_of,
    has_chosen_rotations,
    key_fields,
)
from fgraph.core.matching.states import judged, match, match_additions, match_around

__all__ = [
    "MULTIGRAPH_KEY",
    "Correspondence",
    "Disputed",
    "Doubt",
    "Drift",
    "EdgeKey",
    "Evidence",
    "ForkMatch",
    "ListingMatch",
    "Partners",
    "Rules",
    "check_key_fields",
    "disputed",
    "fields_of",
    "half_labels",
    "has_chosen_rotations",
    "judged",
    "key_fields",
    "match",
    "match_additions",
    "match_around",
    "match_beyond_lineage",
    "match_fork_edges",
    "match_fork_nodes",
    "match_listings",
    "match_nodes",
    "node_labels",
    "partner_of",
]
