"""A guess, from jets modulo a prime, at equations of the curve along which a space T = M + N falls short of θ.

The h with h·m^j·θ ⊂ T, for large j, form an ideal whose zeros are that curve. Those of low degree are the kernel of
h ↦ ω(ρ·h), for random functionals ω on θ/(T + m^bound·θ) and random ρ in m^j. Nothing here is a proof.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random
from typing import Any

from flint import nmod, nmod_mat, nmod_poly

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.fields.domain import PrimeField
from bridge.algebra.flat import flat_terms
from bridge.algebra.linear.flint_matrices import echelon_tails
from bridge.algebra.linear.lifting import modulo, small_fractions
from bridge.algebra.linear.matrices import solutions
from bridge.algebra.monomials import count_below, monomials_of_degree
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.native.curves.curve import PRIME
from bridge.native.tangent.one_variable import JetEchelon
from bridge.runtime import require_memory
from bridge.runtime.work import spend

_FUNCTIONALS = 3
_BYTES_PER_ENTRY = 64

Column = Sequence[nmod_poly]


class _PackedJets:
    """Jets as polynomials in one variable, whose exponent has the degree as its first digit.

    They stand beside ``native.tangent.jet_matrix`` for speed: on a dense germ they are up to four times as fast.
    """

    def __init__(self, variables: int, bound: int) -> None:
        self.bound, self.length, self.step = bound, bound**variables, bound ** (variables - 1)
        self.keys = [key for degree in range(bound) for key in sorted(monomials_of_degree(variables, degree))]
        self.places = [self.place(key) for key in self.keys]

    def place(self, key: Exponents) -> int:
        return int(sum(key) * self.step + sum(power * self.bound**i for i, power in enumerate(key[1:])))

    def packed(self, terms: dict[int, int]) -> nmod_poly:
        return nmod_poly([terms.get(place, 0) for place in range(self.length)], PRIME)

    def of(self, f: Polynomial) -> nmod_poly:
        spend(self.length / 5 + 4 * f.term_count)
        terms = flat_terms(f.jet(self.bound - 1))
        return self.packed(modulo(((self.place(key), c) for key, c in terms), PRIME))

    def times(self, f: nmod_poly, g: nmod_poly) -> nmod_poly:
        spend(3 + min(f.length(), g.length()) / 8)
        return f.mul_low(g, self.length)

    def rows(self, vectors: Sequence[Column]) -> list[list[Any]]:
        entries = len(vectors) * len(vectors[0])
        require_memory(_BYTES_PER_ENTRY * entries * len(self.places), "the jet matrix")
        spend(entries * len(self.places) / 6)
        return [
            list(chain.from_iterable(map(f.__getitem__, self.places) for f in vector)) for vector in vectors
        ]

    def multiples(self, module: Sequence[Column]) -> list[Column]:
        """The nonzero multiples of the vectors by monomials."""
        shifted = (
            [f.left_shift(place).truncate(self.length) for f in column]
            for column in module
            for place in self.places
        )
        return [vector for vector in shifted if any(vector)]

    def products(self, algebra: Sequence[Column], start: Column) -> Iterator[Column]:
        """The nonzero multiples of a vector by the monomials in the algebra."""
        if not algebra:
            yield start
        while algebra and any(start):
            yield from self.products(algebra[1:], start)
            start = list(map(self.times, algebra[0], start))


def _without_units(module: list[Column], others: list[Column], jets: _PackedJets) -> list[int]:
    """Divide θ by the generators of M that hold a unit; each takes one component away. Gives those that stay."""
    kept = list(range(len(others[0])))
    while found := [(j, i) for j, column in enumerate(module) for i, f in enumerate(column) if f[0]]:
        j, i = found[0]
        pivot = module.pop(j)
        del kept[i]
        for columns in (module, others):
            columns[:] = [
                [jets.times(f, pivot[i]) - jets.times(own[i], pivot[k]) for k, f in enumerate(own) if k != i]
                for own in columns
            ]
    return kept


def _highest_orders(algebra: list[nmod_poly]) -> list[nmod_poly]:
    """Linear combinations with distinct first terms, which have fewer nonzero products."""
    span = JetEchelon(lambda place: -place[1])
    for f in algebra:
        span.add([f])
    return [f for (f,) in span.rows.values()]


def _kernel(rows: Sequence[Sequence[Any]]) -> list[list[nmod]]:
    """A reduced basis; each vector ends in a 1 and zeros, the shorter first."""
    width = len(rows[0])
    spend(len(rows) * width * (0.05 + min(len(rows), width) / 4000))
    return solutions(echelon_tails(nmod_mat(rows, PRIME)), width, PrimeField(PRIME))


def _functionals(data: TangentData, jets: _PackedJets, random: Random) -> list[tuple[int, nmod_poly]]:
    """The components of random functionals, by their number, each reversed so that a product applies it."""
    module: list[Column] = [list(map(jets.of, vector)) for vector in data.module]
    others: list[Column] = [list(map(jets.of, vector)) for vector in data.generators]
    kept = _without_units(module, others, jets)
    if data.is_plain:
        algebra = [[g] * len(kept) for g in _highest_orders(list(map(jets.of, data.algebra)))]
    else:
        algebra = [[jets.of(g[i]) for i in kept] for g in data.actions]
    vectors = jets.multiples(module)
    vectors += (vector for column in others for vector in jets.products(algebra, column))
    vectors = [vector for vector in vectors if any(vector)]
    if not vectors:
        return []
    size, rank = len(jets.places), len(vectors[0])
    basis = _kernel(jets.rows(vectors))
    spend(len(basis) * rank * size / 2)
    found = []
    for _ in range(_FUNCTIONALS if basis else 0):
        mixed = (nmod_poly(vector, PRIME) * random.getrandbits(60) for vector in basis)
        values = sum(mixed, nmod_poly([], PRIME))
        for component, start in zip(kept, range(0, rank * size, size), strict=True):
            places = enumerate(jets.places, start)
            found.append(
                (component, jets.packed({jets.length - 1 - place: int(values[i]) for i, place in places}))
            )
    return found


def conductor_guesses(
    data: TangentData, bound: int, blocks: int = 1
) -> Iterator[tuple[int, list[Polynomial]]]:
    """Lists of polynomials, by rising degree, that may vanish on the curve. The space has one algebra, over QQ.

    Each comes with the number of its block of θ: for a multigerm, the branch in whose source the curve lies.
    """
    random, jets = Random(0), _PackedJets(len(data.ring.variables), bound)
    found = _functionals(data, jets, random)
    for block in range(blocks):
        own = [part for component, part in found if component * blocks // data.rank == block and part]
        yield from ((block, guess) for guess in _annihilators(own, jets, data.ring, random))


def _annihilators(
    functionals: Sequence[nmod_poly], jets: _PackedJets, ring: PolynomialRing, random: Random
) -> Iterator[list[Polynomial]]:
    bound, variables = jets.bound, len(ring.variables)
    for depth in (bound // 8, bound // 4, bound // 2) if functionals else ():
        # Beyond this degree, polynomials vanish on any short piece of a curve.
        size = count_below(variables, (bound - depth) * 2 // (variables + 1) + 1)
        multipliers = [place for place in jets.places if place >= depth * jets.step]
        rows = []
        for _ in range(size):
            spend(jets.length / 2)
            rho = jets.packed({place: random.getrandbits(60) for place in multipliers})
            mixed = sum((part * random.getrandbits(60) for part in functionals), nmod_poly([], PRIME))
            applied = jets.times(mixed, rho)
            rows.append([applied[jets.length - 1 - place] for place in jets.places[:size]])
        if guess := _lifted(_kernel(rows), jets, ring):
            yield guess


def algebra_guesses(algebra: Sequence[Polynomial], degree: int, bound: int) -> list[Polynomial]:
    """Polynomials up to a degree, the lower first, that lie in K[[algebra]] as far as jets below the bound show."""
    ring = algebra[0].ring
    jets = _PackedJets(len(ring.variables), bound)
    generators = _highest_orders(list(map(jets.of, algebra)))
    span = list(jets.products([[g] for g in generators], [jets.of(ring.one)]))
    return _low_members(span, degree, jets, ring)


def ideal_guesses(ideal: Sequence[Polynomial], degree: int, bound: int) -> list[Polynomial]:
    """The same for the ideal that the polynomials generate in K[[x]]."""
    ring = ideal[0].ring
    jets = _PackedJets(len(ring.variables), bound)
    span = jets.multiples([[f] for f in _highest_orders(list(map(jets.of, ideal)))])
    return _low_members(span, degree, jets, ring) if span else []


def _low_members(
    span: Sequence[Column], degree: int, jets: _PackedJets, ring: PolynomialRing
) -> list[Polynomial]:
    functionals = _kernel(jets.rows(span))
    size = count_below(len(ring.variables), degree + 1)
    rows = [vector[:size] for vector in functionals]
    return _lifted(_kernel([[1] + [0] * (size - 1), *rows]), jets, ring)


def _lifted(vectors: list[list[nmod]], jets: _PackedJets, ring: PolynomialRing) -> list[Polynomial]:
    spend(5 * sum(map(len, vectors)))
    lifted = filter(None, (small_fractions(list(map(int, vector)), PRIME) for vector in vectors))
    return [ring.from_terms(dict(zip(jets.keys, values, strict=False))) for values in lifted]
