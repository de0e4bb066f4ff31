// Exact integers of a fixed width. Python chooses a width in which nothing can overflow.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace optimum {

typedef uint64_t Word;
typedef unsigned __int128 DoubleWord;

// Two's complement, with the lowest word first.
template <int Width>
struct Wide {
    Word words[Width];

    Wide(int64_t value = 0) {
        words[0] = value;
        for (int i = 1; i < Width; ++i) words[i] = value < 0 ? ~Word(0) : 0;
    }
    Wide& operator+=(const Wide& other) {
        DoubleWord sum = 0;
        for (int i = 0; i < Width; ++i) {
            sum = (sum >> 64) + words[i] + other.words[i];
            words[i] = Word(sum);
        }
        return *this;
    }
    Wide& operator-=(const Wide& other) {
        DoubleWord sum = DoubleWord(1) << 64;
        for (int i = 0; i < Width; ++i) {
            sum = (sum >> 64) + words[i] + ~other.words[i];
            words[i] = Word(sum);
        }
        return *this;
    }
    friend Wide operator+(Wide a, const Wide& b) { return a += b; }
    friend Wide operator-(Wide a, const Wide& b) { return a -= b; }
    friend bool operator<(const Wide& a, const Wide& b) {
        int i = Width - 1;
        if (a.words[i] != b.words[i]) return int64_t(a.words[i]) < int64_t(b.words[i]);
        while (i > 0 && a.words[i] == b.words[i]) --i;
        return a.words[i] < b.words[i];
    }
    friend bool operator==(const Wide& a, const Wide& b) {
        return std::memcmp(a.words, b.words, sizeof a.words) == 0;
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
