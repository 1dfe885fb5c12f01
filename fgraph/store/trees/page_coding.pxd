cimport cython

# Typed as what they are, these two would take only their own type in a slice.
@cython.locals(values=object)
cpdef decode_page(data)
@cython.locals(raw=object)
cdef _integers(fields, count)
@cython.locals(row=dict, rows=list, columns=list, at=long)
cdef list _rows(names, list fields)
