cimport cython
from fgraph.core.graphs.context cimport context_of
from fgraph.core.graphs.half_edges cimport half_edge
from fgraph.core.pages.draft cimport Draft
from fgraph.core.values.ids cimport edge_id, index_of, node_id

cdef long NONE

@cython.locals(half=long, target=long, halves=list)
cpdef popped(Draft draft, long node)
@cython.locals(
    node=long, target=long, half=long, highest=long, old=long, entries=list, loops=set,
    awaited=dict, is_fresh=bint,
)
cpdef long add_context(Draft draft, context) except? -1
cdef _free_key(Draft draft, key)
