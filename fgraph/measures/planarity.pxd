cimport cython
from fgraph.measures.search cimport Search

cdef long NONE

cdef class Planar(Search):
    cdef int[::1] parents, tree_edges, first_edges, current_edges, sources, next_edges
    cdef int[::1] low_points, second_low_points, lower, bottoms, highest, lowest, buckets
    cdef long top

    @cython.locals(size=long, nesting=long, root=long)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(v=long, w=long, edge=long)
    cdef void direct_from(self, long root) except *
    @cython.locals(low=long, second=long, nesting=long, before=long)
    cdef void finish(self, long edge, long v) except *
    @cython.locals(v=long, nesting=long, edge=long, following=long)
    cdef void order_by_nesting(self) except *
    @cython.locals(v=long, w=long, edge=long, returns=bint)
    cdef bint has_sides(self, long root) except? -1
    @cython.locals(own=long, other=long, side=long)
    cdef bint constrain(self, long edge, long v) except? -1
    @cython.locals(highest=long)
    cdef bint conflicts(self, long interval, long edge) except? -1
    cdef void extend(self, long interval, long below) except *
    @cython.locals(interval=long, edge=long)
    cdef void remove_back_edges_to(self, long v) except *
