cimport cython
from fgraph.core.pages.state cimport State

cdef int NEXT, SOURCE
cdef long HALF_BITS, HALF_MASK, LINKS, NONE, _LONGEST_WALK, _MOST_SUSPECTS, _SMALL
cdef object INVERSE

cpdef take_if_large(State state)
@cython.locals(half=long, source=long, target=long, arcs=long, is_complete=bint)
cpdef carry(State old, State state, long more_arcs, list rewired)
@cython.locals(half=long, row=long, joining=long, _=long)
cdef bint _may_be_parallel(State state, long near, long far) except? -1
@cython.locals(
    codes="long long[::1]", size=long, arcs=long, plain=long, row=long,
    a=cython.longlong, b=cython.longlong,
)
cdef _taken(State state)
