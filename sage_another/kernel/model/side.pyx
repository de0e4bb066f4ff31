"""What the kernel needs from a matroid. This base class is the free matroid."""

from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_CheckBuffer, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport strcmp


cdef class Side:
    """
    A matroid with a current independent set, which starts empty.

    The calls may come in any order, and about any elements.
    """

    cdef bint is_free(self, int element) except -1:
        return True

    cdef int add(self, int element) except -1:
        """Add a free element."""
        return 0

    cdef int remove(self, int member) except -1:
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        """Append the members in the circuit of ``element``, in any order. Return false if it is free."""
        return False

    cdef int describe(self, Graph graph) except -1:
        """Link each live element to the live members of its circuit, or list it as free."""
        cdef int element, member
        for element in graph.rows:
            PyErr_CheckSignals()
            self._circuit.clear()
            if not self.circuit(element, self._circuit):
                graph.free_rows.push_back(graph.node_of[element])
            for member in self._circuit:
                graph.join(graph.node_of[member], graph.node_of[element])
        return 0

    cdef Side minor(self, const int* live, int size, Side unused):
        """
        If ``has_minors``: return a copy in which the other members are contracted and elements deleted.

        The elements keep their numbers. ``unused`` is ``None`` or an earlier copy to overwrite.
        """
        raise NotImplementedError

    cdef int replacements(self, int member, const vector[char]& among, vector[int]& elements) except -1:
        """At a basis: append those elements marked in ``among`` that have ``member`` in their circuit."""
        cdef int element
        for element in range(<int>among.size()):
            if among[element] and self.in_circuit(member, element):
                elements.push_back(element)
        return 0

    cdef bint in_circuit(self, int member, int element) except -1:
        cdef int other
        PyErr_CheckSignals()
        self._circuit.clear()
        self.circuit(element, self._circuit)
        for other in self._circuit:
            if other == member:
                return True
        return False

    cdef int add_checked(self, int element) except -1:
        """Add an element that the axioms prove free. The lists of a user may not obey them."""
        if not self.is_free(element):
            raise ValueError("an exchange gives a dependent set, so an argument is not a matroid")
        return self.add(element)


cdef int read_ints(object source, vector[int]& target) except -1:
    """Copy an iterable of integers. A range or a buffer of C ints makes no Python objects."""
    cdef int first, step
    cdef size_t index
    if type(source) is range:
        first, step = source.start, source.step
        target.resize(len(source))
        for index in range(target.size()):
            target[index] = first + <int>index * step
    elif not (PyObject_CheckBuffer(source) and _read_buffer(source, target)):
        target.clear()
        for item in source:
            target.push_back(item)
    return 0


cdef bint _read_buffer(object source, vector[int]& target) except -1:
    cdef Py_buffer view
    cdef size_t index
    PyObject_GetBuffer(source, &view, PyBUF_RECORDS_RO)
    try:
        if view.ndim != 1 or view.format == NULL or strcmp(view.format, b"i"):
            return False
        if view.strides != NULL and view.strides[0] != sizeof(int):
            return False
        target.assign(<int*>view.buf, <int*>view.buf + view.shape[0])
        return True
    finally:
        PyBuffer_Release(&view)
