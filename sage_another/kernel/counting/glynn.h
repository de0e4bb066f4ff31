// A stretch of Glynn's sum in floats. algorithms/counting/matchings/glynn_floats.py has the formula
// and the bound on the error, which counts the roundings in this file.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

namespace glynn {

// The terms that differ in the signs of the last three rows are computed side by side.
const int LANE_ROWS = 3, LANES = 1 << LANE_ROWS;

// Two doubles in one register. Compilers do not find this by themselves in a running product.
typedef double Pair __attribute__((vector_size(16)));
typedef int64_t PairBits __attribute__((vector_size(16)));

inline Pair absolute(Pair value) { return (Pair)((PairBits)value & PairBits{INT64_MAX, INT64_MAX}); }
inline long double absolute(long double value) { return std::fabs(value); }
inline void fill(Pair& pair, double value) { pair = Pair{value, value}; }
inline void fill(long double& number, double value) { number = value; }

template <class Real> struct RegisterOf { typedef Real type; };
template <> struct RegisterOf<double> { typedef Pair type; };

#define EACH(value) \
    Lanes result; \
    _Pragma("GCC unroll 8") for (int k = 0; k < COUNT; ++k) result.at[k] = value; \
    return result

template <class Real>
struct Lanes {
    typedef typename RegisterOf<Real>::type Register;
    static const int COUNT = LANES * sizeof(Real) / sizeof(Register);
    Register at[COUNT];

    static Lanes all(double value) { Register one; fill(one, value); EACH(one); }
    Lanes operator+(const Lanes& other) const { EACH(at[k] + other.at[k]); }
    Lanes operator-(const Lanes& other) const { EACH(at[k] - other.at[k]); }
    Lanes operator*(const Lanes& other) const { EACH(at[k] * other.at[k]); }
    Lanes abs() const { EACH(absolute(at[k])); }
};

#undef EACH

template <class Real>
class Sum {
    typedef Lanes<Real> Values;

    int rows, columns, required, wanted, first_in_lanes;
    bool derivatives;
    const double* unused;
    // An entry is a multiple of 2^-52 plus one of 2^-100, so that signed sums of either are exact.
    // These hold the first kind for all columns, and then the second kind.
    std::vector<double> entries, sums;  // by row; `sums` are those of the rows before it
    std::vector<Values> lane_sums;
    std::vector<Values> column_sums, sizes, products, table, later;
    // By row: the sum over the signs from that row on. It holds the value and its magnitude; with
    // derivatives also those of the derivative by each column sum, and then the derivatives by the
    // entries of these rows, last row first.
    std::vector<std::vector<Values>> results;

    Values column_sum(int column) const {
        const double* own = &sums[first_in_lanes * 2 * columns + column];
        return (Values::all(own[0]) + lane_sums[column]) +
               (Values::all(own[columns]) + lane_sums[columns + column]);
    }

    // The coefficient of z^wanted in the product of (unused + z * sum) over the optional columns.
    // Row j of `table` holds the coefficients of the product over the first j of them.
    Values optional_part(const std::vector<Values>& by_column) {
        Values* before = table.data();
        before[0] = Values::all(1);
        for (int j = required; j < columns; ++j) {
            Values* after = before + wanted + 1;
            const Values sum = by_column[j], stay = Values::all(unused[j]);
            int t = std::max(0, wanted - (columns - j - 1));
            if (t == 0) after[t++] = before[0] * stay;
            for (int last = std::min(wanted, j - required + 1); t <= last; ++t)
                after[t] = before[t] * stay + before[t - 1] * sum;
            before = after;
        }
        return before[wanted];
    }

    // Return the term, and write its derivative by each column sum.
    Values differentiate(const std::vector<Values>& by_column, Values* out) {
        Values product = Values::all(1);
        for (int j = 0; j < required; ++j) products[j] = product, product = product * by_column[j];
        Values suffix = optional_part(by_column);
        for (int j = required; j-- > 0;) out[j] = products[j] * suffix, suffix = suffix * by_column[j];
        std::fill(later.begin(), later.end(), Values::all(0));
        later[wanted] = product;
        for (int j = columns; j-- > required;) {
            const Values* before = &table[(j - required) * (wanted + 1)];
            const Values sum = by_column[j], stay = Values::all(unused[j]);
            Values slope = Values::all(0);
            for (int t = std::max(0, wanted - (columns - j)); t <= std::min(wanted, j - required); ++t) {
                slope = slope + before[t] * later[t + 1];
                later[t] = later[t] * stay + later[t + 1] * sum;
            }
            out[j] = slope;
        }
        return suffix;
    }

    void term(Values* out) {
        if (required == columns && !derivatives) {
            Values product = Values::all(1);
            for (int j = 0; j < columns; ++j) product = product * column_sum(j);
            out[0] = product, out[1] = product.abs();
            return;
        }
        for (int j = 0; j < columns; ++j) sizes[j] = (column_sums[j] = column_sum(j)).abs();
        if (derivatives) {
            out[0] = differentiate(column_sums, out + 2);
            out[1] = differentiate(sizes, out + 2 + columns);
        } else {
            Values product = Values::all(1);
            for (int j = 0; j < required; ++j) product = product * column_sums[j];
            out[0] = product * optional_part(column_sums), out[1] = product.abs() * optional_part(sizes);
        }
    }

    void give_sign(int row, double sign) {
        const int width = 2 * columns;
        const double *entry = &entries[row * width], *before = &sums[row * width];
        double* after = &sums[(row + 1) * width];
        for (int k = 0; k < width; k += 2) {
            double first = before[k] + sign * entry[k], second = before[k + 1] + sign * entry[k + 1];
            after[k] = first, after[k + 1] = second;
        }
    }

    // Terms are added in pairs, so each is rounded once for each row. There are at most 64 rows.
    void sum_from(int row, Values* out) {
        if (row == first_in_lanes) return term(out);
        Values* other = results[row + 1].data();
        give_sign(row, 1), sum_from(row + 1, out);
        give_sign(row, -1), sum_from(row + 1, other);
        out[0] = out[0] - other[0], out[1] = out[1] + other[1];
        if (!derivatives) return;
        const int end = results[row + 1].size();
        for (int k = 2; k < 2 + columns; ++k) {
            out[end + k - 2] = out[k] + other[k];
            out[k] = out[k] - other[k];
            out[columns + k] = out[columns + k] + other[columns + k];
        }
        for (int k = 2 + 2 * columns; k < end; ++k) out[k] = out[k] - other[k];
    }

    int sign_in_lane(int row, int lane) const { return lane >> (row - first_in_lanes) & 1 ? -1 : 1; }

    // Add up the lanes, each times the signs of all rows in lanes but `spared`.
    long double across(const Values& values, bool is_signed, int spared = -1) const {
        Real lanes[LANES];
        std::memcpy(lanes, values.at, sizeof lanes);
        long double total = 0;
        for (int lane = 0; lane < 1 << (rows - first_in_lanes); ++lane) {
            long double value = lanes[lane];
            for (int row = first_in_lanes; is_signed && row < rows; ++row)
                if (row != spared) value *= sign_in_lane(row, lane);
            total += value;
        }
        return total;
    }

public:
    Sum(const double* matrix, const double* unused, int rows, int columns, int required, int fixed,
        bool derivatives)
        : rows(rows), columns(columns), required(required), wanted(rows - required),
          first_in_lanes(std::max(fixed, rows - LANE_ROWS)), derivatives(derivatives), unused(unused),
          entries(rows * 2 * columns), sums((rows + 1) * 2 * columns), lane_sums(2 * columns),
          column_sums(columns), sizes(columns), products(columns),
          table((columns - required + 1) * (wanted + 1)), later(wanted + 2), results(rows + 1) {
        const double coarse = std::ldexp(1, 52), fine = std::ldexp(1, 100);
        for (int row = 0; row < rows; ++row)
            for (int j = 0; j < columns; ++j) {
                double entry = matrix[row * columns + j], *own = &entries[row * 2 * columns + j];
                own[0] = std::rint(entry * coarse) / coarse;
                own[columns] = std::rint((entry - own[0]) * fine) / fine;
            }
        for (int k = 0; k < 2 * columns; ++k) {
            Real lanes[LANES] = {};
            for (int row = first_in_lanes; row < rows; ++row)
                for (int lane = 0; lane < LANES; ++lane)
                    lanes[lane] += sign_in_lane(row, lane) * entries[row * 2 * columns + k];
            std::memcpy(lane_sums[k].at, lanes, sizeof lanes);
        }
        for (int row = fixed; row <= first_in_lanes; ++row)
            results[row].resize(2 + derivatives * columns * (2 + first_in_lanes - row));
    }

    void write(int fixed, uint64_t signs, long double* out) {
        int sign = 1;
        for (int row = 0; row < fixed; ++row) {
            give_sign(row, signs >> row & 1 ? -1 : 1);
            if (signs >> row & 1) sign = -sign;
        }
        Values* result = results[fixed].data();
        sum_from(fixed, result);
        out[0] = sign * across(result[0], true), out[1] = across(result[1], false);
        for (int j = 0; derivatives && j < columns; ++j) {
            out[2 + j] = across(result[2 + columns + j], false);
            for (int row = 0; row < rows; ++row) {
                bool is_summed = fixed <= row && row < first_in_lanes;
                const Values& slope = result[2 + j + (is_summed ? (1 + first_in_lanes - row) * columns : 0)];
                int own = row < fixed && signs >> row & 1 ? -sign : sign;
                out[2 + (row + 1) * columns + j] = own * across(slope, true, row);
            }
        }
    }
};

}  // namespace glynn

// Add up the terms in which the first `fixed` rows have the signs that the bits of `signs` give.
// Write the sum and its magnitude; with `derivatives` also the magnitude of the derivatives in each
// column, and then the derivative by each entry. The first `required` columns are in every matching.
template <class Real>
void float_sums(const double* matrix, const double* unused, int rows, int columns, int required,
                int fixed, uint64_t signs, bool derivatives, long double* out) {
    glynn::Sum<Real>(matrix, unused, rows, columns, required, fixed, derivatives).write(fixed, signs, out);
}
