// The kernel's two sides, and Python's interrupts, as C++ sees them.
#pragma once

#include <Python.h>

#include <vector>

namespace optimum {

const int NO_NODE = -1;

// A Python exception is set, and Cython will raise it.
struct PythonError {};

inline int checked(int status) {
    if (status == -1) throw PythonError();
    return status;
}

// Now and then, answers Ctrl-C and lets other threads run.
class Pulse {
    size_t work = 0;

  public:
    void operator()(size_t steps) {
        if ((work += steps) < 50000) return;
        work = 0;
        PyEval_RestoreThread(PyEval_SaveThread());
        checked(PyErr_CheckSignals());
    }
};

// The links of circuit_graph.pyx, as pairs of nodes. The nodes after the elements are hubs.
struct Links {
    const int* ends;
    size_t count;
    int nodes;
};

struct Sides {
    void* pair;
    int (*try_add)(void* pair, int side, int row);
    int (*remove)(void* pair, int side, int column);
    int (*describe)(void* pair, int side, const std::vector<int>& live, const char* is_member,
                    Links& links);
    // Lists need not be those of a matroid. This raises the error that says so.
    int (*fail)(void* pair, const char* symptom);
    bool is_unproven;

    void require(bool condition, const char* symptom) const {
        if (!condition) checked(fail(pair, symptom));
    }
};

// One matroid, with a current set of its own. It knows only of the members that are live.
class Matroid {
    Sides sides;
    int side;
    Pulse pulse;

  public:
    std::vector<char> is_member;

    Matroid(Sides sides, int side, int ground_size)
        : sides(sides), side(side), is_member(ground_size) {}

    bool try_add(int row) {
        pulse(100);
        return (is_member[row] = checked(sides.try_add(sides.pair, side, row)));
    }
    void remove(int column) {
        checked(sides.remove(sides.pair, side, column));
        is_member[column] = false;
    }
    // Takes the symmetric difference with ``elements`` if that is independent.
    bool try_flip(const std::vector<int>& elements) {
        std::vector<int> leaving, entering;
        for (int element : elements) (is_member[element] ? leaving : entering).push_back(element);
        for (int column : leaving) remove(column);
        size_t added = 0;
        while (added < entering.size() && try_add(entering[added])) ++added;
        if (added == entering.size()) return true;
        while (added) remove(entering[--added]);
        for (int column : leaving) try_add(column);
        return false;
    }
    Links describe(const std::vector<int>& live) {
        Links links;
        checked(sides.describe(sides.pair, side, live, is_member.data(), links));
        pulse(live.size() + links.count);
        return links;
    }
};

}  // namespace optimum
