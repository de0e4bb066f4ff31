"""
The large maximal common independent sets, by reverse search.

``algorithms/listing/maximal.py`` gives the method, its source and its delay. It also defines the
goal, the three steps from a set to its parent, and their elements a, b and x.
"""

cdef enum:
    CIRCUITS_PER_POLL = 64  # a poll for each would show in the time of a small listing


cdef struct Step:
    int elements[3]  # b, a and perhaps x
    int length
    bint is_taken


@cython.final
cdef class Circuits:
    """The circuits of all non-members in one matroid, each sorted, side by side."""

    cdef vector[int] members
    cdef vector[size_t] start  # by element
    cdef vector[char] is_free

    cdef int read(self, SidePair pair, Side side) except -1:
        cdef size_t element, size = pair.is_member.size()
        self.members.clear()
        self.start.resize(size + 1)
        self.is_free.resize(size)
        for element in range(size):
            self.is_free[element] = not (
                pair.is_member[element] or side.circuit(element, self.members)
            )
            self.start[element + 1] = self.members.size()
            if self.start[element + 1] - self.start[element] > 1:
                sort(self.members.begin() + self.start[element], self.members.end())
            if element % CIRCUITS_PER_POLL == CIRCUITS_PER_POLL - 1:
                pair.poll(self.members.size() - self.start[element + 1 - CIRCUITS_PER_POLL])
        return 0

    cdef inline bint frees(self, int element, int member) noexcept:
        """Whether ``element`` is free once ``member`` has left."""
        cdef size_t index
        for index in range(self.start[element], self.start[element + 1]):
            if self.members[index] >= member:
                return self.members[index] == member
        return self.is_free[element]


@cython.final
cdef class MaximalListing:
    """It takes over the pair, which starts at the goal. After an exception it is spent."""

    cdef SidePair pair
    cdef Output output
    cdef Circuits first, second
    cdef object roots
    cdef frozenset root
    cdef vector[char] is_goal
    cdef vector[int] goal, missing, unsure
    cdef int size, at_least
    cdef bint is_fresh  # the children of the last output have not been found yet
    cdef vector[Step] steps
    # By member, as linked lists: the elements that may be free in both matroids once it has left.
    cdef vector[int] first_waiting
    cdef vector[Arc] waiting

    def __init__(self, SidePair pair not None, frozenset goal, roots, int at_least, labels):
        self.pair, self.output = pair, Output(pair, labels, None)
        self.first, self.second = Circuits(), Circuits()
        self.roots, self.root = iter(roots), goal
        self.is_goal, self.size, self.at_least = pair.is_member, len(goal), at_least
        read_ints(sorted(goal), self.goal)

    def __iter__(self):
        return self

    def __next__(self):
        cdef vector[int] difference
        if self.is_fresh and self.at_least < <int>self.goal.size():
            self.push_children()
        self.is_fresh = False
        while not self.steps.empty() and self.steps.back().is_taken:
            self.take(&self.steps.back())
            self.steps.pop_back()
        if self.steps.empty():
            previous, self.root = self.root, next(self.roots)
            read_ints(previous ^ self.root, difference)
            self.flip(difference.data(), difference.size())
        else:
            self.take(&self.steps.back())
        self.is_fresh = True
        return self.output.take()

    cdef int flip(self, const int* elements, int size) except -1:
        self.pair.flip(elements, size)
        return self.output.flip(elements, size)

    cdef int take(self, Step* step) except -1:
        """Go down to a child, or back up."""
        self.size += step.length - 2 if step.is_taken else 2 - step.length
        step.is_taken = True
        return self.flip(step.elements, step.length)

    cdef int push_children(self) except -1:
        cdef Circuits first = self.first, second = self.second
        cdef int b, x
        cdef size_t index
        self.read_circuits()
        for b in range(<int>self.is_goal.size()):
            if self.is_goal[b] or not self.is_dropped(b):
                continue
            if first.is_free[b]:
                if self.size < <int>self.goal.size():
                    self.push_steps(b, NONE)
            elif self.size > self.at_least:
                for index in range(first.start[b], first.start[b + 1]):
                    x = first.members[index]
                    if not second.frees(b, x) and self.is_added(x):
                        self.push_steps(b, x)
        return 0

    cdef int read_circuits(self) except -1:
        cdef Circuits circuits
        cdef int element, member
        cdef size_t index
        self.first.read(self.pair, self.pair.first)
        self.second.read(self.pair, self.pair.second)
        if self.first.members.size() + self.second.members.size() >= <size_t>INT_MAX:
            raise MemoryError("the exchange graph has too many arcs")
        self.first_waiting.assign(self.is_goal.size(), NONE)
        self.waiting.clear()
        for element in reversed(range(<int>self.is_goal.size())):
            circuits = self.first if self.second.is_free[element] else self.second
            for index in range(circuits.start[element], circuits.start[element + 1]):
                member = circuits.members[index]
                self.waiting.push_back(Arc(element, self.first_waiting[member]))
                self.first_waiting[member] = self.waiting.size() - 1
        self.missing.clear()
        for element in self.goal:
            if not self.pair.is_member[element]:
                self.missing.push_back(element)
        return 0

    cdef inline bint is_dropped(self, int b) noexcept:
        """Whether ``b`` has a circuit in the second matroid, from which step 2 would drop it."""
        cdef size_t index
        for index in range(self.second.start[b], self.second.start[b + 1]):
            if self.second.members[index] < b and not self.is_goal[self.second.members[index]]:
                return False
        return self.second.start[b] < self.second.start[b + 1]

    cdef inline bint is_added(self, int x) except -1:
        """Whether step 3 would add ``x`` rather than an earlier element."""
        cdef int arc = self.first_waiting[x]
        self.pair.poll(1)
        while arc != NONE and self.waiting[arc].head < x:
            if self.first.frees(self.waiting[arc].head, x):
                return False
            arc = self.waiting[arc].next
        return True

    cdef int push_steps(self, int b, int x) except -1:
        cdef Step step
        cdef size_t index
        cdef int a
        for index in range(self.second.start[b], self.second.start[b + 1]):
            a = self.second.members[index]
            if not self.is_goal[a] or x != NONE and self.first.frees(b, a):
                continue
            if self.leads_back(b, a, x):
                step.elements[0], step.elements[1], step.elements[2] = b, a, x
                step.length, step.is_taken = 2 if x == NONE else 3, False
                self.steps.push_back(step)
        return 0

    cdef bint leads_back(self, int b, int a, int x) except -1:
        """Whether the child is maximal, and its step 1 takes ``a``."""
        cdef int element, arc
        self.pair.poll(1)
        self.unsure.clear()
        for element in self.missing:
            if element > a:
                break
            if self.is_surely_free(element, a, x):
                return False
        arc = self.first_waiting[a]
        while arc != NONE:
            element, arc = self.waiting[arc].head, self.waiting[arc].next
            if self.second.is_free[element] and self.is_surely_free(element, a, x):
                return False
        arc = NONE if x == NONE else self.first_waiting[x]
        while arc != NONE:
            element, arc = self.waiting[arc].head, self.waiting[arc].next
            if self.is_surely_free(element, a, x):
                return False
        return self.unsure.empty() or self.spans_unsure(b, a, x)

    cdef inline bint is_surely_free(self, int element, int a, int x) except -1:
        """
        Whether the parent's circuits show that ``element`` is free for the child's first matroid.

        If they leave that open, it is added to ``unsure``.
        """
        if x != NONE and self.first.is_free[element]:
            return True
        if self.first.frees(element, x):
            self.unsure.push_back(element)
            return False
        return self.first.frees(element, a)

    cdef bint spans_unsure(self, int b, int a, int x) except -1:
        """Whether the child spans all of ``unsure``. This moves the first matroid there and back."""
        cdef Side side = self.pair.first
        cdef bint is_spanned = True
        cdef int element
        side.remove(a)
        if x != NONE:
            side.remove(x)
        side.add_checked(b)
        for element in self.unsure:
            self.pair.poll(1)
            if side.is_free(element):
                is_spanned = False
                break
        side.remove(b)
        side.add_checked(a)
        if x != NONE:
            side.add_checked(x)
        return is_spanned
