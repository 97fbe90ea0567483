"""The packing of jets over a number field QQ(α): α is one more of FLINT's variables.

Its exponent follows those of the monomial, so the terms of one coefficient are neighbours. The minimal polynomial
is the first of every list of divisors. Each element of a basis is scaled to have a rational leading coefficient, and
then divides as over QQ. Modulo a prime all this happens in GF(p)[α], a ring, with units as leading coefficients.
On a small germ over QQ(√2) this is 13 times as fast as ``sparse``.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, cast

from flint import fmpq_poly, nmod_poly

from bridge.algebra.bases.tangent import Truncation
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.vector import Position, Vector
from bridge.native.tangent.packing import JetPacking, Packed

_ALPHA = -3


class NumberPacking(JetPacking):
    def __init__(self, truncation: Truncation, free: Collection[int], prime: int) -> None:
        super().__init__(truncation, free, prime)
        self._field = cast(NumberField, truncation.data.ring.domain)
        if prime and self._field.minimal.denom() % prime == 0:
            raise ZeroDivisionError
        self._relation = self._scalar(self._field.minimal.numer().coeffs())
        self._relations = self.divisors([])

    def _scalar(self, coefficients: Sequence[Any]) -> Packed:
        zeros = (0,) * (len(self._forms) + _ALPHA)
        return self.from_integers({(*zeros, i, 0, 0): c for i, c in enumerate(coefficients)})

    def _from_fields(self, terms: Mapping[tuple[int, ...], Coefficient]) -> Packed:
        return super()._from_fields(
            {
                (*fields[:_ALPHA], i, *fields[_ALPHA + 1 :]): c
                for fields, number in terms.items()
                for i, c in enumerate(number.value.coeffs())
            }
        )

    def divisors(self, divisors: Sequence[Packed]) -> Any:
        return super().divisors([self._relation, *divisors])

    def normalized(self, vector: Packed) -> Packed:
        """Raises ``ZeroDivisionError`` for a prime modulo which the leading coefficient is no unit."""
        first = vector.monomial(0)
        if not first[_ALPHA]:
            return vector
        lead = [vector[(*first[:_ALPHA], i, *first[_ALPHA + 1 :])] for i in range(first[_ALPHA] + 1)]
        if self._prime:
            minimal = nmod_poly(self._field.minimal.numer(), self._prime)
            common, inverse, _ = nmod_poly(lead, self._prime).xgcd(minimal)
            if common.degree() > 0:
                raise ZeroDivisionError
        else:
            inverse = cast(Any, fmpq_poly(lead).xgcd(self._field.minimal)[1].numer())
        return self._remainder(vector * self._scalar(inverse.coeffs()), self._relations)

    def unpack(self, vector: Packed) -> Vector:
        data, lead = self._truncation.data, vector.leading_coefficient()
        values: dict[Position, fmpq_poly] = {}
        for fields, value in vector.terms():
            values.setdefault(self._position(fields), fmpq_poly())[fields[_ALPHA]] = value
        terms = {position: self._field.number(value / lead) for position, value in values.items()}
        return data.ring.vector_from_terms(terms, data.rank)
