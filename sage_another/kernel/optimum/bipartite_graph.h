// Two partitions of the same elements as a bipartite graph: the blocks are its vertices, and the
// elements its edges. Each vertex has a lower bound and a capacity.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace optimum {

struct BoundedBlocks {
    const int* block_of;
    std::vector<int> least, most;
    long long used = 0;  // the blocks that have edges
};

class BipartiteGraph {
    std::vector<int> elements, sorted_rows, sorted_columns;
    bool is_renumbered = false;

    // Takes the ``fixed`` members off the bounds. Returns the sum of the capacities that can be used.
    long long reduce(BoundedBlocks& side, const std::vector<int>& fixed) {
        for (int member : fixed) --side.least[side.block_of[member]], --side.most[side.block_of[member]];
        std::vector<int> degree(side.most.size());
        for (int edge = 0; edge < edges; ++edge) ++degree[side.block_of[element(edge)]];
        long long total = 0;
        for (size_t block = 0; block < degree.size(); ++block) {
            side.least[block] = std::max(side.least[block], 0);
            side.most[block] = std::min(side.most[block], degree[block]);
            has_lower_bounds |= side.least[block] > 0;
            total += side.most[block], side.used += degree[block] > 0;
        }
        return total;
    }

    // Whether a search on the columns alone is the quicker one, for a matching of this size.
    bool suits_column_search(const BoundedBlocks& rows, const BoundedBlocks& columns, long long size) const {
        // It reads one heap for each pair of columns, where the other reads up to all edges. Measured,
        // a heap costs as much as this many edges, and shorter lists of mates gain nothing.
        const int heap_cost = 16, least_load = 16;
        // Each unit of a row's capacity puts all its edges into the heaps.
        const int most_units = 8;
        return heap_cost * columns.used <= edges / std::max(columns.used, 1LL) &&
               size >= least_load * std::max(columns.used, 1LL) &&
               *std::max_element(rows.most.begin(), rows.most.end()) <= most_units;
    }

    void sort_edges() {
        std::vector<int> place(capacity.size() - columns + 1), order(edges);
        for (int edge = 0; edge < edges; ++edge) ++place[row_of[element(edge)] + 1];
        std::partial_sum(place.begin(), place.end(), place.begin());
        for (int edge = 0; edge < edges; ++edge) order[place[row_of[element(edge)]]++] = element(edge);
        elements.swap(order), is_renumbered = true;
        sorted_rows.reserve(edges), sorted_columns.reserve(edges);
        for (int element : elements)
            sorted_rows.push_back(row_of[element]), sorted_columns.push_back(column_of[element]);
        row_of = sorted_rows.data(), column_of = sorted_columns.data();
    }

  public:
    int edges, columns;
    const int *row_of, *column_of;     // of each edge; the edges are sorted by row
    std::vector<int> least, capacity;  // of the columns, and then of the rows
    int largest_row_capacity = 0;
    long long room;                    // the smaller of the two sides' total capacities
    bool is_transposed;                // whether the rows are the blocks of the second partition
    bool has_few_columns, has_lower_bounds = false;

    // The edges are the elements in ``live``, or if that is null all ``size`` of them.
    BipartiteGraph(BoundedBlocks& first, BoundedBlocks& second, int size, const std::vector<int>* live,
                   const std::vector<int>& fixed) {
        edges = live ? live->size() : size;
        if (live) elements = *live, is_renumbered = true;
        const long long totals[] = {reduce(first, fixed), reduce(second, fixed)};
        room = std::min(totals[0], totals[1]), is_transposed = first.used < second.used;
        has_few_columns = is_transposed ? suits_column_search(second, first, room)
                                        : suits_column_search(first, second, room);
        // Otherwise a row that stays free costs a long search, so the rows are the side with less room.
        if (!has_few_columns) is_transposed = totals[0] > totals[1];
        const BoundedBlocks &row_side = is_transposed ? second : first, &column_side = is_transposed ? first : second;
        row_of = row_side.block_of, column_of = column_side.block_of, columns = column_side.most.size();
        for (const BoundedBlocks* side : {&column_side, &row_side}) {
            least.insert(least.end(), side->least.begin(), side->least.end());
            capacity.insert(capacity.end(), side->most.begin(), side->most.end());
        }
        for (int most : row_side.most) largest_row_capacity = std::max(largest_row_capacity, most);
        if (live || !std::is_sorted(row_of, row_of + edges)) sort_edges();
    }
    BipartiteGraph(const BipartiteGraph&) = delete;

    int element(int edge) const { return is_renumbered ? elements[edge] : edge; }

    // Returns the numbers of the elements by edge, in ``copy`` if the order differs.
    template <class Number>
    const Number* by_edge(const Number* numbers, std::vector<Number>& copy) const {
        copy.reserve(elements.size());
        for (int element : elements) copy.push_back(numbers[element]);
        return is_renumbered ? copy.data() : numbers;
    }
};

}  // namespace optimum
