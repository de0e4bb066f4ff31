cimport cython
from libc.stdint cimport int32_t, uint64_t

cdef enum:
    BETWEEN_SIGNALS = 1 << 15  # states between two checks for Ctrl-C: about a millisecond


@cython.final
cdef class Layer:
    cdef uint64_t* records
    cdef int32_t* table
    cdef size_t size, room, slots, record_bytes, table_bytes
    cdef int words, limbs

    cdef int reset(self, size_t room, int words, int limbs) except -1
    cdef int limbs_for_sums(self) noexcept
    cdef void release(self) noexcept


cdef size_t bytes_for(size_t room, int stride) noexcept
cdef object integer(const uint64_t* limbs, int count)


cdef inline uint64_t* record(Layer layer, size_t index) noexcept nogil:
    return layer.records + index * (layer.words + layer.limbs)


cdef inline uint64_t* number(Layer layer, size_t index) noexcept nogil:
    return record(layer, index) + layer.words


cdef inline uint64_t mixed(uint64_t digest, uint64_t word) noexcept nogil:
    digest = (digest ^ word) * 0x9E3779B97F4A7C15ULL
    return (digest ^ digest >> 32) * 0xD6E8FEB86659FD93ULL


cdef inline void add_to(uint64_t* total, int size, const uint64_t* term, int count) noexcept nogil:
    """The sum must fit."""
    cdef uint64_t carry = 0, limb
    cdef int index
    for index in range(size):
        limb = (term[index] if index < count else 0) + carry
        carry = limb < carry
        total[index] += limb
        carry |= total[index] < limb


cdef inline size_t home_slot(Layer layer, const uint64_t* key) noexcept nogil:
    cdef uint64_t digest = 0
    cdef int word
    for word in range(layer.words):
        digest = mixed(digest, key[word])
    return (digest >> 32) * layer.slots >> 32


cdef inline int32_t enter(Layer layer, const uint64_t* key, size_t slot, const uint64_t* paths, int limbs) noexcept nogil:
    """Add ``paths`` to the state ``key``, whose home is ``slot``. Return its index."""
    cdef uint64_t* found
    cdef int word
    while layer.table[slot] >= 0:
        found = record(layer, layer.table[slot])
        word = 0
        while word < layer.words and found[word] == key[word]:
            word += 1
        if word == layer.words:
            add_to(found + word, layer.limbs, paths, limbs)
            return layer.table[slot]
        slot = slot + 1 if slot + 1 < layer.slots else 0
    found = record(layer, layer.size)
    for word in range(layer.words):
        found[word] = key[word]
    for word in range(layer.limbs):
        found[layer.words + word] = paths[word] if word < limbs else 0
    layer.table[slot] = layer.size
    layer.size += 1
    return layer.table[slot]
