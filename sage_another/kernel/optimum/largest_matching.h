// A largest b-matching of a bipartite graph, which is a solution of two partition matroids.
//
// The rule of Karp and Sipser gives a start, which on sparse graphs lacks few edges. Phases of
// Hopcroft and Karp add the rest. A phase takes linear time, and there are O(sqrt(m)) of them.
#pragma once

#include <algorithm>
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
    // What a phase knows of a vertex. A left one leaves by its arcs, a right one by its partners.
    struct Visit {
        int level;
        unsigned next, stop;
    };

    const int left_vertices;  // they come first
    std::vector<Vertex> vertices;
    // The chosen edges at a right vertex, its *partners*, replace its arcs after the start.
    std::vector<Arc> arcs;
    std::vector<unsigned> first_arc;
    std::vector<Visit> visits;
    std::vector<int> queue, path;
    std::vector<char> is_chosen;
    Pulse pulse;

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
        pulse(1 + first_arc[tail + 1] - first_arc[tail]);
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

    void keep_partners() {
        visits.resize(vertices.size());
        for (int vertex = 0; vertex < int(vertices.size()); ++vertex) {
            const auto start = arcs.begin() + first_arc[vertex];
            auto stop = arcs.begin() + first_arc[vertex + 1];
            if (vertex >= left_vertices)
                stop = std::remove_if(start, stop, [&](Arc arc) { return !is_chosen[arc.edge]; });
            visits[vertex].stop = stop - arcs.begin();
        }
    }

    // Breadth first from the left vertices with room. Returns whether it meets a right one.
    bool lay_out() {
        queue.clear();
        for (int vertex = 0; vertex < int(vertices.size()); ++vertex) {
            const bool is_source = vertex < left_vertices && vertices[vertex].room;
            visits[vertex].level = is_source ? 0 : NO_NODE, visits[vertex].next = first_arc[vertex];
            if (is_source) queue.push_back(vertex);
        }
        bool has_sink = false;
        for (size_t done = 0; done < queue.size(); ++done) {
            const int tail = queue[done];
            const Visit visit = visits[tail];
            has_sink |= is_sink(tail);
            pulse(1 + visit.stop - visit.next);
            for (unsigned index = visit.next; index < visit.stop; ++index) {
                const Arc arc = arcs[index];
                if (visits[arc.head].level != NO_NODE || !can_follow(tail, arc)) continue;
                visits[arc.head].level = visit.level + 1;
                queue.push_back(arc.head);
            }
        }
        return has_sink;
    }

    bool is_sink(int vertex) const { return vertex >= left_vertices && vertices[vertex].room; }

    bool can_follow(int tail, const Arc& arc) const {
        return tail >= left_vertices || !is_chosen[arc.edge];
    }

    // Depth first through the levels. A vertex that leads to no sink loses its level.
    bool find_path(int source) {
        path.assign(1, source);
        while (!path.empty() && !is_sink(path.back())) {
            Visit& visit = visits[path.back()];
            for (; visit.next < visit.stop; ++visit.next) {
                const Arc& arc = arcs[visit.next];
                if (visits[arc.head].level == visit.level + 1 && can_follow(path.back(), arc)) break;
            }
            if (visit.next < visit.stop) path.push_back(arcs[visit.next].head);
            else visit.level = NO_NODE, path.pop_back();
            pulse(4);
        }
        return !path.empty();
    }

    void augment() {
        --vertices[path.front()].room, --vertices[path.back()].room;
        for (size_t place = 0; place < path.size(); place += 2) {
            const int left = path[place], edge = arcs[visits[left].next].edge;
            Visit& right = visits[path[place + 1]];
            const bool is_last = place + 2 == path.size();
            Arc& partner = arcs[is_last ? right.stop++ : right.next];
            if (!is_last) is_chosen[partner.edge] = false;
            partner = {left, edge};
            is_chosen[edge] = true;
        }
    }

  public:
    // Edge ``e`` joins the left vertex ``left[e]`` to the right vertex ``right[e]``.
    LargestMatching(const std::vector<int>& left, const std::vector<int>& right,
                    const std::vector<int>& left_capacities, const std::vector<int>& right_capacities)
        : left_vertices(left_capacities.size()), is_chosen(left.size()) {
        for (int capacity : left_capacities) vertices.push_back({capacity, 0});
        for (int capacity : right_capacities) vertices.push_back({capacity, 0});
        auto for_usable_edges = [&](bool is_counted) {
            for (int edge = 0; edge < int(left.size()); ++edge) {
                const int u = left[edge], v = left_vertices + right[edge];
                if (!vertices[u].room || !vertices[v].room) continue;
                if (is_counted) arcs[first_arc[u + 1]++] = {v, edge}, arcs[first_arc[v + 1]++] = {u, edge};
                else ++vertices[u].degree, ++vertices[v].degree;
            }
        };
        for_usable_edges(false);
        first_arc.assign(2, 0);
        for (const Vertex& vertex : vertices) first_arc.push_back(first_arc.back() + vertex.degree);
        arcs.resize(first_arc.back());
        for_usable_edges(true);
    }

    // Returns the edges in increasing order.
    std::vector<int> solve() {
        start();
        keep_partners();
        while (lay_out())
            for (int source = 0; source < left_vertices; ++source)
                while (vertices[source].room && visits[source].level == 0 && find_path(source))
                    augment();
        std::vector<int> edges;
        for (int edge = 0; edge < int(is_chosen.size()); ++edge)
            if (is_chosen[edge]) edges.push_back(edge);
        return edges;
    }
};

}  // namespace optimum
