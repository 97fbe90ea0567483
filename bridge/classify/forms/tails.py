"""Removing the terms of a function above its weighted homogeneous stem, which need not be an isolated singularity.

Let ξ raise weights. If ξf is the unwanted part of f, of weight e, plus wanted terms, then the unwanted part of
exp(−ξ)f = f − ξf + ξ²f/2 − … has a weight above e. Here ξ ranges over all such fields, also those that kill the stem,
so the terms that remain are invariants of the changes that raise weights.
"""

from collections.abc import Collection, Sequence

from bridge.algebra.linear.echelon import Echelon
from bridge.algebra.monomials import monomials_between, times
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import dot
from bridge.runtime import checkpoint


def weight_of(exponents: Exponents, weights: Sequence[int]) -> int:
    return sum(power * weight for power, weight in zip(exponents, weights, strict=True))


def without_tail(f: Polynomial, weights: Sequence[int], wanted: Collection[Exponents]) -> Polynomial:
    """An equivalent jet in the ``wanted`` monomials alone, up to the weight of the highest of them."""
    ring, low, top = f.ring, f.order(weights), max(weight_of(key, weights) for key in wanted)
    monomials = sorted(
        monomials_between(weights, low, top), key=lambda key: (weight_of(key, weights), key in wanted)
    )
    columns = {key: column for column, key in enumerate(monomials)}
    fields = [
        (i, key)
        for i, own in enumerate(weights)
        for key in monomials_between(weights, own + 1, own + top - low)
    ]
    f, reached = f.jet(top, weights), low
    while unwanted := {columns[key]: value for key, value in f.to_dict().items() if key not in wanted}:
        checkpoint()
        before, reached = reached, weight_of(monomials[min(unwanted)], weights)
        assert before < reached, "the list's form lacks a term that cannot be removed"
        partials = [f.derivative(i).to_dict().items() for i in range(len(weights))]
        span: Echelon[tuple[int, Exponents]] = Echelon()
        # The fields of highest weight have the shortest rows.
        for i, key in sorted(fields, key=lambda own: weights[own[0]] - weight_of(own[1], weights)):
            row = ((columns.get(times(key, other)), value) for other, value in partials[i])
            span.add({column: value for column, value in row if column is not None}, (i, key))
        field, term, power = ring.vector_from_terms(span.solve(unwanted)[1], len(weights)), f, 0
        while term:
            power -= 1
            term = (
                dot(((own, term.derivative(i)) for i, own in enumerate(field)), ring).jet(top, weights)
                / power
            )
            f += term
    return f
