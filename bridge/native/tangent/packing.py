"""Truncated local arithmetic inside FLINT, which has only global orderings.

A vector of jets becomes one FLINT polynomial under ``lex``. The exponents of a term are linear forms in its
own exponents, lifted by offsets so that none is negative:

- the key of the ordering, so that FLINT's leading term is ours;
- the component negated, and the exponents themselves, so that FLINT's divisibility is ours;
- minus the degree in the variables by which an element of N may not be multiplied;
- minus the degree, so that a term at or above the bound is divisible by no leading term.

One call of FLINT's division is then a whole truncated Hironaka division. Over QQ, vectors are kept up to a
factor, as primitive integer polynomials. The keys of ``subalgebras.encoding`` serve products, but not this division.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from operator import add, mul
from typing import Any, TypeAlias

from flint import fmpq, fmpz_mpoly_ctx, fmpz_mpoly_vec, nmod_mpoly_ctx

from bridge.algebra import guarded
from bridge.algebra.bases.tangent import Truncation
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.lifting import integer_multiple
from bridge.algebra.monomials import unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.vector import Position, Vector
from bridge.runtime import checkpoint
from bridge.runtime.work import cost, spend

Packed: TypeAlias = Any
"""An ``fmpz_mpoly`` or ``nmod_mpoly`` that stands for a vector of jets."""


class JetPacking:
    """The translation for one jet space. N is a module over the ``free`` variables."""

    def __init__(self, truncation: Truncation, free: Collection[int], prime: int) -> None:
        ring, top = truncation.data.ring, truncation.bound - 1
        size = len(ring.variables)
        self._truncation = truncation
        self._prime = prime
        self._position_field = 0 if ring.ordering.position_first else size
        self._position_sign = -1 if ring.ordering.components == "c" else 1
        forms = list(ring.ordering.matrix)
        forms.insert(self._position_field, (0,) * size)
        forms += [(0,) * size, *(unit_exponents(i, size) for i in range(size))]
        forms += [(0,) * size] * ring.domain.is_number_field  # the exponent of its generator
        forms += [tuple(-(i not in free) for i in range(size)), tuple(-w for w in truncation.weights)]
        self._forms = forms
        self._opposite_field = size + 1
        self._exponent_fields = slice(size + 2, 2 * size + 2)
        # How far below zero each form goes in the jet space. A packed vector is lifted by twice that.
        self._depth = [
            max(0, *(-entry * top // weight for entry, weight in zip(form, truncation.weights, strict=True)))
            for form in forms
        ]
        names = ("p", len(forms))
        self._context: Any = (
            nmod_mpoly_ctx.get(names, modulus=self._prime, ordering="lex")
            if self._prime
            else fmpz_mpoly_ctx.get(names, "lex")
        )
        self._offsets = [self._offset(component) for component in range(truncation.data.rank)]
        self._values: dict[Exponents, list[int]] = {}
        self._lowerings: dict[tuple[bool, int], Packed] = {}
        self._monomials: dict[Position, Packed] = {}
        self._below_bound = self._term([0] * (len(forms) - 1) + [top])
        self._product_shift = self._term(self._depth) * self._below_bound

    def _offset(self, component: int) -> list[int]:
        offset = [2 * depth for depth in self._depth]
        last = self._truncation.data.rank - 1
        offset[self._position_field] = place = component if self._position_sign > 0 else last - component
        offset[self._opposite_field] = last - place + 1
        offset[self._position_field] += 1  # so that a term with both fields 0 is divisible by nothing
        return offset

    def _term(self, fields: Sequence[int], coefficient: Any = 1) -> Packed:
        return self._context.from_dict({tuple(fields): coefficient})

    def _fields(self, exponents: Exponents, offset: Sequence[int]) -> tuple[int, ...]:
        values = self._values.get(exponents)
        if values is None:
            values = self._values[exponents] = [sum(map(mul, form, exponents)) for form in self._forms]
        return tuple(map(add, values, offset))

    def from_integers(self, terms: Mapping[tuple[int, ...], Any]) -> Packed:
        if self._prime:
            terms = {
                fields: residue for fields, value in terms.items() if (residue := int(value) % self._prime)
            }
        return self._context.from_dict(terms)

    def monic_integers(self, vector: Packed) -> dict[tuple[int, ...], int]:
        """The terms of a vector modulo the prime, in the form that ``from_integers`` takes."""
        monic = vector / vector.leading_coefficient()
        return {tuple(map(int, fields)): int(value) for fields, value in monic.terms()}

    def _from_fields(self, terms: Mapping[tuple[int, ...], Coefficient]) -> Packed:
        if self._truncation.data.ring.domain.characteristic:
            return self.from_integers(terms)
        return self.from_integers(integer_multiple(terms))

    def pack(self, vector: Vector) -> Packed:
        terms = vector.to_dict().items()
        return self._from_fields({self._fields(key, self._offsets[i]): value for (i, key), value in terms})

    def monomial(self, position: Position) -> Packed:
        if position not in self._monomials:
            self._monomials[position] = self._term(self._fields(position[1], self._offsets[position[0]]))
        return self._monomials[position]

    def action(self, action: Vector) -> Callable[[Packed], Packed]:
        """The map that multiplies each component by its own entry, up to one factor for all."""
        if all(entry == action[0] for entry in action):
            terms = action[0].to_dict().items()
            return partial(
                self.multiply, self._from_fields({self._fields(k, self._depth): c for k, c in terms})
            )
        packed = self.pack(action)
        parts = []
        for offset in self._offsets:
            # Only the terms of one component are multiples of its two fields.
            place = [0] * len(offset)
            for field in (self._position_field, self._opposite_field):
                place[field] = offset[field]
            select = self._term(place)
            parts.append((select, packed // select // self._term(self._depth)))
        return lambda vector: sum(self.multiply(factor, vector // own * own) for own, factor in parts)

    def monomial_factor(self, exponents: Exponents, coefficient: Any = 1) -> Packed:
        return self._term(self._fields(exponents, self._depth), coefficient)

    def multiply(self, factor: Packed, vector: Packed) -> Packed:
        return guarded.product(factor, vector) // self._product_shift * self._below_bound

    def _position(self, fields: Sequence[Any]) -> Position:
        place = int(fields[self._position_field]) - 1
        component = place if self._position_sign > 0 else len(self._offsets) - 1 - place
        return component, tuple(map(int, fields[self._exponent_fields]))

    def leading_position(self, vector: Packed) -> Position:
        return self._position(vector.monomial(0))

    def order(self, vector: Packed) -> int:
        """The lowest degree of a term."""
        return 2 * self._depth[-1] - int(vector.degrees()[-1])

    def unpack(self, vector: Packed) -> Vector:
        """The vector, made monic."""
        data, lead = self._truncation.data, vector.leading_coefficient()
        terms = {self._position(fields): value for fields, value in vector.terms()}
        unscaled = data.ring.vector_from_terms(terms, data.rank)
        return unscaled if lead == 1 else unscaled / (lead if self._prime else fmpq(lead))

    def lowering(self, lead: Position, *, any_multiple: bool) -> Packed:
        """Over this term, a vector divides: by any monomial in M, by the free variables only in N."""
        key = any_multiple, self._truncation.degree(lead[1])
        if key not in self._lowerings:
            *first, unfree, degree = self._depth
            self._lowerings[key] = self._term([*first, unfree if any_multiple else 0, degree - key[1]])
        return self._lowerings[key]

    def divisors(self, divisors: Sequence[Packed]) -> Any:
        """A mutable list of divisors, in the form that ``reduce`` takes."""
        return list(divisors) if self._prime else fmpz_mpoly_vec(list(divisors), self._context)

    def normalized(self, vector: Packed) -> Packed:
        """A multiple that can serve as a divisor."""
        return vector

    def reduce(self, vector: Packed, divisors: Any) -> Packed:
        """The remainder up to a factor: no leading term of a divisor divides any of its terms."""
        if vector.is_zero() or not len(divisors):
            return vector
        checkpoint()
        remainder = self._remainder(vector, divisors)
        # FLINT takes about a step for each term, and rewrites the whole vector in each.
        step = 0.02 if self._prime else cost(vector.leading_coefficient()) ** 0.5 / 3
        each = 1 + len(vector) / 20 if self._prime else 1 / 4  # modulo a prime, each divisor is a call
        spend(50 + len(divisors) * each + step * max(len(vector), len(remainder)) ** 2)
        return remainder

    def _remainder(self, vector: Packed, divisors: Any) -> Packed:
        if not self._prime:
            return self._cut(vector.reduction_primitive_part(divisors)).primitive()[1]
        while True:  # python-flint divides by several polynomials at once only over the integers
            length = len(vector)
            before = vector
            for divisor in divisors:
                vector %= divisor
                if not (terms := len(vector)):
                    return vector
                if terms > length:
                    vector = self._cut(vector)
                    length = len(vector)
            if vector == before:
                return vector
            vector = self._cut(vector)
            checkpoint()

    def _cut(self, vector: Packed) -> Packed:
        return vector // self._below_bound * self._below_bound

    def reduce_tail(self, vector: Packed, position: Position, divisors: Any) -> Packed:
        """The vector with all but its leading term, which is at this position, reduced."""
        return self._with_lead(self.monomial(position), vector.leading_coefficient(), vector, divisors)

    def relation(self, position: Position, divisors: Any) -> Packed:
        """A monomial minus its remainder."""
        return self._with_lead(self.monomial(position), 1, self._context.constant(0), divisors)

    def _with_lead(self, lead: Packed, coefficient: Any, vector: Packed, divisors: Any) -> Packed:
        # The smallest packed term stands in for the leading one, and records the factor that division takes.
        swap = lead - self._below_bound
        given = vector - swap * coefficient
        marked = self.reduce(given, divisors)
        return vector if marked == given else marked + swap * marked.coefficient(len(marked) - 1)
