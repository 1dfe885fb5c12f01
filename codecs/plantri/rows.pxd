cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits

@cython.locals(
    data="const unsigned char[::1]", starts="const Py_ssize_t[::1]", orders="const Py_ssize_t[::1]",
    rows="unsigned long long[::1]", listers="unsigned long long[::1]", first=Py_ssize_t, at=Py_ssize_t,
    graph=Py_ssize_t, order=long, node=long, neighbor=long, row=uint64_t,
)
cpdef read_planar_code(records, all_starts)
