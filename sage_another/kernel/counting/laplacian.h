// Elimination without subtraction. algorithms/counting/pfaffian/laplacian.py explains it.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <queue>
#include <vector>

namespace counting {

// A number mantissa * 2^(256 * exponent) that is not negative. Most terms of a sum then have the
// same exponent, and need no shift.
template <class Real>
struct Positive {
    Real mantissa;
    int64_t exponent;

    // The exponent is in bits here.
    static Positive of(Real mantissa, int64_t bits) {
        return Positive{std::ldexp(mantissa, int(bits % 256)), bits / 256}.normalised();
    }
    // With a mantissa between 2^-128 and 2^128, as the factors of a product must have.
    Positive normalised() const {
        Positive result = *this;
        while (result.mantissa >= ROOT_OF_BASE) result.mantissa /= BASE, ++result.exponent;
        while (result.mantissa && result.mantissa < 1 / ROOT_OF_BASE) result.mantissa *= BASE, --result.exponent;
        return result;
    }
    Positive operator*(const Positive& other) const { return {mantissa * other.mantissa, exponent + other.exponent}; }
    Positive inverse() const { return {1 / mantissa, -exponent}; }
    // The mantissa for another exponent, which must not be much lower. Three units below, a term
    // is less than 2^-200 of any product.
    Real in_units(int64_t unit) const {
        if (!mantissa || exponent <= unit - 3) return 0;
        return exponent == unit ? mantissa : std::ldexp(mantissa, 256 * int(exponent - unit));
    }
    __attribute__((always_inline)) void operator+=(const Positive& term) {
        if (term.exponent == exponent) mantissa += term.mantissa;
        else if (!mantissa) *this = term;
        else if (term.exponent < exponent) mantissa += term.lowered(exponent - term.exponent);
        else if (term.mantissa) *this = {term.mantissa + lowered(term.exponent - exponent), term.exponent};
    }

private:
    static constexpr double ROOT_OF_BASE = 18446744073709551616.0 * 18446744073709551616.0;  // 2^128
    static constexpr double BASE = ROOT_OF_BASE * ROOT_OF_BASE;
    Real lowered(int64_t units) const { return mantissa * (units == 1 ? 1 / BASE : units == 2 ? 1 / BASE / BASE : 0); }
};

// Vertex 0 is the root. Eliminated vertices form a stack, and any vertex can be put on it next.
struct Laplacian {
    // The probability of each arc, once its head has been differentiated.
    std::vector<double> marginals;
    size_t entries = 0;
    // Bounds the error of the marginals or of the sample so far, in units of one rounding.
    double roundings = 0;

    virtual ~Laplacian() {}
    virtual void push(int vertex) = 0;
    virtual void pop() = 0;
    // Finds the marginals of the arcs into the top vertex, and pops it. With ``passing_on``, the
    // next vertex can follow.
    virtual void differentiate(bool passing_on) = 0;
    // All other vertices must be on the stack. ``ticket`` is uniform among the words.
    virtual int64_t choose_arc(int vertex, uint64_t ticket) = 0;
    virtual void start_anew() = 0;
    // The product of the pivots.
    virtual double determinant(int64_t* exponent) const = 0;
};

template <class Real>
class LaplacianOf : public Laplacian {
    typedef counting::Positive<Real> Positive;
    struct Row {
        int vertex;
        size_t visitors = 0;  // the rows that have added to ``derivatives``
        Positive pivot;
        // The vertices below on the stack that a walk from this one can pass, and the weights of
        // its arcs to them at the time of their elimination.
        std::vector<int> earlier;
        std::vector<Positive> through;
        // The vertices at which the walk can end, and the probabilities that it does.
        std::vector<int> later;
        std::vector<Positive> probabilities;
        // Of the logarithm of the later pivots, by those probabilities.
        std::vector<Positive> derivatives;
    };
    // The arcs are sorted by their heads.
    std::vector<size_t> start;
    std::vector<int> tails;
    std::vector<Positive> weights;
    std::vector<int64_t> chosen;  // for each vertex the only arc that it has left, or -1
    std::vector<Row> stack;
    std::vector<int> height;      // of each vertex on the stack, or -1
    std::vector<Positive> work;   // for each vertex; zero between steps
    std::priority_queue<int, std::vector<int>, std::greater<int>> waiting;  // heights

    size_t first_arc(int vertex) const { return chosen[vertex] < 0 ? start[vertex] : chosen[vertex]; }
    size_t end_of_arcs(int vertex) const { return chosen[vertex] < 0 ? start[vertex + 1] : chosen[vertex] + 1; }

    __attribute__((always_inline)) void add(Row& row, int vertex, const Positive& weight) {
        if (!work[vertex].mantissa) reach(row, vertex);
        work[vertex] += weight;
    }

    void reach(Row& row, int vertex) {
        if (height[vertex] >= 0) waiting.push(height[vertex]);
        else if (vertex != row.vertex) row.later.push_back(vertex);
    }

    Positive take(int vertex) {
        const Positive taken = work[vertex].normalised();
        work[vertex] = Positive();
        return taken;
    }

    // By Kahan's summation, since the error of a pivot enters each row that passes it.
    static Positive total(const std::vector<Positive>& terms) {
        int64_t unit = terms.at(0).exponent;
        for (const Positive& term : terms) unit = std::max(unit, term.exponent);
        Real sum = 0, lost = 0;
        for (const Positive& term : terms) {
            const Real addend = term.in_units(unit) - lost, next = sum + addend;
            lost = (next - sum) - addend, sum = next;
        }
        return Positive{sum, unit}.normalised();
    }

public:
    LaplacianOf(int vertices, size_t arcs, const int64_t* head_of, const int64_t* tail_of, const double* mantissas,
              const int64_t* exponents, bool inverted)
        : start(vertices + 1), tails(tail_of, tail_of + arcs), weights(arcs), chosen(vertices, -1),
          height(vertices, -1), work(vertices) {
        marginals.resize(arcs);
        for (size_t arc = 0; arc < arcs; ++arc) {
            const Positive weight = Positive::of(mantissas[arc], exponents[arc]);
            weights[arc] = inverted ? weight.inverse() : weight;
            ++start[head_of[arc] + 1];
        }
        for (int vertex = 0; vertex < vertices; ++vertex) start[vertex + 1] += start[vertex];
    }

    void push(int vertex) override {
        Row row;
        row.vertex = vertex;
        for (size_t arc = first_arc(vertex); arc < end_of_arcs(vertex); ++arc) add(row, tails[arc], weights[arc]);
        while (!waiting.empty()) {
            const Row& passed = stack[waiting.top()];
            waiting.pop();
            const Positive weight = take(passed.vertex);
            row.earlier.push_back(passed.vertex), row.through.push_back(weight);
            const Positive* probability = passed.probabilities.data();
            for (int other : passed.later) add(row, other, weight * *probability++);
        }
        take(vertex);  // a walk that comes back starts anew, which is what spares the subtraction
        row.probabilities.reserve(row.later.size());
        for (int other : row.later) row.probabilities.push_back(take(other));
        row.pivot = total(row.probabilities);
        const Positive inverse = row.pivot.inverse();
        for (Positive& probability : row.probabilities) probability = (probability * inverse).normalised();
        roundings += 2 * (6 * row.earlier.size() + end_of_arcs(vertex) - first_arc(vertex) + 4);
        entries += row.earlier.size() + row.later.size();
        height[vertex] = int(stack.size());
        stack.push_back(std::move(row));
    }

    void pop() override {
        entries -= stack.back().earlier.size() + stack.back().later.size();
        height[stack.back().vertex] = -1;
        stack.pop_back();
    }

    void differentiate(bool passing_on) override {
        Row& row = stack.back();
        row.derivatives.resize(row.later.size());
        std::vector<Real> children(row.later.size());  // how many are expected to go on to each vertex
        Real all_children = 0;
        for (size_t i = 0; i < children.size(); ++i)
            all_children += children[i] = (row.derivatives[i].normalised() * row.probabilities[i]).in_units(0);
        roundings += 3 * (children.size() + row.visitors + 6) * (1 + all_children);
        for (size_t i = 0; i < children.size(); ++i) {
            const Real marginal = children[i] + (1 - all_children) * row.probabilities[i].in_units(0);
            const Positive weight = (row.probabilities[i] * row.pivot).normalised();
            if (marginal > 0) work[row.later[i]] = (Positive{marginal, 0}.normalised() * weight.inverse()).normalised();
        }
        for (size_t k = row.earlier.size(); k--;) {
            Row& passed = stack[height[row.earlier[k]]];
            const Positive weight = row.through[k];
            const Positive* probability = passed.probabilities.data();
            if (passing_on) passed.derivatives.resize(passed.later.size()), ++passed.visitors;
            else roundings += passed.later.size() + 2;
            Positive derivative = Positive(), *passed_on = passed.derivatives.data();
            for (int other : passed.later) {
                const Positive ahead = work[other];
                derivative += *probability++ * ahead;
                if (passing_on) *passed_on++ += weight * ahead;
            }
            work[passed.vertex] = derivative.normalised();
        }
        for (size_t arc = start[row.vertex]; arc < start[row.vertex + 1]; ++arc)
            marginals[arc] = (weights[arc] * work[tails[arc]]).in_units(0);
        for (int other : row.earlier) work[other] = Positive();
        for (int other : row.later) work[other] = Positive();
        pop();
    }

    int64_t choose_arc(int vertex, uint64_t ticket) override {
        push(vertex);
        differentiate(false);
        long double rest = std::ldexp((long double)ticket, -64);
        for (size_t arc = start[vertex]; arc < start[vertex + 1] && rest >= 0; ++arc)
            if (marginals[arc] > 0) chosen[vertex] = arc, rest -= marginals[arc];
        return chosen[vertex];
    }

    void start_anew() override {
        while (!stack.empty()) pop();
        roundings = 0;
        chosen.assign(chosen.size(), -1);
    }

    double determinant(int64_t* exponent) const override {
        Positive product = {1, 0};
        for (const Row& row : stack) product = (product * row.pivot).normalised();
        *exponent = product.exponent;
        return double(product.mantissa);
    }
};

}  // namespace counting
