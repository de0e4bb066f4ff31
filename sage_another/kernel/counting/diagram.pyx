"""The layers of a decision diagram, as in ``algorithms/counting/merging/diagram.py``."""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from sage_another.kernel.counting.layer cimport BETWEEN_SIGNALS, Layer, add_to, bytes_for, enter, home_slot, integer, mixed, number, record
from sage_another.kernel.counting.moves cimport LOOK_UP, Move, apply, read_move

cdef extern from *:
    void prefetch "__builtin_prefetch" (const void*) nogil

cdef enum:
    BATCH = 16  # states whose slots are fetched from memory together
    MOST_STATES = 1 << 29  # the slots of a layer, four for each state before it, have 32-bit numbers


@cython.final
cdef class Diagram:
    cdef Layer _layer, _spare
    cdef int _words
    cdef dict _states  # for each field that is not native, the state of each index

    def __init__(self, fields):
        self._words = max([(field.offset + field.bits + 63) // 64 for field in fields], default=1)
        self._states, self._layer, self._spare = {}, Layer(), Layer()
        self._layer.reset(1, self._words, 1)
        self._layer.size = 1
        memset(self._layer.records, 0, 8 * self._words)
        number(self._layer, 0)[0] = 1

    def __len__(self):
        return self._layer.size

    def paths(self):
        cdef vector[uint64_t] total = vector[uint64_t](self._layer.limbs + 1)
        cdef size_t index
        for index in range(self._layer.size):
            add_to(total.data(), total.size(), number(self._layer, index), self._layer.limbs)
        return integer(total.data(), total.size())

    def some_keys(self, size_t count):
        cdef size_t index, size = self._layer.size
        count = min(count, size)
        return [integer(record(self._layer, index * size // count), self._words) for index in range(count)]

    def numbers(self):
        """Return the number of paths to each state."""
        cdef Layer layer = self._layer, numbers = Layer()
        cdef size_t index
        numbers.reset(layer.size, 0, layer.limbs)
        numbers.size = layer.size
        for index in range(layer.size):
            memcpy(number(numbers, index), number(layer, index), 8 * layer.limbs)
        return numbers

    cdef object _needed(self, size_t room, int limbs):
        if room >= MOST_STATES:
            return float("inf")
        return self._layer.record_bytes + self._layer.table_bytes + bytes_for(room, self._words + limbs) * 5 // 4

    def needed(self):
        return self._needed(2 * self._layer.size, self._layer.limbs + 1)

    def states(self, field):
        cdef list states = self._states.get(field.offset, [0])
        cdef vector[char] occurs = vector[char](len(states))
        cdef size_t index, word = field.offset // 64, shift = field.offset % 64
        for index in range(self._layer.size):
            occurs[record(self._layer, index)[word] >> shift & 0xFFFFFFFFULL] = True
        return [states[index] for index in range(occurs.size()) if occurs[index]]

    def advance(self, step, dict outcomes, bint with_arcs):
        cdef Layer old = self._layer, new = self._spare
        cdef vector[Move] moves = vector[Move](len(step))
        cdef vector[vector[int32_t]] tables = vector[vector[int32_t]](len(step))
        cdef vector[uint64_t] keys = vector[uint64_t](2 * BATCH * self._words)
        cdef size_t index, start = 0, stop
        arcs = PyByteArray_FromStringAndSize(NULL, 8 * old.size * with_arcs)
        cdef int32_t* children = <int32_t*>PyByteArray_AS_STRING(arcs) if with_arcs else NULL
        for index, (field, move) in enumerate(step):
            read_move(field, move, &moves[index])
            if moves[index].kind == LOOK_UP:
                self._tabulate(field.offset, outcomes[index], tables[index])
                moves[index].table = tables[index].data()
        new.reset(2 * old.size, self._words, old.limbs_for_sums())
        while start < old.size:
            PyErr_CheckSignals()
            stop = min(old.size, start + BETWEEN_SIGNALS)
            with nogil:
                _expand(old, new, start, stop, moves, keys.data(), children)
            start = stop
        self._layer, self._spare = new, old
        return arcs

    cdef int _tabulate(self, offset, dict outcomes, vector[int32_t]& table) except -1:
        """Give the states that follow new indices, and write the outcomes in terms of those."""
        cdef list states = self._states.get(offset, [0])
        cdef dict index_of = {0: 0}
        for state in states:
            for following in outcomes.get(state, (None, None)):
                table.push_back(-1 if following is None else index_of.setdefault(following, len(index_of)))
        self._states[offset] = list(index_of)
        return 0

    def totals(self, field):
        cdef int word = field.offset // 64
        cdef size_t index
        cdef list totals = []
        for index in range(self._layer.size):
            PyErr_CheckSignals()
            total = <object>record(self._layer, index)[word] >> field.offset % 64 & 2**field.bits - 1
            paths = integer(number(self._layer, index), self._layer.limbs)
            totals.append((total if field.native else self._states[field.offset][total], paths))
        return totals

    def scatter(self, size_t count, ignored):
        cdef Layer layer = self._layer
        cdef vector[uint64_t] masks = [~ignored >> 64 * place & 2**64 - 1 for place in range(<object>self._words)]
        cdef vector[vector[uint64_t]] batches = vector[vector[uint64_t]](count)
        cdef uint64_t digest
        cdef uint64_t* key
        cdef size_t index, batch
        cdef int word
        cdef list packed = []
        self._spare.release()
        for index in range(layer.size):
            key, digest = record(layer, index), 1
            for word in range(self._words):
                digest = mixed(digest, key[word] & masks[word])
            batch = (digest >> 32) * count >> 32
            batches[batch].insert(batches[batch].end(), key, key + self._words + layer.limbs)
        layer.release()
        for batch in range(count):
            packed.append((layer.limbs, (<const char*>batches[batch].data())[: 8 * batches[batch].size()] if batches[batch].size() else b""))
            vector[uint64_t]().swap(batches[batch])
        return packed

    def gather(self, batch, limit):
        cdef bytes data = batch[1]
        cdef Layer arriving = Layer(), larger
        arriving.reset(len(data) // 8 // (self._words + batch[0]), self._words, batch[0])
        arriving.size = arriving.room
        memcpy(arriving.records, <const char*>data, len(data))
        cdef size_t room = self._layer.size + arriving.size
        cdef int limbs = max(self._layer.limbs_for_sums(), arriving.limbs_for_sums())
        if room > self._layer.room or limbs > self._layer.limbs:
            room += self._layer.size
            if self._needed(room, limbs) > limit:
                return False
            larger = Layer()
            larger.reset(room, self._words, limbs)
            _merge(self._layer, larger)
            self._layer = larger
        _merge(arriving, self._layer)
        return True


cdef void _expand(Layer old, Layer new, size_t start, size_t stop, vector[Move]& moves, uint64_t* keys, int32_t* children) noexcept nogil:
    cdef size_t slots[2 * BATCH]
    cdef size_t arcs[2 * BATCH]  # twice the old state, plus the choice
    cdef size_t arc, move, index, found
    cdef int word, words = old.words
    cdef int32_t child
    cdef uint64_t* key
    while start < stop:
        found = 0
        for arc in range(2 * start, 2 * min(stop, start + BATCH)):
            key = keys + found * words
            for word in range(words):
                key[word] = record(old, arc >> 1)[word]
            for move in range(moves.size()):
                if not apply(&moves[move], key, arc & 1):
                    if children:
                        children[arc] = -1
                    break
            else:
                arcs[found], slots[found] = arc, home_slot(new, key)
                prefetch(new.table + slots[found])
                found += 1
        for index in range(found):
            child = enter(new, keys + index * words, slots[index], number(old, arcs[index] >> 1), old.limbs)
            if children:
                children[arcs[index]] = child
        start += BATCH


cdef int _merge(Layer source, Layer target) except -1:
    cdef size_t index
    for index in range(source.size):
        if index % BETWEEN_SIGNALS == 0:
            PyErr_CheckSignals()
        enter(target, record(source, index), home_slot(target, record(source, index)), number(source, index), source.limbs)
    return 0
