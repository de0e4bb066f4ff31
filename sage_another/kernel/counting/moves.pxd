from libc.stdint cimport int32_t, uint8_t, uint64_t


cdef enum Kind:
    ADD, LINK, EXTEND, LOOK_UP

cdef enum:
    MOST_COORDINATES = 32  # must equal _MOST_COORDINATES in algorithms/matroids/linear.py


cdef struct Move:
    Kind kind
    int word, shift  # where the field begins
    uint64_t mask
    bint closes, independent, spanning, dual
    # ADD
    uint64_t amount, least, most, safe, merged
    # LINK
    int slots, leavers
    int ends[2]
    int leaving[2]
    # EXTEND
    int prime, width, opened
    uint8_t vector[MOST_COORDINATES]
    uint8_t inverses[256]
    # LOOK_UP: the next index, or -1, at twice the index plus the choice
    const int32_t* table


cdef int read_move(field, move, Move* target) except -1
cdef bint link(const Move* move, uint8_t* marks, bint chosen) noexcept nogil
cdef bint extend(const Move* move, uint8_t* packed, bint chosen) noexcept nogil


cdef inline bint apply(const Move* move, uint64_t* key, bint chosen) noexcept nogil:
    """Change ``key`` in place. Return whether a solution may go on from there."""
    cdef uint64_t state
    cdef int32_t index
    key += move.word
    if move.kind == LINK:
        return link(move, field_bytes(move, key), chosen)
    if move.kind == EXTEND:
        return extend(move, field_bytes(move, key), chosen)
    state = key[0] >> move.shift & move.mask
    if move.kind == LOOK_UP:
        index = move.table[2 * state + chosen]
        if index < 0:
            return False
        state = index
    else:
        state += move.amount * chosen
        if state < move.least or state > move.most:
            return False
        if move.closes:
            state = 0
        elif move.safe <= state < move.merged:
            state = move.merged
    key[0] = key[0] & ~(move.mask << move.shift) | state << move.shift
    return True


cdef inline uint8_t* field_bytes(const Move* move, uint64_t* word) noexcept nogil:
    return <uint8_t*>word + move.shift // 8
