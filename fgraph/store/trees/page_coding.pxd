cimport cython

cdef object INVERSE
cdef long _ROWS

# Typed as what they are, these two would take only their own type in a slice.
@cython.locals(values=object)
cdef _page(links, evens, second, bint is_blank)
@cython.locals(raw=object)
cdef _integers(fields, count)
@cython.locals(scale=long, cells=list, cell=long, x=long)
cdef list _unscaled(column, count)
@cython.locals(row=dict, rows=list, columns=list, at=long)
cdef list _rows(names, list fields)
@cython.locals(labels=list, is_inverse=bint)
cdef list _of_arcs(column)
@cython.locals(labels=list, places=list, place=long)
cdef list _revised(column, old, old_labels)
