cimport cython

@cython.locals(raw=object, values=object)  # Or a slice would take only its own type.
cpdef decode_page(data)
@cython.locals(row=dict, rows=list, columns=list, at=long)
cdef list _rows(names, list fields)
