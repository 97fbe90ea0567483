"""Elimination and minors, checked by multiplying out and by Leibniz's formula."""

import random
from functools import partial
from itertools import combinations, permutations
from math import prod
from operator import mul

import pytest
from flint import fmpq, fmpq_mat, nmod_mat

from bridge import Ring, UnsupportedError
from bridge.algebra.fields.domain import QQ, PrimeField
from bridge.algebra.linear.flint_matrices import echelon_tails, filled_matrix, independent_rows
from bridge.algebra.linear.lifting import integer_multiple, join_residues, modulo, small_fractions
from bridge.algebra.linear.matrices import echelon_form, inverse, kernel, row_space
from bridge.algebra.linear.minors import determinant, maximal_minors, minors
from bridge.algebra.series import truncated_product
from tests.random_input import random_polynomial

RINGS = [Ring("x, y"), Ring("x, y", coefficients="GF(3)"), Ring("x, y", constants="a")]


def random_matrix(ring, rng, height, width, degree):
    choices = [-1, 1, 2, *ring.constants]
    return [
        [random_polynomial(ring, rng, 0, degree, rng.randint(0, 2), choices) for _ in range(width)]
        for _ in range(height)
    ]


def leibniz(matrix):
    return sum(
        prod(row[j] for row, j in zip(matrix, order, strict=True))
        * (-1) ** sum(i > j for i, j in combinations(order, 2))
        for order in permutations(range(len(matrix)))
    )


@pytest.mark.parametrize("ring", RINGS, ids=lambda ring: str(ring.domain))
def test_kernels_and_inverses_multiply_out(ring):
    rng, field = random.Random(1), ring.domain
    for _ in range(40):
        size = rng.randint(1, 4)
        entries = random_matrix(ring, rng, size, size, 0)
        matrix = [[entry.constant_term for entry in row] for row in entries]
        basis = kernel(matrix, field)
        assert len(row_space(basis)) == len(basis) == size - len(row_space(matrix))
        assert not any(sum(map(mul, row, vector), field.zero) for row in matrix for vector in basis)
        assert bool(basis) != bool(leibniz(entries))
        if basis:
            with pytest.raises(ZeroDivisionError):
                inverse(matrix, field)
            continue
        for i, row in enumerate(inverse(matrix, field)):
            for j, column in enumerate(zip(*matrix, strict=True)):
                assert sum(map(mul, row, column), field.zero) == field.convert(int(i == j))


@pytest.mark.parametrize("ring", RINGS, ids=lambda ring: str(ring.domain))
def test_minors_agree_with_the_formula_of_leibniz(ring):
    rng = random.Random(2)
    for _ in range(10):
        matrix = random_matrix(ring, rng, 3, 4, 2)
        for size in (1, 2, 3):
            expected = {
                (rows, sum(1 << j for j in columns)): leibniz([[matrix[i][j] for j in columns] for i in rows])
                for rows in combinations(range(3), size)
                for columns in combinations(range(4), size)
            }
            assert minors(matrix, size) == {key: minor for key, minor in expected.items() if minor}
        assert maximal_minors(matrix) == list(expected.values())
        square = [row[:3] for row in matrix]
        assert determinant(square, partial(truncated_product, degree=3)) == leibniz(square).jet(3)


@pytest.mark.parametrize("field", [QQ, PrimeField(3)], ids=str)
def test_the_eliminations_agree_and_multiply_out(field):
    rng = random.Random(3)
    for _ in range(40):
        height, width = rng.randint(1, 5), rng.randint(1, 5)
        dense = [[field.convert(rng.choice([0, 0, 1, -2])) for _ in range(width)] for _ in range(height)]
        rows = [{j: c for j, c in enumerate(row) if c} for row in dense]
        tails, change = echelon_form(rows, field)
        reduced = [[{pivot: 1, **tail}.get(j, 0) for j in range(width)] for pivot, tail in tails.items()]
        product = [[sum(map(mul, row, column)) for column in zip(*dense, strict=True)] for row in change]
        assert product == reduced + [[0] * width] * (height - len(tails))
        assert len(row_space(change)) == height

        whole = nmod_mat(dense, 3) if field.characteristic else filled_matrix(rows, range(width), fmpq_mat)
        assert echelon_tails(whole) == tails
        assert echelon_tails(whole, [range(2)] if width > 1 else ()) == {
            pivot: {j: c for j, c in tail.items() if j < 2} for pivot, tail in tails.items() if pivot < 2
        }
        assert independent_rows(whole.transpose()) == list(tails)


def test_fractions_come_back_from_their_residues():
    rng = random.Random(4)
    terms = {i: fmpq(rng.randint(-(10**9), 10**9), rng.randint(1, 9)) for i in range(20)} | {20: fmpq(1009)}
    known, modulus = {}, 1
    for prime in (1009, 2**31 - 1, 2**61 - 1):
        join_residues(known, modulus, modulo(terms.items(), prime), prime)
        modulus *= prime
    assert dict(zip(known, small_fractions(list(known.values()), modulus), strict=True)) == terms
    assert integer_multiple({0: fmpq(1, 6), 1: fmpq(3, 4)}) == {0: 2, 1: 9}
    with pytest.raises(UnsupportedError, match="divides a denominator"):
        modulo([(0, fmpq(1, 7))], 7)
