"""Integers of 128 bits, which GCC and Clang have on 64-bit machines."""

cdef extern from *:
    ctypedef unsigned long long uint128 "unsigned __int128"
    ctypedef long long int128 "__int128"
