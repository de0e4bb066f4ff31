from libc.stdint cimport uint64_t

cdef extern from *:
    int lowest_bit "__builtin_ctzll" (uint64_t) nogil
    int bit_count "__builtin_popcountll" (uint64_t) nogil


cdef inline uint64_t bit(size_t place) noexcept:
    return <uint64_t>1 << (place % 64)
