// A bipartite matching with capacities and lower bounds, and the potentials that prove it heaviest.
//
// This is a minimum-cost flow from a source through the rows and the columns to a sink. The
// potential of a node is its *height*, and an edge has the slack height[row] - height[column] -
// weight. That is at least zero outside the matching and at most zero inside.
//
// Each edge that a node needs for its lower bound earns a ``bonus`` which outweighs any path, so
// the bounds are met whenever they can be. The *level* of a node's k-th edge is the height at which
// the node neither gains nor loses by it: that of the source for a row and of the sink for a column,
// shifted by the bonus while k is within the lower bound. The matching is heaviest when no row lies
// above the level of its next edge or below that of its last, and the reverse for the columns.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "bipartite_graph.h"
#include "estimates.h"
#include "matroids.h"

namespace optimum {

// An edge, and the node at its other end.
struct Step {
    int node, edge;
};

template <class Number>
struct MatchingNetwork {
    // The nodes are the columns, the rows, the source and the sink.
    const int edges, columns, source, sink;
    const int* column_of;
    std::vector<Number> sorted_weights;
    const Number* weight;
    const Number bonus;
    const std::vector<int> &least, &capacity;
    std::vector<int> first_edge, first_mate;
    const bool is_dense;

    int size = 0;
    std::vector<Number> height;
    std::vector<int> load;    // the number of members at each node
    std::vector<Step> mates;  // the members at each column
    std::vector<char> is_member;

    // Doubles spare most sums of numbers that are wider than the processor's.
    const Estimates<Number> estimate;
    std::vector<double> rough_weight, rough_height;
    bool has_estimates() const { return sizeof(Number) > sizeof(DoubleWord) && is_dense; }

    size_t work = 0;  // edges looked at
    InterruptCheck poll;

    MatchingNetwork(const BipartiteGraph& graph, const void* weights, const void* bonus, int bits)
        : edges(graph.edges), columns(graph.columns), source(graph.capacity.size()), sink(source + 1),
          column_of(graph.column_of),
          weight(graph.by_edge(static_cast<const Number*>(weights), sorted_weights)),
          bonus(from_words<Number>(bonus)), least(graph.least), capacity(graph.capacity),
          first_edge(source + 1), first_mate(columns + 1), is_dense(has_few_nodes()), estimate(bits) {
        if (has_estimates()) {
            rough_weight.resize(edges);
            std::transform(weight, weight + edges, rough_weight.begin(), std::cref(estimate));
        }
        for (int edge = 0, row = columns; row <= source; ++row) {
            // Where rows are short, stepping through them is quicker than bisection.
            if (is_dense) edge = std::lower_bound(graph.row_of, graph.row_of + edges, row - columns) - graph.row_of;
            while (edge < edges && graph.row_of[edge] < row - columns) ++edge;
            first_edge[row] = edge;
        }
        std::partial_sum(capacity.begin(), capacity.begin() + columns, first_mate.begin() + 1);
        mates.resize(first_mate.back());
    }

    // Whether a search does better to look through its open nodes at each step than to keep a heap.
    bool has_few_nodes() const {
        const double heap_factor = 16;  // about how much more a heap takes for a node
        const double rows = source - columns;
        const double units = std::accumulate(capacity.begin() + columns, capacity.end(), 0.0);
        // With capacities of 1, a row is as near as its column, and so is never left open.
        const bool is_simple = std::all_of(capacity.begin(), capacity.end(), [](int c) { return c <= 1; });
        const double open = std::min(double(columns), units) + (is_simple ? 0 : rows);
        return heap_factor * edges > std::max(open * open, rows * columns);
    }

    // Empties the matching. Each edge is charged ``price`` from now on.
    void reset(const Number& price) {
        size = 0;
        height.assign(sink + 1, 0), load.assign(source, 0), is_member.assign(edges, false);
        height[source] = price;
        if (has_estimates()) rough_height.assign(source, 0);
        for (int column = 0; column < columns; ++column)
            if (least[column]) set_height(column, bonus);
    }

    void set_height(int node, const Number& value) {
        height[node] = value;
        if (has_estimates()) rough_height[node] = estimate(value);
    }

    void count_work(size_t steps) { work += steps, poll(steps); }

    bool has_room(int node) const { return load[node] < capacity[node]; }

    Number level(int node, int k) const {
        if (node < columns) return k <= least[node] ? height[sink] + bonus : height[sink];
        return k <= least[node] ? height[source] - bonus : height[source];
    }
    Number next_level(int node) const { return level(node, load[node] + 1); }
    Number last_level(int node) const { return level(node, load[node]); }

    // Whether one more edge at this node would change nothing in the proof.
    bool is_open(int node) const { return has_room(node) && height[node] == next_level(node); }

    // Whether this row may still gain by one more edge.
    bool is_waiting(int row) const { return has_room(row) && next_level(row) < height[row]; }

    // Whether the edge would have slack beyond doubt, if its row had about this height.
    bool is_far_below(int edge, double top) const {
        return has_estimates() &&
               estimate.exceeds(top, rough_height[column_of[edge]], rough_weight[edge], 0);
    }

    // Gives a row without members the least height that its edges allow.
    void place(int row) {
        Number top = next_level(row);
        double rough_top = has_estimates() ? estimate(top) : 0;
        for (int edge = first_edge[row], stop = first_edge[row + 1]; edge < stop; ++edge) {
            if (is_far_below(edge, rough_top)) continue;
            top = std::max(top, weight[edge] + height[column_of[edge]]);
            if (has_estimates()) rough_top = estimate(top);
        }
        height[row] = top;
        poll(1 + first_edge[row + 1] - first_edge[row]);
    }

    // Adds the edge between two nodes, or removes it. A column must have room for an addition.
    void flip(int node, Step step) {
        const int column = std::min(node, step.node), row = std::max(node, step.node);
        Step* mate = &mates[first_mate[column]];
        if ((is_member[step.edge] ^= 1)) {
            mate[load[column]++] = {row, step.edge}, ++load[row], ++size;
            return;
        }
        while (mate->edge != step.edge) ++mate;
        *mate = mates[first_mate[column] + --load[column]], --load[row], --size;
    }
};

}  // namespace optimum
