cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits
from fgraph.measures.search cimport Search

cdef long INFINITE, NONE

cdef class Components(Search):
    cdef long long measure(self, long cap) except? -2

cdef class Bipartite(Search):
    cdef long long measure(self, long cap) except? -2

cdef class Girth(Search):
    cdef int[::1] supports

    @cython.locals(v=long, neighbors=uint64_t, others=uint64_t)
    cdef long long measure_rows(self, long cap) except? -2
    @cython.locals(entry=long, best=long, root=long)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(v=long, entry=long)
    cdef void prune(self, int[::1] edges, long needed) except *
    @cython.locals(count=long, v=long, w=long, entry=long)
    cdef void remove(self, long root, int[::1] edges, long needed) except *
    @cython.locals(done=long, count=long, v=long, w=long, entry=long)
    cdef long shortest_undirected(self, long root, long best) except? -1
    @cython.locals(done=long, count=long, v=long, w=long, entry=long)
    cdef long shortest_with_arc(self, long root, long best) except? -1
    @cython.locals(at=long)
    cdef void clear(self, long count) except *

cdef class _Eccentricities(Search):
    cdef int[::1] lower, upper

    @cython.locals(v=long)
    cdef void forget_bounds(self) except *
    @cython.locals(v=long, found=long)
    cdef long outermost(self) except? -2
    @cython.locals(v=long, found=long)
    cdef long innermost(self) except? -2
    @cython.locals(v=long, farthest=long, distance=long)
    cdef long eccentricity(self, long root) except? -1

cdef class Diameter(_Eccentricities):
    @cython.locals(best=long, searches=long, outer=long, v=long)
    cdef long long measure(self, long cap) except? -2

cdef class Radius(_Eccentricities):
    @cython.locals(best=long, searches=long, inner=long, root=long, v=long)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(v=long)
    cdef void rule_out_reached(self) except *
