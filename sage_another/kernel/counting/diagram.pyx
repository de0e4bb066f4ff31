"""The layers of a decision diagram, as in ``algorithms/counting/merging/diagram.py``."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from sage_another.kernel.counting.layer cimport Layer, add_to, bytes_for, enter, home_slot, integer, mixed, number, record
from sage_another.kernel.counting.moves cimport LOOK_UP, Move, apply, read_move
from sage_another.kernel.counting.wide cimport uint128

cdef extern from *:
    void prefetch "__builtin_prefetch" (const void*) nogil

cdef enum:
    BATCH = 16  # states whose slots are fetched from memory together
    BETWEEN_SIGNALS = 1 << 15
    MOST_STATES = 1 << 29
    PYTHON_STATE_BYTES = 1500


@cython.final
cdef class Diagram:
    cdef Layer _layer, _spare, _ahead
    cdef int _words
    cdef size_t _limit
    cdef bint _keep
    cdef vector[vector[int32_t]] _children
    cdef list _paths
    cdef dict _states  # for each field that is not native, the state of each index
    cdef readonly size_t kept, calls, taken, oldest

    def __init__(self, fields, memory, keep):
        self._words = max([(field.offset + field.bits + 63) // 64 for field in fields], default=1)
        self._limit, self._keep = min(memory, 2**62), keep
        self.restart()

    def restart(self):
        self._paths, self._states, self._layer, self._spare = [], {}, Layer(), Layer()
        self._children.clear()
        self.kept = self.taken = self.oldest = 0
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

    def sample(self, size_t count):
        cdef size_t index, size = self._layer.size
        count = min(count, size)
        return [integer(record(self._layer, index * size // count), self._words) for index in range(count)]

    cdef size_t _needed(self, size_t room, int limbs) noexcept:
        return self._layer.record_bytes + self._layer.table_bytes + bytes_for(room, self._words + limbs) * 5 // 4

    cdef int _keep_layer(self, size_t needed) except -1:
        """Forget the oldest layers to make room for this one."""
        cdef Layer numbers = _numbers(self._layer)
        self.kept += _history_bytes(numbers)
        needed += 0 if self._ahead is None else self._ahead.record_bytes
        while self.kept + needed > self._limit and self.oldest < self.taken:
            self._forget(self.oldest)
            self.oldest += 1
        self._paths.append(numbers)
        self._children.resize(self.taken + 1)
        self._children.back().resize(2 * numbers.size)
        return 0

    cdef int _forget(self, size_t step) except -1:
        self.kept -= _history_bytes(self._paths[step])
        self._paths[step] = None
        vector[int32_t]().swap(self._children[step])
        return 0

    def advance(self, step):
        cdef Layer old = self._layer, new = self._spare
        cdef vector[Move] moves = vector[Move](len(step))
        cdef vector[vector[int32_t]] tables = vector[vector[int32_t]](len(step))
        cdef vector[uint64_t] keys = vector[uint64_t](2 * BATCH * self._words)
        cdef int32_t* children = NULL
        cdef int limbs = old.limbs_for_sums()
        cdef size_t index, start = 0, stop
        cdef size_t needed = self._needed(2 * old.size, limbs) + PYTHON_STATE_BYTES * sum(map(len, self._states.values()))
        if 2 * old.size >= MOST_STATES or needed > self._limit - self._keep * self._limit // 4:
            return False
        for index, (field, move) in enumerate(step):
            read_move(field, move, &moves[index])
            if moves[index].kind == LOOK_UP:
                self._tabulate(field.offset, move, &moves[index], tables[index])
        if self._keep:
            self._keep_layer(needed)
            children = self._children.back().data()
        new.reset(2 * old.size, self._words, limbs)
        while start < old.size:
            PyErr_CheckSignals()
            stop = min(old.size, start + BETWEEN_SIGNALS)
            with nogil:
                _expand(old, new, start, stop, moves, keys.data(), children)
            start = stop
        self._layer, self._spare, self.taken = new, old, self.taken + 1
        return True

    cdef int _tabulate(self, offset, function, Move* move, vector[int32_t]& table) except -1:
        """Call a move in Python, once for each of its states that occurs."""
        cdef list states = self._states.get(offset, [0])
        cdef dict index_of = {0: 0}
        cdef size_t index, state
        cdef int chosen
        table.assign(2 * len(states), -2)
        for index in range(self._layer.size):
            state = record(self._layer, index)[move.word] >> move.shift & move.mask
            if table[2 * state] == -2:
                self.calls += 2
                for chosen in range(2):
                    following = function(states[state], chosen == 1)
                    table[2 * state + chosen] = -1 if following is None else index_of.setdefault(following, len(index_of))
        self._states[offset] = list(index_of)
        move.table = table.data()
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

    cdef Layer _leaving(self):
        """The number of ways to the end from each state at which the way back stands."""
        cdef size_t index
        if self._ahead is None:
            self._ahead = Layer()
            self._ahead.reset(self._layer.size, 0, 1)
            self._ahead.size = self._layer.size
            for index in range(self._layer.size):
                self._ahead.records[index] = 1
        self._spare.release()
        return self._ahead

    def choosing(self):
        cdef const int32_t* children = self._children[self.taken - 1].data()
        cdef Layer reaching = self._paths[self.taken - 1], ahead = self._leaving()
        cdef vector[uint64_t] total = vector[uint64_t](reaching.limbs + ahead.limbs + 1)
        cdef size_t index
        cdef int32_t child
        for index in range(reaching.size):
            if index % BETWEEN_SIGNALS == 0:
                PyErr_CheckSignals()
            child = children[2 * index + 1]
            if child >= 0:
                _add_product(total.data(), number(reaching, index), reaching.limbs, number(ahead, child), ahead.limbs)
        return integer(total.data(), total.size())

    def retreat(self, fate=None):
        self.taken -= 1
        cdef const int32_t* children = self._children[self.taken].data()
        cdef Layer ahead = self._leaving(), leaving = Layer()
        cdef size_t index, size = self._children[self.taken].size() // 2
        cdef int32_t child
        cdef int chosen, first = fate is True, last = fate is not False
        leaving.reset(size, 0, ahead.limbs_for_sums())
        leaving.size = size
        memset(leaving.records, 0, 8 * size * leaving.limbs)
        for index in range(size):
            if index % BETWEEN_SIGNALS == 0:
                PyErr_CheckSignals()
            for chosen in range(first, last + 1):
                child = children[2 * index + chosen]
                if child >= 0:
                    add_to(number(leaving, index), leaving.limbs, number(ahead, child), ahead.limbs)
        self._ahead = leaving
        if self.oldest:
            self._forget(self.taken)
        else:
            self._paths[self.taken] = ahead

    def path(self, rank):
        cdef size_t step
        cdef int32_t without, state = 0
        cdef Layer ahead
        cdef list chosen = []
        for step in range(self._children.size()):
            ahead, without = self._paths[step], self._children[step][2 * state]
            skipping = integer(number(ahead, without), ahead.limbs) if without >= 0 else 0
            if rank < skipping:
                state = without
            else:
                rank -= skipping
                state = self._children[step][2 * state + 1]
                chosen.append(step)
        return chosen

    def scatter(self, size_t count, ignored):
        cdef Layer layer = self._layer
        cdef vector[uint64_t] masks = [~ignored >> 64 * place & 2**64 - 1 for place in range(<object>self._words)]
        cdef vector[vector[uint64_t]] shares = vector[vector[uint64_t]](count)
        cdef uint64_t digest
        cdef uint64_t* key
        cdef size_t index, share
        cdef int word
        cdef list packed = []
        self._spare.release()
        for index in range(layer.size):
            key, digest = record(layer, index), 1
            for word in range(self._words):
                digest = mixed(digest, key[word] & masks[word])
            share = (digest >> 32) * count >> 32
            shares[share].insert(shares[share].end(), key, key + self._words + layer.limbs)
        layer.release()
        for share in range(count):
            packed.append((layer.limbs, (<const char*>shares[share].data())[: 8 * shares[share].size()] if shares[share].size() else b""))
            vector[uint64_t]().swap(shares[share])
        return packed

    def gather(self, share):
        cdef bytes data = share[1]
        cdef Layer arriving = Layer(), larger
        arriving.reset(len(data) // 8 // (self._words + share[0]), self._words, share[0])
        arriving.size = arriving.room
        memcpy(arriving.records, <const char*>data, len(data))
        cdef size_t room = self._layer.size + arriving.size
        cdef int limbs = max(self._layer.limbs_for_sums(), arriving.limbs_for_sums())
        if room > self._layer.room or limbs > self._layer.limbs:
            room += self._layer.size
            if room >= MOST_STATES or self._needed(room, limbs) > self._limit:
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


cdef size_t _history_bytes(Layer numbers) noexcept:
    return numbers.record_bytes + 8 * numbers.size + 200


cdef Layer _numbers(Layer layer):
    cdef Layer numbers = Layer()
    cdef size_t index
    numbers.reset(layer.size, 0, layer.limbs)
    numbers.size = layer.size
    for index in range(layer.size):
        memcpy(number(numbers, index), number(layer, index), 8 * layer.limbs)
    return numbers


cdef inline void _add_product(uint64_t* total, const uint64_t* first, int m, const uint64_t* second, int n) noexcept:
    """The sum must fit."""
    cdef uint128 carry
    cdef int i, j
    for i in range(m):
        carry, j = 0, 0
        while j < n or carry:
            carry += total[i + j]
            if j < n:
                carry += <uint128>first[i] * second[j]
            total[i + j] = <uint64_t>carry
            carry >>= 64
            j += 1
