from fgraph.core cimport slots
from fgraph.core.graphs.keyed_reader cimport newest_edge
from fgraph.core.graphs.keyed_evolver cimport connect
from fgraph.core.pages.draft cimport Draft

cdef _after(graph, Draft draft)
