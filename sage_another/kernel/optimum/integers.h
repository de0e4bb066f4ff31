// Exact integers of a fixed width. Python chooses a width in which nothing can overflow.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace optimum {

typedef uint64_t Word;
typedef unsigned __int128 DoubleWord;

// Two's complement in an even number of words, with the lowest first.
template <int Width>
struct Wide {
    static const int top = Width / 2 - 1;
    DoubleWord parts[Width / 2];

    Wide(int64_t value = 0) {
        parts[0] = value;
        for (int i = 1; i <= top; ++i) parts[i] = value < 0 ? -1 : 0;
    }
    Wide& operator+=(const Wide& other) {
        bool carry = false;
        for (int i = 0; i <= top; ++i) {
            const DoubleWord sum = parts[i] + other.parts[i];
            const bool wraps = sum < parts[i];
            parts[i] = sum + carry;
            carry = wraps | (parts[i] < sum);
        }
        return *this;
    }
    Wide& operator-=(const Wide& other) {
        bool borrow = false;
        for (int i = 0; i <= top; ++i) {
            const DoubleWord difference = parts[i] - other.parts[i];
            const bool wraps = parts[i] < other.parts[i];
            parts[i] = difference - borrow;
            borrow = wraps | (difference < borrow);
        }
        return *this;
    }
    friend Wide operator+(Wide a, const Wide& b) { return a += b; }
    friend Wide operator-(Wide a, const Wide& b) { return a -= b; }
    friend bool operator<(const Wide& a, const Wide& b) {
        int i = top;
        if (a.parts[i] != b.parts[i]) return __int128(a.parts[i]) < __int128(b.parts[i]);
        for (--i; i > 0 && a.parts[i] == b.parts[i];) --i;
        return a.parts[i] < b.parts[i];
    }
    friend bool operator==(const Wide& a, const Wide& b) {
        return std::memcmp(a.parts, b.parts, sizeof a.parts) == 0;
    }
    friend bool operator!=(const Wide& a, const Wide& b) { return !(a == b); }
    friend bool operator<=(const Wide& a, const Wide& b) { return !(b < a); }
};

template <class Number>
Number from_words(const void* words) {
    Number number;
    std::memcpy(static_cast<void*>(&number), words, sizeof number);
    return number;
}

// Larger than any number that a search meets.
template <class Number>
Number infinity() {
    Word words[sizeof(Number) / sizeof(Word)] = {};
    words[sizeof(Number) / sizeof(Word) - 1] = Word(1) << 62;
    return from_words<Number>(words);
}

// The widths are those of WIDTHS in adapters/packed.py.
template <class Interface, template <class> class Algorithm, class... Arguments>
Interface* of_width(int width, Arguments&&... arguments) {
    switch (width) {
        case 1: return new Algorithm<int64_t>(std::forward<Arguments>(arguments)...);
        case 2: return new Algorithm<__int128>(std::forward<Arguments>(arguments)...);
        case 4: return new Algorithm<Wide<4>>(std::forward<Arguments>(arguments)...);
        case 12: return new Algorithm<Wide<12>>(std::forward<Arguments>(arguments)...);
        case 36: return new Algorithm<Wide<36>>(std::forward<Arguments>(arguments)...);
    }
    throw std::invalid_argument("the kernel has no integers of this width");
}

}  // namespace optimum
