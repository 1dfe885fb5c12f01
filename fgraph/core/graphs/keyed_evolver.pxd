from fgraph.core.pages.draft cimport Draft

cdef long NONE

cpdef connect(Draft draft, source, target, label, back)
cdef long _added(Draft draft, key) except? -1
cdef _new_key(key)
