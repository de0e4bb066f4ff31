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

    struct Edge {
        Number weight;
        int element;
        bool operator<(const Edge& other) const {  // the heaviest first
            return weight != other.weight ? other.weight < weight : element < other.element;
        }
    };

    const GraphMinor& graph;
    const Number* weights;
    DisjointSets trees;
    std::vector<int> candidates;
    Pulse pulse;

    bool closes_cycle(int element) {
        return trees.find(graph.tails[element]) == trees.find(graph.heads[element]);
    }

    // Moves about ``wanted`` of the heaviest edges to a sorted batch. Equal weights stay together.
    std::vector<Edge> next_batch(std::vector<int>& rest, size_t wanted) const {
        std::vector<Edge> batch, sample;
        if (wanted < rest.size()) {
            for (size_t place = 0; place < rest.size(); place += 1 + rest.size() / SAMPLE_SIZE)
                sample.push_back({weights[rest[place]], rest[place]});
            std::sort(sample.begin(), sample.end());
            sample.resize(1 + sample.size() * wanted / rest.size());
        }
        size_t kept = 0;
        for (int element : rest) {
            if (!sample.empty() && weights[element] < sample.back().weight) rest[kept++] = element;
            else batch.push_back({weights[element], element});
        }
        rest.resize(kept);
        if (!std::is_sorted(batch.begin(), batch.end())) std::sort(batch.begin(), batch.end());
        return batch;
    }

    // The candidates have one weight, and no heavier edges span them. Unless all fit, they tie.
    void add_candidates(size_t size) {
        const size_t before = members.size();
        for (int element : candidates)
            if (members.size() < size && trees.unite(graph.tails[element], graph.heads[element]))
                members.push_back(element);
        if (members.size() - before < candidates.size())
            tied.insert(tied.end(), candidates.begin(), candidates.end());
        candidates.clear();
    }

  public:
    // One heaviest forest, and the elements outside which all heaviest forests agree.
    std::vector<int> members, tied;

    // The forest is as large as possible, but has at most ``size`` edges.
    Kruskal(const GraphMinor& graph, const Number* weights, size_t size)
        : graph(graph), weights(weights), trees(graph.vertices) {
        std::vector<int> rest = graph.edges;
        for (size_t wanted = size; !rest.empty() && members.size() < size; wanted *= 2) {
            const std::vector<Edge> batch = next_batch(rest, wanted);
            for (size_t place = 0; place < batch.size() && members.size() < size; ++place) {
                pulse(1);
                if (!closes_cycle(batch[place].element)) candidates.push_back(batch[place].element);
                if (place + 1 == batch.size() || batch[place + 1].weight != batch[place].weight)
                    add_candidates(size);
            }
            auto is_spanned = [&](int element) { return closes_cycle(element); };
            if (members.size() < size)
                rest.erase(std::remove_if(rest.begin(), rest.end(), is_spanned), rest.end());
        }
    }
};

}  // namespace optimum
