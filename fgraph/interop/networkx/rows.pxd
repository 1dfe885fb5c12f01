cimport cython
from fgraph.core.pages.state cimport State

cdef int SOURCE
cdef long HALF_BITS, LINKS, NONE
cdef long long _LATER
cdef object INVERSE, NO_META, FrozenDict, Weighted, _set

cpdef name_of(State state, long node)
@cython.locals(node=long)
cpdef long node_named(State state, name) except? -2
@cython.locals(edges=list, half=long, target=long, is_second=bint)
cpdef row(State state, long node, side, bint is_multi)
@cython.locals(names=list, rows=list, whole=dict, later=list, node=long, number=long, at=long, a=long, b=long)
cpdef dict all_rows(State state, side, bint is_multi)
cdef _check_labels(State state, long half, label, back)
cdef _put(found, name, attributes, bint is_multi)
cdef _edge_attributes(label)
