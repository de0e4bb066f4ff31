"""Graphic matroids, as a forest with parent pointers."""


cdef struct Vertex:
    int parent  # itself at a root
    int edge  # to the parent


cdef struct Jump:
    int depth
    int root
    int target  # an ancestor
    int node  # stands for the edges up to the target


cdef enum:
    JUMP_COST = 4  # in steps of a walk: the cost of building one jump, or of one path by jumps
    FREE_STEPS = 64  # so that a tiny graph never allocates the jumps


@cython.final
cdef class Forest(Side):
    cdef vector[int] tails, heads
    cdef vector[Vertex] vertices
    # A union-find of the trees, good until the first removal, keeps the greedy start linear.
    cdef vector[int] leader
    cdef bint only_grown
    cdef vector[long long] visited
    cdef long long walks, steps
    cdef vector[Jump] jumps
    # For cuts: the half-edges at each vertex as a linked list, and the vertices on either side.
    cdef vector[int] first_half, next_half
    cdef vector[int] shores[2]

    def __init__(self, int vertices, tails, heads):
        cdef int vertex
        read_ints(tails, self.tails)
        read_ints(heads, self.heads)
        for vertex in range(vertices):
            self.vertices.push_back(Vertex(vertex, NONE))
            self.leader.push_back(vertex)
        self.only_grown = True
        self.visited.assign(vertices, 0)

    cdef inline int tree_of(self, int vertex) noexcept:
        if self.only_grown:
            while self.leader[vertex] != vertex:
                self.leader[vertex] = self.leader[self.leader[vertex]]
                vertex = self.leader[vertex]
        else:
            while self.vertices[vertex].edge != NONE:
                vertex = self.vertices[vertex].parent
        return vertex

    cdef bint is_free(self, int element) except -1:
        return self.tree_of(self.tails[element]) != self.tree_of(self.heads[element])

    cdef int add(self, int element) except -1:
        """Hang the end that is nearer to its root below the other one."""
        cdef int near = self.tails[element], far = self.heads[element]
        cdef int u = near, v = far
        cdef Vertex above, old
        if self.only_grown:
            self.leader[self.tree_of(near)] = self.tree_of(far)
        while self.vertices[u].edge != NONE and self.vertices[v].edge != NONE:
            u, v = self.vertices[u].parent, self.vertices[v].parent
        if self.vertices[u].edge != NONE:
            near, far = far, near
        above = Vertex(far, element)
        while above.edge != NONE:
            old = self.vertices[near]
            self.vertices[near] = above
            above = Vertex(near, old.edge)
            near = old.parent
        return 0

    cdef int remove(self, int member) except -1:
        cdef int child = self.tails[member]
        if self.vertices[child].edge != member:
            child = self.heads[member]
        self.vertices[child] = Vertex(child, NONE)
        self.only_grown = False
        return 0

    cdef int describe(self, Graph graph) except -1:
        """Walk the paths edge by edge, until that has cost more than building jumps would."""
        cdef long long budget = self.steps + JUMP_COST * self.vertices.size() + FREE_STEPS
        cdef int element
        self.jumps.clear()
        for element in graph.rows:
            if self.steps < budget:
                budget += JUMP_COST
                self.walk(graph, element)
                continue
            if self.jumps.empty():
                self.build_jumps(graph)
            self.leap(graph, element)
        return 0

    cdef inline int meeting(self, int element) noexcept:
        """Climb from both ends in turn. Return the vertex where they meet, or NONE."""
        cdef int u = self.tails[element], v = self.heads[element]
        self.walks += 1
        self.visited[u] = self.visited[v] = self.walks
        while u != v:
            self.steps += 1
            if self.vertices[u].edge != NONE:
                u = self.vertices[u].parent
                if self.visited[u] == self.walks:
                    break
                self.visited[u] = self.walks
            elif self.vertices[v].edge == NONE:
                return NONE
            u, v = v, u
        return u

    cdef int walk(self, Graph graph, int element) except -1:
        cdef int node = graph.node_of[element], top = self.meeting(element), end
        if top == NONE:
            graph.free_rows.push_back(node)
            return 0
        for end in (self.tails[element], self.heads[element]):
            while end != top:
                graph.join(graph.node_of[self.vertices[end].edge], node)
                end = self.vertices[end].parent
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef int top = self.meeting(element), end
        if top == NONE:
            return False
        for end in (self.tails[element], self.heads[element]):
            while end != top:
                members.push_back(self.vertices[end].edge)
                end = self.vertices[end].parent
        return True

    cdef int replacements(self, int member, const vector[char]& among, vector[int]& elements) except -1:
        """Explore the two sides of the cut, an edge in turn, and read the cut off the smaller one."""
        cdef size_t[2] index
        cdef int[2] halves
        cdef int turn, vertex, half
        if self.first_half.empty():
            self.list_incidences()
        self.walks += 2
        for turn in range(2):
            vertex = self.end_of(2 * member + turn)
            self.shores[turn].assign(1, vertex)
            self.visited[vertex] = self.walks - turn
            index[turn], halves[turn] = 0, self.first_half[vertex]
        turn = 1
        while True:
            turn = 1 - turn
            if halves[turn] == NONE:
                index[turn] += 1
                if index[turn] == self.shores[turn].size():
                    break
                halves[turn] = self.first_half[self.shores[turn][index[turn]]]
            self.cross(halves[turn], turn)
            halves[turn] = self.next_half[halves[turn]]
        for vertex in self.shores[turn]:
            half = self.first_half[vertex]
            while half != NONE:
                if among[half >> 1] and self.visited[self.end_of(half ^ 1)] != self.walks - turn:
                    elements.push_back(half >> 1)
                half = self.next_half[half]
        return 0

    cdef inline int cross(self, int half, int turn) except -1:
        cdef int vertex = self.end_of(half), other = self.end_of(half ^ 1)
        if self.visited[other] < self.walks - 1 and (
            self.vertices[vertex].edge == half >> 1 or self.vertices[other].edge == half >> 1
        ):
            self.visited[other] = self.walks - turn
            self.shores[turn].push_back(other)
        return 0

    cdef inline int end_of(self, int half) noexcept:
        return self.heads[half >> 1] if half & 1 else self.tails[half >> 1]

    cdef int list_incidences(self) except -1:
        cdef int half
        self.first_half.assign(self.vertices.size(), NONE)
        for half in range(2 * <int>self.tails.size()):
            self.next_half.push_back(self.first_half[self.end_of(half)])
            self.first_half[self.end_of(half)] = half
        return 0

    cdef int build_jumps(self, Graph graph) except -1:
        """Give each vertex one skew-binary jump, so that any path is O(log n) jumps and edges."""
        cdef vector[int] unset
        cdef int start, vertex
        self.jumps.assign(self.vertices.size(), Jump(NONE, NONE, NONE, NONE))
        for start in range(<int>self.vertices.size()):
            vertex = start
            while self.jumps[vertex].depth == NONE and self.vertices[vertex].edge != NONE:
                unset.push_back(vertex)
                vertex = self.vertices[vertex].parent
            if self.jumps[vertex].depth == NONE:
                self.jumps[vertex] = Jump(0, vertex, vertex, NONE)
            while not unset.empty():
                self.set_jump(graph, unset.back())
                unset.pop_back()
        return 0

    cdef int set_jump(self, Graph graph, int vertex) except -1:
        cdef Vertex up = self.vertices[vertex]
        cdef Jump first = self.jumps[up.parent]
        cdef Jump second = self.jumps[first.target]
        cdef Jump jump = Jump(first.depth + 1, first.root, up.parent, graph.node_of[up.edge])
        cdef int auxiliary, length = first.depth - second.depth
        if length and length == second.depth - self.jumps[second.target].depth:
            auxiliary = graph.new_auxiliary()
            graph.join(jump.node, auxiliary)
            graph.join(first.node, auxiliary)
            graph.join(second.node, auxiliary)
            jump.target, jump.node = second.target, auxiliary
        self.jumps[vertex] = jump
        return 0

    cdef int leap(self, Graph graph, int element) except -1:
        cdef int u = self.tails[element], v = self.heads[element], node = graph.node_of[element]
        cdef Jump jump
        cdef bint below_meeting
        if self.jumps[u].root != self.jumps[v].root:
            graph.free_rows.push_back(node)
            return 0
        while u != v:
            if self.jumps[u].depth < self.jumps[v].depth:
                u, v = v, u
            jump = self.jumps[u]
            if jump.depth > self.jumps[v].depth:
                below_meeting = self.jumps[jump.target].depth >= self.jumps[v].depth
            else:
                below_meeting = jump.target != self.jumps[v].target
            if below_meeting:
                graph.join(jump.node, node)
                u = jump.target
            else:
                graph.join(graph.node_of[self.vertices[u].edge], node)
                u = self.vertices[u].parent
        return 0
