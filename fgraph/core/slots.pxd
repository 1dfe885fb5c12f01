from cpython.object cimport PyObject_GenericSetAttr

cdef inline int assign(instance, name, value) except? -1:
    return PyObject_GenericSetAttr(instance, name, value)
