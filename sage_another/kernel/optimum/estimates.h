// Doubles that stand in for wide integers, to spare the exact sums whose outcome is beyond doubt.
#pragma once

#include <algorithm>
#include <cmath>

#include "integers.h"

namespace optimum {

template <class Number>
class Estimates {
    static const int width = sizeof(Number) / sizeof(Word);
    // Doubles end at 2^1024. Numbers are scaled to lie below the first of these powers of two, and
    // the words of infinity are worth at most the second, so that sums of a few stay finite.
    enum { LARGEST_NUMBER = 900, LARGEST_UNIT = 950 };
    double unit[width];  // what a 1 in each word is worth

  public:
    // No number but infinity reaches 2^bits.
    explicit Estimates(int bits) {
        for (int word = 0; word < width; ++word)
            unit[word] = std::ldexp(1.0,
                std::min<int>(64 * word - std::max(0, bits - LARGEST_NUMBER), LARGEST_UNIT));
    }

    // Errs by less than 2^-50 of the result, plus 2^-1000. Infinity stays far above all sums.
    double operator()(const Number& number) const {
        const char* bytes = reinterpret_cast<const char*>(&number);
        auto at = [&](int word) { return from_words<Word>(bytes + word * sizeof(Word)); };
        const Word sign = -(at(width - 1) >> 63);
        int top = width - 1;
        while (top > 1 && at(top) == sign) --top;
        // The complement of a negative number is one less than its absolute value.
        const double size = double(at(top) ^ sign) * unit[top] +
                            (double(at(top - 1) ^ sign) + double(sign & 1)) * unit[top - 1];
        return sign ? -size : size;
    }

    // Whether a - b - c > d for the four numbers, given their estimates. If in doubt, no.
    static bool exceeds(double a, double b, double c, double d) {
        const double size = std::fabs(a) + std::fabs(b) + std::fabs(c) + std::fabs(d);
        // Several times the errors of the four estimates and of the three subtractions.
        const double relative_margin = 1e-14, absolute_margin = 1e-290;
        return a - b - c - d > relative_margin * size + absolute_margin;
    }
};

}  // namespace optimum
