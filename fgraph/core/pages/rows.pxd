cimport cython
from fgraph.core.pages cimport cells
from fgraph.core.pages.table cimport Table

cdef long HALF_BITS, LARGE_EDIT, LINKS, NODE_BITS, NONE, VALUE_BITS, VALUES
cdef int _NO_PAGE, _OWN_LINKS, _OWN_VALUES
cdef list _NOT_REWIRED
cdef object INVERSE

@cython.final
@cython.freelist(16)
cdef class Page:
    cdef object __weakref__
    cdef readonly object links
    cdef int* cells
    cdef int length, own
    cdef public object values, digest, as_stored
    cdef object _hash

    cdef fill(self, links, values, int own)

cdef Page _BLANK_NODES, _BLANK_HALVES

@cython.freelist(16)
cdef class Rows:
    cdef readonly long bits, mask
    cdef readonly Page blank
    cdef readonly Table table
    cdef public long long count, issued

    @cython.locals(page=Page)
    cpdef Page page(self, long number)
    cpdef long link(self, long row, int field) except? -2
    cpdef value(self, long long position)
    @cython.locals(page=Page, rows=list, first=cython.longlong, row=long)
    cpdef list _present(self, numbered)

cdef class DraftRows(Rows):
    cdef dict _changed
    cdef Page _last
    cdef long _last_number, _writes, more_arcs
    cdef list rewired
    cdef bint is_torn

    cdef start_from(self, Rows rows)
    @cython.locals(page=Page)
    cpdef Page page(self, long number)
    @cython.locals(page=Page, was_torn=bint)
    cdef Page _shared(self, long number)
    @cython.locals(page=Page, shared=Page, number=long, own=int)
    cpdef Page writable(self, long row)
    cpdef set_link(self, long row, int field, int link)
    @cython.locals(number=long, at=long, own=Page, page=Page)
    cpdef set_value(self, long long position, value)
    cpdef note_rewired(self, long half)
    @cython.locals(page=Page)
    cpdef Rows freeze(self)

cdef Page _checked(Page page, long number, Page blank)
@cython.locals(own=tuple, at=long)
cdef tuple _values_of_page(values, Py_ssize_t start, tuple before)
@cython.locals(page=Page)
cdef Page _page_of(links, values, int own)
@cython.locals(at=long)
cdef bint _is_blank(Page page) except? -1
