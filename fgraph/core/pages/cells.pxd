from cpython.array cimport array, copy

cdef inline int* of(array links) except? NULL:
    return links.data.as_ints

cdef inline array copied(array links):
    return copy(links)
