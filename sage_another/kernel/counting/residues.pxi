# Arithmetic modulo a prime below 2^52.

from libc.stdint cimport int64_t, uint64_t

from sage_another.kernel.counting.wide cimport uint128


cdef inline uint64_t times(uint64_t a, uint64_t b, uint64_t prime) noexcept nogil:
    """The quotient in doubles is off by a few at most, since the prime has 52 bits."""
    cdef int64_t quotient = <int64_t>(<double><int64_t>a * <double><int64_t>b / <double><int64_t>prime)
    cdef int64_t rest = <int64_t>(a * b - <uint64_t>quotient * prime)
    while rest < 0:
        rest += prime
    while rest >= <int64_t>prime:
        rest -= prime
    return rest


cdef inline uint64_t signed_sum(uint64_t total, uint64_t term, int sign, uint64_t prime) noexcept nogil:
    total += term if sign > 0 else prime - term
    return total - prime if total >= prime else total


cdef inline uint64_t shoup_quotient(uint64_t factor, uint64_t prime) noexcept nogil:
    """Prepare ``plus_product`` for many products with one factor."""
    return <uint64_t>((<uint128>factor << 64) // prime)


cdef inline uint64_t plus_product(uint64_t total, uint64_t factor, uint64_t quotient, uint64_t other, uint64_t prime) noexcept nogil:
    """Return ``total + factor * other``. Shoup's product is below twice the prime."""
    total += factor * other - <uint64_t>(<uint128>quotient * other >> 64) * prime
    total = min(total, total - 2 * prime)
    return min(total, total - prime)


cdef inline uint64_t inverse_of(int64_t value, int64_t prime) noexcept nogil:
    cdef int64_t other = prime, factor = 1, other_factor = 0, quotient
    while other:
        quotient = value // other
        value, other = other, value - quotient * other
        factor, other_factor = other_factor, factor - quotient * other_factor
    return factor + prime if factor < 0 else factor
