"""Truncations, minors and duals of any side."""

cdef enum:
    FEW = 8  # with so few spare elements, trying each one's circuit is cheaper than finding a cut


cdef int span(Side side, int start, int stop, vector[char]& is_taken) except -1:
    """Add a basis of a range of elements, and mark it. It avoids those that a greedy start tries first."""
    cdef int element
    is_taken.assign(stop, False)
    for element in reversed(range(start, stop)):
        PyErr_CheckSignals()
        if side.is_free(element):
            side.add(element)
            is_taken[element] = True
    return 0


@cython.final
cdef class Truncation(Side):
    """At full size, an element that is free in the whole matroid has all members as its circuit."""

    cdef Side whole
    cdef int room
    cdef vector[char] is_member  # empty in a minor, which is asked for no circuit

    def __init__(self, Side whole not None, int size, int rank):
        self.whole = whole
        self.has_minors = whole.has_minors
        self.room = rank
        self.is_member.resize(size)

    cdef bint is_free(self, int element) except -1:
        return self.room > 0 and self.whole.is_free(element)

    cdef int add(self, int element) except -1:
        self.room -= 1
        if not self.is_member.empty():
            self.is_member[element] = True
        return self.whole.add(element)

    cdef int remove(self, int member) except -1:
        self.room += 1
        if not self.is_member.empty():
            self.is_member[member] = False
        return self.whole.remove(member)

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef int other
        if self.whole.circuit(element, members):
            return True
        if self.room > 0:
            return False
        for other in range(<int>self.is_member.size()):
            if self.is_member[other]:
                members.push_back(other)
        return True

    cdef int describe(self, Graph graph) except -1:
        self.whole.describe(graph)
        if self.room == 0:
            if not (graph.free_rows.empty() or graph.columns.empty()):
                graph.join_free_rows()
            graph.free_rows.clear()
        return 0

    cdef Side minor(self, const int* live, int size, Side unused):
        cdef Truncation minor = <Truncation>unused
        if minor is None:
            return Truncation(self.whole.minor(live, size, None), 0, self.room)
        minor.whole, minor.room = self.whole.minor(live, size, minor.whole), self.room
        return minor


@cython.final
cdef class Contraction(Side):
    """The first ``kept`` of ``size`` elements, with the next ones contracted and the rest deleted."""

    cdef Side whole
    cdef int size, kept

    def __init__(self, Side whole not None, int size, int kept, int contracted):
        cdef vector[char] is_taken
        self.whole, self.size, self.kept = whole, size, kept
        self.has_minors = whole.has_minors
        span(whole, kept, kept + contracted, is_taken)

    cdef bint is_free(self, int element) except -1:
        return self.whole.is_free(element)

    cdef int add(self, int element) except -1:
        return self.whole.add(element)

    cdef int remove(self, int member) except -1:
        return self.whole.remove(member)

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef size_t index, stop = members.size()
        cdef bint is_spanned = self.whole.circuit(element, members)
        for index in range(stop, members.size()):
            if members[index] < self.kept:
                members[stop] = members[index]
                stop += 1
        members.resize(stop)
        return is_spanned

    cdef int describe(self, Graph graph) except -1:
        if <int>graph.node_of.size() < self.size:  # the other elements are never live
            graph.node_of.resize(self.size, NONE)
        return self.whole.describe(graph)

    cdef Side minor(self, const int* live, int size, Side unused):
        return self.whole.minor(live, size, unused)


@cython.final
cdef class Dualisation(Side):
    """
    The primal side stands at a basis that avoids the current set, and its cocircuits are ours.

    An element that is in neither is *spare*. An element of the basis is free if a spare one can replace
    it. On a forest this is the cographic matroid, in space linear in the graph.
    """

    cdef Side primal
    cdef vector[char] is_member, is_spare, is_basic
    cdef vector[int] spares, index_of  # in ``spares``
    cdef int last_element, last_substitute  # good until the next move
    cdef Graph mirror  # the primal side's description
    cdef vector[int] scratch, image  # by node of the mirror

    def __init__(self, Side primal not None, int size):
        cdef int element
        self.primal, self.mirror, self.last_element = primal, Graph(size), NONE
        span(primal, 0, size, self.is_basic)
        self.is_member.resize(size)
        self.is_spare.resize(size)
        self.index_of.resize(size)
        for element in range(size):
            if not self.is_basic[element]:
                self.remove(element)

    cdef int substitute(self, int element) except -2:
        """Return the spare element that leaves when ``element`` is added, or NONE."""
        cdef int spare
        if self.is_spare[element]:
            return element
        if element == self.last_element:
            return self.last_substitute
        self.scratch.clear()
        if self.spares.size() > FEW:
            self.primal.replacements(element, self.is_spare, self.scratch)
        else:
            for spare in self.spares:
                if self.primal.in_circuit(element, spare):
                    self.scratch.push_back(spare)
                    break
        self.last_element, self.last_substitute = element, NONE
        for spare in self.scratch:  # the last one is the least likely to be added soon
            self.last_substitute = max(self.last_substitute, spare)
        return self.last_substitute

    cdef bint is_free(self, int element) except -1:
        return self.substitute(element) != NONE

    cdef int add(self, int element) except -1:
        cdef int spare = self.substitute(element), last = self.spares.back()
        if spare != element:
            self.primal.remove(element)
            self.primal.add_checked(spare)
            self.is_basic[element], self.is_basic[spare] = False, True
        self.spares[self.index_of[spare]] = last
        self.index_of[last] = self.index_of[spare]
        self.spares.pop_back()
        self.is_spare[spare], self.is_member[element], self.last_element = False, True, NONE
        return 0

    cdef int remove(self, int member) except -1:
        self.index_of[member] = self.spares.size()
        self.spares.push_back(member)
        self.is_spare[member], self.is_member[member], self.last_element = True, False, NONE
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        if self.is_free(element):
            return False
        self.primal.replacements(element, self.is_member, members)
        return True

    cdef int describe(self, Graph graph) except -1:
        """Turn the links of the primal side round. Whatever leads to a spare element is free."""
        cdef int element, node
        cdef Py_ssize_t index
        cdef Link link
        self.scratch = self.spares
        for element in graph.elements:
            if not self.is_spare[element]:
                self.scratch.push_back(element)
        self.mirror.reset(self.scratch.data(), self.scratch.size(), self.is_basic.data())
        self.primal.describe(self.mirror)
        self.image.assign(self.mirror.first_arc.size(), NONE)
        for node in range(self.mirror.size):
            element = self.scratch[node]
            self.image[node] = FREE if self.is_spare[element] else graph.node_of[element]
        for index in reversed(range(<Py_ssize_t>self.mirror.links.size())):
            link = self.mirror.links[index]
            if self.image[link.outer] == FREE:
                self.image[link.inner] = FREE
        for index in reversed(range(<Py_ssize_t>self.mirror.links.size())):
            link = self.mirror.links[index]
            if self.image[link.inner] != FREE and self.image[link.outer] != NONE:
                if self.image[link.inner] == NONE:
                    self.image[link.inner] = graph.new_auxiliary()
                graph.join(self.image[link.outer], self.image[link.inner])
        for element in graph.rows:
            if self.image[self.mirror.node_of[element]] == FREE:
                graph.free_rows.push_back(graph.node_of[element])
        self.mirror.links.clear()
        self.mirror.free_rows.clear()
        return 0
