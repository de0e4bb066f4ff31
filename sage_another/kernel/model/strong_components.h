// The strong components of a digraph, by Tarjan's algorithm without recursion, in linear time.
//
// A digraph gives the arcs out of a node by ``first(node)`` and ``next(arc)``, until
// ``is_past(node, arc)``, and their heads by ``head(arc)``.
#pragma once

#include <algorithm>
#include <climits>

namespace model {

// Looks at what the first ``roots`` of the ``nodes`` reach. Each array has room for all nodes.
//
// ``component`` names a node's component by one node of it, or by -1 if it lies on no cycle.
// ``open`` is the stack of nodes whose component is not complete. Complete components collect at
// its far end, in topological order, and the result is the place where they start.
// ``low`` and ``path`` are scratch space. A ``Visit`` has the integers ``node``, ``arc``, ``index``.
template <class Digraph, class Visit>
int strong_components(const Digraph& graph, int roots, int nodes, int* component, int* low,
                      int* open, Visit* path) {
    const int unseen = -1, complete = INT_MAX;
    std::fill(component, component + nodes, -1);
    std::fill(low, low + nodes, unseen);
    int opened = 0, depth = 0, sorted_from = nodes;
    auto enter = [&](int node) -> Visit {
        open[low[node] = opened++] = node;
        return {node, graph.first(node), low[node]};
    };
    for (int root = 0; root < roots; ++root) {
        if (low[root] != unseen) continue;
        for (Visit visit = enter(root);;) {
            int node = visit.node;
            if (!graph.is_past(node, visit.arc)) {
                node = graph.head(visit.arc), visit.arc = graph.next(visit.arc);
                if (low[node] == unseen) {
                    path[depth++] = visit;
                    visit = enter(node);
                    continue;
                }
            } else {
                if (low[node] == visit.index) {
                    const bool has_cycle = opened - visit.index > 1;
                    while (opened > visit.index) {
                        const int inside = open[--opened];
                        low[inside] = complete, open[--sorted_from] = inside;
                        if (has_cycle) component[inside] = node;
                    }
                }
                if (!depth) break;
                visit = path[--depth];
            }
            low[visit.node] = std::min(low[visit.node], low[node]);
        }
    }
    return sorted_from;
}

// The linked lists of ``circuit_graph.pxd`` as such a digraph.
template <class Arc>
struct LinkedArcs {
    const int* first_arc;
    const Arc* arcs;

    int first(int node) const { return first_arc[node]; }
    int next(int arc) const { return arcs[arc].next; }
    bool is_past(int, int arc) const { return arc < 0; }
    int head(int arc) const { return arcs[arc].head; }
};

}  // namespace model
