cimport cython
from fgraph.core.pages cimport census
from fgraph.core.pages.rows cimport DraftRows, Page, Rows
from fgraph.core.pages.state cimport State

cdef int DEGREE, FIRST, LAST, SOURCE, NEXT, PREVIOUS
cdef long HALF_MASK, LINKS, NONE, MAX_ROWS

cdef class Draft(State):
    cdef readonly DraftRows own_nodes, own_halves
    cdef dict _new_keys
    cdef State _base

    cdef start_from(self, State state)
    cpdef State freeze(self)
    cpdef long find(self, key) except? -2
    cpdef reserve(self, long long nodes, long long halves)
    cpdef put_node(self, long long node, label, key)
    cpdef drop_node(self, long node)
    cpdef set_node_label(self, long long node, label)
    cpdef set_key(self, long long node, key)
    cpdef label_edge(self, long long half, label, inverse_label)
    cpdef long put_edge(self, long source, long target, label, inverse_label) except? -1
    cpdef drop_edge(self, long half)
    cpdef isolate(self, long node)
    @cython.locals(at=long, row=long, previous=long, following=long)
    cpdef attach(self, long half, long node, after=*)
    @cython.locals(at=long, row=long, node=long, previous=long, following=long)
    cpdef long detach(self, long half) except? -2
    cdef _point(self, Page own, long at, long left, long onward, long right, long back)

@cython.locals(draft=DraftRows)
cdef DraftRows _draft_of(Rows rows)
