// A heaviest forest and its ties, by Kruskal's algorithm, in time O(m log m).
//
// As in Filter-Kruskal (Osipov, Sanders and Singler), only the heaviest edges are sorted. Most of
// the others are then found to close a cycle, and are dropped unsorted.
#pragma once

#include <algorithm>
#include <vector>

#include "graph_minor.h"

namespace optimum {

template <class Number>
class Kruskal {
    // The weight that ends a batch is estimated from about this many edges.
    static const size_t SAMPLE_SIZE = 256;
    // Samples may mislead. So a few rounds after batches reach their full size, all is sorted.
    static const size_t MOST_GROWTH = 16;

    struct Edge {
        Number weight;
        int element, tail, head;
        bool operator<(const Edge& other) const {  // the heaviest first
            return weight != other.weight ? other.weight < weight : element < other.element;
        }
    };

    const GraphMinor& graph;
    const Number* weights;
    DisjointSets trees;
    std::vector<Edge> batch;
    InterruptCheck poll;

    Edge edge(int element) const {
        return {weights[element], element, graph.tails[element], graph.heads[element]};
    }

    bool closes_cycle(int tail, int head) { return trees.find(tail) == trees.find(head); }

    // Moves about ``wanted`` of the heaviest edges to a sorted batch. Equal weights stay together.
    void next_batch(std::vector<int>& rest, size_t wanted) {
        std::vector<Edge> sample;
        if (wanted < rest.size()) {
            for (size_t place = 0; place < rest.size(); place += 1 + rest.size() / SAMPLE_SIZE)
                sample.push_back(edge(rest[place]));
            std::sort(sample.begin(), sample.end());
            sample.resize(1 + sample.size() * wanted / rest.size());
        }
        size_t kept = 0;
        batch.clear();
        batch.reserve(rest.size());  // only the pages that get used take memory
        for (int element : rest) {
            if (!sample.empty() && weights[element] < sample.back().weight) rest[kept++] = element;
            else batch.push_back(edge(element));
        }
        rest.resize(kept);
        if (!std::is_sorted(batch.begin(), batch.end())) std::sort(batch.begin(), batch.end());
    }

    // Of some edges of one weight, those that no heavier ones span either all fit, or tie.
    void add_equal_edges(Edge* start, Edge* stop, size_t size) {
        auto is_spanned = [&](const Edge& e) { return closes_cycle(e.tail, e.head); };
        stop = std::remove_if(start, stop, is_spanned);
        const size_t if_all_fit = members.size() + (stop - start);
        for (const Edge* e = start; e != stop && members.size() < size; ++e)
            if (trees.unite(e->tail, e->head)) members.push_back(e->element);
        if (members.size() < if_all_fit)
            for (const Edge* e = start; e != stop; ++e) tied.push_back(e->element);
    }

  public:
    // One heaviest forest, and the elements outside which all heaviest forests agree.
    std::vector<int> members, tied;

    // The forest is as large as possible, but has at most ``size`` edges.
    Kruskal(const GraphMinor& graph, const Number* weights, size_t size)
        : graph(graph), weights(weights), trees(graph.vertices) {
        std::vector<int> rest = graph.edges;
        auto is_spanned = [&](int e) { return closes_cycle(graph.tails[e], graph.heads[e]); };
        // A batch is a quarter of the rest. In a dense graph, far smaller ones are tried first.
        for (size_t most = size; !rest.empty() && members.size() < size; most *= 2) {
            const bool is_last =
                rest.size() <= SAMPLE_SIZE || most / MOST_GROWTH > graph.edges.size();
            next_batch(rest, is_last ? rest.size() : std::min(most, rest.size() / 4));
            Edge *start = batch.data(), *stop = start, *end = start + batch.size();
            for (; start != end && members.size() < size; start = stop) {
                while (stop != end && stop->weight == start->weight) ++stop;
                poll(stop - start);
                add_equal_edges(start, stop, size);
            }
            if (members.size() < size)
                rest.erase(std::remove_if(rest.begin(), rest.end(), is_spanned), rest.end());
        }
    }
};

}  // namespace optimum
