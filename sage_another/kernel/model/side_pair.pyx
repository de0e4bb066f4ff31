"""The two matroids of a pair, each as a ``Side``, at the same common independent set."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

include "words.pxi"

cdef enum:
    POLL_INTERVAL = 4096  # steps of work: a poll costs next to nothing, and Ctrl-C seems immediate


@cython.final
cdef class SidePair:
    def __init__(self, int size, Side first not None, Side second not None):
        self.first = first
        self.second = second
        self.is_member.assign(size, False)
        self.graph = Graph(size)

    cdef bint try_add(self, int row) except -1:
        if not (self.first.is_free(row) and self.second.is_free(row)):
            return False
        self.first.add(row)
        self.second.add(row)
        self.is_member[row] = True
        return True

    cdef int remove(self, int column) except -1:
        self.first.remove(column)
        self.second.remove(column)
        self.is_member[column] = False
        return 0

    cdef bint try_flip(self, const int* elements, int size) except -1:
        """Take the symmetric difference with ``elements`` if that is independent in both."""
        cdef int index, element, added = 0
        self._leaving.clear()
        self._entering.clear()
        for index in range(size):
            element = elements[index]
            if self.is_member[element]:
                self._leaving.push_back(element)
                self.remove(element)
            else:
                self._entering.push_back(element)
        for element in self._entering:
            self.poll(1)
            if not self.try_add(element):
                break
            added += 1
        else:
            return True
        for index in range(added):
            self.remove(self._entering[index])
        for element in self._leaving:
            self.try_add(element)
        return False

    cdef int flip(self, const int* elements, int size) except -1:
        if not self.try_flip(elements, size):
            self.fail("an exchange that they allow gives a dependent set")
        return 0

    cdef int fail(self, str symptom) except -1:
        raise (self.fault or ValueError)(symptom)

    cdef int build_graph(self, const int* live, int size) except -1:
        """Make ``graph`` the exchange graph on ``live``, in time that follows its size."""
        cdef int index
        self.graph.reset(live, size, self.is_member.data())
        for index in range(2):
            self._link(index)
            self.graph.commit(index == 0)
        return self.poll(1 + size + self.graph.arcs.size())

    cdef int build_words(self, const int* live, int size, WordGraph words) except -1:
        """Put the arcs in ``words`` instead, for at most 64 elements."""
        cdef int index
        self.graph.reset(live, size, self.is_member.data())
        words.clear(size)
        for index in range(2):
            self._link(index)
            words.commit(self.graph, index == 0)
        return self.poll(1 + size)

    cdef int _link(self, int index) except -1:
        if index == 0:
            self.first.describe(self.graph)
        else:
            self.second.describe(self.graph)
        if not self.graph.free_rows.empty():
            self.graph.join_free_rows()
        if not self.levels[index].empty():
            self.graph.keep_tight(self.levels[index])
        return 0

    cdef int poll(self, long long work) except -1:
        """Now and then, answer Ctrl-C and let other threads run."""
        self._work += work
        if self._work > POLL_INTERVAL:
            self._work = 0
            with nogil:
                pass
            PyErr_CheckSignals()
        return 0
