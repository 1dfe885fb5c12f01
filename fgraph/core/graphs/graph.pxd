from fgraph.core.graphs.evolver cimport add_context, popped
from fgraph.core.pages.draft cimport Draft
from fgraph.core.pages.state cimport State
from fgraph.core.values.ids cimport index_of

cdef long NONE

cpdef graph_of(state, ticket=*, descent=*)
cdef bint _has_node(State state, node) except? -1
cdef _split(graph, State state, node)
