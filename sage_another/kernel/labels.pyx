"""
Two passes over the user's labels, for ground sets that do not fit the processor's cache.

Labels lie scattered in memory, so a pass costs a cache miss for each one that it opens. These
open each label once, or not at all.
"""

from cpython.dict cimport PyDict_Next
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef extern from "Python.h":
    PyObject** PySequence_Fast_ITEMS(object sequence)
    void prefetch "__builtin_prefetch"(const void* address)

cdef enum:
    AHEAD = 8  # how many labels early to start fetching from memory
    EMPTY = -1  # a slot of the hash table that holds no key


def sort_integer_tuples(list labels, other_integer):
    """
    Return ``sorted(labels)``, or ``None`` unless all are tuples of equally many small integers.

    An integer is of type ``int`` or of type ``other_integer``.
    """
    cdef Py_ssize_t size = len(labels), width, index, place
    if size == 0 or type(labels[0]) is not tuple:
        return None
    width = len(labels[0])
    cdef vector[long long] items
    if not _read_items(labels, width, other_integer, items):
        return None
    cdef vector[pair[pair[long long, int], int]] order
    order.resize(size)
    for index in range(size):
        order[index].second = index
    # Sort by the last item first. The current position breaks ties, so each round is stable.
    for place in reversed(range(width)):
        for index in range(size):
            order[index].first.first = items[order[index].second * width + place]
            order[index].first.second = index
        sort(order.begin(), order.end())
    return [labels[order[index].second] for index in range(size)]


cdef bint _read_items(
    list labels, Py_ssize_t width, other_integer, vector[long long]& items
) except -1:
    cdef PyObject** addresses = PySequence_Fast_ITEMS(labels)
    cdef Py_ssize_t size = len(labels), index
    cdef int overflow = 0
    for index in range(size):
        if index + AHEAD < size:
            prefetch(addresses[index + AHEAD])
        label = labels[index]
        if type(label) is not tuple or len(<tuple>label) != width:
            return False
        for item in <tuple>label:
            if type(item) is not int and type(item) is not other_integer:
                return False
            items.push_back(PyLong_AsLongLongAndOverflow(item, &overflow))
            if overflow:
                return False
    return True


def look_up(dict table, list labels):
    """Return ``[table[label] for label in labels]``, matching by address where that works."""
    cdef Py_ssize_t position = 0, index
    cdef size_t slot, mask = 1
    cdef PyObject* key
    cdef PyObject* value
    cdef PyObject** addresses = PySequence_Fast_ITEMS(labels)
    while mask < 2 * <size_t>len(labels):
        mask = 2 * mask + 1
    cdef vector[int] slots = vector[int](mask + 1, EMPTY)
    for index in range(len(labels)):
        slot = _home(addresses[index]) & mask
        while slots[slot] != EMPTY:
            slot = (slot + 1) & mask
        slots[slot] = index
    cdef list values = [None] * len(labels)
    while PyDict_Next(table, &position, &key, &value):
        slot = _home(key) & mask
        while slots[slot] != EMPTY and addresses[slots[slot]] != key:
            slot = (slot + 1) & mask
        if slots[slot] != EMPTY:
            values[slots[slot]] = <object>value
    for index in range(len(labels)):
        if values[index] is None:
            values[index] = table[labels[index]]
    return values


cdef inline size_t _home(PyObject* address) noexcept:
    return (<size_t>address * 0x9E3779B97F4A7C15ULL) >> 32
