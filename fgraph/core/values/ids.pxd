cimport cython

cdef class _Id:
    cdef readonly long long _index

@cython.final
cdef class Node(_Id):
    pass

@cython.final
cdef class Edge(_Id):
    pass

@cython.locals(node=Node)
cpdef Node node_id(long long index)
@cython.locals(edge=Edge)
cpdef Edge edge_id(long long index)
@cython.locals(known=_Id)
cpdef long long index_of(id, kind) except? -1
