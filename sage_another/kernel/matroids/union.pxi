"""
Unions of matroids, among them sums and transversal matroids: each member is held by one summand.

An element *displaces* the members of its circuit in each other summand that has it. An element is free if
a chain of displacements ends at an element that some summand can simply take. Otherwise its circuit
is all that it reaches (Edmonds, Knuth).
"""

cdef enum:
    OPEN = -3  # in place of a node: the search has entered the element, and not finished its component


cdef struct Copy:
    int element
    int summand
    int next  # another copy of the same element, or NONE


cdef struct Visit:
    int element
    int order  # its index in ``queue``
    size_t start  # of its successors in ``heads``
    size_t next


@cython.final
cdef class Packing(Side):
    """A summand of ``None`` has rank one, as the sets of a transversal matroid do."""

    cdef list sides
    cdef vector[Copy] copies  # summand by summand, each in its own numbering
    cdef vector[int] start, occupant  # by summand; an occupant is a copy, in one of rank one
    cdef vector[int] first_copy, held  # by element; the copy that is in use, or NONE
    cdef vector[long long] seen, closed  # by element: the last search, and the era, that met it
    cdef long long searches, era  # an era ends at a removal
    cdef int last_element, last_copy  # the last search that succeeded, until the next move
    cdef vector[int] queue, heads, displacer, low, node_of
    cdef vector[Visit] path
    cdef vector[int] inputs, marks

    def __init__(self, int size, sides, elements):
        cdef int element
        self.sides, self.era, self.last_element = list(sides), 1, NONE
        self.first_copy.assign(size, NONE)
        for summand in elements:
            self.start.push_back(self.copies.size())
            read_ints(summand, self.queue)
            for element in self.queue:
                self.copies.push_back(Copy(element, self.start.size() - 1, self.first_copy[element]))
                self.first_copy[element] = self.copies.size() - 1
        self.occupant.assign(self.start.size(), NONE)
        self.held.assign(size, NONE)
        self.seen.resize(size)
        self.closed.resize(size)
        self.displacer.resize(size)
        self.low.resize(size)
        self.node_of.resize(size)

    cdef bint displace(self, int copy) except -1:
        """Append the elements that a copy displaces to ``heads``. Return false if it is free."""
        cdef int summand = self.copies[copy].summand, start = self.start[summand]
        cdef Side side = <Side>self.sides[summand]
        cdef size_t index, first = self.heads.size()
        if side is None:
            if self.occupant[summand] == NONE:
                return False
            self.heads.push_back(self.copies[self.occupant[summand]].element)
            return True
        if not side.circuit(copy - start, self.heads):
            return False
        for index in range(first, self.heads.size()):
            self.heads[index] = self.copies[start + self.heads[index]].element
        sort(self.heads.begin() + first, self.heads.end())  # a tableau's order depends on its past
        return True

    cdef int search(self, int element, bint is_thorough) except -2:
        """
        Return the free copy at the end of a shortest chain, or NONE with all reached in ``queue``.

        What a failed search has reached leads nowhere as long as the set only grows.
        """
        cdef size_t index = 0
        cdef int other, copy, head
        self.searches += 1
        self.last_element = NONE
        self.queue.assign(1, element)
        while index < self.queue.size():
            if index % 64 == 63:
                PyErr_CheckSignals()
            other = self.queue[index]
            index += 1
            copy = self.first_copy[other]
            while copy != NONE:
                self.heads.clear()
                if copy != self.held[other] and not self.displace(copy):
                    self.last_element, self.last_copy = element, copy
                    return copy
                for head in self.heads:
                    if self.seen[head] != self.searches and (is_thorough or self.closed[head] != self.era):
                        self.seen[head], self.displacer[head] = self.searches, copy
                        self.queue.push_back(head)
                copy = self.copies[copy].next
        for other in self.queue:
            self.closed[other] = self.era
        return NONE

    cdef bint is_free(self, int element) except -1:
        return element == self.last_element or self.search(element, False) != NONE

    cdef int add(self, int element) except -1:
        """All elements of the chain leave their summands before any enters its new one."""
        cdef int copy = self.last_copy if element == self.last_element else self.search(element, False)
        cdef int other, summand
        self.queue.assign(1, copy)
        while self.copies[copy].element != element:
            other = self.copies[copy].element
            self.release(other)
            copy = self.displacer[other]
            self.queue.push_back(copy)
        for copy in self.queue:
            summand = self.copies[copy].summand
            self.held[self.copies[copy].element] = self.occupant[summand] = copy
            if self.sides[summand] is not None:
                (<Side>self.sides[summand]).add_checked(copy - self.start[summand])
        self.last_element = NONE
        return 0

    cdef int release(self, int element) except -1:
        cdef int copy = self.held[element], summand = self.copies[copy].summand
        self.held[element] = self.occupant[summand] = NONE
        if self.sides[summand] is not None:
            (<Side>self.sides[summand]).remove(copy - self.start[summand])
        return 0

    cdef int remove(self, int member) except -1:
        self.era += 1
        self.last_element = NONE
        return self.release(member)

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        if self.search(element, True) != NONE:
            return False
        members.insert(members.end(), self.queue.begin() + 1, self.queue.end())
        return True

    cdef int describe(self, Graph graph) except -1:
        """Tarjan's search on the displacements. A strong component stands for all that it reaches."""
        cdef int element, head
        cdef Visit* visit
        self.searches += 1
        self.last_element = NONE
        self.queue.clear()
        self.heads.clear()
        for element in graph.rows:
            self.open(element)
            while not self.path.empty():
                visit = &self.path.back()
                if visit.next == self.heads.size():
                    self.retreat(graph)
                    continue
                head = self.heads[visit.next]
                if self.seen[head] != self.searches:
                    self.open(head)
                    continue
                visit.next += 1
                if self.node_of[head] == OPEN:
                    self.low[visit.element] = min(self.low[visit.element], self.low[head])
                elif self.node_of[head] == FREE:
                    self.free_all()
                elif self.node_of[head] != NONE:
                    self.inputs.push_back(self.node_of[head])
            if self.node_of[element] == FREE:
                graph.free_rows.push_back(graph.node_of[element])
        return 0

    cdef int open(self, int element) except -1:
        cdef int copy = self.first_copy[element]
        if self.queue.size() % 64 == 63:
            PyErr_CheckSignals()
        self.seen[element], self.node_of[element] = self.searches, OPEN
        self.low[element] = self.queue.size()
        self.displacer[element] = self.inputs.size()  # where the inputs of its component begin
        self.path.push_back(Visit(element, self.queue.size(), self.heads.size(), self.heads.size()))
        self.queue.push_back(element)
        while copy != NONE:
            if copy != self.held[element] and not self.displace(copy):
                return self.free_all()
            copy = self.copies[copy].next
        return 0

    cdef int free_all(self) except -1:
        """Every open element reaches the current one, which has turned out to be free."""
        cdef int element
        for element in self.queue:
            self.node_of[element] = FREE
        self.queue.clear()
        self.path.clear()
        self.heads.clear()
        self.inputs.clear()
        return 0

    cdef int retreat(self, Graph graph) except -1:
        """Leave an element. If it is the first of its component, give that a node."""
        cdef Visit visit = self.path.back()
        cdef size_t index, first = self.displacer[visit.element]
        cdef int node = graph.node_of[visit.element]
        self.path.pop_back()
        self.heads.resize(visit.start)
        if node != NONE and self.held[visit.element] != NONE:
            self.inputs.push_back(node)
        if self.low[visit.element] < visit.order:
            return 0
        self.drop_repeats(first, graph.first_arc.size())
        if self.held[visit.element] != NONE and self.inputs.size() - first < 2:
            node = NONE if self.inputs.size() == first else self.inputs[first]
        else:
            if self.held[visit.element] != NONE:
                node = graph.new_auxiliary()
            for index in range(first, self.inputs.size()):
                graph.join(self.inputs[index], node)
        for index in range(visit.order, self.queue.size()):
            self.node_of[self.queue[index]] = node
        self.queue.resize(visit.order)
        self.inputs.resize(first)
        return 0

    cdef int drop_repeats(self, size_t first, size_t nodes) except -1:
        cdef size_t index, stop = first
        if self.marks.size() < nodes:
            self.marks.resize(nodes)
        for index in range(first, self.inputs.size()):
            if not self.marks[self.inputs[index]]:
                self.marks[self.inputs[index]] = True
                self.inputs[stop] = self.inputs[index]
                stop += 1
        self.inputs.resize(stop)
        for index in range(first, stop):
            self.marks[self.inputs[index]] = False
        return 0
