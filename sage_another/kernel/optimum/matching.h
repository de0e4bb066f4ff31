// Heaviest bipartite matchings with capacities and lower bounds, by shortest augmenting paths.
//
// The rows are inserted one at a time, as in the method of Jonker and Volgenant. Where many weights
// are equal, each of these searches crosses the same large region without slack. So from time to
// time all waiting rows search together, and then take every path without slack at once.
// Each edge of the result costs at most one search, in O(m log n), or O(n^2) in a dense graph.
// Where a few columns take many rows each, the search of ``column_search.h`` takes over.
#pragma once

#include <climits>
#include <random>

#include "column_search.h"
#include "matching_phases.h"

namespace optimum {

struct Matcher {
    virtual ~Matcher() {}
    // Finds a heaviest matching of any size when each edge is charged ``price``.
    virtual void solve(const void* price) = 0;
    // Adds edges, up to ``size`` in all, for as long as each gains exactly its price.
    virtual void fill(int size) = 0;
    // After ``fill``: lowers the price by 1 if that lets an edge be added, and fills again.
    virtual void fill_at_lower_price() = 0;
    // Goes on to a heaviest matching with ``size`` edges, or else a largest. This is the last step.
    virtual void resize(int size) = 0;
    virtual int size() = 0;
    virtual bool meets_lower_bounds() = 0;
    virtual std::vector<int> members() = 0;
    // Those without slack, sorted. Every other element is in all heaviest matchings or in none.
    virtual std::vector<int> tight_elements() = 0;
    virtual void write_total(void* total) = 0;
    // Writes a weight splitting, by element and for the two auxiliary nodes that follow them.
    virtual void write_shares(void* first, void* second, int ground_size) = 0;
};

template <class Number>
class MatcherOf : public Matcher {
    const Number far = infinity<Number>();
    const BipartiteGraph& graph;
    MatchingNetwork<Number> net;
    MatchingSearch<Number> search;
    TightPaths<Number> tight_paths;
    std::vector<int> order, starts;

    // The work of the single searches whose paths had no slack to begin with: its sum, and its most.
    size_t tight_work = 0, longest_search = 0;

    void insert(int row) {
        if (!net.load[row]) net.place(row);
        starts.assign(1, row);
        while (net.is_waiting(row)) {
            const size_t work = net.work;
            search.augment(Move::insert, starts, far);
            if (search.length() != 0) continue;
            tight_work += net.work - work;
            longest_search = std::max(longest_search, net.work - work);
        }
    }

    // Keeps the starts that still wait, and returns the number of edges that they have room for.
    size_t keep_waiting() {
        auto is_done = [&](int row) { return !net.is_waiting(row); };
        starts.erase(std::remove_if(starts.begin(), starts.end(), is_done), starts.end());
        size_t room = 0;
        for (int row : starts) room += net.capacity[row] - net.load[row];
        return room;
    }

    // Inserts the rows from ``order[first]`` on together, for as long as an edge costs less work
    // than the longest of the latest single searches. Returns whether that was so at all.
    bool insert_together(size_t first) {
        starts.assign(order.begin() + first, order.end());
        std::sort(starts.begin(), starts.end());
        for (int row : starts)
            if (!net.load[row]) net.place(row);
        bool has_paid = false;
        for (size_t room = keep_waiting(); room; has_paid = true) {
            const size_t work = net.work, before = room;
            search.augment(Move::insert, starts, far);
            tight_paths.exhaust(Move::insert, starts, INT_MAX);
            room = keep_waiting();
            if (net.work - work > longest_search * (before - room)) break;
        }
        return has_paid;
    }

    const std::vector<int>& rows_with_room() {
        starts.clear();
        for (int row = net.columns; row < net.source; ++row)
            if (net.has_room(row)) starts.push_back(row);
        return starts;
    }

    std::vector<int> member_edges() const {
        std::vector<int> found;
        for (int column = 0; column < net.columns; ++column)
            for (int index = 0; index < net.load[column]; ++index)
                found.push_back(net.mates[net.first_mate[column] + index].edge);
        return found;
    }

    const std::vector<int>& used_columns() {
        starts.clear();
        for (int column = 0; column < net.columns; ++column)
            if (net.load[column]) starts.push_back(column);
        return starts;
    }

  public:
    MatcherOf(const BipartiteGraph& graph, const void* weights, const void* bonus, int bits)
        : graph(graph), net(graph, weights, bonus, bits), search(net), tight_paths(net) {
        // A shuffled order, since in a sorted matrix each row would displace all those before it.
        std::minstd_rand generator;
        for (int row = net.columns; row < net.source; ++row) {
            order.push_back(row);
            std::swap(order.back(), order[generator() % order.size()]);
        }
    }

    void solve(const void* price) override {
        net.reset(from_words<Number>(price));
        if (graph.has_few_columns) return ColumnSearch<Number>(graph, net).insert(order);
        // A joint search reads each edge a few times. It is tried once single searches have read as
        // many edges on paths without slack, and after each failure they get twice as long.
        size_t patience = net.edges;
        tight_work = longest_search = 0;
        for (size_t done = 0; done < order.size();) {
            insert(order[done++]);
            if (tight_work <= patience) continue;
            if (!insert_together(done)) patience *= 2;
            tight_work = longest_search = 0;
        }
    }

    void fill(int size) override { tight_paths.exhaust(Move::grow, rows_with_room(), size); }

    void fill_at_lower_price() override {
        if (search.augment(Move::grow, rows_with_room(), 2)) fill(INT_MAX);
    }

    void resize(int size) override {
        while (net.size < size && search.augment(Move::grow, rows_with_room(), far)) fill(size);
        while (net.size > size && search.augment(Move::shrink, used_columns(), far)) {}
    }

    bool meets_lower_bounds() override {
        return std::equal(net.least.begin(), net.least.end(), net.load.begin(), std::less_equal<int>());
    }

    int size() override { return net.size; }

    std::vector<int> members() override {
        std::vector<int> found = member_edges();
        for (int& edge : found) edge = graph.element(edge);
        return found;
    }

    std::vector<int> tight_elements() override {
        const Number *height = net.height.data(), *weight = net.weight;
        const int* column_of = net.column_of;
        std::vector<int> found;
        for (int row = net.columns; row < net.source; ++row) {
            const Number top = height[row];
            const double rough_top = net.has_estimates() ? net.estimate(top) : 0;
            for (int edge = net.first_edge[row], stop = net.first_edge[row + 1]; edge < stop; ++edge)
                if (!net.is_far_below(edge, rough_top) && weight[edge] + height[column_of[edge]] == top)
                    found.push_back(graph.element(edge));
        }
        if (!std::is_sorted(found.begin(), found.end())) std::sort(found.begin(), found.end());
        return found;
    }

    void write_total(void* total) override {
        Number sum = 0;
        for (int edge : member_edges()) sum += net.weight[edge];
        std::memcpy(total, &sum, sizeof sum);
    }

    void write_shares(void* first, void* second, int ground_size) override {
        Number* of_rows = static_cast<Number*>(graph.is_transposed ? second : first);
        Number* of_columns = static_cast<Number*>(graph.is_transposed ? first : second);
        for (int edge = 0; edge < net.edges; ++edge) {
            const Number height = net.height[net.column_of[edge]];
            of_rows[graph.element(edge)] = net.weight[edge] + height;
            of_columns[graph.element(edge)] = Number(0) - height;
        }
        // An auxiliary node has the least share of a member.
        const std::vector<int> chosen = members();
        for (Number* shares : {of_rows, of_columns}) {
            Number least = chosen.empty() ? Number(0) : far;
            for (int member : chosen) least = std::min(least, shares[member]);
            shares[ground_size] = shares[ground_size + 1] = least;
        }
    }
};

// No height or distance reaches 2^bits.
inline Matcher* new_matcher(int width, const BipartiteGraph& graph, const void* weights,
                            const void* bonus, int bits) {
    return of_width<Matcher, MatcherOf>(width, graph, weights, bonus, bits);
}

}  // namespace optimum
