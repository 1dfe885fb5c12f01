cimport cython

cdef long _BLOCK

@cython.final
@cython.no_gc
cdef class Bits:
    cdef readonly long start, width, count
    cdef object low, high

@cython.locals(bit=object)
cpdef Bits single(long number)
cpdef bint has(Bits numbers, long number) except? -1
@cython.locals(low=Bits, high=Bits)
cdef Bits _joined(Bits a, Bits b)
