# Pass arrays and long integers between Python and C++.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libcpp.vector cimport vector


cdef void* address(object array) except? NULL:
    """It is good for as long as the caller keeps ``array``."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* start = view.buf
    PyBuffer_Release(&view)
    return start


cdef bytes as_bytes(const vector[int]& numbers):
    return (<char*>numbers.data())[:numbers.size() * sizeof(int)]


cdef bytes as_words(number, int width):
    return number.to_bytes(8 * width, "little", signed=True)
