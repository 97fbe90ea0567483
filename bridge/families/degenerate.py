"""Where a critical point of a family of functions degenerates, as one parameter varies.

The parameter is taken as a constant, so that the gradient and the Hessian are rational functions of it. A root such as
√((s − 1)²) is one of two such functions, and both are tried. Their common zeros are only candidates: each is confirmed
on the family as it is posed there.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce

from bridge.algebra.factoring import coefficient_list, gcd
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.roots import all_roots
from bridge.algebra.linear.minors import determinant, jacobian_matrix
from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError, UnsupportedError
from bridge.families.family import Family
from bridge.notation.points import read_point
from bridge.notation.reading import read_names, reusable
from bridge.runtime import time_limit
from bridge.spaces.posed import Posed
from bridge.spaces.posing import pose


def degenerate_points(
    function: object,
    along: object,
    *,
    at: object,
    variables: object = None,
    parameters: object = None,
    timeout: float | None = None,
) -> tuple[Family, ...]:
    """The family at each real value of the parameter ``along`` for which ``at`` is a degenerate critical point.

    ``at`` holds the variables, and the other parameters unless they are 0. The values ascend.

    >>> from bridge import Germ
    >>> (family,) = degenerate_points("x^2/2 + s*cos(x) - t*sin(x)", "s", at=0, parameters="s, t")
    >>> family.at, Germ(family).classify().name
    ((0, 1, 0), 'A_3')
    """
    function, variables, at = reusable(function), reusable(variables), reusable(at)
    if len(named := read_names(along, "parameter")) != 1:
        raise InputError("name one parameter to go along")
    small = read_names(parameters, "parameter")
    small, others = tuple(dict.fromkeys(small + named)), [name for name in small if name not in named]

    def read(sign: Callable[[Polynomial], int]) -> Posed:
        return pose(function, variables=variables, parameters=others, constants=named, at=at, sign=sign)

    with time_limit(timeout):
        cases = list(_cases(read))
        names = cases[0].variables
        point = dict(zip((*names, *others), read_point(at, names, others), strict=True))
        found = []
        for value in sorted({value for posed in cases for value in _candidates(posed, named[0])}):
            with suppress(InputError):  # at a pole or a branch point
                family = Family(function, variables=names, parameters=small, at=point | {named[0]: value})
                if not any(_equations(family._posed)):
                    found.append(family)
        return tuple(found)


def _cases(read: Callable[[Callable[[Polynomial], int]], Posed]) -> Iterator[Posed]:
    """The map for each choice of the signs that it asks for."""
    waiting: list[dict[str, int]] = [{}]
    signs: dict[str, int]

    def sign(factor: Polynomial) -> int:
        if str(factor) not in signs:
            waiting.append(signs | {str(factor): -1})
        return signs.setdefault(str(factor), 1)

    while waiting:
        signs = waiting.pop()
        yield read(sign)


def _equations(posed: Posed) -> list[Polynomial]:
    """The gradient and the Hessian's determinant, at the base point."""
    if len(posed.components) != 1:
        raise InputError(f"critical points are those of one function, not of {len(posed.components)}")
    (jet,) = posed.jet(2, order=0)
    size = len(posed.variables)
    gradient = [jet.derivative(i) for i in range(size)]
    return [*(own.jet(0) for own in gradient), determinant([row[:size] for row in jacobian_matrix(gradient)])]


def _candidates(posed: Posed, name: str) -> list[AlgebraicNumber]:
    ring = posed.ring
    if ring.constants != (name,):
        raise UnsupportedError("the values are found only where the Taylor coefficients are algebraic")
    line = ring.derive([name], "dp", ring.domain.with_constants(()))
    common = reduce(gcd, (line(own.numerator) for own in _equations(posed)))
    if not common:
        raise InputError(f"the point is critical and degenerate for a whole interval of {name}")
    return all_roots(coefficient_list(common), real=True)
