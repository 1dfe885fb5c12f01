cimport cython
from fgraph.measures.cliques cimport CliqueNumber

cdef long NONE

cdef class ChromaticNumber(CliqueNumber):
    cdef int[::1] colors, saturation, degrees, colors_used, neighbors_with
    cdef long palette, count

    cdef long long measure(self, long cap) except? -2
    @cython.locals(easy=long, v=long, w=long, entry=long)
    cdef void set_aside_easy_nodes(self) except *
    @cython.locals(at=long, depth=long, floor=long, v=long)
    cdef bint is_colorable(self) except? -1
    @cython.locals(best=long, at=long, v=long, lead=long)
    cdef long choose(self, long depth) except? -1
    @cython.locals(color=long)
    cdef bint recolor(self, long v, long stop) except? -1
    @cython.locals(entry=long, w=long, before=long)
    cdef void tell_neighbors(self, long v, long color, long change) except *
