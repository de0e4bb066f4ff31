// All augmenting paths without slack in a matching network, in the phases of Hopcroft and Karp.
//
// A phase sorts the nodes into layers, breadth first, and then follows the layers depth first. It
// takes linear time, and the shortest path that is left has more edges after each.
#pragma once

#include "matching_search.h"

namespace optimum {

template <class Number>
class TightPaths {
    MatchingNetwork<Number>& net;
    Move move;
    std::vector<int> layer, queue, path;
    std::vector<int> next;  // the edge of a row, or the place among a column's mates, to try next

    bool is_start(int row) const { return move == Move::insert ? net.is_waiting(row) : net.is_open(row); }

    bool is_end(int node) const {
        if (node < net.columns) return net.is_open(node);
        return move == Move::insert && layer[node] > 0 && net.height[node] == net.last_level(node);
    }

    // Moves ``place`` on to an edge without slack that leads to a node of the layer ``wanted``.
    Step advance(int node, int& place, int wanted) const {
        const int* layers = layer.data();
        const Number* height = net.height.data();
        int index = place;
        if (node < net.columns) {
            const Step* mates = net.mates.data() + net.first_mate[node];
            for (; index < net.load[node]; ++index) {
                const Step mate = mates[index];
                if (layers[mate.node] == wanted && net.weight[mate.edge] + height[node] == height[mate.node])
                    return place = index, mate;
            }
        } else {
            for (const int stop = net.first_edge[node + 1]; index < stop; ++index) {
                const int column = net.column_of[index];
                if (layers[column] == wanted && net.weight[index] + height[column] == height[node] &&
                    !net.is_member[index])
                    return place = index, Step{column, index};
            }
        }
        place = index;
        return {NO_NODE, NO_NODE};
    }

    int first_place(int node) const { return node < net.columns ? 0 : net.first_edge[node]; }

    // Returns whether an end can be reached. The queue then begins with the starts.
    bool lay_out(const std::vector<int>& rows) {
        for (int node : queue) layer[node] = NO_NODE;
        queue.clear();
        for (int row : rows)
            if (is_start(row)) layer[row] = 0, queue.push_back(row);
        bool has_end = false;
        for (size_t done = 0; done < queue.size(); ++done) {
            const int node = queue[done];
            int place = next[node] = first_place(node);
            has_end = has_end || is_end(node);
            for (Step step; (step = advance(node, place, NO_NODE)).node != NO_NODE; ++place)
                layer[step.node] = layer[node] + 1, queue.push_back(step.node);
            net.count_work(1 + place - next[node]);
        }
        return has_end;
    }

    // A node from which no end can be reached leaves the layers.
    bool augment_from(int start) {
        path.assign(1, start);
        while (!path.empty() && !is_end(path.back())) {
            const int node = path.back(), before = next[node];
            const Step step = advance(node, next[node], layer[node] + 1);
            net.count_work(1 + next[node] - before);
            if (step.node != NO_NODE) path.push_back(step.node);
            else layer[node] = NO_NODE, path.pop_back();
        }
        for (size_t place = path.size(); place-- > 1;) {
            const int node = path[place - 1];
            net.flip(node, advance(node, next[node], layer[node] + 1));
        }
        return !path.empty();
    }

  public:
    explicit TightPaths(MatchingNetwork<Number>& net)
        : net(net), layer(net.source, NO_NODE), next(net.source) {}

    // Augments from ``rows`` until no such path is left, or the matching has ``most`` edges.
    void exhaust(Move kind, const std::vector<int>& rows, int most) {
        move = kind;
        while (net.size < most && lay_out(rows))
            for (int row : rows)
                while (net.size < most && layer[row] == 0 && is_start(row) && augment_from(row)) {}
    }
};

}  // namespace optimum
