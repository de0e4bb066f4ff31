// A heaviest among the largest branchings, by the algorithm of Chu, Liu and Edmonds.
//
// A *group* is a vertex or a contracted cycle of groups. Each group takes its heaviest entering
// arc, and that arc's weight, the group's dual variable, is subtracted from all that enter it.
// With mergeable heaps, as in Tarjan's "Finding optimum branchings", this takes time O(m log n)
// and linear memory. Each vertex also has an artificial arc from outside the graph, so light that
// as few as possible are used. Their heads are the roots.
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
    // Repairing the top of a large heap costs about as much as rebuilding so many of its vertices.
    static const int REPAIR_COST = 16;

    struct Arc {
        Number weight;
        int element, tail;  // both NO_NODE in an artificial arc
        bool operator<(const Arc& other) const {
            return weight != other.weight ? weight < other.weight : other.element < element;
        }
    };
    // The arcs into a vertex are a binary heap, and the vertices of a group are a skew heap.
    struct Vertex {
        Number key = 0;      // the reduced weight of its best arc
        Number pending = 0;  // yet to be added to the keys below it
        int left = NO_NODE, right = NO_NODE;
        size_t start = 0, stop = 0;  // in ``arcs``
    };
    enum State : char { UNSEEN, ON_PATH, DONE };
    struct Group {
        Number dual = 0;
        int heap = NO_NODE, parent = NO_NODE;
        int size = 1, repairs = 0;               // its vertices, and those repaired since a rebuild
        int element = NO_NODE, head = NO_NODE;  // of the arc that it has taken
        State state = UNSEEN;
    };

    std::vector<Arc> arcs;
    std::vector<Vertex> vertices;
    std::vector<Group> groups;
    DisjointSets outermost;
    Pulse pulse;

    void add(int heap, const Number& amount) {
        if (heap != NO_NODE) vertices[heap].key += amount, vertices[heap].pending += amount;
    }

    void push_down(Vertex& vertex) {
        add(vertex.left, vertex.pending), add(vertex.right, vertex.pending);
        vertex.pending = 0;
    }

    int merge(int a, int b) {
        int root, *link = &root;
        while (a != NO_NODE && b != NO_NODE) {
            if (vertices[a].key < vertices[b].key) std::swap(a, b);
            Vertex& top = vertices[a];
            push_down(top);
            *link = a, link = &top.left;
            a = top.right, top.right = top.left;
        }
        *link = a == NO_NODE ? b : a;
        return root;
    }

    void build_heaps(const GraphMinor& graph, const Number* weights, const Number& artificial) {
        for (int edge : graph.edges) ++vertices[graph.heads[edge]].stop;
        size_t start = 0;
        for (Vertex& vertex : vertices) {
            const size_t degree = vertex.stop;
            vertex.start = start, vertex.stop = start + 1;
            start += degree + 1;
        }
        arcs.assign(start, Arc{artificial, NO_NODE, NO_NODE});
        for (int edge : graph.edges)
            arcs[vertices[graph.heads[edge]].stop++] = {weights[edge], edge, graph.tails[edge]};
        for (int index = 0; index < graph.vertices; ++index) {
            Vertex& vertex = vertices[index];
            pulse(vertex.stop - vertex.start);
            std::make_heap(arcs.begin() + vertex.start, arcs.begin() + vertex.stop);
            vertex.key = arcs[vertex.start].weight;
            groups[index].heap = index;
        }
    }

    bool is_inside(const Arc& arc, int group) {
        return arc.tail != NO_NODE && outermost.find(arc.tail) == group;
    }

    // Takes a vertex off the top of its heap, and drops its best arcs until one enters the group.
    // Returns the two heaps that were below it.
    std::pair<int, int> detach(int index, int group) {
        Vertex& vertex = vertices[index];
        const auto best = arcs.begin() + vertex.start;
        vertex.key -= best->weight;
        for (; is_inside(*best, group); --vertex.stop) std::pop_heap(best, arcs.begin() + vertex.stop);
        vertex.key += best->weight;
        push_down(vertex);
        pulse(20);
        const std::pair<int, int> below(vertex.left, vertex.right);
        vertex.left = vertex.right = NO_NODE;
        return below;
    }

    // Detaches all vertices of a group and merges them again in pairs, in linear time.
    void rebuild(int group) {
        std::vector<int> heaps(1, groups[group].heap);
        for (size_t place = 0; place < heaps.size(); ++place) {
            const std::pair<int, int> below = detach(heaps[place], group);
            for (int heap : {below.first, below.second})
                if (heap != NO_NODE) heaps.push_back(heap);
        }
        for (size_t place = 0; place + 1 < heaps.size(); place += 2)
            heaps.push_back(merge(heaps[place], heaps[place + 1]));
        groups[group].heap = heaps.back();
    }

    // Lets a group take its best entering arc, and returns the tail.
    int take_arc(int index) {
        Group& group = groups[index];
        while (is_inside(arcs[vertices[group.heap].start], index)) {
            if (group.repairs++ > group.size / REPAIR_COST) {
                rebuild(index), group.repairs = 0;
                break;
            }
            const std::pair<int, int> below = detach(group.heap, index);
            group.heap = merge(group.heap, merge(below.first, below.second));
        }
        const Arc& best = arcs[vertices[group.heap].start];
        group.dual = vertices[group.heap].key, group.element = best.element, group.head = group.heap;
        add(group.heap, Number(0) - group.dual);
        return best.tail;
    }

    // Replaces the groups of a path from ``first`` on, which form a cycle, by one new group.
    int contract(std::vector<int>& path, int first) {
        const int index = groups.size();
        Group cycle;
        cycle.size = 0;
        for (int inner = NO_NODE; inner != first; path.pop_back()) {
            inner = path.back();
            groups[inner].parent = index;
            outermost.attach(inner, index);
            cycle.heap = merge(cycle.heap, groups[inner].heap);
            cycle.size += groups[inner].size, cycle.repairs += groups[inner].repairs;
        }
        groups.push_back(cycle);
        return index;
    }

    // Follows the best arcs backward, until they come from outside or from an earlier path.
    void grow_path(int index, std::vector<int>& path) {
        while (groups[index].state != DONE) {
            pulse(20);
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
        : vertices(graph.vertices), groups(graph.vertices), outermost(2 * graph.vertices) {
        build_heaps(graph, weights, Number(0) - penalty);
        groups.reserve(2 * vertices.size());
        std::vector<int> path;
        for (int vertex = 0; vertex < graph.vertices; ++vertex)
            if (groups[vertex].state == UNSEEN) grow_path(vertex, path);
        expand();
    }

    const Number& potential(int vertex) const { return groups[vertex].dual; }
};

}  // namespace optimum
