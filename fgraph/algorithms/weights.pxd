cimport cython

cdef bint _is_mapping(label) except? -1
@cython.locals(column="double[::1]", wholes=long, total=double, at=long)
cpdef plain_weights(list labels, field)
