// A heaviest among the largest branchings, by the algorithm of Chu, Liu and Edmonds.
//
// A *group* is a vertex or a contracted cycle of groups. Each group takes its heaviest entering
// arc, and that arc's weight, the group's dual variable, is subtracted from all that enter it.
// The arcs wait in heaps, as in Tarjan's "Finding optimum branchings". A contraction moves the
// vertices of the smaller heaps, so this takes time O(m log m + n log^2 n), and linear memory.
// Each vertex also has an artificial arc from outside the graph, so light that as few as possible
// are used. Their heads are the roots.
//
// The potential of a vertex is the sum of the dual variables of its groups. It gives a weight
// splitting: an arc's share in the partition matroid is the potential of its head. The roots have
// the least potential, and under the remaining shares the branching is a heaviest forest.
#pragma once

#include <algorithm>
#include <vector>

#include "graph_minor.h"

namespace optimum {

template <class Number>
class Edmonds {
    struct Arc {
        Number weight;
        int element, tail;  // both NO_NODE in an artificial arc
        bool operator<(const Arc& other) const {
            return weight != other.weight ? weight < other.weight : other.element < element;
        }
    };
    // A vertex of a group. Its key less the group's offset is the reduced weight of its best arc.
    struct Entry {
        Number key;
        int vertex;
        bool operator<(const Entry& other) const { return key < other.key; }
    };
    enum State : char { UNSEEN, ON_PATH, DONE };
    struct Group {
        Number dual = 0, offset = 0;
        std::vector<Entry> heap;  // empty for a single vertex
        int parent = NO_NODE;
        int element = NO_NODE, head = NO_NODE;  // of the arc that it has taken
        State state = UNSEEN;
    };

    // The arcs into each vertex are a heap, from ``first_arc`` up to ``last_arc``.
    std::vector<Arc> arcs;
    std::vector<size_t> first_arc, last_arc;
    std::vector<Group> groups;  // the vertices come first
    DisjointSets outermost;
    InterruptCheck poll;

    void build_heaps(const GraphMinor& graph, const Number* weights, const Number& artificial) {
        first_arc.assign(graph.vertices + 1, 0);
        for (int edge : graph.edges) ++first_arc[graph.heads[edge] + 1];
        for (int vertex = 0; vertex < graph.vertices; ++vertex)
            first_arc[vertex + 1] += first_arc[vertex] + 1;
        last_arc = first_arc;
        arcs.assign(first_arc.back(), Arc{artificial, NO_NODE, NO_NODE});
        for (int edge : graph.edges)
            arcs[++last_arc[graph.heads[edge]]] = {weights[edge], edge, graph.tails[edge]};
        for (int vertex = 0; vertex < graph.vertices; ++vertex) {
            poll(1 + last_arc[vertex] - first_arc[vertex]);
            std::make_heap(&arcs[first_arc[vertex]], &arcs[last_arc[vertex]] + 1);
        }
    }

    // Drops arcs that lie inside a contracted cycle, until the best of all enters it.
    void drop_inner_arcs(int index) {
        std::vector<Entry>& heap = groups[index].heap;
        auto is_inside = [&](const Arc& arc) {
            return arc.tail != NO_NODE && outermost.find(arc.tail) == index;
        };
        while (is_inside(arcs[first_arc[heap[0].vertex]])) {
            std::pop_heap(heap.begin(), heap.end());
            Entry& entry = heap.back();
            Arc* best = &arcs[first_arc[entry.vertex]];
            entry.key -= best->weight;
            while (is_inside(*best)) std::pop_heap(best, &arcs[last_arc[entry.vertex]--] + 1);
            entry.key += best->weight;
            std::push_heap(heap.begin(), heap.end());
            poll(20);
        }
    }

    // Lets a group take its best entering arc, and returns the tail.
    int take_arc(int index) {
        Group& group = groups[index];
        const bool is_vertex = group.heap.empty();
        if (!is_vertex) drop_inner_arcs(index);
        group.head = is_vertex ? index : group.heap[0].vertex;
        const Arc& best = arcs[first_arc[group.head]];
        group.element = best.element;
        group.dual = is_vertex ? best.weight : group.heap[0].key - group.offset;
        group.offset += group.dual;
        return best.tail;
    }

    // Replaces the groups of a path from ``first`` on, which form a cycle, by one new group.
    int contract(std::vector<int>& path, int first) {
        const int index = groups.size();
        Group cycle;
        for (int inner = NO_NODE; inner != first; path.pop_back()) {
            Group& group = groups[inner = path.back()];
            group.parent = index;
            outermost.attach(inner, index);
            std::vector<Entry> moved;
            Number offset = group.offset;
            moved.swap(group.heap);
            if (moved.empty()) moved.push_back({offset, inner});
            if (moved.size() > cycle.heap.size())
                moved.swap(cycle.heap), std::swap(offset, cycle.offset);
            for (const Entry& entry : moved) {
                cycle.heap.push_back({entry.key - offset + cycle.offset, entry.vertex});
                std::push_heap(cycle.heap.begin(), cycle.heap.end());
            }
            poll(20 * moved.size());
        }
        groups.push_back(std::move(cycle));
        return index;
    }

    // Follows the best arcs backward, until they come from outside or from an earlier path.
    void grow_path(int index, std::vector<int>& path) {
        while (groups[index].state != DONE) {
            poll(20);
            if (groups[index].state == ON_PATH) index = contract(path, index);
            groups[index].state = ON_PATH;
            path.push_back(index);
            const int tail = take_arc(index);
            if (tail == NO_NODE) break;
            index = outermost.find(tail);
        }
        for (; !path.empty(); path.pop_back()) groups[path.back()].state = DONE;
    }

    // From the outside in: the arc of a group overrides those of all groups that it also enters.
    void expand() {
        std::vector<char> is_overridden(groups.size());
        for (int index = groups.size() - 1; index >= 0; --index) {
            Group& group = groups[index];
            if (group.parent != NO_NODE) group.dual += groups[group.parent].dual;
            if (is_overridden[index]) continue;
            if (group.element != NO_NODE) members.push_back(group.element);
            for (int inner = group.head; inner != index; inner = groups[inner].parent)
                is_overridden[inner] = true;
        }
    }

  public:
    std::vector<int> members;

    // ``penalty`` must exceed the difference in weight between any two branchings.
    Edmonds(const GraphMinor& graph, const Number* weights, const Number& penalty)
        : outermost(2 * graph.vertices) {
        groups.reserve(2 * size_t(graph.vertices));
        groups.resize(graph.vertices);
        build_heaps(graph, weights, Number(0) - penalty);
        std::vector<int> path;
        for (int vertex = 0; vertex < graph.vertices; ++vertex)
            if (groups[vertex].state == UNSEEN) grow_path(vertex, path);
        expand();
    }

    const Number& potential(int vertex) const { return groups[vertex].dual; }
};

}  // namespace optimum
