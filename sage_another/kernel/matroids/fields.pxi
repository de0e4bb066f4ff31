"""The entries of a tableau, for each kind of field. All arithmetic is exact."""


cdef class WordTableau(Tableau):
    """A field whose elements are coded in 32 bits, with 0 for zero."""

    cdef vector[uint32_t] entries
    cdef vector[int] solved  # the support of the line that was solved last

    cdef uint32_t inverse(self, uint32_t value) noexcept:
        return 0

    cdef uint32_t negative(self, uint32_t value) noexcept:
        return 0

    cdef uint32_t plus_product(self, uint32_t summand, uint32_t left, uint32_t right) noexcept:
        """Neither factor is zero."""
        return 0

    cdef int allot_entries(self, size_t count) except -1:
        self.entries.assign(count, 0)
        return 0

    cdef int store(self, size_t entry, value) except -1:
        self.entries[entry] = value
        return 0

    cdef int copy_entry(self, size_t entry, Tableau source, size_t old) except -1:
        self.entries[entry] = (<WordTableau>source).entries[old]
        return 0

    cdef int solve(self, size_t line, size_t place) except -1:
        cdef uint32_t* source = &self.entries[line * self.rank]
        cdef uint32_t inverse = self.inverse(source[place]), factor = self.negative(inverse)
        cdef int other
        self.list_support(line, self.solved)
        for other in self.solved:
            source[other] = self.plus_product(0, factor, source[other])
        source[place] = inverse
        return 0

    cdef int substitute(self, size_t target, size_t line, size_t place) except -1:
        cdef uint32_t* source = &self.entries[line * self.rank]
        cdef uint32_t* entries = &self.entries[target * self.rank]
        cdef uint32_t factor = entries[place]
        cdef int other
        entries[place] = 0
        for other in self.solved:
            entries[other] = self.plus_product(entries[other], factor, source[other])
            self.mark(target, other, entries[other] != 0)
        return 0


cdef enum:
    DENSE_LINE = 16  # a line with fewer entries, or under half full, is quicker to update entry by entry


@cython.final
cdef class PrimeTableau(WordTableau):
    """The integers modulo a prime below 2^32."""

    cdef uint32_t prime

    def __init__(self, uint32_t prime):
        self.prime = prime

    cdef Tableau blank(self):
        return PrimeTableau(self.prime)

    cdef uint32_t inverse(self, uint32_t value) noexcept:
        """By Euclid's algorithm."""
        cdef uint32_t previous = self.prime
        cdef long long factor = 1, previous_factor = 0
        while value > 1:
            factor, previous_factor = previous_factor - (previous // value) * factor, factor
            value, previous = previous % value, value
        return factor + self.prime if factor < 0 else factor

    cdef uint32_t negative(self, uint32_t value) noexcept:
        return self.prime - value

    cdef uint32_t plus_product(self, uint32_t summand, uint32_t left, uint32_t right) noexcept:
        if self.prime < 65536:  # the shorter division is quicker
            return (summand + left * right) % self.prime
        return (summand + <uint64_t>left * right) % self.prime

    cdef int substitute(self, size_t target, size_t line, size_t place) except -1:
        """A dense line is worth one division ahead, which saves all others (Shoup's method)."""
        if self.solved.size() < max(<size_t>DENSE_LINE, self.rank // 2):
            return WordTableau.substitute(self, target, line, place)
        cdef uint32_t* source = &self.entries[line * self.rank]
        cdef uint32_t* entries = &self.entries[target * self.rank]
        cdef uint64_t prime = self.prime, factor = entries[place], value, support
        cdef uint64_t quotient = (factor << 32) // prime
        cdef size_t word, other, start, stop
        entries[place] = 0
        for word in range(self.words):
            start, stop = 64 * word, min(64 * word + 64, self.rank)
            support = (<uint64_t>1 << (stop - start)) - 1 if stop - start < 64 else ~<uint64_t>0
            for other in range(start, stop):
                value = entries[other] + factor * source[other] - (quotient * source[other] >> 32) * prime
                value = min(value, value - prime)  # below the prime, the difference wraps around
                entries[other] = value = min(value, value - prime)
                if not value:
                    support ^= bit(other)
            self.supports[target * self.words + word] = support
        return 0


@cython.final
cdef class ZechTableau(WordTableau):
    """A small field, by logarithms: the power g^k of a generator is coded as k + 1."""

    cdef vector[uint32_t] table  # the code of 1 + g^k; empty in a minor, which borrows it
    cdef const uint32_t* one_plus
    cdef ZechTableau lender
    cdef uint32_t units, minus_one

    def __init__(self, zech, uint32_t log_of_minus_one):
        for log in zech:
            self.table.push_back(0 if log is None else log + 1)
        self.one_plus, self.units = self.table.data(), self.table.size()
        self.minus_one = log_of_minus_one + 1

    cdef Tableau blank(self):
        cdef ZechTableau minor = ZechTableau((), self.minus_one - 1)
        minor.lender = self if self.lender is None else self.lender
        minor.one_plus, minor.units = self.one_plus, self.units
        return minor

    cdef int store(self, size_t entry, power) except -1:
        self.entries[entry] = power.k + 1
        return 0

    cdef inline uint32_t product(self, uint32_t left, uint32_t right) noexcept:
        cdef uint32_t code = left + right - 1
        return code - self.units if code > self.units else code

    cdef uint32_t inverse(self, uint32_t value) noexcept:
        return 1 if value == 1 else self.units + 2 - value

    cdef uint32_t negative(self, uint32_t value) noexcept:
        return self.product(value, self.minus_one)

    cdef uint32_t plus_product(self, uint32_t summand, uint32_t left, uint32_t right) noexcept:
        cdef uint32_t term = self.product(left, right), factor
        if not summand:
            return term
        factor = self.one_plus[term - summand if term >= summand else term + self.units - summand]
        return self.product(summand, factor) if factor else 0


cdef class ObjectTableau(Tableau):
    """Python's integers modulo a prime of any size, or without a prime the elements of any field."""

    cdef object prime
    cdef list entries
    cdef vector[int] solved

    def __init__(self, prime=None):
        self.prime = prime

    cdef Tableau blank(self):
        return ObjectTableau(self.prime)

    cdef int allot_entries(self, size_t count) except -1:
        if self.entries is None or <size_t>len(self.entries) < count:
            self.entries = [None] * count
        return 0

    cdef int store(self, size_t entry, value) except -1:
        self.entries[entry] = value
        return 0

    cdef int copy_entry(self, size_t entry, Tableau source, size_t old) except -1:
        self.entries[entry] = (<ObjectTableau>source).entries[old]
        return 0

    cdef inline object reduced(self, value):
        return value if self.prime is None else value % self.prime

    cdef int solve(self, size_t line, size_t place) except -1:
        cdef size_t start = line * self.rank
        cdef int other
        pivot = self.entries[start + place]
        inverse = ~pivot if self.prime is None else pow(pivot, -1, self.prime)
        factor = -inverse
        self.list_support(line, self.solved)
        for other in self.solved:
            self.entries[start + other] = self.reduced(factor * self.entries[start + other])
        self.entries[start + place] = inverse
        return 0

    cdef int substitute(self, size_t target, size_t line, size_t place) except -1:
        factor = self.entries[target * self.rank + place]
        self.mark(target, place, False)
        return self.add_multiple(target, line, factor)

    cdef int add_multiple(self, size_t target, size_t line, factor) except -1:
        cdef size_t start = target * self.rank
        cdef int other
        PyErr_CheckSignals()
        for other in self.solved:
            value = factor * self.entries[line * self.rank + other]
            if self.has(target, other):
                value = value + self.entries[start + other]
            value = self.entries[start + other] = self.reduced(value)
            self.mark(target, other, value)
        return 0


@cython.final
cdef class IntegerTableau(ObjectTableau):
    """
    The rationals, as integers of any size over one denominator for each line.

    A line is kept in lowest terms, so its numbers are no larger than the minors of an integer matrix.
    """

    cdef list denominators
    cdef vector[int] support

    def load(self, list basis, dict vectors):
        """The coefficients are pairs of a numerator and a denominator."""
        denominators = [lcm(*[below for _, below in line.values()]) for line in vectors.values()]
        numerators = {}
        for (element, line), common in zip(vectors.items(), denominators):
            numerators[element] = {x: above * (common // below) for x, (above, below) in line.items()}
        Tableau.load(self, basis, numerators)
        self.denominators = denominators
        return self

    cdef Tableau blank(self):
        cdef IntegerTableau minor = IntegerTableau()
        minor.denominators = []
        return minor

    cdef int copy_scale(self, size_t line, Tableau source, size_t old) except -1:
        if line == <size_t>len(self.denominators):
            self.denominators.append(None)
        self.denominators[line] = (<IntegerTableau>source).denominators[old]
        return 0

    cdef int solve(self, size_t line, size_t place) except -1:
        """From d e = a b + ... to (-a) b = (-d) e + ..., so that the other entries stay."""
        cdef size_t entry = line * self.rank + place
        self.entries[entry], self.denominators[line] = -self.denominators[line], -self.entries[entry]
        return self.list_support(line, self.solved)

    cdef int substitute(self, size_t target, size_t line, size_t place) except -1:
        cdef size_t start = target * self.rank
        cdef int other
        factor, scale = self.entries[start + place], self.denominators[line]
        self.mark(target, place, False)
        self.list_support(target, self.support)
        for other in self.support:
            self.entries[start + other] = self.entries[start + other] * scale
        self.add_multiple(target, line, factor)
        self.list_support(target, self.support)
        denominator = self.denominators[target] * scale
        common = gcd(denominator, *[self.entries[start + other] for other in self.support])
        self.denominators[target] = denominator // common
        if common != 1:
            for other in self.support:
                self.entries[start + other] = self.entries[start + other] // common
        return 0
