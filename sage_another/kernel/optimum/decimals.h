// Floats as multiples of one power of ten, each worth the shortest decimal that reads back as it.
//
// The numbers that round to m * 2^e form an interval of length 2^e. In units of the power of ten
// just below that length, the interval holds an integer and at most one multiple of ten. The
// shortest decimal is that multiple, or else the nearest integer. This is the idea of Giulietti's
// Schubfach. Here all close calls, and the lopsided intervals at powers of two, are left undecided.
#pragma once

#include <cmath>
#include <vector>

#include "integers.h"

namespace optimum {

// ``table`` has a row for each biased exponent of a double from ``lowest`` on: two words for
// 2^124 times the length of the interval, and ``width`` words for the value of a unit.
// Floats below ``tiny`` have fewer bits than ``precision``. Returns the undecided places.
template <int Width>
std::vector<int> scale_decimals_to(const double* floats, int count, int precision, double tiny,
                                   int lowest, const Word* table, int any_width, Word* scaled) {
    const int width = Width ? Width : any_width;
    const Word leading = Word(1) << 52;
    const DoubleWord doubt = 16;  // in 2^-64 units; rounding errors stay below 4
    auto is_near = [&](DoubleWord a, DoubleWord b) { return a - b + doubt <= 2 * doubt; };
    std::vector<int> undecided;
    for (int place = 0; place < count; ++place, scaled += width) {
        const Word bits = from_words<Word>(floats + place), fraction = bits & (leading - 1);
        if (floats[place] == 0) {
            std::memset(scaled, 0, width * sizeof(Word));
            continue;
        }
        if (fraction == 0 || std::fabs(floats[place]) < tiny) {
            undecided.push_back(place);
            continue;
        }
        const Word* row = table + ((bits >> 52 & 0x7ff) - lowest) * (2 + width);
        const Word mantissa = (fraction | leading) >> (53 - precision);
        const DoubleWord middle =
            (DoubleWord(mantissa) * row[1] << 4) + (DoubleWord(mantissa) * row[0] >> 60);
        const DoubleWord half = from_words<DoubleWord>(row) >> 61;
        const Word round = Word((middle + half + doubt) >> 64) / 10 * 10;
        const DoubleWord at = DoubleWord(round) << 64;
        if (is_near(at, middle + half) || is_near(at, middle - half) ||
            is_near(Word(middle), Word(1) << 63)) {
            undecided.push_back(place);
            continue;
        }
        const Word nearest = Word(middle >> 64) + (Word(middle) >> 63);
        // No branch, since it could not be predicted.
        const Word digits = nearest + ((round - nearest) & -Word(round > Word((middle - half) >> 64)));
        const Word sign = -(bits >> 63);
        DoubleWord product = 0, negated = DoubleWord(sign & 1) << 64;
        for (int word = 0; word < width; ++word) {
            product = (product >> 64) + DoubleWord(digits) * row[2 + word];
            negated = (negated >> 64) + (Word(product) ^ sign);
            scaled[word] = Word(negated);
        }
    }
    return undecided;
}

inline std::vector<int> scale_decimals(const double* floats, int count, int precision, double tiny,
                                       int lowest, const Word* table, int width, Word* scaled) {
    auto scale = width == 2 ? scale_decimals_to<2> : scale_decimals_to<0>;
    return scale(floats, count, precision, tiny, lowest, table, width, scaled);
}

}  // namespace optimum
