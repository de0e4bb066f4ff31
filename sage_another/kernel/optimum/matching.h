// Heaviest bipartite matchings with capacities, by shortest augmenting paths.
//
// This is a minimum-cost flow from a source through the rows and the columns to a sink. An edge
// has the slack height[row] - height[column] - weight. That is at least zero outside the matching
// and at most zero inside. A row with room is level with the source, and a column with room with
// the sink; the others lie above the source and below the sink.
#pragma once

#include <functional>
#include <numeric>
#include <random>

#include "estimates.h"
#include "slack_graph.h"

namespace optimum {

struct Matcher {
    virtual ~Matcher() {}
    // Finds a heaviest matching of any size when each edge is charged ``price``.
    virtual void solve(const void* price) = 0;
    // Adds edges, up to ``size`` in all, for as long as each gains exactly its price.
    virtual void fill(int size) = 0;
    // Goes on to a heaviest matching with ``size`` edges, or else a largest. This is the last step.
    virtual void resize(int size) = 0;
    virtual std::vector<int> members() = 0;
    virtual int write_tight_edges(int* found) = 0;  // and return their number
    virtual void write_shares(void* of_rows, void* of_columns) = 0;
};

template <class Number>
class MatcherOf : public Matcher {
    struct Step {
        int node, edge;
    };
    const Number far = infinity<Number>();
    // The nodes are the columns, the rows, the source and the sink. Edges are sorted by row.
    const int edges, columns, source, sink;
    const int* column_of;
    const Number* weight;
    std::vector<int> capacity, first_edge, first_mate;
    bool is_dense, is_shrinking = false;

    int size = 0;
    std::vector<int> order;  // of the rows
    std::vector<Number> height;
    std::vector<int> load;
    std::vector<Step> mates;  // of each column
    std::vector<char> is_member;

    std::vector<Number> distance;
    std::vector<Step> parent;
    std::vector<int> reached, ready, frontier;
    NodeHeap<Number> heap;
    Number radius, bound;
    int goal;
    Pulse pulse;

    // Only for wide numbers in a dense graph. A column's ceiling is no less than its distance.
    const Estimates<Number> estimate;
    std::vector<double> rough_weight, rough_height, ceiling;
    bool has_estimates() const { return sizeof(Number) > 16 && is_dense; }

    bool has_room(int node) const { return load[node] < capacity[node]; }

    void arrive(int end, const Number& offer, int from) {
        if (offer < bound) bound = offer, goal = end, parent[end] = {from, NO_NODE};
    }

    void improve(int node, const Number& offer, Step step) {
        parent[node] = step;
        if (node < columns && has_room(node) && !is_shrinking) return arrive(sink, offer, node);
        const bool is_new = distance[node] == far;
        if (is_new) reached.push_back(node);
        distance[node] = offer;
        if (is_dense && !is_new) return;
        if (offer == radius) ready.push_back(node);
        else if (is_dense) frontier.push_back(node);
        else heap.push(offer, node);
    }

    // In a dense graph most nodes improve at every step, so a heap would be the slower.
    int nearest() {
        if (ready.empty() && !frontier.empty()) {
            const Number* distances = distance.data();
            Number least = far;
            int* best = nullptr;
            for (int& node : frontier)
                if (distances[node] < least) least = distances[node], best = &node;
            radius = least;
            ready.push_back(*best);
            *best = frontier.back();
            frontier.pop_back();
        }
        while (ready.empty() && !heap.empty()) {
            auto top = heap.pop();
            if (top.first == distance[top.second]) radius = top.first, ready.push_back(top.second);
        }
        if (ready.empty() || bound <= radius) return NO_NODE;
        const int node = ready.back();
        ready.pop_back();
        return node;
    }

    void scan_row(int row) {
        const Number base = radius + height[row];
        // Local copies, which the compiler can keep in registers.
        const Number *heights = height.data(), *weights = weight;
        Number* distances = distance.data();
        Step* parents = parent.data();
        const bool is_simple = is_dense && capacity[row] == 1;
        const int *heads = column_of, stop = first_edge[row + 1];
        Number limit = bound;
        const bool is_rough = has_estimates();
        double rough_base = 0, rough_limit = 0;
        if (is_rough) rough_base = estimate(base), rough_limit = estimate(limit);
        pulse(4 + stop - first_edge[row]);
        for (int edge = first_edge[row]; edge < stop; ++edge) {
            const int column = heads[edge];
            if (is_rough && estimate.exceeds(rough_base, rough_height[column], rough_weight[edge],
                                             std::min(rough_limit, ceiling[column])))
                continue;
            const Number offer = base - heights[column] - weights[edge];
            if (!(offer < limit && offer < distances[column])) continue;
            if (is_simple && distances[column] < limit) {
                distances[column] = offer, parents[column] = {row, edge};
            } else if (!is_member[edge]) {
                improve(column, offer, {row, edge});
                if ((limit = bound) == radius) return;
                if (is_rough) rough_limit = estimate(limit);
            }
            if (is_rough) ceiling[column] = estimate(distances[column]);
        }
    }

    void scan_column(int column) {
        for (int index = 0; index < load[column]; ++index) {
            const Step mate = mates[first_mate[column] + index];
            const Number offer = radius + height[column] - height[mate.node] + weight[mate.edge];
            if (offer < bound && offer < distance[mate.node])
                improve(mate.node, offer, {column, mate.edge});
        }
    }

    // Dijkstra's algorithm, to the sink or, if a row ``may_drop`` an edge, to the source.
    bool search(const std::vector<int>& starts, const Number& limit, bool may_drop) {
        ready.clear(), frontier.clear(), heap.clear();
        radius = 0, bound = limit, goal = NO_NODE;
        if (has_estimates()) ceiling.assign(columns, estimate(far));
        for (int node : starts)
            improve(node, node < columns ? height[sink] - height[node] : radius, {NO_NODE, NO_NODE});
        for (int node; (node = nearest()) != NO_NODE;) {
            if (node < columns) {
                scan_column(node);
                continue;
            }
            if (may_drop) arrive(source, radius + height[node] - height[source], node);
            if (radius < bound) scan_row(node);
        }
        return goal != NO_NODE;
    }

    // Exchanges along the path that was found, and lowers the nodes reached since ``since``.
    void augment(size_t since = 0) {
        for (; reached.size() > since; reached.pop_back()) {
            const int node = reached.back();
            if (distance[node] < bound) height[node] -= bound - distance[node];
            if (has_estimates()) rough_height[node] = estimate(height[node]);
            distance[node] = far;
        }
        size += (goal == sink) - is_shrinking;
        for (int node = parent[goal].node; parent[node].node != NO_NODE; node = parent[node].node) {
            const Step step = parent[node];
            const int column = std::min(node, step.node), row = std::max(node, step.node);
            Step* mate = &mates[first_mate[column]];
            if ((is_member[step.edge] ^= 1)) {
                mate[load[column]++] = {row, step.edge}, ++load[row];
                continue;
            }
            while (mate->edge != step.edge) ++mate;
            *mate = mates[first_mate[column] + --load[column]], --load[row];
        }
    }

    void forget_distances() {
        for (int node : reached) distance[node] = far;
        reached.clear();
    }

    // Whether the edge would have slack beyond doubt, if its row had this height.
    bool is_far_below(int edge, double top) const {
        return has_estimates() &&
               estimate.exceeds(top, rough_height[column_of[edge]], rough_weight[edge], 0);
    }

    void insert(int row) {
        Number top = height[source];
        double rough_top = has_estimates() ? estimate(top) : 0;
        for (int edge = first_edge[row]; edge < first_edge[row + 1]; ++edge) {
            if (is_far_below(edge, rough_top)) continue;
            top = std::max(top, weight[edge] + height[column_of[edge]]);
            if (has_estimates()) rough_top = estimate(top);
        }
        height[row] = top;
        const std::vector<int> start(1, row);
        for (int unit = 0; unit < capacity[row] && height[row] != height[source]; ++unit) {
            search(start, far, true);
            augment();
        }
    }

    // Adds or drops one edge, by a shortest path between the source and the sink.
    bool step(bool down) {
        std::vector<int> starts;
        for (int node = down ? 0 : columns; node < (down ? columns : source); ++node)
            if (down ? load[node] > 0 : has_room(node)) starts.push_back(node);
        is_shrinking = down;
        const bool is_found = search(starts, far, down);
        if (is_found) height[down ? sink : source] -= bound, augment();
        forget_distances();
        is_shrinking = false;
        return is_found;
    }

  public:
    MatcherOf(int edges, const int* row_of, const int* column_of, const void* weights, int bits,
              const std::vector<int>& row_capacities, const std::vector<int>& column_capacities)
        : edges(edges), columns(column_capacities.size()), source(columns + row_capacities.size()),
          sink(source + 1), column_of(column_of), weight(static_cast<const Number*>(weights)),
          capacity(column_capacities), first_edge(source + 1), first_mate(columns + 1),
          is_dense(16.0 * edges > double(columns) * row_capacities.size()),
          distance(sink + 1, far), parent(sink + 1), estimate(bits) {
        if (has_estimates()) {
            rough_weight.resize(edges);
            std::transform(weight, weight + edges, rough_weight.begin(), std::cref(estimate));
        }
        capacity.insert(capacity.end(), row_capacities.begin(), row_capacities.end());
        for (int row = columns; row <= source; ++row)
            first_edge[row] = std::lower_bound(row_of, row_of + edges, row - columns) - row_of;
        std::partial_sum(column_capacities.begin(), column_capacities.end(), first_mate.begin() + 1);
        mates.resize(first_mate.back());
        // In a sorted matrix, each row would displace all those before it.
        std::minstd_rand generator;
        for (int row = columns; row < source; ++row) {
            order.push_back(row);
            std::swap(order.back(), order[generator() % order.size()]);
        }
    }

    void solve(const void* price) override {
        size = 0;
        height.assign(sink + 1, 0), load.assign(source, 0), is_member.assign(edges, false);
        if (has_estimates()) rough_height.assign(source, 0);
        height[source] = from_words<Number>(price);
        for (int row : order) insert(row);
    }

    void fill(int wanted) override {
        // What a failed search has reached leads nowhere later either, so it stays reached.
        for (int row = columns; row < source; ++row)
            while (size < wanted && has_room(row) && distance[row] == far) {
                const size_t since = reached.size();
                if (search({row}, 1, false)) augment(since);
            }
        forget_distances();
    }

    void resize(int wanted) override {
        while (size < wanted && step(false)) fill(wanted);
        while (size > wanted && step(true)) {}
    }

    std::vector<int> members() override {
        std::vector<int> found;
        for (int column = 0; column < columns; ++column)
            for (int index = 0; index < load[column]; ++index)
                found.push_back(mates[first_mate[column] + index].edge);
        return found;
    }

    int write_tight_edges(int* found) override {
        int count = 0;
        for (int row = columns; row < source; ++row) {
            const Number top = height[row];
            const double rough_top = has_estimates() ? estimate(top) : 0;
            for (int edge = first_edge[row], stop = first_edge[row + 1]; edge < stop; ++edge)
                if (!is_far_below(edge, rough_top) && weight[edge] + height[column_of[edge]] == top)
                    found[count++] = edge;
        }
        return count;
    }

    void write_shares(void* of_rows, void* of_columns) override {
        for (int edge = 0; edge < edges; ++edge) {
            static_cast<Number*>(of_rows)[edge] = weight[edge] + height[column_of[edge]];
            static_cast<Number*>(of_columns)[edge] = Number(0) - height[column_of[edge]];
        }
    }
};

// No height or distance reaches 2^bits.
inline Matcher* new_matcher(int width, int edges, const int* row_of, const int* column_of,
                            const void* weights, int bits, const std::vector<int>& row_capacities,
                            const std::vector<int>& column_capacities) {
    return of_width<Matcher, MatcherOf>(width, edges, row_of, column_of, weights, bits,
                                        row_capacities, column_capacities);
}

}  // namespace optimum
