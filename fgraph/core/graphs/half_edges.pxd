from fgraph.core cimport slots

cpdef half_edge(edge, target, label, inverse_label, place)
