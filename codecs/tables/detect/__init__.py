"""Working out a table's layout: pure functions from a sample and the options to that, or a doubt.

Titles, `sep=` lines and counts are set aside first. A table of edges, a matrix and adjacency
lists then each say how well they fit what is left, and the best fit gives the layout.
"""

from fgraph.codecs.tables.detect.columns import roles_of_typed
from fgraph.codecs.tables.detect.contest import detect_graph, detect_plain
from fgraph.codecs.tables.detect.count_lines import stated_counts
from fgraph.codecs.tables.detect.frames import could_pass_for_names
from fgraph.codecs.tables.detect.lists import EXTENSIONS as LIST_EXTENSIONS
from fgraph.codecs.tables.detect.matrices import EXTENSIONS as MATRIX_EXTENSIONS
from fgraph.codecs.tables.detect.node_keys import key_column_for

__all__ = [
    "LIST_EXTENSIONS",
    "MATRIX_EXTENSIONS",
    "could_pass_for_names",
    "detect_graph",
    "detect_plain",
    "key_column_for",
    "roles_of_typed",
    "stated_counts",
]
