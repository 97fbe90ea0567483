"""Standard bases over QQ from their images modulo primes, with a proof that suits the ordering.

Let G be lifted from the reduced bases of the images I_p, and suppose that G is a standard basis of ⟨G⟩ + I
over QQ. Then I ⊂ ⟨G⟩. Equality follows wherever I and I_p can be compared by the ranks of finite matrices,
as a rank can only fall modulo p. That is so for homogeneous I, degree by degree, and for a local ordering
and finite codimension, where dim O/I ≤ dim O/I_p = dim O/⟨G⟩. It is not so in general: (p·x − 1)·x is −x
modulo p. So every other case is homogenised first.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from bridge.algebra.bases.homogenization import dehomogenized, homogenized
from bridge.algebra.bases.modules import Basis, Generators
from bridge.algebra.fields.domain import PrimeField
from bridge.algebra.flat import to_flint
from bridge.algebra.linear.lifting import LARGEST_WORD, Image, IntegerRows, lift, word_primes
from bridge.algebra.vector import Position
from bridge.errors import UnsupportedError
from bridge.native.ideals.standard import stays_within
from bridge.spaces.ideals import engines


def modular_basis(generators: Generators, engine: str, prove: bool) -> Basis:
    """A minimal basis. Unless ``prove`` is set, it rests on one further prime that agreed with it."""
    ring = generators.ring
    if not ring.domain.lifts_from_primes:
        raise UnsupportedError(f"the modular method is for the coefficients QQ, not {ring.domain}")
    if ring.ordering.is_local:
        image = engines.outline(_modulo(generators, next(_primes(generators, engine))), engine)
        if image.staircase.is_finite:
            return _lifted(generators, engine, prove)
    return dehomogenized(_lifted(homogenized(generators), engine, prove), ring).minimal()


def _lifted(generators: Generators, engine: str, prove: bool) -> Basis:
    ring, rank = generators.ring, generators.rank
    primes = _primes(generators, engine)

    def image_modulo(prime: int) -> Image:
        basis = engines.canonical_basis(_modulo(generators, prime), engine)
        rows = ({key: int(value) for key, value in vector.to_dict().items()} for vector in basis.vectors)
        return Image(prime, _quality(basis), dict(zip(basis.leads, rows, strict=True)))

    def verified(rows: IntegerRows) -> Basis | None:
        vectors = tuple(ring.vector_from_terms(row, rank) / row[lead] for lead, row in rows.items())
        candidate = Basis(ring, rank, vectors, tuple(rows))
        # A further prime refutes most wrong candidates for far less than the work over QQ.
        further = next(prime for prime in primes if all(row[lead] % prime for lead, row in rows.items()))
        image = engines.canonical_basis(_modulo(generators, further), engine)
        if not engines.has_reduced_forms(candidate) or image.vectors != _modulo(candidate, further).vectors:
            return None
        return candidate if not prove or _is_basis_of_both(candidate, generators, engine) else None

    return lift(image_modulo, verified, primes)


def _quality(image: Basis) -> list[tuple[int, ...]]:
    """An unlucky prime finds a pivot later, or not at all. A homogeneous basis is judged by degrees."""
    ordering = image.ring.ordering

    def earliness(lead: Position) -> tuple[int, ...]:
        return -ordering.key(lead[1])[0] if ordering.is_global else 0, *ordering.vector_key(*lead)

    return sorted(map(earliness, image.leads), reverse=True)


def _primes(generators: Generators, engine: str) -> Iterator[int]:
    """Singular's prime fields end at 2^31."""
    return good_primes(generators, LARGEST_WORD if engine == "native" else 2**31 - 1)


def good_primes(generators: Generators, largest: int) -> Iterator[int]:
    """Those that divide no denominator, downward from an odd number."""
    values = chain.from_iterable(
        to_flint(entry).coeffs() for vector in generators.vectors for entry in vector
    )
    denominators = {value.q for value in values}
    return (
        prime for prime in word_primes(largest) if all(denominator % prime for denominator in denominators)
    )


def _modulo(span: Generators, prime: int) -> Generators:
    field = PrimeField(prime)
    ring = span.ring.derive(domain=field)
    rows = ({key: field.convert(value) for key, value in row.to_dict().items()} for row in span.vectors)
    return Generators(ring, span.rank, tuple(ring.vector_from_terms(row, span.rank) for row in rows))


def _is_basis_of_both(candidate: Basis, generators: Generators, engine: str) -> bool:
    """Whether the candidate is a standard basis over QQ of what it and the generators generate."""
    both = candidate.joined(*generators.vectors)
    if engine == "native":
        return stays_within(both, candidate.staircase)
    return engines.outline(both, engine).staircase == candidate.staircase
