"""SQL on graphs, by DuckDB: the tables that it is given, and the forms that a result can take.

Users' names and values reach DuckDB in Arrow tables and as parameters, and never as SQL text.
Nothing here needs a store.
"""

from fgraph.sql import results
from fgraph.sql.columns import key_columns, libraries, text_column, typed_column
from fgraph.sql.engine import Parameters, Tables, run
from fgraph.sql.graph_tables import GraphTables, table_of
from fgraph.sql.result_graphs import graph_of_result, has_ends

__all__ = [
    "GraphTables",
    "Parameters",
    "Tables",
    "graph_of_result",
    "has_ends",
    "key_columns",
    "libraries",
    "results",
    "run",
    "table_of",
    "text_column",
    "typed_column",
]
