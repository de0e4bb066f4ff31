// One shortest augmenting path in a matching network, by Dijkstra's algorithm on the slacks.
#pragma once

#include "matching_network.h"
#include "slack_graph.h"

namespace optimum {

// Where a path starts, and where it may end.
enum class Move {
    insert,  // from a waiting row, to the sink or to a row that gives up an edge
    grow,    // from the source to the sink
    shrink,  // from the sink to the source
};

template <class Number>
class MatchingSearch {
    MatchingNetwork<Number>& net;
    const Number far = infinity<Number>();

    Move move;
    std::vector<Number> distance;
    std::vector<Step> parent;
    // Open nodes are ``ready`` if they lie at the radius, and else in the frontier or the heap.
    std::vector<int> reached, ready, frontier;
    NodeHeap<Number> heap;
    Number radius, bound;
    int goal;
    std::vector<double> ceiling;  // with estimates: of each column, no less than its distance

    void arrive(int end, const Number& offer, int from) {
        if (offer < bound) bound = offer, goal = end, parent[end] = {from, NO_NODE};
    }

    void improve(int node, const Number& offer, Step step) {
        parent[node] = step;
        if (node < net.columns && net.is_open(node) && move != Move::shrink)
            return arrive(net.sink, offer, node);
        const bool is_new = distance[node] == far;
        if (is_new) reached.push_back(node);
        distance[node] = offer;
        if (net.is_dense && !is_new) return;
        if (offer == radius) ready.push_back(node);
        else if (net.is_dense) frontier.push_back(node);
        else heap.push(offer, node);
    }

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
        const Number base = radius + net.height[row];
        // Local copies, which the compiler can keep in registers.
        const Number *heights = net.height.data(), *weights = net.weight;
        Number* distances = distance.data();
        Step* parents = parent.data();
        // Such a row has no member but the edge that led to it, and no heap needs to be told.
        const bool is_simple = net.is_dense && net.capacity[row] == 1;
        const int *heads = net.column_of, start = net.first_edge[row], stop = net.first_edge[row + 1];
        Number limit = bound;
        const bool is_rough = net.has_estimates();
        const Estimates<Number>& estimate = net.estimate;
        double rough_base = 0, rough_limit = 0;
        if (is_rough) rough_base = estimate(base), rough_limit = estimate(limit);
        int edge = start;
        for (; edge < stop; ++edge) {
            const int column = heads[edge];
            if (is_rough && estimate.exceeds(rough_base, net.rough_height[column], net.rough_weight[edge],
                                             std::min(rough_limit, ceiling[column])))
                continue;
            const Number offer = base - heights[column] - weights[edge];
            if (!(offer < limit && offer < distances[column])) continue;
            if (is_simple && distances[column] < limit) {
                distances[column] = offer, parents[column] = {row, edge};
            } else if (!net.is_member[edge]) {
                improve(column, offer, {row, edge});
                if ((limit = bound) == radius) break;
                if (is_rough) rough_limit = estimate(limit);
            }
            if (is_rough) ceiling[column] = estimate(distances[column]);
        }
        net.count_work(1 + edge - start);
    }

    void scan_column(int column) {
        for (int index = 0; index < net.load[column]; ++index) {
            const Step mate = net.mates[net.first_mate[column] + index];
            const Number offer = radius + net.height[column] - net.height[mate.node] + net.weight[mate.edge];
            if (offer < bound && offer < distance[mate.node])
                improve(mate.node, offer, {column, mate.edge});
        }
        net.count_work(net.load[column]);
    }

    void visit(int node) {
        const Number top = radius + net.height[node];
        if (node < net.columns) {
            if (net.has_room(node) && move != Move::shrink) arrive(net.sink, top - net.next_level(node), node);
            return scan_column(node);
        }
        // The row at the start of a path gives up its next edge, and any other its last.
        const bool is_start = parent[node].node == NO_NODE;
        if (move != Move::grow)
            arrive(net.source, top - (is_start ? net.next_level(node) : net.last_level(node)), node);
        if (radius < bound) scan_row(node);
    }

    Number distance_to_start(int node) const {
        if (move == Move::insert) return 0;
        return (move == Move::grow ? net.next_level(node) : net.last_level(node)) - net.height[node];
    }

  public:
    explicit MatchingSearch(MatchingNetwork<Number>& net)
        : net(net), distance(net.sink + 1, far), parent(net.sink + 1) {}

    const Number& length() const { return bound; }  // of the last path

    // Finds a shortest path from one of ``starts``, if one is shorter than ``limit``. Then lowers
    // the nodes that are nearer, which leaves the path without slack, and exchanges along it.
    bool augment(Move kind, const std::vector<int>& starts, const Number& limit) {
        ready.clear(), frontier.clear(), heap.clear();
        move = kind, radius = 0, bound = limit, goal = NO_NODE;
        if (net.has_estimates()) ceiling.assign(net.columns, net.estimate(far));
        for (int node : starts) improve(node, distance_to_start(node), {NO_NODE, NO_NODE});
        for (int node; (node = nearest()) != NO_NODE;) visit(node);

        for (int node : reached) {
            if (goal != NO_NODE && distance[node] < bound)
                net.set_height(node, net.height[node] - (bound - distance[node]));
            distance[node] = far;
        }
        reached.clear();
        if (goal == NO_NODE) return false;
        if (move != Move::insert) net.height[move == Move::grow ? net.source : net.sink] -= bound;
        // From the end backward, so that a column loses an edge before it gains one.
        for (int node = parent[goal].node; parent[node].node != NO_NODE; node = parent[node].node)
            net.flip(node, parent[node]);
        return true;
    }
};

}  // namespace optimum
