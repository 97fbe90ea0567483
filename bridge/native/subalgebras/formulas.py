"""Every element that a computation meets, with the formula that made it from earlier ones.

The formulas are the map Θ of Algorithm 7.8, kept unexpanded: they are multiplied out only on request.
"""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Element
from bridge.native.subalgebras.encoding import Place, Raw, Workspace
from bridge.runtime import checkpoint, require_memory

Product: TypeAlias = tuple[tuple[int, int], ...]
"""A power product of elements, as pairs (number of the element, exponent) in ascending order."""

Formula: TypeAlias = Mapping[Product, Coefficient]
"""A linear combination of power products."""

_CACHED_TERMS = 3_000_000
_BYTES_PER_TERM = 50


def alone(number: int) -> Product:
    return ((number, 1),)


def multiplied(product: Product, number: int, power: int = 1) -> Product:
    powers = dict(product)
    if exponent := powers.pop(number, 0) + power:
        powers[number] = exponent
    return tuple(sorted(powers.items()))


def combined(left: Formula, right: Formula, factor: Coefficient) -> Formula:
    """left + factor·right."""
    result = dict(left)
    for product, coefficient in right.items():
        result[product] = result.get(product, 0) + coefficient * factor
    return {product: coefficient for product, coefficient in result.items() if coefficient}


def formula_data(formula: Formula, ring: PolynomialRing) -> dict[Product, Polynomial]:
    """The formula with constant polynomials for coefficients, which can be stored over any field."""
    return {product: ring.scalar(coefficient) for product, coefficient in formula.items()}


def formula_from(data: Mapping[Product, Polynomial]) -> Formula:
    return {product: coefficient.constant_term for product, coefficient in data.items()}


class Evaluator:
    """The map Ψ: evaluates formulas, given the values of their elements, and remembers products."""

    def __init__(self, workspace: Workspace, values: dict[int, Raw]) -> None:
        self.workspace = workspace
        self.values = values
        self._products: dict[Product, Raw] = {}
        self._cached_terms = 0

    def product(self, product: Product) -> Raw:
        if not product:
            return self.workspace.one
        if len(product) == 1 and product[0][1] == 1:
            return self.values[product[0][0]]
        if product in self._products:
            return self._products[product]
        checkpoint()
        value = self.workspace.times(*map(self.product, self._split(product)))
        require_memory(len(value) * _BYTES_PER_TERM, "a product of generators")
        self._cached_terms += len(value)
        if self._cached_terms > _CACHED_TERMS:
            self._products, self._cached_terms = {}, len(value)
        self._products[product] = value
        return value

    def _split(self, product: Product) -> tuple[Product, Product]:
        """Two factors; if possible a known product and a short element."""
        for number, _ in sorted(product, key=lambda pair: len(self.values[pair[0]])):
            if (rest := multiplied(product, number, -1)) in self._products:
                return rest, alone(number)
        if len(product) > 1:
            return product[: len(product) // 2], product[len(product) // 2 :]
        number, power = product[0]
        return ((number, power // 2),), ((number, power - power // 2),)

    def __call__(self, formula: Formula) -> Raw:
        result = self.workspace.zero
        for product, coefficient in formula.items():
            if all(len(self.values[number]) for number, _ in product):
                result = result + self.product(product) * coefficient
        return result


class Derivation(NamedTuple):
    """``reach`` is the degree of the untruncated element, or infinity once terms of it are lost."""

    origin: Formula
    reach: float


class History:
    """Elements by number. ``pivots`` are the coefficients that were divided by."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.psi = Evaluator(workspace, {})
        self.records: list[Derivation] = []
        self.pivots: list[Coefficient] = []

    def copy(self, rank: int = 1) -> History:
        """A copy of a history of polynomials, which can go on with vectors of length ``rank``."""
        other = History(self.workspace.with_rank(rank))
        other.psi.values.update(self.psi.values)
        other.records, other.pivots = list(self.records), list(self.pivots)
        return other

    def as_data(self) -> dict[str, Any]:
        """The arguments of ``from_data``: each element as a polynomial or vector, with its formula and reach."""
        workspace, ring = self.workspace, self.workspace.ring
        elements = [
            (workspace.decode(self.value(number)), formula_data(origin, ring), reach)
            for number, (origin, reach) in enumerate(self.records)
        ]
        shape = {"ring": ring, "rank": workspace.rank, "weights": workspace.weights, "bound": workspace.bound}
        return {**shape, "elements": elements, "pivots": list(map(ring.scalar, self.pivots))}

    @staticmethod
    def from_data(
        elements: Iterable[tuple[Element, Any, float]], pivots: Iterable[Polynomial], **shape: Any
    ) -> History:
        history = History(Workspace(**shape))
        for element, origin, reach in elements:
            history._append(history.workspace.encode(element), Derivation(formula_from(origin), reach))
        history.pivots = [pivot.constant_term for pivot in pivots]
        return history

    def enter(self, element: Element) -> int:
        """Number an input."""
        reach = element.degree(self.workspace.weights) if element else 0
        return self._append(self.workspace.encode(element), Derivation({}, reach))

    def derive(self, value: Raw, origin: Formula) -> int:
        """Number the nonzero value of a formula."""
        reach: float = 0
        if self.workspace.bound is not None:
            reach = self.workspace.top_degree(value) if self.is_exact(origin) else math.inf
        return self._append(value, Derivation(origin, reach))

    def _append(self, value: Raw, record: Derivation) -> int:
        self.psi.values[len(self.records)] = value
        self.records.append(record)
        return len(self.records) - 1

    def is_exact(self, products: Iterable[Product]) -> bool:
        """Whether truncation takes nothing from these products."""
        bound = self.workspace.bound
        return bound is None or all(
            sum(self.records[number].reach * power for number, power in product) < bound
            for product in products
        )

    def ancestors(self, products: Iterable[Product], known: Container[int]) -> list[int]:
        """The elements, oldest first, that these products are made from, down to the known ones."""
        needed: set[int] = set()
        waiting = [products]
        while waiting:
            fresh = {number for product in waiting.pop() for number, _ in product if number not in known}
            waiting += [self.records[number].origin for number in fresh - needed]
            needed |= fresh
        return sorted(needed)

    def value(self, number: int) -> Raw:
        return self.psi.values[number]

    def place(self, number: int) -> Place:
        return self.workspace.place(self.value(number))
