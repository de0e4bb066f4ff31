// Recognises a graphic matroid against a partition matroid that is uniform, or bounds in-degrees.
//
// This is done on the minor that is left when some elements are fixed, in near-linear time.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "matroids.h"

namespace optimum {

// Disjoint sets with path halving, which takes amortised logarithmic time.
class DisjointSets {
    std::vector<int> leader;

  public:
    explicit DisjointSets(int size) : leader(size) { std::iota(leader.begin(), leader.end(), 0); }

    int find(int item) {
        while (leader[item] != item) item = leader[item] = leader[leader[item]];
        return item;
    }
    // Both arguments must be results of ``find``. The second names the union.
    void attach(int set, int to) { leader[set] = to; }
    // Returns whether the two items were in different sets. The lesser name stays.
    bool unite(int a, int b) {
        a = find(a), b = find(b);
        if (a < b) attach(b, a);
        else attach(a, b);
        return a != b;
    }
};

struct GraphMinor {
    int vertices = 0;
    // By element. If ``is_directed``, each block is the set of arcs into one vertex.
    std::vector<int> tails, heads, block_of;
    std::vector<int> room;  // by block: the capacity that is left
    // The live elements that are a loop in neither matroid, and the other live ones.
    std::vector<int> edges, loops;
    int most_edges = 0;
    bool is_directed = false;

    // Contracts ``fixed`` and keeps ``live``. Returns whether the pair is of one of the two kinds.
    bool recognise(const std::vector<int>& live, const std::vector<int>& fixed) {
        if (!fixed.empty()) contract(live, fixed);
        std::vector<int> sizes(room.size());
        edges.reserve(live.size());
        for (int element : live) {
            const bool is_loop = tails[element] == heads[element] || room[block_of[element]] <= 0;
            (is_loop ? loops : edges).push_back(element);
            sizes[block_of[element]] += !is_loop;
        }
        bool is_free = true, has_unit_capacities = true;
        for (size_t block = 0; block < room.size(); ++block) {
            if (!sizes[block]) continue;
            if (size_t(sizes[block]) == edges.size()) {
                most_edges = std::min(most_edges, room[block]);
                return true;
            }
            is_free &= sizes[block] <= room[block];
            has_unit_capacities &= std::min(sizes[block], room[block]) == 1;
        }
        return is_free || (is_directed = has_unit_capacities && orient());
    }

  private:
    // The vertices at which all edges of a block end. NO_NODE fills up the places.
    typedef std::array<int, 2> CommonEnds;

    void contract(const std::vector<int>& live, const std::vector<int>& fixed) {
        DisjointSets merged(vertices);
        for (int element : fixed) {
            merged.unite(tails[element], heads[element]);
            --room[block_of[element]];
        }
        for (int element : live) {
            tails[element] = merged.find(tails[element]);
            heads[element] = merged.find(heads[element]);
        }
    }

    // Turns the edges so that those of each block have a head of their own, if that can be done.
    bool orient() {
        std::vector<CommonEnds> common(room.size(), CommonEnds{{NO_NODE, NO_NODE}});
        std::vector<int> blocks, head_of(room.size(), NO_NODE);
        for (int edge : edges) {
            CommonEnds& ends = common[block_of[edge]];
            if (ends[0] == NO_NODE && ends[1] == NO_NODE) {
                ends = {{heads[edge], tails[edge]}};
                blocks.push_back(block_of[edge]);
            }
            for (int& end : ends)
                if (end != tails[edge] && end != heads[edge]) end = NO_NODE;
            if (ends[0] == NO_NODE && ends[1] == NO_NODE) return false;
        }
        if (!choose_heads(blocks, common, head_of)) return false;
        for (int edge : edges)
            if (heads[edge] != head_of[block_of[edge]]) std::swap(tails[edge], heads[edge]);
        return true;
    }

    // A vertex that only one block can use may as well go to that block. When there is no such
    // vertex, either the remaining blocks form cycles, which can go either way, or they are too many.
    bool choose_heads(const std::vector<int>& blocks, const std::vector<CommonEnds>& common,
                      std::vector<int>& head_of) const {
        // By vertex: how many remaining blocks can use it, and the exclusive or of their numbers.
        std::vector<int> users(vertices), user(vertices), ready;
        std::vector<char> is_taken(vertices);
        for (int block : blocks)
            for (int end : common[block])
                if (end != NO_NODE) ++users[end], user[end] ^= block;
        auto give = [&](int vertex, int block) {
            head_of[block] = vertex, is_taken[vertex] = true;
            for (int end : common[block]) {
                if (end == NO_NODE) continue;
                user[end] ^= block;
                if (--users[end] == 1) ready.push_back(end);
            }
        };
        for (int vertex = 0; vertex < vertices; ++vertex)
            if (users[vertex] == 1) ready.push_back(vertex);
        for (int block : blocks) {
            while (!ready.empty()) {
                const int vertex = ready.back();
                ready.pop_back();
                if (users[vertex] == 1 && !is_taken[vertex]) give(vertex, user[vertex]);
            }
            for (int end : common[block])
                if (head_of[block] == NO_NODE && end != NO_NODE && !is_taken[end]) give(end, block);
            if (head_of[block] == NO_NODE) return false;
        }
        return true;
    }
};

}  // namespace optimum
