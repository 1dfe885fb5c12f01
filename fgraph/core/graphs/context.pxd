from fgraph.core cimport slots
from fgraph.core.graphs.half_edges cimport half_edge

cdef object INVERSE

cpdef context_of(node, label, key, tuple half_edges)
cdef _fill(context, node, label, key, tuple halves)
cdef _pair(context, label, node)
