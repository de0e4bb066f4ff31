"""The inner loop of ``algorithms/counting/pfaffian/pattern.py``, with the same result."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort, unique
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef extern from "<algorithm>" namespace "std":
    int* set_union(int*, int*, int*, int*, int*)
    int* remove(int*, int*, int)


@cython.final
cdef class LeastDegree:
    cdef vector[vector[int]] _neighbours  # sorted
    cdef vector[int] _merged
    cdef vector[char] _is_eliminated
    cdef priority_queue[pair[int, int]] _heap  # negated degrees and rows, so the least is on top

    def __init__(self, int order, left, right):
        cdef vector[int] rows
        cdef int row, other
        cdef const int64_t[::1] left_entries = left.entries, left_lengths = left.lengths
        cdef const int64_t[::1] right_entries = right.entries, right_lengths = right.lengths
        cdef size_t column, a = 0, b = 0
        self._neighbours.resize(order + 1)
        self._is_eliminated.resize(order + 1)
        for column in range(len(left_lengths)):
            rows.clear()
            for _ in range(left_lengths[column]):
                rows.push_back(abs(<int>left_entries[a]))
                a += 1
            for _ in range(right_lengths[column]):
                rows.push_back(abs(<int>right_entries[b]))
                b += 1
            for row in rows:
                for other in rows:
                    if other != row:
                        self._neighbours[row].push_back(other)
                if self._neighbours[row].size() > 2 * <size_t>order:
                    drop_repeats(self._neighbours[row])
        for row in range(1, order + 1):
            drop_repeats(self._neighbours[row])
            self._heap.push(pair[int, int](-<int>self._neighbours[row].size(), -row))

    def least(self):
        cdef int row
        while True:
            row = -self._heap.top().second
            if not self._is_eliminated[row] and -self._heap.top().first == <int>self._neighbours[row].size():
                return row, self._neighbours[row]
            self._heap.pop()

    def eliminate(self, int row):
        cdef vector[int]* adjacent = &self._neighbours[row]
        cdef vector[int]* joined
        cdef int* start
        cdef int* stop
        cdef int other
        self._is_eliminated[row] = True
        for other in adjacent[0]:
            joined = &self._neighbours[other]
            self._merged.resize(joined.size() + adjacent.size())
            start = self._merged.data()
            stop = set_union(joined.data(), joined.data() + joined.size(), adjacent.data(), adjacent.data() + adjacent.size(), start)
            joined.assign(start, remove(start, remove(start, stop, row), other))
            self._heap.push(pair[int, int](-<int>joined.size(), -other))


cdef void drop_repeats(vector[int]& numbers) noexcept:
    sort(numbers.begin(), numbers.end())
    numbers.erase(unique(numbers.begin(), numbers.end()), numbers.end())
