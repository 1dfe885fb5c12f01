cimport cython

cdef object INVERSE
cdef long _LEAST_ROOM

cdef _edge_label(label)
@cython.locals(labels=list, number=long, ends=_Ends, is_directed=bint)
cpdef listing_of(edges, nodes, directed)

@cython.final
cdef class _Ends:
    cdef object numbers, column, known_column
    cdef long long[::1] cells
    cdef int[::1] known
    cdef Py_ssize_t count

    @cython.locals(small=Py_ssize_t, number=long)
    cdef add(self, key)
    cdef grow(self)
