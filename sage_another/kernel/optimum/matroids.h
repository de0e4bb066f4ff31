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

// Is told of the steps of a long loop. Now and then it answers Ctrl-C, and lets other threads run.
class InterruptCheck {
    // Under a millisecond of work, beside which a check costs next to nothing.
    static const size_t INTERVAL = 50000;
    size_t work = 0;

  public:
    void operator()(size_t steps) {
        if ((work += steps) < INTERVAL) return;
        work = 0;
        PyEval_RestoreThread(PyEval_SaveThread());
        checked(PyErr_CheckSignals());
    }
};

// The links of circuit_graph.pyx, as pairs of nodes. The auxiliary nodes come after the elements.
struct Links {
    const int* ends;
    size_t count;
    int nodes;
};

// Calls into a ``SidePair``, whose two matroids are the sides 0 and 1.
struct Sides {
    void* pair;
    int (*try_add)(void* pair, int side, int element);
    int (*remove)(void* pair, int side, int member);
    int (*describe)(void* pair, int side, const std::vector<int>& live, const char* is_member,
                    Links& links);
    // Bases or circuits that the user has listed may be no matroid's. Then ``is_unproven`` is set,
    // and ``fail`` raises the error that says so.
    int (*fail)(void* pair, const char* symptom);
    bool is_unproven;

    void require(bool condition, const char* symptom) const {
        if (!condition) checked(fail(pair, symptom));
    }
};

// One matroid, with a current set of its own. It knows only of the members that are live.
class SideOfPair {
    Sides sides;
    int side;
    InterruptCheck poll;
    std::vector<int> leaving, entering;

  public:
    std::vector<char> is_member;

    SideOfPair(Sides sides, int side, int ground_size)
        : sides(sides), side(side), is_member(ground_size) {}

    bool try_add(int element) {
        poll(100);  // a linear matroid takes that many steps or more
        return (is_member[element] = checked(sides.try_add(sides.pair, side, element)));
    }
    void remove(int member) {
        checked(sides.remove(sides.pair, side, member));
        is_member[member] = false;
    }
    // Takes the symmetric difference with ``elements`` if that is independent.
    bool try_flip(const std::vector<int>& elements) {
        leaving.clear(), entering.clear();
        for (int element : elements) (is_member[element] ? leaving : entering).push_back(element);
        for (int member : leaving) remove(member);
        size_t added = 0;
        while (added < entering.size() && try_add(entering[added])) ++added;
        if (added == entering.size()) return true;
        while (added) remove(entering[--added]);
        for (int member : leaving) try_add(member);
        return false;
    }
    Links describe(const std::vector<int>& live) {
        Links links;
        checked(sides.describe(sides.pair, side, live, is_member.data(), links));
        poll(live.size() + links.count);
        return links;
    }
};

}  // namespace optimum
