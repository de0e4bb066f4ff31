"""
One side for each kind of represented matroid.

They are compiled as one module, since every module adds a second to the build.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE, Graph, Link
from sage_another.kernel.model.side cimport Side, read_ints
from sage_another.kernel.model.words cimport bit, bit_count, lowest_bit

from math import gcd, lcm

cdef enum:
    FREE = -2  # in place of a node

include "partition.pxi"
include "graphic.pxi"
include "linear.pxi"
include "fields.pxi"
include "bounded.pxi"
include "bases.pxi"
include "union.pxi"
include "derived.pxi"
