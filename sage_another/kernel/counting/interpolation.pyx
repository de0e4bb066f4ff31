"""The inner loop of ``algorithms/counting/interpolation.py``, which explains it."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

include "residues.pxi"


def solve_vandermonde(vector[uint64_t] nodes, vector[uint64_t] values, uint64_t prime):
    cdef size_t count = nodes.size(), i, j
    cdef vector[uint64_t] product = vector[uint64_t](count + 1), quotients
    cdef vector[uint64_t] above = vector[uint64_t](count), below = vector[uint64_t](count)
    cdef uint64_t factor, quotient, numerator, derivative
    cdef uint128 total
    product[0] = 1
    for i in range(count):
        PyErr_CheckSignals()
        factor = prime - nodes[i]
        quotient = shoup_quotient(factor, prime)
        for j in range(i + 1, 0, -1):
            product[j] = plus_product(product[j], factor, quotient, product[j - 1], prime)
        quotients.push_back(shoup_quotient(nodes[i], prime))
    for i in range(count):  # Horner's rule at all nodes at once, so that no product waits for another
        PyErr_CheckSignals()
        total = 0
        for j in range(i + 1):
            total += <uint128>product[j] * values[i - j]
        numerator, derivative = <uint64_t>(total % prime), times(product[i], (count - i) % prime, prime)
        for j in range(count):
            above[j] = plus_product(numerator, nodes[j], quotients[j], above[j], prime)
            below[j] = plus_product(derivative, nodes[j], quotients[j], below[j], prime)
    return [times(above[j], inverse_of(times(below[j], nodes[j], prime), prime), prime) for j in range(count)]
