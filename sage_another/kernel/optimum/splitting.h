// A heaviest common independent set of a given size, by Frank's weight splitting.
//
// Each matroid holds a set of that size which is heaviest for its own shares, and the two sets
// are brought together. A phase finds the shortest paths from the elements that only one set has
// to those that only the other has, shifts the shares until these paths have no slack, and
// exchanges along disjoint ones. The first is always valid. A later one may be out of date, but
// it keeps the weights, so independence is all there is to check. Phases take turns in
// direction, since otherwise all shortest paths may start at the one source that is nearest to an
// auxiliary node, and only one of them could be used.
//
// There are at most r phases, each one run of Dijkstra's algorithm on the exchange graph. With n
// elements and weights up to W, a phase shifts a share by at most 2nW.
#pragma once

#include "slack_graph.h"

namespace optimum {

struct WeightSplitter {
    virtual ~WeightSplitter() {}
    // Gives the side ``owner`` the whole weights. Returns in how many members the sets differ.
    virtual int start(int owner, int size) = 0;
    virtual std::vector<int> finish() = 0;
};

template <class Number>
class WeightSplitterOf : public WeightSplitter {
    SlackGraph<Number> graph;
    const Number* weights;
    std::vector<int> live, sources, sinks, path;
    std::vector<size_t> next_arc;

    bool is_only_in(int side, int node) const {
        const int element = live[node];
        return graph.matroids[side].is_member[element] && !graph.matroids[!side].is_member[element];
    }

    void fill(SideOfPair& matroid, const std::vector<int>& order, int size) {
        for (size_t index = 0; size && index < order.size(); ++index)
            size -= matroid.try_add(order[index]);
        graph.sides.require(!size, "an independent set cannot be extended to the size of another");
    }

    bool phase(int side) {
        sources.clear(), sinks.clear();
        for (int node = 0; node < int(live.size()); ++node) {
            if (is_only_in(side, node)) sources.push_back(node);
            if (is_only_in(!side, node)) sinks.push_back(node);
        }
        if (sources.empty()) return false;
        graph.build(live, graph.infinite, side);
        graph.search(sources, NO_NODE, graph.infinite);
        graph.find_layers(sources, graph.infinite, [](int) { return true; });
        for (int node : sources) graph.distance[node] = 0, graph.layer[node] = 0;
        Number radius = 0;
        for (int node : sinks)
            if (graph.distance[node] != graph.infinite)
                radius = std::max(radius, graph.distance[node]);
        for (int node = 0; node < graph.size; ++node)
            if (graph.distance[node] < radius) {
                const Number gap = radius - graph.distance[node];
                graph.shift(live[node], side == 0 ? gap : Number(0) - gap);
            }
        next_arc = graph.first_arc;
        bool has_moved = false;
        for (int source : sources) has_moved |= find_path(source, side) && exchange(side);
        graph.sides.require(has_moved, "no exchange brings two independent sets closer");
        return true;
    }

    // Depth first through the layers. A phase enters an element once, an auxiliary node often.
    bool find_path(int source, int side) {
        path.assign(1, source);
        while (!path.empty()) {
            const int tail = path.back();
            if (tail < graph.size && is_only_in(!side, tail)) break;
            if (next_arc[tail] == graph.first_arc[tail + 1]) {
                path.pop_back();
                if (!path.empty()) ++next_arc[path.back()];
                if (tail < graph.size) graph.layer[tail] = NO_NODE;
                continue;
            }
            const auto& arc = graph.arcs[next_arc[tail]];
            const bool is_shortest = graph.distance[tail] + arc.slack == graph.distance[arc.head];
            if (is_shortest && graph.layer[arc.head] == graph.layer[tail] + (tail < graph.size))
                path.push_back(arc.head);
            else
                ++next_arc[tail];
        }
        for (int node : path)
            if (node < graph.size) graph.layer[node] = NO_NODE;
        return !path.empty();
    }

    // The arcs of a path belong to the two matroids in turn.
    bool exchange(int side) {
        SideOfPair &ours = graph.matroids[side], &theirs = graph.matroids[!side];
        std::vector<int> flipped[2];
        int tail = NO_NODE;
        bool is_theirs = graph.arcs[next_arc[path[0]]].side != side;
        for (int node : path) {
            if (node >= graph.size) continue;
            if (tail != NO_NODE) {
                flipped[is_theirs].insert(flipped[is_theirs].end(), {live[tail], live[node]});
                is_theirs = !is_theirs;
            }
            tail = node;
        }
        if (!ours.try_flip(flipped[0])) return false;
        if (theirs.try_flip(flipped[1])) return true;
        ours.try_flip(flipped[0]);
        return false;
    }

  public:
    WeightSplitterOf(Sides sides, int ground_size, const std::vector<int>& live, const void* weights,
                     void* first_shares, void* second_shares)
        : graph(sides, ground_size, first_shares, second_shares),
          weights(static_cast<const Number*>(weights)), live(live) {}

    int start(int owner, int size) override {
        std::vector<int> order = live;
        std::stable_sort(order.begin(), order.end(),
                         [&](int a, int b) { return weights[b] < weights[a]; });
        for (int element : live) graph.shares[owner][element] = weights[element];
        const std::vector<char>& is_chosen = graph.matroids[owner].is_member;
        fill(graph.matroids[owner], order, size);
        std::stable_partition(order.begin(), order.end(), [&](int e) { return is_chosen[e]; });
        fill(graph.matroids[!owner], order, size);
        int differences = 0;
        for (int node = 0; node < int(live.size()); ++node) differences += is_only_in(0, node);
        return differences;
    }

    std::vector<int> finish() override {
        for (int side = 0; phase(side); side = !side) {}
        std::vector<int> members;
        for (int element : live)
            if (graph.matroids[0].is_member[element]) members.push_back(element);
        return members;
    }
};

inline WeightSplitter* new_splitter(int width, Sides sides, int ground_size,
                                    const std::vector<int>& live, const void* weights,
                                    void* first_shares, void* second_shares) {
    return of_width<WeightSplitter, WeightSplitterOf>(width, sides, ground_size, live, weights,
                                                      first_shares, second_shares);
}

}  // namespace optimum
