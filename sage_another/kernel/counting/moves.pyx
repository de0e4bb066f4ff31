"""The moves in ``algorithms/matroids``, on the fields of a packed key."""

from libc.string cimport memcpy, memset

import sys

if sys.byteorder != "little":
    raise ImportError("a field is read both as bits of a word and as bytes")


cdef int read_move(field, move, Move* target) except -1:
    """The table of a move that is not native is left to the caller."""
    cdef int index
    target.word, target.shift = divmod(field.offset, 64)
    target.mask = ~<uint64_t>0 >> (64 - <int>min(field.bits, 64))
    if move.kind == "filter":  # adds nothing to a field of one bit, and checks its bounds
        memset(target, 0, sizeof(Move))
        target.word, target.shift = divmod(field.offset + move.bit, 64)
        target.kind, target.mask, target.least, target.most = ADD, 1, move.value, move.value
        return 0
    if not field.native:
        target.kind = LOOK_UP
        return 0
    if move.kind == "add":
        target.kind, target.amount, target.closes = ADD, move.amount, move.closes
        target.least, target.most, target.safe, target.merged = move.least, move.most, move.safe, move.merged
        return 0
    target.independent, target.spanning, target.dual = move.demand.independent, move.demand.spanning, move.demand.dual
    if move.kind == "link":
        target.kind, target.slots, target.closes = LINK, move.slots, move.closes
        target.ends[0], target.ends[1] = move.ends
        target.leavers = len(move.leaving)
        for index in range(target.leavers):
            target.leaving[index] = move.leaving[index]
        return 0
    target.kind, target.prime, target.closes = EXTEND, move.prime, move.drops
    target.width = len(move.coordinates)
    target.opened = -1 if move.opened is None else move.coordinates.index(move.opened)
    for index in range(target.width):
        target.vector[index] = move.vector.get(move.coordinates[index], 0)
    target.inverses[1] = 1
    for index in range(2, target.prime):
        target.inverses[index] = (target.prime - target.prime // index) * target.inverses[target.prime % index] % target.prime
    return 0


cdef bint link(const Move* move, uint8_t* marks, bint chosen) noexcept nogil:
    cdef int low, high, slot, successor, other, index, slots = move.slots
    if chosen != move.dual:
        low = marks[move.ends[0]] or move.ends[0] + 1
        high = marks[move.ends[1]] or move.ends[1] + 1
        if low > high:
            low, high = high, low
        if low != high:
            for other in range(high, slots):
                marks[other] = low if marks[other] == high else marks[other]
            marks[high - 1] = low
        elif move.independent:
            return False
    for index in range(move.leavers):
        slot, successor = move.leaving[index], 0
        if marks[slot]:
            marks[slot] = 0
            continue
        for other in range(slot + 1, slots):
            if marks[other] == slot + 1:
                marks[other] = successor
                successor = successor or other + 1
        if not successor and move.spanning and not (move.closes and index == move.leavers - 1):
            return False
    return True


cdef inline void subtract(const Move* move, uint8_t* row, const uint8_t* other, int pivot) noexcept nogil:
    """Clear ``row`` at the pivot of ``other``."""
    cdef unsigned int factor = move.prime - row[pivot], prime = move.prime
    cdef int column
    for column in range(pivot, move.width):
        if other[column]:
            row[column] = (row[column] + factor * other[column]) % prime


cdef bint extend(const Move* move, uint8_t* packed, bint chosen) noexcept nogil:
    """The field is an upper triangle. Each row is zero, or has its pivot on the diagonal."""
    cdef uint8_t rows[MOST_COORDINATES][MOST_COORDINATES]
    cdef uint8_t vector[MOST_COORDINATES]
    cdef int row, column, factor, pivot = -1, used = 0, width = move.width
    for row in range(width):
        for column in range(row, width):
            if row == move.opened or column == move.opened:
                rows[row][column] = 0
            else:
                rows[row][column] = packed[used]
                used += 1
    memset(packed, 0, used)
    if chosen != move.dual:
        memcpy(vector, move.vector, width)
        for row in range(width):
            if vector[row] and rows[row][row]:
                subtract(move, vector, rows[row], row)
            elif vector[row] and pivot < 0:
                pivot = row
        if pivot >= 0:
            factor = move.inverses[vector[pivot]]
            for column in range(pivot, width):
                rows[pivot][column] = vector[column] * factor % move.prime
            for row in range(pivot):
                if rows[row][pivot]:
                    subtract(move, rows[row], rows[pivot], pivot)
        elif move.independent:
            return False
    if move.closes and move.spanning and not rows[0][0]:
        return False
    for row in range(move.closes, width):
        memcpy(packed, &rows[row][row], width - row)
        packed += width - row
    return True
