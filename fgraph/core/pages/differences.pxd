cimport cython
from fgraph.core.pages.rows cimport Page
from fgraph.core.pages.state cimport State

cdef long DEGREE, HALF_BITS, LINKS, NODE_BITS, NONE, SOURCE

@cython.locals(found=list, rows=set, old=Page, new=Page, node=long, at=long)
cpdef list changed_nodes(State a, State b)
@cython.locals(found=list, rows=set, old=Page, new=Page, half=long, at=long)
cpdef list changed_edges(State a, State b)
