"""The structured and modular methods over number fields, against plain elimination of the jet matrix."""

from random import Random

import pytest
from flint import fmpq

from bridge import Ring, TangentSpace
from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.fields.roots import field_of, nth_root, root_orbits
from bridge.native.tangent.modular import modular_basis
from bridge.native.tangent.sparse import SparseBasis

NUMBERS = [[nth_root(2)], [nth_root(-1), nth_root(3)], [root_orbits([1, fmpq(1, 2), 0, 3])[0].root]]


@pytest.mark.parametrize("seed", range(24))
def test_the_methods_agree(seed):
    random, numbers = Random(seed), NUMBERS[seed % 3]
    ring = Ring("x, y", random.choice(["(c,ds)", "(ds,c)", "(c,Ds)", "ls"]), coefficients=field_of(*numbers))

    def polynomial(lowest):
        degrees = [random.randint(lowest, 3) for _ in range(3)]
        keys = [(i := random.randint(0, degree), degree - i) for degree in degrees]
        return ring.from_terms({key: random.randint(-2, 2) + random.choice(numbers) for key in keys})

    def vectors(count, lowest):
        return [[polynomial(lowest), polynomial(lowest)] for _ in range(count)]

    algebra = [ring.gens[0] if seed % 2 else polynomial(1), polynomial(2)]
    space = TangentSpace(ring, module=vectors(1, 1), generators=vectors(2, 0), algebra=algebra)
    sparse, *others = (space.standard_basis(5, method=own) for own in ("sparse", "structured", "modular"))
    for basis in others:
        assert basis._pair == sparse._pair


def test_a_prime_that_divides_a_norm_is_passed_over():
    ring = Ring("x, y", "ds", coefficients=field_of(root := nth_root(2)))
    x, y = ring.gens
    generator = ring.vector([x * (3 + root) + y])  # the norm of 3 + √2 is 7
    truncation = TangentData.of(ring, 1, (generator,), (), ()).below(3)
    assert modular_basis(truncation, primes=[7, 101, 103, 107]).pair() == SparseBasis(truncation).pair()
