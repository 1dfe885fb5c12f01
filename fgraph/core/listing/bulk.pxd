cimport cython
from fgraph.core.pages.draft cimport Draft

cdef Py_ssize_t DEGREE, FIRST, LAST, LINKS, NEXT, NONE, PREVIOUS, SOURCE

@cython.locals(draft=Draft, ends=list, node=long, half=long)
cdef _drafted(skeleton, content)
@cython.locals(turn=Py_ssize_t, half=Py_ssize_t, own=Py_ssize_t, last=Py_ssize_t, node=Py_ssize_t)
cdef _link_rotations(
    const int[::1] ends, const int[::1] turns, const int[::1] nodes, const int[::1] halves,
    int[::1] node_links, int[::1] half_links,
)
