cimport cython

cdef int _END, _LESS, _TIED, _GREATER

@cython.final
cdef class _Search:
    cdef int[::1] shapes, ends, turn, halves, tally, orbits, tried, order, best_order, entries
    cdef int[::1] code, best, seen, numbers, edge_marks, node_marks, colors
    cdef bint has_colors
    cdef long count, length, trial

    @cython.locals(half=long)
    cpdef bytes code_of(self, long first, long stop)
    @cython.locals(halves="int[::1]", seen="int[::1]", turn="int[::1]", done=long, count=long, other=long)
    cdef gather(self, long start)
    @cython.locals(tally="int[::1]", count=long, rarest=long, least=long, at=long)
    cdef long rarest_shape(self) except? -1
    @cython.locals(shape=long, verdict=int, is_first=bint, at=long, start=long)
    cdef bytes least_code(self)
    @cython.locals(
        ends="int[::1]", code="int[::1]", best="int[::1]", entries="int[::1]", trial=long,
        done=long, reached=long, edges=long, length=long, half=long, mark=long, listed=long,
    )
    cdef int number_from(self, long start, int verdict) except? -1
    @cython.locals(at=long, a=long, b=long)
    cdef note_symmetry(self)
    @cython.locals(orbits="int[::1]", parent=long)
    cdef long root(self, long half) except? -1
