// A heaviest matching where the columns are few and each takes many rows, as classes take pupils.
//
// A search in the whole network would pass through all the rows of a full column. But a path goes
// from one column to the next by the row that loses least by the transfer, and which row that is
// does not depend on the heights. So each pair of the k columns keeps its transfers in a heap, and
// Dijkstra's algorithm runs on the columns alone, in O(k^2) and the time to update the heaps.
#pragma once

#include "matching_network.h"

namespace optimum {

template <class Number>
class ColumnSearch {
    // Two edges of one row. A path starts with none that leaves, and may end with none that enters.
    struct Transfer {
        int leaving, entering;
        bool operator==(const Transfer& other) const {
            return leaving == other.leaving && entering == other.entering;
        }
    };

    const Number far = infinity<Number>();
    const BipartiteGraph& graph;
    MatchingNetwork<Number>& net;
    // The columns that have edges are numbered by ``place_of``. The two places after theirs stand
    // for the source: as a row reaches it that can spare an edge, and as one that cannot.
    std::vector<int> columns, place_of;
    int count;
    // By the places of the two ends. A transfer that has become impossible is dropped later.
    std::vector<std::vector<Transfer>> heaps;
    std::vector<Number> least_loss;  // of each heap, side by side for the sake of the cache
    // By place: the edges whose rows have changed since a search last got there.
    std::vector<std::vector<int>> pending;
    std::vector<Number> distance;
    std::vector<Transfer> parent;
    std::vector<char> is_settled;

    size_t index(int from, int to) const { return size_t(from) * (count + 2) + to; }
    int row_of(int edge) const { return net.columns + graph.row_of[edge]; }
    int place_of_edge(int edge) const { return place_of[net.column_of[edge]]; }
    int exit_of(int row) const { return count + (net.load[row] <= net.least[row]); }

    Number loss(const Transfer& transfer) const {
        const Number& given_up = net.weight[transfer.leaving];
        return transfer.entering == NO_NODE ? given_up : given_up - net.weight[transfer.entering];
    }

    // The order is total, so that sorting brings copies together.
    struct IsWorse {
        const ColumnSearch& search;
        bool operator()(const Transfer& a, const Transfer& b) const {
            const Number ours = search.loss(a), theirs = search.loss(b);
            if (ours != theirs) return theirs < ours;
            return a.leaving != b.leaving ? a.leaving > b.leaving : a.entering > b.entering;
        }
    };

    bool is_possible(const Transfer& transfer, int to) const {
        if (!net.is_member[transfer.leaving]) return false;
        return to < count ? !net.is_member[transfer.entering] : to == exit_of(row_of(transfer.leaving));
    }

    // A heap is cleared of the impossible and the repeated before it takes more memory.
    void push(int from, int to, const Transfer& transfer) {
        std::vector<Transfer>& heap = heaps[index(from, to)];
        if (heap.size() == heap.capacity() && int(heap.size()) > 2 * net.load[columns[from]]) {
            auto is_stale = [&](const Transfer& each) { return !is_possible(each, to); };
            heap.erase(std::remove_if(heap.begin(), heap.end(), is_stale), heap.end());
            std::sort(heap.rbegin(), heap.rend(), IsWorse{*this});
            heap.erase(std::unique(heap.begin(), heap.end()), heap.end());
            heap.reserve(2 * heap.size());
        }
        heap.push_back(transfer);
        std::push_heap(heap.begin(), heap.end(), IsWorse{*this});
    }

    // Brings the heaps of one column up to date, and its line of ``least_loss``.
    void refresh(int from) {
        for (int member : pending[from]) {
            if (!net.is_member[member]) continue;
            const int row = row_of(member), start = net.first_edge[row], stop = net.first_edge[row + 1];
            push(from, exit_of(row), {member, NO_NODE});
            for (int edge = start; edge < stop; ++edge)
                if (!net.is_member[edge]) push(from, place_of_edge(edge), {member, edge});
            net.count_work(stop - start);
        }
        pending[from].clear();
        for (int to = 0; to < count + 2; ++to) {
            std::vector<Transfer>& heap = heaps[index(from, to)];
            while (!heap.empty() && !is_possible(heap.front(), to))
                std::pop_heap(heap.begin(), heap.end(), IsWorse{*this}), heap.pop_back();
            least_loss[index(from, to)] = heap.empty() ? far : loss(heap.front());
        }
    }

    // The network's lists of mates are left for the end, since a removal reads a whole list.
    void carry_out(const Transfer& transfer) {
        const int row = row_of(std::max(transfer.leaving, transfer.entering));
        for (int edge : {transfer.leaving, transfer.entering}) {
            if (edge == NO_NODE) continue;
            const int change = (net.is_member[edge] ^= 1) ? 1 : -1;
            net.load[row] += change, net.load[net.column_of[edge]] += change;
            if (change < 0) pending[place_of_edge(edge)].push_back(edge);
        }
        for (int edge = net.first_edge[row]; edge < net.first_edge[row + 1]; ++edge)
            if (net.is_member[edge]) pending[place_of_edge(edge)].push_back(edge);
    }

    // Gives a row one more edge, if that gains. A distance is what a path loses, so it is negative.
    bool augment(int row) {
        distance.assign(count, far), is_settled.assign(count, false);
        for (int edge = net.first_edge[row]; edge < net.first_edge[row + 1]; ++edge) {
            const Number offer = net.next_level(row) - net.weight[edge] - net.height[net.column_of[edge]];
            const int to = place_of_edge(edge);
            if (!net.is_member[edge] && offer < distance[to]) distance[to] = offer, parent[to] = {NO_NODE, edge};
        }
        Number bound = 0;
        Transfer last = {NO_NODE, NO_NODE};
        while (true) {
            net.count_work(count);
            int from = NO_NODE;
            for (int place = 0; place < count; ++place)
                if (!is_settled[place] && distance[place] < (from == NO_NODE ? bound : distance[from]))
                    from = place;
            if (from == NO_NODE) break;
            is_settled[from] = true;
            const int column = columns[from];
            const Number top = distance[from] + net.height[column];
            if (net.has_room(column) && top - net.next_level(column) < bound)
                bound = top - net.next_level(column), last = parent[from];
            if (bound == distance[from]) break;
            if (!pending[from].empty()) refresh(from);
            const Number* losses = &least_loss[index(from, 0)];
            for (int to = 0; to < count; ++to) {
                if (losses[to] == far) continue;
                const Number offer = top + losses[to] - net.height[columns[to]];
                if (offer < distance[to]) distance[to] = offer, parent[to] = heaps[index(from, to)].front();
            }
            for (int to : {count, count + 1}) {
                if (losses[to] == far) continue;
                const Transfer best = heaps[index(from, to)].front();
                const Number offer = top + losses[to] - net.last_level(row_of(best.leaving));
                if (offer < bound) bound = offer, last = best;
            }
        }
        for (int place = 0; place < count; ++place)
            if (distance[place] < bound)
                net.set_height(columns[place], net.height[columns[place]] - (bound - distance[place]));
        if (bound == Number(0)) return false;
        for (; last.leaving != NO_NODE; last = parent[place_of_edge(last.leaving)]) carry_out(last);
        carry_out(last);
        return true;
    }

    // Enters the members in the network, and gives each row the greatest height that it may have.
    void finish() {
        net.load.assign(net.source, 0);
        for (int row = net.columns; row < net.source; ++row) {
            Number top = far;
            for (int edge = net.first_edge[row]; edge < net.first_edge[row + 1]; ++edge) {
                if (!net.is_member[edge]) continue;
                net.is_member[edge] = false;
                net.flip(row, {net.column_of[edge], edge});
                top = std::min(top, net.weight[edge] + net.height[net.column_of[edge]]);
            }
            if (!net.load[row]) net.place(row);
            else net.set_height(row, net.has_room(row) ? std::min(top, net.next_level(row)) : top);
        }
    }

  public:
    ColumnSearch(const BipartiteGraph& graph, MatchingNetwork<Number>& net)
        : graph(graph), net(net), place_of(net.columns, NO_NODE) {
        for (int edge = 0; edge < net.edges; ++edge) {
            int& place = place_of[net.column_of[edge]];
            if (place == NO_NODE) place = columns.size(), columns.push_back(net.column_of[edge]);
        }
        count = columns.size();
        heaps.resize(index(count, 0)), least_loss.assign(heaps.size(), far);
        pending.resize(count), parent.resize(count);
    }

    // Inserts all rows into an empty network.
    void insert(const std::vector<int>& rows) {
        for (int row : rows)
            while (net.has_room(row) && augment(row)) {}
        finish();
    }
};

}  // namespace optimum
