cdef frozenset FROZEN
cdef object INVERSE, UNSET, FrozenDict

cpdef freeze(label)
cpdef tuple edge_labels(label, inverse_label=*)
cdef bint _is_flat(dict fields) except? -1
