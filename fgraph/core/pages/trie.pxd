cimport cython

cdef long BITS, SLOT_MASK

@cython.final
@cython.freelist(16)
cdef class Shelf:
    cdef object __weakref__
    cdef readonly list pages
    cdef object _hash

@cython.final
cdef class Trie:
    cdef readonly object root
    cdef readonly long height
    cdef dict found
    cdef bint _is_all_found
    cdef object _hash

    cpdef Shelf shelf(self, number)
    @cython.locals(trie=Trie)
    cpdef Trie update(self, dict shelves)
