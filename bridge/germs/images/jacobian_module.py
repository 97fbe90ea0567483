"""The discriminant Milnor number of a germ with n ≥ p, from jets, as the length of a module.

Let g be the discriminant's equation, and I the ideal of g and of its derivatives along all deformations of the germ.
In the nice dimensions the number is the length of I/J(g) (a form of Damon and Mond's theorem). Here I/⟨g⟩ is
N = θ/tf(θ), which is free over the base. Lift a field v of N to the derivative of g = det(Z − A) along v: that has a
lower degree in Z than g, and leads with the sum τ(v) of the speeds of the sheets. So in I, Z·v = (Zv in N) + τ(v)·g.
"""

from functools import cached_property
from itertools import chain

from bridge.algebra.bases.free_quotient import FreeQuotient
from bridge.algebra.linear.minors import PolynomialMatrix, jacobian_matrix
from bridge.algebra.monomials import times
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.series import truncated_product
from bridge.algebra.validity import Conditional
from bridge.algebra.vector import Vector
from bridge.germs.images.pushforward import Pushforward, expanded
from bridge.germs.images.square import block_diagonal
from bridge.germs.jet_search import jet_colength


class JacobianModule:
    """I/J(g), on a basis of N and on g."""

    def __init__(self, branch: Pushforward) -> None:
        self._branch, self._size = branch, len(branch.target.variables)

    @cached_property
    def _fields(self) -> Conditional[FreeQuotient]:
        return self._branch.module(self._size, self._tangents)

    def _tangents(self, degree: int) -> list[Vector]:
        return [
            Vector(column) for column in zip(*jacobian_matrix(self._branch.turned(degree + 1)), strict=True)
        ]

    def length(self, bound: int, *others: "JacobianModule") -> int | None:
        """If the terms below the bound show it, by Nakayama's lemma.

        The ``others`` are further branches over the same base. They share g, and the constant fields move them all.
        """
        target, parts = self._branch.target, [own._relations(bound - 1) for own in (self, *others)]
        blocks, speeds, constants = zip(*parts, strict=True)
        rows = [
            Vector([*row, speed])
            for row, speed in zip(block_diagonal(blocks, target), chain(*speeds), strict=True)
        ]
        rows += [Vector([*chain(*constant), target.zero]) for constant in zip(*constants, strict=True)]
        return jet_colength(rows, bound)

    def has_the_base_of(self, other: "JacobianModule") -> bool:
        return self._branch._finite[0] == other._branch._finite[0]

    def _relations(self, degree: int) -> tuple[PolynomialMatrix, list[Polynomial], PolynomialMatrix]:
        """How Z acts on N, the speeds, and the constant fields on the basis of N."""
        fields, p = self._fields.take(), self._size
        constant = (Vector.single(fields.ring.one, k, p) for k in range(p))
        return (
            self._branch.presentation(fields, degree),
            self._speeds(fields, degree),
            expanded(fields, constant, degree),
        )

    def _speeds(self, fields: FreeQuotient, degree: int) -> list[Polynomial]:
        """τ(h·∂/∂Y_k) is the trace of h times ∂(Z − A)/∂Y_k."""
        branch, functions = self._branch, self._branch.functions.take()
        basis = [b for _, b in functions.positions]
        products = sorted({times(h, b) for _, h in fields.positions for b in basis})
        monomials = (Vector([functions.ring.monomial(own + (0,) * self._size)]) for own in products)
        written = dict(zip(products, expanded(functions, monomials, degree), strict=True))
        matrix = branch.presentation(functions, degree + 1)
        return [
            total(
                (
                    truncated_product(entry, matrix[j][i].derivative(k), degree)
                    for i, b in enumerate(basis)
                    for j, entry in enumerate(written[times(h, b)])
                ),
                branch.target,
            )
            for k, h in fields.positions
        ]
