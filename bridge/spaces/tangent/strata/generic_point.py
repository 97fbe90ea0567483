"""The generic point of an irreducible variety: the constants, as elements of its function field.

Constants are solved for as long as an equation is linear in one. What is left is a space, a hypersurface, or an orbit
of algebraic points. If it is not, a general combination of the dependent constants is a primitive element.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import partial
from itertools import count, islice
from random import Random

from bridge.algebra.factoring import at_quotient, coefficients_in, factors
from bridge.algebra.fields.domain import QQ, Domain
from bridge.algebra.fields.function_field import FunctionField
from bridge.algebra.fields.number_field import require_degree
from bridge.algebra.fields.roots import field_of, root_orbits
from bridge.algebra.flat import from_flint, to_flint
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.specialization import cancelled
from bridge.runtime import checkpoint
from bridge.spaces.ideals.ideal import Ideal
from bridge.spaces.tangent.strata.varieties import ConstantSpace, Variety, simplicity

Solution = tuple[str, Polynomial, Polynomial]
"""A constant, and the numerator and the denominator of its value."""


class GenericPoint:
    """Call it on a polynomial with constants, to have that over the function field."""

    def __init__(self, space: ConstantSpace, variety: Variety) -> None:
        self._space, self._variety = space, variety
        self._wider = wider = space.ring.derive((*space.ring.variables, space.spare), "Dp")
        self._meaning = space.ring.zero  # that of the spare variable
        solutions, left = self._solved(list(map(wider, variety.basis)), space.ring.variables)
        for attempt in count():
            if len(left) < 2:
                break
            solutions, left = self._solved(*self._with_primitive_element(Random(attempt)))
        solved = {name for name, _, _ in solutions}
        free = [name for name in space.ring.variables if name not in solved]
        self._meanings = {name: space.ring.symbol(name) for name in free}
        self.domain: Domain = QQ.with_constants(tuple(free))
        values = self._adjoin_root(left[0], free) if left else {}
        line = space.given.derive(domain=self.domain)
        for name, top, bottom in reversed(solutions):
            values[name] = top.substitute(values, line) / bottom.substitute(values, line)
        self._values = {name: value.constant_term for name, value in values.items() if name != space.spare}

    def __call__(self, f: Polynomial) -> Polynomial:
        own, names = f.ring, self._space.ring.variables
        flat, target = own.derive(own.variables + names, "Dp", QQ), own.derive(domain=self.domain)
        values = {name: target.scalar(value) for name, value in self._values.items()}
        top, bottom = (from_flint(flat, to_flint(part)).substitute(values, target) for part in cancelled(f))
        return top / bottom

    def value(self, f: Polynomial) -> object:
        """That of a polynomial on the space of constants."""
        line = self._space.given.derive(domain=self.domain)
        return f.substitute({name: line.scalar(c) for name, c in self._values.items()}, line).constant_term

    def lifted(self, condition: Polynomial) -> Polynomial:
        """A polynomial in the field's generators, as one on the space of constants."""
        meanings = {name: self._meanings[name] for name in condition.ring.variables}
        return condition.substitute(meanings, self._space.ring)

    def _vanishes(self, f: Polynomial) -> bool:
        return self._variety.annuls(f.substitute({self._space.spare: self._meaning}, self._space.ring))

    def _solved(
        self, equations: Iterable[Polynomial], unknowns: Collection[str]
    ) -> tuple[list[Solution], list[Polynomial]]:
        """And the equations that are left. Of each only a factor is kept, which generates as much near the point."""
        solutions: list[Solution] = []
        while True:
            checkpoint()
            # Only the last equation can be known to suffice alone.
            height = (
                len(self._space.ring.variables)
                + bool(self._meaning)
                - self._variety.dimension
                - len(solutions)
            )
            needed = islice(filter(None, equations), height if height < 2 else None)
            left = sorted(set(map(self._vanishing_factor, needed)), key=simplicity)
            linear = [
                (slope, name, f)
                for f in left
                for name in f.names()
                if name in unknowns and name not in (slope := f.derivative(name)).names()
            ]
            linear.sort(key=lambda own: (own[0].degree(), own[0].term_count, own[2].term_count))
            if (found := next((own for own in linear if not self._vanishes(own[0])), None)) is None:
                return solutions, left
            slope, name, f = found
            top = -f.substitute({name: 0})
            solutions.append((name, top, slope))
            parts = sorted((coefficients_in(g, g.ring.index(name)) for g in left), key=len)
            equations = map(partial(at_quotient, top=top, bottom=slope), parts)

    def _vanishing_factor(self, f: Polynomial) -> Polynomial:
        *others, largest = sorted((factor for factor, _ in factors(f)), key=lambda own: own.term_count)
        return next(filter(self._vanishes, others), largest).monic()

    def _with_primitive_element(self, random: Random) -> tuple[list[Polynomial], list[str]]:
        """Equations that most likely give each dependent constant by the spare variable; and those constants."""
        space, leads = self._space, [set(f.leading_monomial.names()) for f in self._variety.basis]
        free = _independent(space.ring.variables[::-1], leads, self._variety.dimension)
        assert free is not None
        bound = [name for name in space.ring.variables if name not in free]
        self._meaning = total((random.randint(1, 9) * space.ring.symbol(name) for name in bound), space.ring)
        order = f"(lp({len(bound) + 1}),dp({len(free)}))" if free else "lp"
        ring = space.ring.derive((*bound, space.spare, *free), order)
        equations = [*map(ring, self._variety.basis), ring.symbol(space.spare) - ring(self._meaning)]
        return list(map(self._wider, Ideal(ring, equations).standard_basis())), bound

    def _adjoin_root(self, relation: Polynomial, free: list[str]) -> dict[str, Polynomial]:
        """Make the field of the hypersurface; return the value of the constant that is algebraic in it."""
        space = self._space
        name = min(relation.names(), key=lambda own: len(coefficients_in(relation, relation.ring.index(own))))
        if self._meaning:
            name = space.spare
        meaning, others = self._meanings.pop(name, self._meaning), [own for own in free if own != name]
        *lower, lead = coefficients_in(relation, relation.ring.index(name))
        if not others:
            require_degree(len(lower))
            root = root_orbits([c.constant_term for c in (*lower, lead)], QQ)[0].root
            self.domain = field_of(root, over=QQ)
            return {name: space.given.derive(domain=self.domain).scalar(root)}
        # The multiple θ = lead·constant has a monic equation.
        theta = self._wider.symbol(space.spare)
        monic = theta ** len(lower) + at_quotient(lower, theta, lead)
        names = (*others, space.spare)
        self.domain = FunctionField(names, to_flint(space.ring.derive(names)(monic)))
        self._meanings[space.spare] = space.ring(lead) * meaning
        line: PolynomialRing = space.given.derive(domain=self.domain)
        return {name: line(theta) / line(lead)}


def _independent(
    names: Sequence[str], leads: Sequence[set[str]], size: int, chosen: tuple[str, ...] = ()
) -> tuple[str, ...] | None:
    """So many variables that no leading monomial is a product of them."""
    checkpoint()
    if any(lead.issubset(chosen) for lead in leads) or len(chosen) + len(names) < size:
        return None
    if len(chosen) == size:
        return chosen
    with_first = _independent(names[1:], leads, size, (*chosen, names[0]))
    return with_first or _independent(names[1:], leads, size, chosen)
