from fgraph.core.pages.state cimport State

cdef long NONE

cpdef long newest_edge(State state, source, target) except? -1
