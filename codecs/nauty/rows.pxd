cimport cython
from libc.stdint cimport uint64_t
from fgraph.core cimport bits

cdef long _BIAS, _COLON, _LINE_END

@cython.locals(
    data="const unsigned char[::1]", reversed_six="const unsigned char[::1]",
    starts="const Py_ssize_t[::1]", stops="const Py_ssize_t[::1]", orders="const Py_ssize_t[::1]",
    rows="unsigned long long[::1]", first=Py_ssize_t, at=Py_ssize_t, graph=Py_ssize_t,
    order=long, high=long, low=long, unused=long, six=uint64_t, lows=uint64_t,
)
cpdef read_graph6(text, all_starts, all_stops)

@cython.locals(
    data="unsigned char[::1]", reversed_six="const unsigned char[::1]",
    rows="const unsigned long long[::1]", orders="const Py_ssize_t[::1]",
    first=Py_ssize_t, at=Py_ssize_t, graph=Py_ssize_t,
    high=long, left=long, filled=long, six=uint64_t, lows=uint64_t,
)
cpdef write_graph6(all_rows, all_orders)

@cython.locals(
    data="unsigned char[::1]", rows="const unsigned long long[::1]", orders="const Py_ssize_t[::1]",
    first=Py_ssize_t, at=Py_ssize_t, graph=Py_ssize_t,
    order=long, width=long, count=long, current=long, high=long, ones=long,
    waiting=uint64_t, lows=uint64_t, step=uint64_t,
)
cpdef write_sparse6(all_rows, all_orders, size)
