cimport cython

cdef object FrozenDict, attributes_of

@cython.locals(columns=dict, at=Py_ssize_t)
cpdef dict by_field(list labels, bint on_edge)
@cython.locals(column=list)
cdef list _column(dict columns, name, Py_ssize_t length)
