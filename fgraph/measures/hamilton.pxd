cimport cython
from fgraph.measures.connectivity cimport Cuts

cdef long NONE, _OPEN, _TAKEN, _DROPPED

cdef class Hamiltonian(Cuts):
    cdef int[::1] states, trail, trail_ends, guesses, taken, possible, far_ends, is_pending
    cdef long settled, length, pending
    cdef bint is_hard

    @cython.locals(found=long, start=long, patience=cython.longlong)
    cdef long long measure(self, long cap) except? -2
    @cython.locals(odd=long, v=long)
    cdef bint has_unequal_sides(self) except? -1
    @cython.locals(entry=long, v=long, depth=long, is_sound=bint)
    cdef long search(self, long start, long long patience) except? -2
    @cython.locals(best=long, least=long, step=long, v=long, choices=long, chosen=long, entry=long)
    cdef long best_guess(self, long start) except? -2
    @cython.locals(v=long, entry=long)
    cdef bint deduce(self) except? -1
    @cython.locals(v=long, w=long, a=long, b=long, closing=long)
    cdef bint take(self, long entry) except? -1
    cdef void drop(self, long entry) except *
    cdef void settle(self, long entry, long state) except *
    cdef void note(self, long v) except *
    @cython.locals(entry=long, v=long, w=long)
    cdef void undo(self, long settled) except *
