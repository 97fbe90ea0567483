"""Putting a germ of rank r in the form (x, g(x, y)), x in K^r, by the implicit function theorem."""

from collections.abc import Sequence
from functools import cached_property
from operator import add, sub

from bridge.algebra.linear.echelon import Row
from bridge.algebra.linear.matrices import Matrix, echelon_form, inverse, row_space
from bridge.algebra.linear.minors import composed, linear_part, transformed
from bridge.algebra.polynomial import Polynomial, total
from bridge.germs.coordinates.straightening import Straightening


class Prenormalizer:
    """The jets of an A-equivalent germ (x, g(x, y)), with g in m² and g(x, 0) = 0."""

    def __init__(self, components: Sequence[Polynomial]) -> None:
        self._components = components
        self._ring = components[0].ring
        self._degree = 0
        self._jets = self._straightened = [self._ring.zero] * len(components)
        self._resumed: dict[int, Straightening] = {}

    @property
    def rank(self) -> int:
        return len(self._echelon[0])

    @cached_property
    def _echelon(self) -> tuple[dict[int, Row], Matrix]:
        """The reduced rows of the derivative at 0, and the combinations of the components that have them."""
        rows = [{key.index(1): c for key, c in f.jet(1).to_dict().items()} for f in self._components]
        return echelon_form(rows, self._ring.domain)

    @cached_property
    def _source(self) -> list[Polynomial]:
        """After this substitution, those combinations have the linear part (x, 0)."""
        ring, tails = self._ring, self._echelon[0]
        others = [column for column in range(len(ring.variables)) if column not in tails]
        renamed = dict(zip([*tails, *others], ring.gens, strict=True))
        return [
            renamed[column] - total((renamed[j] * value for j, value in tails.get(column, {}).items()), ring)
            for column in range(len(ring.variables))
        ]

    def _straight(self, degree: int) -> list[Polynomial]:
        """The jet in linear coordinates in which the derivative is (x, 0)."""
        if self._degree < degree:
            ring = self._ring
            jets = [component.jet(degree) for component in self._components]
            # A linear change keeps degrees, so only the new ones need it.
            new = transformed(self._echelon[1], list(map(sub, jets, self._jets)))
            if self._source != list(ring.gens):
                new = [part.substitute(dict(zip(ring.variables, self._source, strict=True))) for part in new]
            self._straightened = list(map(add, self._straightened, new))
            self._degree, self._jets = degree, jets  # last, as the sums may be interrupted
        return self._straightened

    def residual(self, degree: int, weight: int = 1, resume: bool = False) -> list[Polynomial]:
        """g up to a weighted degree, where each x has this weight and each y the weight 1.

        With ``resume`` it builds on the last such call, until ``forget``.
        """
        rank, straight = self.rank, self._straight(degree)
        if not rank:
            return [component.jet(degree) for component in straight]
        # An interrupted one is not put back.
        known = self._resumed.pop(weight, None) if resume else None
        straightening = known or Straightening(self._ring, rank, weight)
        residuals = straightening.residuals(straight, degree)
        if resume:
            self._resumed[weight] = straightening
        in_y = [int(i >= rank) for i in range(len(self._ring.variables))]
        return [g - g.jet(0, in_y) for g in residuals]

    def forget(self) -> None:
        self._resumed.clear()


def with_source_coordinates(
    jet: Sequence[Polynomial], rank: int, degree: int, weight: int
) -> list[Polynomial]:
    """The g with f = (x, g(x, y)) after a change of the source alone. The first ``rank`` components must allow it."""
    ring = jet[0].ring
    rows = linear_part(jet[:rank])
    taken = set(row_space(rows).pivots)
    rows = [*rows, *(row for j, row in enumerate(linear_part(ring.gens)) if j not in taken)]
    straight = composed(jet, inverse(rows, ring.domain))
    return Straightening(ring, rank, weight).residuals(straight, degree)


def prenormal_form(components: Sequence[Polynomial], degree: int) -> list[Polynomial]:
    """The ``degree``-jet of an A-equivalent germ (x_1, …, x_r, g(x, y)), in the same ring.

    >>> from bridge import Ring
    >>> prenormal_form(Ring("x, y", order="ds").polynomials("x + y^2, x*y"), 3)
    [x, x*y - y^3]
    """
    prenormalizer = Prenormalizer(components)
    return [*components[0].ring.gens[: prenormalizer.rank], *prenormalizer.residual(degree)]
