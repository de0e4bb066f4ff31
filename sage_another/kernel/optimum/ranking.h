// The solutions from heaviest to lightest, by Murty's partition.
//
// A branch is a best solution and the elements that may still change. Its k-th child keeps the
// first k - 1 live members and loses the k-th, so its best is one cheapest cycle away.
//
// A round ranks at most ``quota`` solutions that lose less than ``limit``. The two bound what
// a branch may still lose, its *budget*. Arcs with more slack than that are left out, and so are
// the elements that then lie on no cycle.
//
// A solution takes at most r runs of Dijkstra's algorithm on what is left of the exchange graph.
#pragma once

#include <deque>
#include <queue>

#include "../model/strong_components.h"
#include "slack_graph.h"

namespace optimum {

struct Ranker {
    virtual ~Ranker() {}
    // Each non-member has a slack that any solution with it loses at least. Of the positive slacks
    // in increasing order, this gives the one at ``place``, or the last, or zero if there is none.
    virtual void low_slack(size_t place, void* slack) = 0;
    // How many non-members may be in a solution that is as heavy as the best.
    virtual size_t possible_ties() = 0;
    // The round uses at most ``most_entering`` of the non-members.
    virtual void start_round(const void* limit, size_t quota, size_t most_entering) = 0;
    // Gives the next runner-up, as the sorted elements in which it differs from the best.
    virtual bool next(void* loss, std::vector<int>& difference) = 0;
    // Whether the limit of this round has hidden anything.
    virtual bool has_cut() = 0;
};

template <class Number>
class RankerOf : public Ranker {
    struct Branch {
        int parent = 0, depth = 0;
        Number loss = 0;
        // The differences from the parent: the exchange, and the weight moved between shares.
        std::vector<int> cycle, shifted;
        std::vector<Number> shifts;
        std::vector<int> live;  // members first; empty unless there are children
    };
    struct Visit {
        int node, arc, index;
    };
    struct Child {
        Number loss;
        size_t serial;  // of equal losses, the child that was found first is taken first
        int parent, place;
        bool operator<(const Child& other) const {  // the top of the queue is the best
            return other.loss != loss ? other.loss < loss : other.serial < serial;
        }
    };

    SlackGraph<Number> graph;
    std::vector<int> component, low, open;  // for ``strong_components``
    std::vector<Visit> visits;
    std::vector<int> members, others, kept;  // for ``find_children``
    std::vector<int> elements, node_of, source, toggled;
    // By place in ``elements``: any solution with that element loses at least this much.
    std::vector<Number> least_loss;
    std::vector<char> is_marked;

    Number limit;
    size_t quota = 0, children_found = 0;
    std::deque<Branch> branches;
    std::priority_queue<Child> children;
    std::priority_queue<Number> least_losses;  // of all children so infinite, at most ``quota``
    int here = 0, built = NO_NODE;             // the branch of the matroids, and of the graph
    bool is_open = false;                      // whether the last branch awaits its children

    bool is_member(int element) const { return graph.matroids[0].is_member[element]; }

    Number budget(const Branch& branch) const {
        return (least_losses.size() < quota ? limit : least_losses.top()) - branch.loss;
    }

    // Leaves the elements that occur an odd number of times, sorted.
    void cancel_pairs(std::vector<int>& list) {
        for (int element : list) is_marked[element] ^= 1;
        size_t kept = 0;
        for (int element : list)
            if (is_marked[element]) list[kept++] = element, is_marked[element] = false;
        list.resize(kept);
        std::sort(list.begin(), list.end());
    }

    void flip(const std::vector<int>& cycle) {
        for (SideOfPair& matroid : graph.matroids)
            graph.sides.require(matroid.try_flip(cycle),
                                "an exchange that they allow gives a dependent set");
    }

    void move_to(int target) {
        toggled.clear();
        for (int from = here, to = target; from != to;) {
            const bool is_undone = branches[from].depth >= branches[to].depth;
            Branch& step = branches[is_undone ? from : to];
            toggled.insert(toggled.end(), step.cycle.begin(), step.cycle.end());
            for (size_t i = 0; i < step.shifted.size(); ++i)
                graph.shift(step.shifted[i], is_undone ? Number(0) - step.shifts[i] : step.shifts[i]);
            (is_undone ? from : to) = step.parent;
            if (is_undone && step.live.empty()) step = Branch();
        }
        here = target;
        cancel_pairs(toggled);
        flip(toggled);
    }

    void build(int index, const Number& bound) {
        move_to(index);
        graph.build(branches[index].live, bound);
        for (int node = 0; node < graph.size; ++node) node_of[graph.live[node]] = node;
        built = index;
    }

    Number cheapest_cycle(int node, const Number& bound) {
        source.assign(1, node);
        graph.search(source, node, bound);
        return graph.distance[node];
    }

    void block(int node) {
        graph.forget_distances();
        graph.block(node);
    }

    // Puts the members with long cycles first, so that the best children have few live members.
    void sort_members(const Number& bound) {
        std::vector<Number> length(graph.size);
        for (int node : members)
            if ((length[node] = cheapest_cycle(node, bound)) == graph.infinite) block(node);
        auto is_dead = [&](int node) { return length[node] == graph.infinite; };
        members.erase(std::remove_if(members.begin(), members.end(), is_dead), members.end());
        std::stable_sort(members.begin(), members.end(),
                         [&](int a, int b) { return length[b] < length[a]; });
    }

    void find_children(int index) {
        Branch& branch = branches[index];
        build(index, budget(branch));
        for (std::vector<int>* array : {&component, &low, &open}) array->resize(graph.nodes);
        visits.resize(graph.nodes);
        model::strong_components(graph, graph.size, graph.nodes, component.data(), low.data(),
                                 open.data(), visits.data());
        members.clear(), others.clear(), kept.clear();
        for (int node = 0; node < graph.size; ++node) {
            if (component[node] == NO_NODE) graph.block(node);
            else if (is_member(graph.live[node])) members.push_back(node);
            else others.push_back(graph.live[node]);
        }
        if (index == 0 && members.size() <= quota) sort_members(budget(branch));
        for (int node : members) {
            const Number bound = budget(branch);
            const Number length = Number(0) < bound ? cheapest_cycle(node, bound) : graph.infinite;
            block(node);
            if (length != graph.infinite) {
                children.push({branch.loss + length, children_found++, index, int(kept.size())});
                least_losses.push(branch.loss + length);
                if (least_losses.size() > quota) least_losses.pop();
            }
            if (length != graph.infinite || !kept.empty()) kept.push_back(graph.live[node]);
        }
        if (!kept.empty()) kept.insert(kept.end(), others.begin(), others.end());
        branch.live = std::vector<int>(kept);  // a copy has no spare capacity
    }

    // Repeats the search that found ``child``, this time for the cycle and the shifts.
    Branch reach(const Child& child) {
        const Branch& parent = branches[child.parent];
        const Number length = child.loss - parent.loss;
        if (built != child.parent) build(child.parent, budget(parent) + 1);
        graph.forget_distances();
        for (int place = 0; place < int(parent.live.size()) && is_member(parent.live[place]); ++place)
            graph.distance[node_of[parent.live[place]]] =
                place < child.place ? Number(-1) : graph.infinite;
        const int start = node_of[parent.live[child.place]];
        graph.sides.require(cheapest_cycle(start, length + 1) == length, "a cycle has vanished");

        Branch branch;
        branch.parent = child.parent, branch.depth = parent.depth + 1, branch.loss = child.loss;
        const std::vector<int> walk = path_to(start);
        for (int element : walk) is_marked[element] = true;
        graph.find_layers(source, length, [&](int node) { return is_marked[graph.live[node]]; });
        for (int element : walk) is_marked[element] = false;
        branch.cycle = path_to(start);
        for (int node : graph.reached)
            if (node < graph.size && graph.distance[node] < length) {
                branch.shifted.push_back(graph.live[node]);
                branch.shifts.push_back(length - graph.distance[node]);
            }
        branch.shifted.shrink_to_fit(), branch.shifts.shrink_to_fit();
        return branch;
    }

    std::vector<int> path_to(int start) const {
        std::vector<int> path;
        int node = start;
        do {
            if (node < graph.size) path.push_back(graph.live[node]);
        } while ((node = graph.parent[node]) != start);
        return path;
    }

    // The new members come first, and the other elements last. The sides stand at the parent.
    void inherit_live(Branch& branch, int place) {
        const std::vector<int>& live = branches[branch.parent].live;
        for (int element : branch.cycle) {
            is_marked[element] = true;
            if (!is_member(element)) branch.live.push_back(element);
        }
        for (size_t index = place + 1; index < live.size(); ++index)
            if (!is_marked[live[index]]) branch.live.push_back(live[index]);
        for (int element : branch.cycle) {
            is_marked[element] = false;
            if (is_member(element) && element != live[place]) branch.live.push_back(element);
        }
    }

    // Reads the circuits a batch at a time, since together they may not fit in memory. Each batch
    // costs a pass over the members too, so it is at least as long as they are.
    void find_least_losses() {
        const size_t least_batch = 1 << 16;  // so that small problems take one batch
        std::vector<int> batch, places;
        for (int element : elements)
            if (is_member(element)) batch.push_back(element);
        const size_t held = batch.size();
        std::vector<Number> least;
        for (size_t place = 0; place < elements.size(); batch.resize(held), places.clear()) {
            for (; place < elements.size() && places.size() < std::max(held, least_batch); ++place)
                if (!is_member(elements[place]))
                    batch.push_back(elements[place]), places.push_back(place);
            for (int side = 0; side < 2; ++side) {
                least.assign(batch.size(), graph.infinite);
                graph.visit_links(side, batch, [&](int, int outer, const Number& slack) {
                    if (outer < int(batch.size()) && slack < least[outer]) least[outer] = slack;
                });
                for (size_t index = 0; index < places.size(); ++index) {
                    Number &loss = least_loss[places[index]], slack = least[held + index];
                    const bool is_loop = loss == graph.infinite || slack == graph.infinite;
                    loss = is_loop ? graph.infinite : loss + slack;
                }
            }
        }
    }

  public:
    RankerOf(Sides sides, int ground_size, const std::vector<int>& live,
             const std::vector<int>& best, void* first_shares, void* second_shares)
        : graph(sides, ground_size, first_shares, second_shares), elements(live),
          node_of(ground_size), least_loss(live.size()), is_marked(ground_size), branches(1) {
        for (SideOfPair& matroid : graph.matroids)
            for (int element : best) matroid.is_member[element] = true;
        find_least_losses();
    }

    void low_slack(size_t place, void* slack) override {
        std::priority_queue<Number> lowest;
        for (const Number& loss : least_loss) {
            if (loss == Number(0) || loss == graph.infinite) continue;
            if (lowest.size() <= place || loss < lowest.top()) lowest.push(loss);
            if (lowest.size() > place + 1) lowest.pop();
        }
        const Number found = lowest.empty() ? Number(0) : lowest.top();
        std::memcpy(slack, &found, sizeof found);
    }

    size_t possible_ties() override {
        size_t count = 0;
        for (size_t node = 0; node < elements.size(); ++node)
            count += least_loss[node] == Number(0) && !is_member(elements[node]);
        return count;
    }

    void start_round(const void* new_limit, size_t new_quota, size_t most_entering) override {
        move_to(0);
        limit = from_words<Number>(new_limit), quota = new_quota;
        branches.assign(1, Branch());
        children = {}, least_losses = {};
        is_open = true, graph.has_cut = false;
        for (size_t node = 0; node < elements.size(); ++node) {
            const bool is_entering = !is_member(elements[node]);
            if (least_loss[node] < limit && (most_entering || !is_entering)) {
                branches[0].live.push_back(elements[node]);
                most_entering -= is_entering;
            } else {
                graph.has_cut |= least_loss[node] != graph.infinite;
            }
        }
    }

    bool next(void* loss, std::vector<int>& difference) override {
        if (is_open) find_children(branches.size() - 1);
        is_open = false;
        if (children.empty()) return false;
        const Child child = children.top();
        children.pop();
        Branch branch = reach(child);
        if (graph.sides.is_unproven) flip(branch.cycle), flip(branch.cycle);
        std::memcpy(loss, &child.loss, sizeof child.loss);
        difference = branch.cycle;
        for (int above = branch.parent; above; above = branches[above].parent)
            difference.insert(difference.end(), branches[above].cycle.begin(),
                              branches[above].cycle.end());
        cancel_pairs(difference);
        if ((is_open = Number(0) < budget(branch))) {
            inherit_live(branch, child.place);
            branches.push_back(std::move(branch));
        }
        return true;
    }

    bool has_cut() override { return graph.has_cut; }
};

inline Ranker* new_ranker(int width, Sides sides, int ground_size, const std::vector<int>& live,
                          const std::vector<int>& members, void* first_shares, void* second_shares) {
    return of_width<Ranker, RankerOf>(width, sides, ground_size, live, members, first_shares,
                                      second_shares);
}

}  // namespace optimum
