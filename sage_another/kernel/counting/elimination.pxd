cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef extern from "layout.h" namespace "counting":
    cdef struct Entry:
        int row
        int sign

    cdef struct Term:
        size_t place
        int column
        int sign

    cdef struct Visit:
        size_t place
        int pivot

    cdef cppclass Layout:
        int order, slots
        bint dual
        vector[size_t] start, bounds
        vector[int] later, slot_of
        vector[vector[Visit]] visits
        vector[Entry] entries
        vector[Term] terms
        size_t place(int row, int column)


@cython.final
cdef class System:
    cdef tuple _arguments
    cdef Layout layout
    cdef vector[int] value_of
