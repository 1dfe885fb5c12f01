"""From a file to graphs and back, whatever the format."""

from fgraph.codecs.pipeline import conversion, graph_files
from fgraph.codecs.pipeline.conversion import convert
from fgraph.codecs.pipeline.graph_files import dumps, loads, read, read_all, write
from fgraph.codecs.pipeline.paired_tables import write_with_nodes
from fgraph.codecs.pipeline.reading import Opened, batches, only_listing, open_graphs, selected
from fgraph.codecs.pipeline.writing import encoded, target_format, write_encoded

__all__ = [
    "Opened",
    "batches",
    "conversion",
    "convert",
    "dumps",
    "encoded",
    "graph_files",
    "loads",
    "only_listing",
    "open_graphs",
    "read",
    "read_all",
    "selected",
    "target_format",
    "write",
    "write_encoded",
    "write_with_nodes",
]
