cimport cython
from fgraph.measures.search cimport Search

cdef long NONE

cdef class _ByDegree(Search):
    cdef int[::1] later_starts, later, positions

    @cython.locals(count=long, v=long, w=long, entry=long, lead=long)
    cdef void list_later_neighbors(self) except *
    @cython.locals(at=long)
    cdef void mark_later_neighbors(self, long v, bint is_marked) except *

cdef class Triangles(_ByDegree):
    @cython.locals(count=cython.longlong, v=long, w=long, at=long, other=long)
    cdef long long measure(self, long cap) except? -2

cdef class CliqueNumber(_ByDegree):
    cdef unsigned char[::1] joined
    cdef int[::1] candidates, classes, bounds
    cdef long width

    @cython.locals(best=long, v=long, count=long)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(a=long, b=long, w=long, at=long)
    cdef void tabulate(self, long v, long count) except *
    @cython.locals(a=long, depth=long, last=long, at=long)
    cdef long largest_among(self, long count, long best, long cap) except? -1
    @cython.locals(stop=long, number=long, start=long, left=long, at=long, a=long, member=long)
    cdef void sort_into_classes(self, long depth, long count) except *
