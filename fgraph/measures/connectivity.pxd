cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits
from fgraph.measures.search cimport Search

cdef long NONE

cdef class Cuts(Search):
    cdef int[::1] lows, next_entries, present

    @cython.locals(depth=long, reached=long, v=long, w=long, entry=long)
    cdef bint has_cut_node(self) except? -1
    cdef bint is_strongly_connected(self) except? -1
    @cython.locals(entry=long, other=long)
    cdef void reverse_arcs(self) except *

cdef class Connectivity(Cuts):
    cdef int[::1] before, rounds, places, parents
    cdef unsigned long long[::1] joined
    cdef long count, round

    @cython.locals(
        unseen=uint64_t, above=uint64_t, inside=uint64_t, ahead=uint64_t, v=long, depth=long,
        has_cut=bint,
    )
    cdef long long measure_rows(self, long cap) except? -2
    @cython.locals(v=long, w=long, best=long, least=long, _=long)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(entry=long, at=long, count=long, place=long, parent=long, is_found=bint)
    cdef long paths(self, long source, long target, long most) except? -1
    @cython.locals(place=long, done=long, v=long, w=long, entry=long, is_used=bint, is_free=bint)
    cdef long find_path(self, long source, long target) except? -2
    cdef void visit(self, long place, long parent) except *

cdef class EdgeConnectivity(Cuts):
    cdef int[::1] spare, arrivals

    @cython.locals(best=long, v=long, count=long, entry=long, _=long)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(v=long, w=long, done=long, count=long, end=long, entry=long, at=long)
    cdef bint add_path(self, long source) except? -1
