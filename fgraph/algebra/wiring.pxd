cimport cython

@cython.locals(rows=_Rows, positions=dict, stack=list, done=list, kind=object)
cdef tuple _flattened(root, dict numbers)

@cython.final
cdef class _Rows:
    cdef int[::1] cells
    cdef object whole
    cdef long count

    @cython.locals(at=long)
    cdef long add(self, int kind, int left, int right) except? -1

@cython.locals(uses="int[::1]", seen="int[::1]", repeats="int[::1]", at=long, a=int, b=int)
cdef _repeats(int[::1] kinds, int[::1] lefts, int[::1] rights, long order)

@cython.locals(singles="int[::1]", size=cython.longlong, a=cython.longlong, b=int, at=long)
cdef _edges_between_singles(int[::1] kinds, int[::1] lefts, int[::1] rights, int[::1] repeats)
