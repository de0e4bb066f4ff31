// The steps of algorithms/counting/pfaffian/elimination.py, in ball arithmetic.
#pragma once

#include "ball.h"
#include "layout.h"

namespace counting {

// The true value is within ``error`` of ``value``, both in units of 2^exponent.
struct Estimate {
    double value, error;
    int64_t exponent;
};

struct BallElimination {
    virtual ~BallElimination() {}
    virtual void finish_pivot(int pivot) = 0;
    virtual Estimate total() const = 0;
    virtual void extend_inverse(int pivot, bool everywhere) = 0;
    virtual Estimate probability(size_t column) const = 0;
    virtual void condition(size_t column, bool chosen) = 0;
};

template <int N>
class BallEliminationOf : public BallElimination {
    typedef Ball<N> Number;
    const Layout& layout;
    std::vector<Number> factors, matrix, row, column, window;
    Number *upper, *lower;
    Number product{1};
    size_t reach = 0;

    Number& at(size_t i, size_t j) { return window[i * layout.slots + j]; }

    // The product of a column of the pair with a line of the window.
    Number against(size_t side, size_t offset, size_t stride) const {
        Number total;
        for (size_t index = layout.bounds[side]; index < layout.bounds[side + 1]; ++index) {
            const Entry entry = layout.entries[index];
            total.add(window[offset + layout.slot_of[entry.row] * stride], entry.sign);
        }
        return total;
    }

    Number probability_ball(size_t index) const {
        Number total;
        for (size_t b = layout.bounds[2 * index + 1]; b < layout.bounds[2 * index + 2]; ++b) {
            const Entry entry = layout.entries[b];
            total.add(against(2 * index, size_t(layout.slot_of[entry.row]) * layout.slots, 1), entry.sign);
        }
        return total * factors[index];
    }

    // Exact zeros cost nothing in later steps, and pass no error on.
    void clear_row(size_t slot) { std::fill_n(&at(slot, 0), reach, Number()); }
    void clear_column(size_t slot) {
        for (size_t other = 0; other < reach; ++other) at(other, slot) = Number();
    }

    // Clears the slots that no pivot before this one needs.
    void clear_released(int pivot) {
        std::vector<int> released(layout.visits[pivot].empty(), pivot);
        for (size_t place = layout.start[pivot]; place < layout.start[pivot + 1]; ++place)
            if (layout.visits[layout.later[place]][0].pivot == pivot) released.push_back(layout.later[place]);
        for (int index : released) clear_row(layout.slot_of[index]), clear_column(layout.slot_of[index]);
    }

    static Estimate estimate(const Number& number, int64_t unit) {
        const int shift = int(std::min<int64_t>(std::max<int64_t>(number.exponent - unit, -2000), 100));
        const Bound error = {number.radius.mantissa, number.radius.exponent - unit};
        return {std::ldexp(number.signed_mantissa(), shift), error.value(), unit};
    }

public:
    BallEliminationOf(const Layout& layout, const double* mantissas, const int64_t* exponents, size_t count)
        : layout(layout), factors(layout.bounds.size() / 2, Number(1)),
          matrix(layout.order + 2 * layout.later.size()), row(layout.order), column(layout.order),
          upper(matrix.data() + layout.order), lower(upper + layout.later.size()) {
        for (size_t index = 0; index < count; ++index) {
            const Number factor(mantissas[index], exponents[index]);
            factors[index] = layout.dual ? factor.inverse() : factor;
            if (layout.dual) product = product * factor;
        }
        for (const Term& term : layout.terms) matrix[term.place].add(factors[term.column], term.sign);
    }

    void finish_pivot(int pivot) override {
        const std::vector<int>& later = layout.later;
        const size_t first = layout.start[pivot], last = layout.start[pivot + 1];
        for (size_t place = first; place < last; ++place)
            row[later[place]] = upper[place], column[later[place]] = lower[place];
        for (const Visit& visit : layout.visits[pivot]) {
            const Number &multiplier = lower[visit.place], &entry = upper[visit.place];
            matrix[pivot].add_product(multiplier, entry);
            for (size_t place = visit.place + 1; place < layout.start[visit.pivot + 1]; ++place) {
                row[later[place]].add_product(multiplier, upper[place]);
                column[later[place]].add_product(lower[place], entry);
            }
        }
        product = product * matrix[pivot];
        matrix[pivot] = matrix[pivot].inverse();
        const Number negated = -matrix[pivot];
        for (size_t place = first; place < last; ++place)
            upper[place] = row[later[place]], lower[place] = column[later[place]] * negated;
    }

    Estimate total() const override { return estimate(product, product.exponent); }

    void extend_inverse(int pivot, bool everywhere) override {
        const size_t own = layout.slot_of[pivot], first = layout.start[pivot];
        const Number negated = -matrix[pivot];
        std::vector<size_t> linked;
        for (size_t place = first; place < layout.start[pivot + 1]; ++place)
            linked.push_back(layout.slot_of[layout.later[place]]);
        window.resize(size_t(layout.slots) * layout.slots);
        if (pivot == layout.order - 1) reach = 0;  // a new sample starts
        else if (everywhere) clear_released(pivot + 1);
        reach = std::max(reach, own + 1);
        for (size_t place = 0; place < (everywhere ? reach : linked.size()); ++place) {
            const size_t slot = everywhere ? place : linked[place];
            if (slot == own) continue;
            Number down, across;
            for (size_t link = 0; link < linked.size(); ++link) {
                down.add_product(at(slot, linked[link]), lower[first + link]);
                across.add_product(at(linked[link], slot), upper[first + link]);
            }
            at(slot, own) = down, at(own, slot) = across * negated;
        }
        Number diagonal(-1);
        for (size_t link = 0; link < linked.size(); ++link)
            diagonal.add_product(at(linked[link], own), upper[first + link]);
        at(own, own) = diagonal * negated;
    }

    Estimate probability(size_t index) const override { return estimate(probability_ball(index), 0); }

    void condition(size_t index, bool chosen) override {
        Number divisor = probability_ball(index);
        divisor.add(Number(!chosen), -1);
        const Number scale = -divisor.inverse() * factors[index];
        for (size_t j = 0; j < reach; ++j) row[j] = against(2 * index + 1, j, layout.slots) * scale;
        for (size_t i = 0; i < reach; ++i) {
            const Number factor = against(2 * index, i * layout.slots, 1);
            if (factor.is_exactly_zero()) continue;
            for (size_t j = 0; j < reach; ++j) at(i, j).add_product(factor, row[j]);
        }
        // Once a column is chosen, the inverse vanishes on its two sides.
        const size_t* bounds = &layout.bounds[2 * index];
        if (chosen && bounds[1] - bounds[0] == 1) clear_column(layout.slot_of[layout.entries[bounds[0]].row]);
        if (chosen && bounds[2] - bounds[1] == 1) clear_row(layout.slot_of[layout.entries[bounds[1]].row]);
    }
};

// The numbers of words are those of _WORDS in algorithms/counting/pfaffian/balls.py.
inline BallElimination* new_ball_elimination(int words, const Layout& layout, const double* mantissas,
                                             const int64_t* exponents, size_t count) {
    switch (words) {
        case 2: return new BallEliminationOf<2>(layout, mantissas, exponents, count);
        case 4: return new BallEliminationOf<4>(layout, mantissas, exponents, count);
        case 8: return new BallEliminationOf<8>(layout, mantissas, exponents, count);
        case 16: return new BallEliminationOf<16>(layout, mantissas, exponents, count);
        case 48: return new BallEliminationOf<48>(layout, mantissas, exponents, count);
        case 192: return new BallEliminationOf<192>(layout, mantissas, exponents, count);
    }
    throw std::invalid_argument("the kernel has no balls of this width");
}

}  // namespace counting
