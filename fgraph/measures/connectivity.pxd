cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits
from fgraph.measures.search cimport Search

cdef long NONE

cdef class _Cuts(Search):
    cdef bint is_strongly_connected(self) except -1
    @cython.locals(entry=long, other=long)
    cdef void reverse_arcs(self) except *

cdef class Connectivity(_Cuts):
    cdef int[::1] before, lows, next_entries, places, parents
    cdef unsigned long long[::1] joined
    cdef long count

    @cython.locals(
        unseen=uint64_t, above=uint64_t, inside=uint64_t, ahead=uint64_t, v=long, depth=long,
        has_cut=bint,
    )
    cdef long long measure_rows(self, long cap) except -2
    @cython.locals(sparsest=long, v=long, best=long, least=long, entry=long, other=long)
    cdef long long measure(self, long cap) except -2
    @cython.locals(depth=long, reached=long, v=long, w=long, entry=long)
    cdef bint has_cut_node(self) except -1
    cdef long paths_either_way(self, long v, long w, long most) except -1
    @cython.locals(entry=long, v=long, count=long, place=long, parent=long)
    cdef long paths(self, long source, long target, long most) except -1
    @cython.locals(place=long, done=long, v=long, entry=long)
    cdef bint find_path(self, long source, long target) except -1
    cdef void visit(self, long place, long parent) except *

cdef class EdgeConnectivity(_Cuts):
    cdef int[::1] spare, arrivals

    @cython.locals(best=long, v=long, leaving=long, entry=long)
    cdef long long measure(self, long cap) except -2
    @cython.locals(entry=long, count=long, v=long)
    cdef long paths(self, long source, long target, long most) except -1
    @cython.locals(v=long, w=long, done=long, count=long, entry=long)
    cdef bint find_path(self, long source, long target) except -1
