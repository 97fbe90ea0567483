"""Proving the Ae-codimension of a germ over QQ by its weights.

Weighted homogeneous: a run of weights in the tangent space ends the count (``Grading.run``). Where the upper bound
from a prime meets the image Milnor number, which is a lower bound, it is the answer; elsewhere each rank is exact.

Semi-weighted-homogeneous: the initial parts of the tangent space hold that of the initial germ. If the other terms
lie δ weights higher, a relation among its generators adds at most one element, at least δ weights higher. That bounds
the codimension from below, in each class of weights that the terms keep apart; a prime bounds it from above. Where
the two differ, the rank is found over QQ.
"""

import math
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, count
from operator import mul

from bridge.algebra.linear.echelon import Row
from bridge.errors import LimitError, UnsupportedError
from bridge.germs.instability import infinity_tests
from bridge.germs.mather_groups import Group, whole_tangent_data
from bridge.germs.weights import formulas
from bridge.germs.weights.finder import WeightedForm
from bridge.germs.weights.grading import Grading
from bridge.germs.weights.pieces import Pieces
from bridge.germs.weights.quotient import WeightedQuotient
from bridge.germs.weights.sampling import Sample
from bridge.runtime.work import Meter, spend, unmetered
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.search import Disproof, Infinite

# Below this image Milnor number the general search is as quick, and its proof serves more questions.
_LEAST_WORTH_COUNTING = 10
_WORK_FOR_A_DISPROOF = 3e4


def _nonzero(dimensions: dict[int, int]) -> dict[int, int]:
    return {weight: dimension for weight, dimension in dimensions.items() if dimension}


class Count:
    """One proof. If a meter stops it, it goes on from the last step that was finished."""

    def __init__(self, form: WeightedForm) -> None:
        self.form, self._grading = form, Grading(form.weights, form.degrees)
        self._has_formula = formulas.has_formula(len(form.weights), len(form.degrees))
        number = formulas.image_milnor_number(form.weights, form.degrees) if self._has_formula else 0
        self.least = math.inf if number is None else number
        """A lower bound for the codimension of the initial germ."""
        self._exact_so_far: dict[int, int] = {}

    @property
    def is_worth_trying(self) -> bool:
        if self.least == math.inf:
            return self.form.is_homogeneous
        return not self._has_formula or self.least >= _LEAST_WORTH_COUNTING

    @property
    def share(self) -> float:
        """Its work for each unit of the general search's. Less, where it might never end."""
        if vars(self).get("_sampled") or vars(self).get("_exact"):  # the initial part is finite
            return 32
        if self._has_formula and not self._exact_so_far:
            return 16 if self.form.is_homogeneous else 2
        return 3 / 2 if self.form.is_homogeneous else 1 / 3

    def __call__(self) -> WeightedQuotient | None:
        """Raises ``Infinite`` only for a weighted homogeneous germ. ``None`` if these weights prove nothing."""
        if self.form.is_homogeneous:
            if self.least == math.inf:
                raise Infinite
            return self._sampled or self._exact
        initial = None
        with suppress(Infinite):
            initial = self._sampled if self._has_formula else self._exact
        if initial is None:
            return None
        rows, left, last = self._filtered(self._grading.lowest, initial)
        pieces = Pieces(self.form.initial, self._grading)
        return WeightedQuotient(
            self.form,
            self._grading,
            left,
            last,
            lambda weight, monomials: pieces.complement(weight, monomials, rows[weight]),
            lambda: self._filtered(1, initial)[2],
        )

    @cached_property
    def _sample(self) -> Sample:
        return Sample(self.form, self._grading)

    def _likely_top(self) -> int:
        """A guess at the last weight outside the tangent space, from the degrees of the image and the ramification."""
        weights, degrees = self.form.weights, self.form.degrees
        image, ramification = math.prod(degrees) // math.prod(weights), sum(degrees) - sum(weights)
        return max(0, image - ramification + min(2, 2 * max(degrees) - 3 - ramification))

    @cached_property
    def _sampled(self) -> WeightedQuotient | None:
        if not self._has_formula or self.least == math.inf:
            return None
        run = self._grading.run
        top = self._likely_top() + run
        while True:
            sample = self._sample
            spend(sample.work(top))  # at once, so that nothing is begun in vain
            with unmetered():
                found = _nonzero(sample.codimensions(top))
            last = max([-1, *found])
            if sum(found.values()) > self.least:
                return None
            if last + run <= top:
                break
            top = last + run + 1
        if sum(found.values()) != self.least:
            return None
        return WeightedQuotient(self.form, self._grading, found, last, sample.complement, lambda: last)

    @cached_property
    def _pieces(self) -> Pieces:
        return Pieces(self.form.initial, self._grading)

    @cached_property
    def _exact(self) -> WeightedQuotient:
        self._rule_out_infinity()
        pieces, found, last, total = self._pieces, self._exact_so_far, -1, 0
        # From the plane to space, a finite codimension equals the image Milnor number (Mond).
        most = self.least if self._has_formula and len(self.form.weights) == 2 else math.inf
        for weight in count(self._grading.lowest):
            if weight > last + self._grading.run:
                break
            spend(1)
            if weight not in found:
                found[weight] = pieces.codimension(weight)
            if dimension := found[weight]:
                last, total = max(last, weight), total + dimension
                if total > most:
                    raise Infinite
        return WeightedQuotient(
            self.form, self._grading, _nonzero(found), last, pieces.complement, lambda: last
        )

    @cached_property
    def _disproofs(self) -> list[Disproof]:
        return [test for letter in "KA" for test in infinity_tests(self.form.initial, letter)]

    def _rule_out_infinity(self) -> None:
        """An exact count of an infinite codimension never ends, and on a sparse initial part these tests are quick."""
        while self._disproofs:
            with Meter(_WORK_FOR_A_DISPROOF), suppress(LimitError, UnsupportedError):
                if self._disproofs[0]():
                    raise Infinite
            del self._disproofs[0]

    def _lower_bound(self, low: int, initial: WeightedQuotient) -> tuple[int, int]:
        """On what the fields from the weight ``low`` on leave of those weights; and the last weight that counts."""
        form, grading = self.form, self._grading
        excesses = {
            sum(map(mul, form.weights, key)) - degree
            for f, degree in zip(form.components, form.degrees, strict=True)
            for key in f.to_dict()
        } - {0}
        shift, period = min(excesses), math.gcd(*excesses)

        def net(weight: int) -> int:
            lower = weight - shift
            rank = grading.size(lower) - initial.dimensions.get(lower, 0)
            relations = grading.source_fields(lower) + grading.target_fields(lower) - rank
            return initial.dimensions.get(weight, 0) - relations * (lower >= low)

        bound, last, top = 0, 0, initial.last
        for first in range(low, min(low + period, top + 1)):
            sums = list(accumulate(map(net, range(first, top + 1, period))))
            if (best := max(sums)) > 0:
                bound, last = bound + best, max(last, first + period * sums.index(best))
        return bound, last

    def _last_generator(self, end: int) -> int:
        """Above this weight the initial germ's ⟨∂f/∂x⟩ + ⟨f⟩θ is full, as a run needs. It is so above ``end``."""
        weights, degrees = self.form.weights, self.form.degrees
        fibre = whole_tangent_data(Group("K", 0), self.form.initial).below(
            end + max(degrees) + 1, weights, listed=False
        )
        return max(
            (sum(map(mul, weights, key)) - degrees[j] for j, key in NATIVE.complement(fibre)), default=0
        )

    def _filtered(
        self, low: int, initial: WeightedQuotient
    ) -> tuple[dict[int, list[Row]], dict[int, int], int]:
        """For the fields from the weight ``low`` on: their initial rows, what they leave, and its last weight."""
        grading, end = self._grading, max(low, initial.last)
        bound, last = self._lower_bound(low, initial)
        top = max(last + grading.run * 3 // 2, self._last_generator(end))
        while True:
            pieces = Pieces(self.form.components, grading, top := min(top, end))
            rows = pieces.initial_rows(low)
            left = _nonzero({weight: pieces.dimension(weight) - len(own) for weight, own in rows.items()})
            reached = max([0, *left])
            if min(max(last, reached) + grading.run, end) <= top:
                break
            top = reached + 2 * grading.run
        # Up to the top, the prime leaves at least as much as QQ. If QQ leaves all that a run earlier, the run is full.
        if (most := sum(left.values())) == bound:
            return rows, left, last
        if pieces.total_codimension(range(low, min(reached, top) + 1), most) != most:
            raise UnsupportedError("the prime is unlucky")
        return rows, left, reached
