"""What number fields and function fields share: arithmetic modulo one relation that is monic in the last generator θ.

Faddeev and LeVerrier's recursion takes a denominator to its norm by products and traces alone. By Euler's formula, the
trace of f is the coefficient of the highest power of θ in f·∂relation/∂θ, reduced.
"""

from functools import cached_property
from typing import Any

from flint import fmpq_mpoly

from bridge.algebra import guarded
from bridge.algebra.fields.domain import RationalFunctions
from bridge.algebra.fields.rational_functions import lowest_terms
from bridge.runtime import checkpoint


class SimpleExtension(RationalFunctions):
    def normal(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        top = self._reduced(top)
        if not bottom.is_one() and (bottom := self._reduced(bottom)).degrees()[-1] > 0:
            cofactor, bottom = self._rationalized(bottom)
            top = self._reduced(guarded.product(top, cofactor))
        return lowest_terms(top, bottom)

    @cached_property
    def _relations(self) -> dict[Any, fmpq_mpoly]:
        return {}

    def _relation(self, context: Any) -> fmpq_mpoly:
        """With variables before the generators."""
        if context not in self._relations:
            zeros = (0,) * (context.nvars() - len(self.generators))
            self._relations[context] = context.from_dict(
                {(*zeros, *key): c for key, c in self.relations[0].terms()}
            )
        return self._relations[context]

    def _reduced(self, raw: fmpq_mpoly) -> fmpq_mpoly:
        """Below the field's degree in θ. FLINT's remainder does it if the relation is led by its power of θ."""
        return raw if raw.degrees()[-1] < self.degree else raw % self._relation(raw.context())

    def _rationalized(self, raw: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """A cofactor, and its product with ``raw``, which is free of θ."""
        context = raw.context()
        last = context.nvars() - 1
        derivative, highest = self._relation(context).derivative(last), context.gen(last) ** (self.degree - 1)
        cofactor, product, step = context.constant(1), raw, 1
        while product.degrees()[-1] > 0:
            checkpoint()
            cofactor = product - self._reduced(product * derivative) // highest / step
            product, step = self._reduced(guarded.product(raw, cofactor)), step + 1
        return cofactor, product
