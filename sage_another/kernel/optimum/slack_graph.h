// The exchange graph of a weight splitting, and its shortest paths by Dijkstra's algorithm.
//
// Each matroid's current set is heaviest for that matroid's shares. So a member's share is at least
// that of any element whose circuit holds it, and the difference is the *slack* of their arc. The
// slacks along a cycle add up to the weight that its exchange loses.
#pragma once

#include <algorithm>
#include <climits>
#include <new>
#include <vector>

#include "integers.h"
#include "matroids.h"

namespace optimum {

// The least key first. Ties go to the lower node.
template <class Number>
class NodeHeap {
    typedef std::pair<Number, int> Entry;
    struct Later {
        bool operator()(const Entry& a, const Entry& b) const { return b < a; }
    };
    std::vector<Entry> entries;

  public:
    bool empty() const { return entries.empty(); }
    void clear() { entries.clear(); }
    void push(const Number& key, int node) {
        entries.emplace_back(key, node);
        std::push_heap(entries.begin(), entries.end(), Later());
    }
    Entry pop() {
        std::pop_heap(entries.begin(), entries.end(), Later());
        Entry top = entries.back();
        entries.pop_back();
        return top;
    }
};

template <class Number>
class SlackGraph {
    struct Link {
        Number slack;
        int tail, head, side;
    };
    std::vector<Link> pending;
    std::vector<Number> level;
    std::vector<int> ready, auxiliaries;
    NodeHeap<Number> heap;
    InterruptCheck poll;

  public:
    struct Arc {
        Number slack;
        int head, side;
    };
    const Number infinite = infinity<Number>();
    const Sides sides;
    SideOfPair matroids[2];
    Number* shares[2];  // by element

    std::vector<int> live;  // the elements of the first nodes
    int size = 0, nodes = 0;
    std::vector<size_t> first_arc;
    std::vector<Arc> arcs;
    bool has_cut = false;  // whether a bound has ever hidden anything

    std::vector<Number> distance;
    std::vector<int> reached, parent, layer;

    SlackGraph(Sides sides, int ground_size, void* first_shares, void* second_shares)
        : sides(sides), matroids{{sides, 0, ground_size}, {sides, 1, ground_size}},
          shares{static_cast<Number*>(first_shares), static_cast<Number*>(second_shares)} {}

    // Calls ``visit(inner, outer, slack)`` on the links of one matroid. Returns their nodes.
    template <class Visit>
    int visit_links(int side, const std::vector<int>& elements, Visit visit) {
        Links links = matroids[side].describe(elements);
        const int count = elements.size();
        const Number* share = shares[side];
        const int *ends = links.ends, *stop = ends + 2 * links.count;
        // An auxiliary node gets the least share of its members, so that no slack is negative.
        level.assign(links.nodes - count, infinite);
        auto at = [&](int node) -> const Number& {
            return node < count ? share[elements[node]] : level[node - count];
        };
        if (!level.empty())
            for (const int* end = ends; end != stop; end += 2)
                if (end[1] >= count && at(end[0]) < at(end[1])) level[end[1] - count] = at(end[0]);
        for (const int* end = ends; end != stop; end += 2)
            if (at(end[0]) != infinite) visit(end[0], end[1], at(end[0]) - at(end[1]));
        return links.nodes;
    }

    // Keeps the arcs with a slack below ``bound``. Those of the side ``forward`` lead from members
    // to non-members, and the others back.
    void build(const std::vector<int>& elements, const Number& bound, int forward = 0) {
        live = elements;
        nodes = size = live.size();
        pending.clear();
        for (int side = 0; side < 2; ++side) {
            const int offset = nodes - size;
            nodes = offset + visit_links(side, live, [&](int inner, int outer, const Number& slack) {
                sides.require(!(slack < 0), "an exchange gains weight where none can");
                if (inner >= size) inner += offset;
                if (outer >= size) outer += offset;
                if (side != forward) std::swap(inner, outer);
                if (slack < bound) pending.push_back({slack, inner, outer, side});
                else has_cut = true;
            });
        }
        if (pending.size() >= INT_MAX) throw std::bad_alloc();
        first_arc.assign(nodes + 2, 0);
        for (const Link& link : pending) ++first_arc[link.tail + 2];
        for (int node = 0; node < nodes; ++node) first_arc[node + 2] += first_arc[node + 1];
        arcs.resize(pending.size());
        for (const Link& link : pending)
            arcs[first_arc[link.tail + 1]++] = {link.slack, link.head, link.side};
        // The order of the links depends on how a matroid is represented. No result may.
        auto by_head = [](const Arc& a, const Arc& b) {
            return a.side != b.side ? a.side < b.side : a.head < b.head;
        };
        for (int node = 0; node < size; ++node) {
            auto start = arcs.begin() + first_arc[node], stop = arcs.begin() + first_arc[node + 1];
            if (!std::is_sorted(start, stop, by_head)) std::sort(start, stop, by_head);
        }
        distance.assign(nodes, infinite);
        parent.resize(nodes);
        reached.clear();
    }

    // As a digraph of ``strong_components.h``.
    int first(int node) const { return first_arc[node]; }
    int next(int arc) const { return arc + 1; }
    bool is_past(int node, int arc) const { return size_t(arc) == first_arc[node + 1]; }
    int head(int arc) const { return arcs[arc].head; }

    void forget_distances() {
        for (int node : reached) distance[node] = infinite;
        reached.clear();
    }

    // Keeps all searches out of a node, until the next ``build``.
    void block(int node) { distance[node] = -1; }

    // Dijkstra's algorithm, for the distances below ``bound`` and below that of ``goal``.
    // A source gets no distance unless a cycle leads back to it.
    void search(const std::vector<int>& sources, int goal, Number bound) {
        forget_distances();
        heap.clear();
        ready = sources;
        Number radius = 0;
        bool is_cut = false;
        while (radius < bound) {
            int tail;
            if (!ready.empty()) {
                tail = ready.back();
                ready.pop_back();
            } else if (!heap.empty()) {
                auto top = heap.pop();
                radius = top.first, tail = top.second;
                if (distance[tail] != radius || bound <= radius) continue;
            } else {
                break;
            }
            const size_t stop = first_arc[tail + 1];
            poll(4 + stop - first_arc[tail]);
            for (size_t index = first_arc[tail]; index < stop && radius < bound; ++index) {
                Number offer = radius + arcs[index].slack;
                int from = tail, head = arcs[index].head;
                while (offer < distance[head]) {
                    if (bound <= offer) {
                        is_cut = true;
                        break;
                    }
                    if (distance[head] == infinite) reached.push_back(head);
                    distance[head] = offer, parent[head] = from;
                    if (head == goal) {
                        bound = offer;
                    } else if (first_arc[head + 1] - first_arc[head] == 1) {
                        // A node with one way out need not wait for its turn.
                        const Arc& onward = arcs[first_arc[from = head]];
                        offer += onward.slack, head = onward.head;
                        continue;
                    } else if (offer == radius) {
                        ready.push_back(head);
                    } else {
                        heap.push(offer, head);
                    }
                    break;
                }
            }
        }
        has_cut |= is_cut && (goal == NO_NODE || distance[goal] == infinite);
    }

    // After a search up to ``radius``: breadth-first layers along the shortest paths, through
    // ``allowed`` elements. Auxiliary nodes add no layer. So a path through the layers has no
    // shortcut without slack, and its exchanges can be made together.
    template <class Allowed>
    void find_layers(const std::vector<int>& sources, const Number& radius, Allowed allowed) {
        auto capped = [&](int node) { return std::min(distance[node], radius); };
        layer.assign(nodes, NO_NODE);
        ready = sources;
        for (size_t index = 0; index < ready.size(); ++index) {
            const int element = ready[index];
            const bool is_source = index < sources.size();
            const int next_layer = is_source ? 1 : layer[element] + 1;
            auxiliaries.assign(1, element);
            while (!auxiliaries.empty()) {
                const int tail = auxiliaries.back();
                auxiliaries.pop_back();
                const Number start = is_source && tail == element ? Number(0) : capped(tail);
                for (size_t arc = first_arc[tail]; arc < first_arc[tail + 1]; ++arc) {
                    const int head = arcs[arc].head;
                    if (layer[head] != NO_NODE || start + arcs[arc].slack != capped(head)) continue;
                    if (head < size && !allowed(head)) continue;
                    layer[head] = next_layer, parent[head] = element;
                    (head < size ? ready : auxiliaries).push_back(head);
                }
            }
        }
    }

    // Moves weight between the two shares of an element.
    void shift(int element, const Number& amount) {
        shares[0][element] -= amount;
        shares[1][element] += amount;
    }
};

}  // namespace optimum
