"""Arrays of floats and integers become the exact numbers that they print as."""

from fractions import Fraction
from random import Random

import numpy
import pytest

from sage_another.adapters.packed import Packed
from sage_another.adapters.weights import Weights

RNG = numpy.random.default_rng(0)


def any_bits(kind, count):
    floats = numpy.frombuffer(RNG.bytes(count * numpy.dtype(kind).itemsize), kind)
    return floats[numpy.isfinite(floats)]


FLOATS = {
    "uniform": RNG.uniform(-1, 1, 2000),
    "near the last integers": RNG.uniform(2.0**48, 2.0**60, 2000),
    "any double": any_bits("f8", 1000),
    "any single": any_bits("f4", 2000),
    "any half": any_bits("f2", 1000),
    "powers of two": 2.0 ** numpy.arange(-1074, 1024, 5),
    "powers of ten": numpy.array([float(f"1e{k}") for k in range(-323, 309)]),
    "rounded": RNG.uniform(-100, 100, 500).round(4),
    "rounded but one": numpy.append(RNG.uniform(0, 1, 500).round(2), 0.1 + 0.2),
    "extremes": numpy.array([0.0, -0.0, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308]),
}


@pytest.mark.parametrize("name", FLOATS)
def test_a_float_in_an_array_is_the_decimal_that_it_prints_as(name, either_path):
    expected = [Fraction(str(value)) for value in FLOATS[name]]
    for minimize in (False, True):
        weights = Weights.of_array(FLOATS[name], minimize)
        assert weights.minimize == minimize
        assert [Fraction(value, weights.denominator) for value in weights.scaled] == expected


@pytest.mark.parametrize("kind", ["i1", "i8", "u8"])
def test_the_largest_integers_change_sign(kind):
    values = [int(numpy.iinfo(kind).min), 0, 1, int(numpy.iinfo(kind).max)]
    assert Weights.of_array(numpy.array(values, kind), True).scaled == [-x for x in values]


@pytest.mark.parametrize("bits", [5, 62, 64, 130, 2000])
def test_packed_integers_add_and_compare_as_pythons_do(bits):
    rng = Random(bits)
    values = [rng.randint(-(2**bits), 2**bits) for _ in range(40)] * 2
    packed = Packed(Packed.of(values).widened(36))
    assert list(packed) == values and packed[-1] == values[-1]
    assert packed.total(numpy.arange(0, 80, 3)) == sum(values[::3])
    assert packed.ranks().tolist() == list(map(sorted(set(values)).index, values))
    assert 2 ** (packed.bits - 1) <= max(map(abs, values)) <= 2**packed.bits
