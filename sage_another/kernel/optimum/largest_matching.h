// A largest b-matching of a bipartite graph, which is a solution of two partition matroids.
//
// The rule of Karp and Sipser gives a start, which on sparse graphs lacks few edges. The rest is
// Goldberg and Tarjan's push-relabel method with a queue and with global relabelling, in time
// O(nm). Phases of shortest augmenting paths have a better bound, but take many times as long on
// shuffled grids and block triangular matrices.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "matroids.h"

namespace optimum {

class LargestMatching {
    struct Arc {
        int head, edge;
    };
    struct Vertex {
        int room;    // the capacity that is left
        int degree;  // during the start: its unchosen edges to vertices with room
    };

    const int left_vertices;  // they come first
    std::vector<Vertex> vertices;
    std::vector<Arc> arcs;
    std::vector<unsigned> first_arc, current_arc;
    std::vector<char> is_chosen;
    // A lower bound on the length of an alternating path to a right vertex with room.
    std::vector<int> label;
    std::vector<int> queue;
    size_t work = 0;  // the arcs scanned since the labels were last exact
    InterruptCheck poll;

    bool is_open(const Arc& arc) const { return vertices[arc.head].room && !is_chosen[arc.edge]; }

    void choose(int tail, const Arc& arc) {
        is_chosen[arc.edge] = true;
        for (int end : {tail, arc.head}) --vertices[end].room, --vertices[end].degree;
        for (int end : {tail, arc.head}) {
            if (vertices[end].room) continue;
            for (unsigned index = first_arc[end]; index < first_arc[end + 1]; ++index) {
                if (!is_open(arcs[index])) continue;
                Vertex& neighbour = vertices[arcs[index].head];
                if (--neighbour.degree == neighbour.room) queue.push_back(arcs[index].head);
            }
        }
    }

    // Chooses edges at a vertex while it can. The last goes to the neighbour of least degree.
    void fill(int tail) {
        const Arc* last = nullptr;
        poll(1 + first_arc[tail + 1] - first_arc[tail]);
        for (unsigned index = first_arc[tail]; index < first_arc[tail + 1]; ++index) {
            const Arc& arc = arcs[index];
            if (!vertices[tail].room) return;
            if (!is_open(arc)) continue;
            if (vertices[tail].room > 1) choose(tail, arc);
            else if (!last || vertices[arc.head].degree < vertices[last->head].degree) last = &arc;
        }
        if (last) choose(tail, *last);
    }

    // A vertex with room for all its edges loses nothing by taking them, so those go first.
    void start() {
        for (int vertex = 0; vertex < int(vertices.size()); ++vertex)
            if (vertices[vertex].degree <= vertices[vertex].room) queue.push_back(vertex);
        size_t done = 0;
        for (int vertex = 0; vertex < left_vertices; ++vertex) {
            while (done < queue.size()) fill(queue[done++]);
            fill(vertex);
        }
    }

    int unreachable() const { return vertices.size() + 1; }

    // Alternating paths leave a left vertex by an unchosen edge, and a right one by a chosen edge.
    bool can_leave(int tail, const Arc& arc) const {
        return is_chosen[arc.edge] == (tail >= left_vertices);
    }

    void make_labels_exact() {
        label.assign(vertices.size(), unreachable());
        current_arc = first_arc;
        queue.clear();
        for (int vertex = left_vertices; vertex < int(vertices.size()); ++vertex)
            if (vertices[vertex].room) label[vertex] = 0, queue.push_back(vertex);
        for (size_t done = 0; done < queue.size(); ++done) {
            const int head = queue[done];
            poll(1 + first_arc[head + 1] - first_arc[head]);
            for (unsigned index = first_arc[head]; index < first_arc[head + 1]; ++index) {
                const Arc arc = arcs[index];
                if (can_leave(head, arc) || label[arc.head] != unreachable()) continue;
                label[arc.head] = label[head] + 1;
                queue.push_back(arc.head);
            }
        }
        work = 0;
    }

    // Makes the current arc of a vertex one that leads down a label, raising its own if need be.
    void advance(int tail) {
        unsigned& current = current_arc[tail];
        const unsigned start = first_arc[tail], stop = first_arc[tail + 1];
        for (; current < stop; ++current)
            if (can_leave(tail, arcs[current]) && label[arcs[current].head] < label[tail]) return;
        label[tail] = unreachable();
        for (unsigned index = start; index < stop; ++index)
            if (can_leave(tail, arcs[index]) && label[arcs[index].head] + 1 < label[tail])
                label[tail] = label[arcs[index].head] + 1, current = index;
        work += stop - start;
        poll(stop - start);
    }

    // Flips the current arc of a vertex, and returns its head.
    int push(int tail) {
        const Arc arc = arcs[current_arc[tail]];
        const int change = (is_chosen[arc.edge] ^= 1) ? -1 : 1;
        vertices[tail].room += change, vertices[arc.head].room += change;
        return arc.head;
    }

    // A left vertex with room takes an edge. If that overfills the right end, it gives one up.
    void push_and_relabel() {
        std::deque<int> active;
        for (int vertex = 0; vertex < left_vertices; ++vertex)
            if (vertices[vertex].room) active.push_back(vertex);
        if (!active.empty()) make_labels_exact();
        for (; !active.empty(); active.pop_front()) {
            const int left = active.front();
            if (work > arcs.size() / 2) make_labels_exact();  // which costs about as much
            if (label[left] < unreachable()) advance(left);
            if (label[left] >= int(vertices.size())) continue;  // no path is that long
            const int right = push(left);
            if (vertices[left].room) active.push_back(left);
            if (vertices[right].room >= 0) continue;
            advance(right);
            const int evicted = push(right);
            if (vertices[evicted].room == 1) active.push_back(evicted);
            advance(right);
        }
    }

  public:
    // Edge ``e`` joins the left vertex ``left[e]`` to the right vertex ``right[e]``.
    LargestMatching(const std::vector<int>& left, const std::vector<int>& right,
                    const std::vector<int>& left_capacities, const std::vector<int>& right_capacities)
        : left_vertices(left_capacities.size()), is_chosen(left.size()) {
        for (int capacity : left_capacities) vertices.push_back({capacity, 0});
        for (int capacity : right_capacities) vertices.push_back({capacity, 0});
        auto is_usable = [&](int edge) {
            return left_capacities[left[edge]] && right_capacities[right[edge]];
        };
        for (int edge = 0; edge < int(left.size()); ++edge)
            if (is_usable(edge))
                ++vertices[left[edge]].degree, ++vertices[left_vertices + right[edge]].degree;
        first_arc.assign(2, 0);
        for (const Vertex& vertex : vertices) first_arc.push_back(first_arc.back() + vertex.degree);
        arcs.resize(first_arc.back());
        for (int edge = 0; edge < int(left.size()); ++edge) {
            const int u = left[edge], v = left_vertices + right[edge];
            if (!is_usable(edge)) continue;
            arcs[first_arc[u + 1]++] = {v, edge};
            arcs[first_arc[v + 1]++] = {u, edge};
        }
    }

    // Returns the edges in increasing order.
    std::vector<int> solve() {
        start();
        push_and_relabel();
        std::vector<int> edges;
        for (int edge = 0; edge < int(is_chosen.size()); ++edge)
            if (is_chosen[edge]) edges.push_back(edge);
        return edges;
    }
};

// First takes the edges in turn. In dense or banded matrices that often fills one side already.
inline std::vector<int> largest_matching(const std::vector<int>& left, const std::vector<int>& right,
                                         const std::vector<int>& left_capacities,
                                         const std::vector<int>& right_capacities) {
    std::vector<int> edges, left_room = left_capacities, right_room = right_capacities;
    for (int edge = 0; edge < int(left.size()); ++edge) {
        int &of_left = left_room[left[edge]], &of_right = right_room[right[edge]];
        if (of_left && of_right) --of_left, --of_right, edges.push_back(edge);
    }
    auto is_filled = [](const std::vector<int>& ends, const std::vector<int>& room) {
        return std::none_of(ends.begin(), ends.end(), [&](int vertex) { return room[vertex]; });
    };
    if (is_filled(left, left_room) || is_filled(right, right_room)) return edges;
    return LargestMatching(left, right, left_capacities, right_capacities).solve();
}

}  // namespace optimum
