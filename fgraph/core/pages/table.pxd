cimport cython
from fgraph.core.pages.trie cimport Shelf, Trie

cdef long BITS, SLOT_MASK, _MOST_IN_FRONT, _OLDEST_FRONT
cdef Trie EMPTY_TRIE

@cython.freelist(16)
cdef class Table:
    cdef readonly Trie _trie
    cdef readonly dict front
    cdef long _age

    cpdef get(self, long number)
    @cython.locals(front=dict, number=long, at=long, last=long, shelf=Shelf, is_first=bint)
    cpdef Table update(self, dict pages, bint is_large=*)
    @cython.locals(shelf=Shelf)
    cpdef Shelf _shelf(self, long at)
