"""A hash table from keys of a fixed number of words to natural numbers of a fixed number of limbs."""

cimport cython
from libc.stdlib cimport free, malloc
from libc.string cimport memset


cdef size_t bytes_for(size_t room, int stride) noexcept:
    return room * 8 * stride + (2 * room + 1) * 4


cdef object integer(const uint64_t* limbs, int count):
    return int.from_bytes((<const char*>limbs)[: 8 * count], "little")


cdef void* resized(void* block, size_t* size, size_t wanted) noexcept:
    """Keep a block that is large enough and wastes little, since new pages are slow."""
    if wanted <= size[0] <= wanted + (wanted >> 1):
        return block
    free(block)
    block = malloc(wanted + (wanted >> 2))
    size[0] = wanted + (wanted >> 2) if block else 0
    return block


@cython.final
cdef class Layer:
    """Records stand in the order of their arrival. Without words, it is an array of numbers."""

    def __dealloc__(self):
        self.release()

    cdef void release(self) noexcept:
        free(self.records)
        free(self.table)
        self.records = NULL
        self.table = NULL
        self.size = self.room = self.record_bytes = self.table_bytes = 0

    cdef int reset(self, size_t room, int words, int limbs) except -1:
        """Become empty, with ``room`` for so many records."""
        self.size, self.room, self.words, self.limbs = 0, room, words, limbs
        self.slots = 2 * room + 1 if words else 1
        self.records = <uint64_t*>resized(self.records, &self.record_bytes, 8 * (room * (words + limbs) + 1))
        self.table = <int32_t*>resized(self.table, &self.table_bytes, 4 * self.slots)
        if not self.records or not self.table:
            raise MemoryError("the machine has less free memory than counting_memory() allows")
        memset(self.table, 255, 4 * self.slots)
        return 0

    cdef int limbs_for_sums(self) noexcept:
        """Return a number of limbs that holds four times the sum of all numbers."""
        cdef double tops = 0
        cdef size_t index
        for index in range(self.size):
            tops += number(self, index)[self.limbs - 1] + 1.0
        return self.limbs + (tops > 2.0**61)  # four times 2^62 overflows; the rest allows for rounding
