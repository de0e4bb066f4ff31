// Which nodes of a graph lie on a cycle, by Tarjan's algorithm without recursion.
#pragma once

#include <algorithm>
#include <climits>
#include <vector>

namespace optimum {

class CycleFinder {
    struct Visit {
        int node, place;  // among the open nodes
        size_t arc;
    };
    std::vector<Visit> path;
    std::vector<int> low, open;

  public:
    std::vector<char> is_on_cycle;

    template <class Graph>
    void mark(const Graph& graph) {
        const int unseen = -1, closed = INT_MAX;
        low.assign(graph.nodes, unseen);
        is_on_cycle.assign(graph.nodes, false);
        auto enter = [&](int node) {
            low[node] = open.size();
            path.push_back({node, low[node], graph.first_arc[node]});
            open.push_back(node);
        };
        for (int root = 0; root < graph.size; ++root) {
            if (low[root] == unseen) enter(root);
            while (!path.empty()) {
                Visit& visit = path.back();
                if (visit.arc < graph.first_arc[visit.node + 1]) {
                    const int head = graph.arcs[visit.arc].head;
                    if (low[head] == unseen) {
                        enter(head);
                    } else {
                        low[visit.node] = std::min(low[visit.node], low[head]);
                        ++visit.arc;
                    }
                    continue;
                }
                if (low[visit.node] == visit.place) {
                    for (size_t place = visit.place; place < open.size(); ++place) {
                        low[open[place]] = closed;
                        is_on_cycle[open[place]] = int(open.size()) > visit.place + 1;
                    }
                    open.resize(visit.place);
                }
                path.pop_back();
            }
        }
    }
};

}  // namespace optimum
