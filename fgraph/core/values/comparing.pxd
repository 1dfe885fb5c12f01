cdef object FrozenDict, Weighted, same

cdef bint _is_one(a, b) except? -1
cdef bint _is_one_row(a, b) except? -1
