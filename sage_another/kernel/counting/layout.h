// Where the entries of a sparse elimination stand. See algorithms/counting/pfaffian/pattern.py.
//
// Values stand in one array: the diagonal, the rows above it, and the columns below it.
#pragma once

#include <algorithm>
#include <vector>

namespace counting {

// An entry of a column of the pair.
struct Entry {
    int row, sign;
};

// What one column of the pair adds to one entry of the matrix, times its factor.
struct Term {
    size_t place;
    int column, sign;
};

// An earlier pivot, and the place in ``later`` where it names this one.
struct Visit {
    size_t place;
    int pivot;
};

struct Layout {
    int order, slots;
    bool dual;
    std::vector<size_t> start;  // of each pivot in ``later``
    std::vector<int> later, slot_of;
    std::vector<std::vector<Visit>> visits;
    std::vector<size_t> bounds;  // in ``entries``, of a, b, the next a, and so on
    std::vector<Entry> entries;
    std::vector<Term> terms;

    size_t place(int row, int column) const {
        if (row == column) return row;
        const int first = std::min(row, column), last = std::max(row, column);
        const auto begin = later.begin();
        const size_t at = std::lower_bound(begin + start[first], begin + start[first + 1], last) - begin;
        return order + at + (row > column ? later.size() : 0);
    }
};

}  // namespace counting
