cimport cython

cdef object FrozenDict, Weighted, same

@cython.locals(found=list, at=Py_ssize_t)
cpdef list unequal(olds, news)
cdef bint _is_one(a, b) except? -1
cdef bint _is_one_row(a, b) except? -1
