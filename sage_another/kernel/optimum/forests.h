// A heaviest solution of a pair that ``graph_minor.h`` recognises, with its weight splitting.
#pragma once

#include "edmonds.h"
#include "integers.h"
#include "kruskal.h"

namespace optimum {

struct HeaviestForest {
    virtual ~HeaviestForest() {}
    // Both are sorted. All equally heavy solutions agree outside ``tied``.
    std::vector<int> members, tied;
};

template <class Number>
class HeaviestForestOf : public HeaviestForest {
    void split_by_potentials(const GraphMinor& graph, const Number* weights, const Number& penalty,
                             Number* of_graph, Number* of_partition) {
        Edmonds<Number> branching(graph, weights, penalty);
        members.swap(branching.members);
        // Without a given root, all potentials hold the penalty. Shorter numbers are faster later.
        const Number base = branching.potential(graph.heads[members[0]]);
        for (int edge : graph.edges) {
            of_partition[edge] = branching.potential(graph.heads[edge]) - base;
            of_graph[edge] -= of_partition[edge];
        }
    }

    // A loop gets no share above a member's in a matroid in which it is no loop.
    void split_loops(const GraphMinor& graph, const Number* weights, Number* of_graph,
                     Number* of_partition) {
        Number least[2] = {of_graph[members[0]], of_partition[members[0]]};
        for (int member : members) {
            least[0] = std::min(least[0], of_graph[member]);
            least[1] = std::min(least[1], of_partition[member]);
        }
        for (int loop : graph.loops) {
            const bool is_graph_loop = graph.tails[loop] == graph.heads[loop];
            of_graph[loop] = is_graph_loop ? weights[loop] - least[1] : least[0];
            of_partition[loop] = weights[loop] - of_graph[loop];
        }
    }

    static void sort_distinct(std::vector<int>& elements, size_t ground_size) {
        std::vector<bool> is_listed(ground_size);
        for (int element : elements) is_listed[element] = true;
        size_t count = 0;
        for (int element = 0; count < elements.size(); ++element)
            if (is_listed[element]) elements[count++] = element;
    }

  public:
    // The shares in the graphic matroid come in as the weights, and the others as zeros.
    HeaviestForestOf(const GraphMinor& graph, const void* weight_words, const void* penalty,
                     void* graph_shares, void* partition_shares) {
        const Number* weights = static_cast<const Number*>(weight_words);
        Number* of_graph = static_cast<Number*>(graph_shares);
        Number* of_partition = static_cast<Number*>(partition_shares);
        if (graph.is_directed)
            split_by_potentials(graph, weights, from_words<Number>(penalty), of_graph, of_partition);
        // Of a branching, this finds only the ties: each heaviest one is a heaviest forest too.
        const size_t size = graph.is_directed ? members.size() : graph.most_edges;
        Kruskal<Number> forest(graph, of_graph, size);
        if (!graph.is_directed) members.swap(forest.members);
        tied.swap(forest.tied);
        if (!members.empty()) split_loops(graph, weights, of_graph, of_partition);
        sort_distinct(members, graph.tails.size()), sort_distinct(tied, graph.tails.size());
    }
};

inline HeaviestForest* heaviest_forest(int width, const GraphMinor& graph, const void* weights,
                                       const void* penalty, void* graph_shares,
                                       void* partition_shares) {
    return of_width<HeaviestForest, HeaviestForestOf>(width, graph, weights, penalty, graph_shares,
                                                      partition_shares);
}

}  // namespace optimum
