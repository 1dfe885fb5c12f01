cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits

@cython.locals(
    rows="const unsigned long long[::1]", orders="const Py_ssize_t[::1]", ends="Py_ssize_t[::1]",
    first=Py_ssize_t, half=Py_ssize_t, graph=Py_ssize_t, high=long, lows=uint64_t,
)
cpdef skeleton_of_rows(all_rows, all_orders, size)
