cimport cython
from fgraph.core.pages.table cimport Table

cdef long NONE, _KEYS_PER_PAGE
cdef unsigned long long _MIX

@cython.locals(number=long)
cdef long _page_number(unsigned long long hashed, long pages, long span) except? -1
@cython.locals(span=long)
cdef long _span(long pages) except? -1

cdef class KeyIndex:
    cdef readonly Table _table
    cdef dict _only
    cdef long _pages, _span
    cdef readonly long count

    @cython.locals(page=dict)
    cpdef long find(self, key) except? -2
    @cython.locals(pages=long, span=long, count=long, page=dict)
    cpdef KeyIndex update(self, dict changes)
    cdef dict _writable(self, long number, dict copies)
