"""
Matrices as a tableau: each element outside a basis is a *line*, in terms of the *places* of the basis.

The basis contains the current set, so removing an element takes no work and adding one takes
a pivot. The support of each line is a bitset, and over GF(2) that is all there is. The subclasses
in ``fields.pxi`` add the entries.
"""


@cython.final
cdef class Slots:
    """Where the elements are. All minors of a tableau share one, and fill it in when they need it."""

    cdef vector[int] of  # by element: its line, or the complement of its place
    cdef void* owner


cdef class Tableau(Side):
    cdef size_t rank, words
    cdef vector[int] lines, basis  # the elements
    cdef vector[uint64_t] supports  # ``words`` for each line
    cdef vector[uint64_t] spare  # the places whose element is not in the current set
    cdef vector[uint64_t] live  # while describing or copying: the places that count
    cdef vector[int] old_lines, new_places  # while copying
    cdef Slots slots, slots_of_minors

    def load(self, list basis, dict vectors):
        """Take the fields of a ``Linear``, with coefficients as the subclass wants them."""
        cdef size_t line = 0, place
        self.basis, self.lines = basis, list(vectors)
        self.slots, self.slots_of_minors = Slots(), Slots()
        self.slots.of.resize(len(basis) + len(vectors))
        self.allot()
        cdef int* slot_of = self.claim()
        for place in range(self.rank):
            self.spare[place // 64] |= bit(place)
        for coefficients in vectors.values():
            PyErr_CheckSignals()
            for basic, value in (<dict>coefficients).items():
                place = ~slot_of[<int>basic]
                self.mark(line, place, True)
                self.store(line * self.rank + place, value)
            line += 1
        return self

    # What a field has to supply. Entry ``line * rank + place`` means nothing outside the support.

    cdef Tableau blank(self):
        """Return an empty tableau over the same field."""
        return Tableau()

    cdef int allot_entries(self, size_t count) except -1:
        return 0

    cdef int store(self, size_t entry, value) except -1:
        return 0

    cdef int copy_entry(self, size_t entry, Tableau source, size_t old) except -1:
        return 0

    cdef int solve(self, size_t line, size_t place) except -1:
        """Solve ``line`` for the element at ``place``, with its own element in that place."""
        return 0

    cdef int substitute(self, size_t target, size_t line, size_t place) except -1:
        """Put the solved ``line`` into ``target``, for the element that was at ``place``."""
        cdef size_t word
        for word in range(self.words):
            self.supports[target * self.words + word] ^= self.supports[line * self.words + word]
        self.mark(target, place, True)
        return 0

    cdef int allot(self) except -1:
        self.has_minors = True
        self.rank = self.basis.size()
        self.words = self.rank // 64 + 1
        self.supports.assign(self.lines.size() * self.words, 0)
        self.spare.assign(self.words, 0)
        return self.allot_entries(self.lines.size() * self.rank)

    cdef inline bint has(self, size_t line, size_t place) noexcept:
        return self.supports[line * self.words + place // 64] & bit(place) != 0

    cdef inline void mark(self, size_t line, size_t place, bint is_nonzero) noexcept:
        if is_nonzero:
            self.supports[line * self.words + place // 64] |= bit(place)
        else:
            self.supports[line * self.words + place // 64] &= ~bit(place)

    cdef inline int* claim(self) noexcept:
        cdef int index
        if self.slots.owner != <void*>self:
            self.slots.owner = <void*>self
            for index in range(<int>self.lines.size()):
                self.slots.of[self.lines[index]] = index
            for index in range(<int>self.rank):
                self.slots.of[self.basis[index]] = ~index
        return self.slots.of.data()

    cdef inline int spare_place(self, int slot) noexcept:
        """Return a spare place that the element in ``slot`` can take, or NONE."""
        cdef size_t word
        cdef uint64_t common
        if slot < 0:
            return ~slot
        for word in range(self.words):
            common = self.supports[slot * self.words + word] & self.spare[word]
            if common:
                return 64 * word + lowest_bit(common)
        return NONE

    cdef bint is_free(self, int element) except -1:
        return self.spare_place(self.claim()[element]) != NONE

    cdef int add(self, int element) except -1:
        cdef int* slot_of = self.claim()
        cdef int line = slot_of[element], place = self.spare_place(line), target
        self.spare[place // 64] &= ~bit(place)
        if line < 0:
            return 0
        if self.words > 1:  # a pivot in one word is too short to be worth a check
            PyErr_CheckSignals()
        self.solve(line, place)
        for target in range(<int>self.lines.size()):
            if target != line and self.has(target, place):
                self.substitute(target, line, place)
        self.lines[line], self.basis[place] = self.basis[place], element
        slot_of[self.lines[line]], slot_of[element] = line, ~place
        return 0

    cdef int remove(self, int member) except -1:
        cdef size_t place = ~self.claim()[member]
        self.spare[place // 64] |= bit(place)
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef int line = self.claim()[element]
        cdef size_t word
        cdef uint64_t rest
        if self.spare_place(line) != NONE:
            return False
        for word in range(self.words):
            rest = self.supports[line * self.words + word]
            while rest:
                members.push_back(self.basis[64 * word + lowest_bit(rest)])
                rest &= rest - 1
        return True

    cdef int describe(self, Graph graph) except -1:
        cdef int* slot_of = self.claim()
        cdef int member, element, node
        cdef size_t word
        cdef uint64_t rest
        self.live.assign(self.words, 0)
        for member in graph.columns:
            self.live[~slot_of[member] // 64] |= bit(~slot_of[member])
        for element in graph.rows:
            if self.words > 1:
                PyErr_CheckSignals()
            node = graph.node_of[element]
            if self.spare_place(slot_of[element]) != NONE:
                graph.free_rows.push_back(node)
                continue
            for word in range(self.words):
                rest = self.supports[slot_of[element] * self.words + word] & self.live[word]
                while rest:
                    graph.join(graph.node_of[self.basis[64 * word + lowest_bit(rest)]], node)
                    rest &= rest - 1
        return 0

    cdef Side minor(self, const int* live, int size, Side unused):
        """Keep the live lines, the live places, and the spare places that those lines use."""
        cdef Tableau minor = self.blank() if unused is None else <Tableau>unused
        cdef int* slot_of = self.claim()
        cdef int index, slot
        cdef size_t word, place
        cdef uint64_t rest
        self.live.assign(self.words, 0)
        self.old_lines.clear()
        self.new_places.resize(self.rank)
        minor.lines.clear()
        minor.basis.clear()
        for index in range(size):
            slot = slot_of[live[index]]
            if slot < 0:
                self.live[~slot // 64] |= bit(~slot)
                continue
            self.old_lines.push_back(slot)
            minor.lines.push_back(live[index])
            for word in range(self.words):
                self.live[word] |= self.supports[slot * self.words + word] & self.spare[word]
        for word in range(self.words):
            rest = self.live[word]
            while rest:
                place = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                self.new_places[place] = minor.basis.size()
                minor.basis.push_back(self.basis[place])
        minor.allot()
        for index in range(<int>minor.rank):
            place = ~slot_of[minor.basis[index]]
            if self.spare[place // 64] & bit(place):
                minor.spare[index // 64] |= bit(index)
        for index in range(<int>minor.lines.size()):
            self.copy_line(self.old_lines[index], minor, index)
        minor.slots = minor.slots_of_minors = self.slots_of_minors
        minor.slots.of.resize(self.slots.of.size())
        minor.slots.owner = NULL
        return minor

    cdef inline int copy_line(self, size_t old, Tableau minor, size_t line) except -1:
        cdef size_t word, place, new
        cdef uint64_t rest
        for word in range(self.words):
            rest = self.supports[old * self.words + word] & self.live[word]
            while rest:
                place = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                new = self.new_places[place]
                minor.mark(line, new, True)
                minor.copy_entry(line * minor.rank + new, self, old * self.rank + place)
        return minor.copy_scale(line, self, old)

    cdef int copy_scale(self, size_t line, Tableau source, size_t old) except -1:
        return 0

    cdef inline int list_support(self, size_t line, vector[int]& places) except -1:
        cdef size_t word
        cdef uint64_t rest
        places.clear()
        for word in range(self.words):
            rest = self.supports[line * self.words + word]
            while rest:
                places.push_back(64 * word + lowest_bit(rest))
                rest &= rest - 1
        return 0
