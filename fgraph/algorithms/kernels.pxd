cimport cython
from fgraph.core.pages.rows cimport Page
from fgraph.core.pages.state cimport State

cdef long HALF_BITS, LINKS, NONE, SOURCE
cdef int _DONE
cdef double _MOST_PATHS

@cython.locals(queue="int[::1]", seen="int[::1]", done=long, reached=long, at=long)
cpdef level_order(int[::1] starts, int[::1] targets, int source)

@cython.locals(
    stack="int[::1]", low="int[::1]", path="int[::1]", following="int[::1]", top=int, depth=int,
    v=int, w=int,
)
cpdef list strong_groups(int[::1] starts, int[::1] targets, list roots)

@cython.locals(parents="int[::1]", page=Page, edge=long, a=int, b=int, above=int, groups=dict)
cpdef list connected_groups(State state)

@cython.locals(
    settled="int[::1]", parents="int[::1]", found="double[::1]", best="double[::1]", heap=_Heap,
    count=long, distance=double, v=int, w=int, at=long,
)
cpdef tuple least_weights(int[::1] starts, int[::1] targets, double[::1] weights, int source, int stop)

@cython.locals(
    settled="int[::1]", turns="int[::1]", found="double[::1]", paths="double[::1]",
    shares="double[::1]", turn=long, later=long, at=long, dependency=double,
)
cpdef bint add_dependencies(
    int[::1] starts, int[::1] targets, double[::1] weights, int source, double[::1] scores
) except? -1

@cython.final
cdef class _Heap:
    cdef double[::1] ranks
    cdef int[::1] turns, nodes
    cdef int size, pushed

    @cython.locals(at=long)
    cdef push(self, double rank, int node)
    @cython.locals(at=long, child=long)
    cdef int pop(self) except? -1
    cdef bint precedes(self, long a, long b) except? -1
