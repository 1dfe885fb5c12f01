cimport cython
from fgraph.core.pages.draft cimport Draft

@cython.locals(left=long, right=long)
cdef bint _turn(Draft draft, long half) except? -1
