cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits

cdef long NONE, _STEPS_BETWEEN_INTERRUPTIONS

cdef class Search:
    cdef const Py_ssize_t[::1] node_bounds
    cdef const unsigned long long[::1] rows
    cdef const int[::1] all_starts, all_targets, all_leading, all_undirected
    cdef int[::1] starts, targets, leading, undirected, queue, distances, inverses
    cdef long most_nodes, most_entries, first, order, steps
    cdef bint has_rows, has_arcs

    @cython.locals(results="long long[::1]", graph=Py_ssize_t)
    cpdef of_each(self, long cap)
    cdef long long measure(self, long cap) except? -2
    cdef long long measure_rows(self, long cap) except? -2
    cdef uint64_t row(self, long v) except? 0xFFFFFFFFFFFFFFFF
    @cython.locals(entry=long, v=long, offset=long, row=uint64_t)
    cdef void load(self) except *
    cdef void spend(self, long steps) except *
    cdef long degree(self, long v) except? -1
    @cython.locals(low=long, high=long, middle=long)
    cdef long entry_of(self, long v, long w) except? -2
    @cython.locals(v=long, w=long, entry=long)
    cdef void find_inverses(self) except *
    @cython.locals(v=long)
    cdef void forget_distances(self) except *
    @cython.locals(done=long, count=long, v=long, w=long, entry=long)
    cdef long reach(self, long root, bint follows_arcs) except? -1
    @cython.locals(count=long, root=long)
    cdef long count_components(self) except? -1
    @cython.locals(v=long, entry=long)
    cdef bint is_bipartite(self) except? -1
