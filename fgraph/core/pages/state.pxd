cimport cython
from fgraph.core.pages.keyindex cimport KeyIndex
from fgraph.core.pages.rows cimport Page, Rows
from fgraph.core.values.ids cimport edge_id, index_of, node_id

cdef int DEGREE, FIRST, LAST, SOURCE, NEXT, PREVIOUS
cdef long HALF_BITS, HALF_MASK, LINKS, NODE_BITS, NONE, _HUB_DEGREE
cdef object INVERSE

cdef class State:
    cdef object __weakref__
    cdef readonly Rows nodes, halves
    cdef public KeyIndex keys
    cdef public object meta, hubs, census
    cdef public bint was_directed

    @cython.locals(index=long)
    cpdef long node_index(self, node) except? -1
    @cython.locals(index=long)
    cpdef long half_index(self, edge) except? -1
    @cython.locals(node=long)
    cpdef long find(self, key) except? -2
    cpdef long keyed_node(self, key) except? -1

    cpdef node_label(self, long long node)
    cpdef key(self, long long node)
    cpdef long degree(self, long node) except? -2
    cpdef long first(self, long node) except? -2
    cpdef long last(self, long node) except? -2
    cpdef label(self, long half)
    cpdef long source(self, long half) except? -2
    cpdef long target(self, long half) except? -2
    cpdef long previous(self, long half) except? -2
    cpdef long clockwise(self, long half) except? -2
    cpdef long anticlockwise(self, long half) except? -2
    cpdef long forward(self, long half) except? -2
    cpdef bint is_arc(self, long half) except? -1

    @cython.locals(found=list, number=long, half=long, row=long, _=long)
    cpdef list around(self, long node)
    @cython.locals(found=list, number=long, half=long, row=long, at=long, _=long)
    cpdef list adjacent(self, long node, long side)
    @cython.locals(
        number=long, half=long, row=long, at=long, far_at=long, goal=long, side=long, degree=long,
        found=long, _=long,
    )
    cpdef long newest(self, long source, long target, bint any_one=*) except? -2
    cpdef list between(self, long source, long target)
    cpdef list outgoing(self, long node)
    cpdef list rotation(self, long node)
    @cython.locals(halves=list, half=long)
    cpdef list boundary(self, long start)
    @cython.locals(page=Page, row=long, source=long, target=long)
    cpdef edge_record(self, long half)
