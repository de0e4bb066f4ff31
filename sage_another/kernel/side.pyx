"""What the kernel needs from a matroid. This base class is the free matroid."""


cdef class Side:
    """A matroid with a current independent set, which starts empty."""

    cdef bint is_free(self, int row) noexcept:
        return True

    cdef int add(self, int row) except -1:
        """Add a free row."""
        return 0

    cdef void remove(self, int column) noexcept:
        pass

    cdef int describe(self, Graph graph) except -1:
        """Link each live row to the live columns of its circuit, or list it as free."""
        cdef int row
        for row in graph.rows:
            graph.free_rows.push_back(graph.node_of[row])
        return 0
