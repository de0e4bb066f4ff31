// Ball arithmetic: a floating-point number of several words, and a proven bound on its error.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>

namespace counting {

// The exponent of zero. Others are far smaller in absolute value, so that no sum of two overflows.
const int64_t NO_EXPONENT = -(int64_t(1) << 61);

[[noreturn]] inline void ask_for_more_words() { throw std::range_error("a ball has grown too wide"); }

// An upper bound, mantissa * 2^exponent. The mantissa is at least 1, and not much more.
struct Bound {
    double mantissa;
    int64_t exponent;

    Bound operator*(const Bound& other) const {
        return {mantissa * other.mantissa, std::max(exponent + other.exponent, NO_EXPONENT)};
    }
    // In units of 2^unit. A very small bound is rounded up to a normal double.
    double in_units(int64_t unit) const {
        const uint64_t bits = uint64_t(1023 + std::max<int64_t>(exponent - unit, -900)) << 52;
        double power;
        std::memcpy(&power, &bits, sizeof power);
        return mantissa * power;
    }
    // Anything above 4 may come back smaller, but still above 4.
    double value() const { return exponent > 2 ? 8 : in_units(0); }
};

const Bound NOTHING = {1, NO_EXPONENT};

inline Bound sum(const Bound& a, const Bound& b, const Bound& c = NOTHING, const Bound& d = NOTHING,
                 const Bound& e = NOTHING) {
    const int64_t unit = std::max({a.exponent, b.exponent, c.exponent, d.exponent, e.exponent});
    if (unit > -NO_EXPONENT / 2) ask_for_more_words();
    double total = a.in_units(unit) + b.in_units(unit) + c.in_units(unit) + d.in_units(unit) + e.in_units(unit);
    total *= 1 + 1e-14;  // more than the roundings of doubles in the terms and in their sum
    uint64_t bits;
    std::memcpy(&bits, &total, sizeof bits);
    const int64_t excess = int64_t(bits >> 52) - 1023;
    bits -= uint64_t(excess) << 52;
    std::memcpy(&total, &bits, sizeof bits);
    return {total, unit + excess};
}

// The midpoint is 0.words * 2^exponent in binary. The lowest word comes first, and the highest bit
// is set unless the midpoint is zero.
template <int N>
struct Ball {
    uint64_t words[N];
    int64_t exponent;
    Bound radius;
    bool negative;

    explicit Ball(double value = 0, int64_t shift = 0) : words(), radius(NOTHING), negative(value < 0) {
        int own = 0;
        if (value != 0) words[N - 1] = uint64_t(std::ldexp(std::frexp(std::fabs(value), &own), 64));
        exponent = value != 0 ? own + shift : NO_EXPONENT;
    }

    bool is_exactly_zero() const { return exponent == NO_EXPONENT && radius.exponent == NO_EXPONENT; }
    // Of the midpoint, up to a rounding that ``sum`` allows for.
    Bound size() const {
        return words[N - 1] ? Bound{int64_t(words[N - 1] >> 1) / 4611686018427387904.0, exponent - 1} : NOTHING;
    }
    double signed_mantissa() const { return std::ldexp(double(words[N - 1]), -64) * (negative ? -1 : 1); }

    Ball operator-() const {
        Ball result = *this;
        result.negative = !negative;
        return result;
    }
    Ball operator*(const Ball& other) const {
        Ball result;
        result.add_product(*this, other);
        return result;
    }

    void add(const Ball& other, int sign) {
        if (other.is_exactly_zero()) return;
        const Bound rounding = add_midpoint(other.words, other.exponent, other.negative != (sign < 0));
        radius = sum(radius, other.radius, rounding);
    }

    void add_product(const Ball& a, const Ball& b) {
        if (a.is_exactly_zero() || b.is_exactly_zero()) return;
        uint64_t product[2 * N] = {};
#pragma GCC unroll 4
        for (int i = 0; i < N; ++i) {
            unsigned __int128 carry = 0;
#pragma GCC unroll 4
            for (int j = 0; j < N; ++j) {
                carry += (unsigned __int128)a.words[i] * b.words[j] + product[i + j];
                product[i + j] = uint64_t(carry);
                carry >>= 64;
            }
            product[i + N] = uint64_t(carry);
        }
        Bound rounding = NOTHING;
        if (product[2 * N - 1]) rounding = add_midpoint(product + N, a.exponent + b.exponent, a.negative != b.negative);
        radius = sum(radius, a.size() * b.radius, a.radius * b.size(), a.radius * b.radius, rounding);
    }

    // By Newton's iteration. If x y = 1 - r, then 1/x is within |y r| / (1 - |r|) of y.
    Ball inverse() const {
        if (exponent == NO_EXPONENT) ask_for_more_words();
        Ball guess(1 / signed_mantissa(), -exponent);
        for (int bits = 50;; bits *= 2) {
            Ball residual(1);
            residual.add_product(-*this, guess);
            const Bound miss = sum(residual.size(), residual.radius);
            if (miss.value() > 0.5) ask_for_more_words();
            if (bits >= 64 * N) {
                guess.radius = sum(guess.size() * miss * Bound{1 / (1 - miss.value()), 0}, NOTHING);
                return guess;
            }
            guess.add(guess * residual, 1);
            guess.radius = NOTHING;
        }
    }

private:
    static void shift_right(const uint64_t* from, int64_t bits, uint64_t* to) {
        const int64_t skipped = bits >> 6;
        const int rest = bits & 63;
#pragma GCC unroll 4
        for (int i = 0; i < N; ++i) {
            const uint64_t low = i + skipped < N ? from[i + skipped] : 0;
            const uint64_t high = i + skipped + 1 < N ? from[i + skipped + 1] : 0;
            to[i] = low >> rest | high << 1 << (63 - rest);
        }
    }

    // Returns a bound for three truncations: of both terms here, and of a product before.
    Bound add_midpoint(const uint64_t* other, int64_t other_exponent, bool other_negative) {
        if (other_exponent == NO_EXPONENT) return NOTHING;
        const int64_t top = std::max(exponent, other_exponent) + 1;  // leaves room for a carry
        uint64_t total[N], term[N];
        shift_right(words, top - exponent, total);
        shift_right(other, top - other_exponent, term);
        const uint64_t subtract = -uint64_t(negative != other_negative);
        unsigned __int128 carry = subtract & 1;
#pragma GCC unroll 4
        for (int i = 0; i < N; ++i) {
            carry += (unsigned __int128)total[i] + (term[i] ^ subtract);
            total[i] = uint64_t(carry);
            carry >>= 64;
        }
        const uint64_t overdrawn = subtract & (uint64_t(carry) - 1);
        negative ^= overdrawn & 1;
        carry = overdrawn & 1;
#pragma GCC unroll 4
        for (int i = 0; i < N; ++i) {
            carry += total[i] ^ overdrawn;
            total[i] = uint64_t(carry);
            carry >>= 64;
        }
        normalise(total, top);
        return {1, top - 64 * N + 2};
    }

    void normalise(const uint64_t* from, int64_t top) {
        int empty = 0;
        while (empty < N && !from[N - 1 - empty]) ++empty;
        const int rest = empty < N ? __builtin_clzll(from[N - 1 - empty]) : 0;
#pragma GCC unroll 4
        for (int i = 0; i < N; ++i) {
            const uint64_t high = i >= empty ? from[i - empty] : 0;
            const uint64_t low = i > empty ? from[i - empty - 1] : 0;
            words[i] = high << rest | low >> 1 >> (63 - rest);
        }
        exponent = empty < N ? top - 64 * empty - rest : NO_EXPONENT;
    }
};

}  // namespace counting
