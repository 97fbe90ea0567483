"""The operations on FLINT's polynomials whose cost follows their degrees, made safe to call on any input.

Each estimates its work generously, in rough machine operations. What is surely quick runs here. The rest runs in a
child, where the time limit and Ctrl-C stop it and a lack of memory is a ``LimitError``. The answer is the same.
"""

from collections.abc import Callable, Sequence
from itertools import islice
from math import comb, prod
from pickle import dumps, loads
from typing import Any, TypeVar

from bridge.errors import LimitError, UnsupportedError
from bridge.runtime import checkpoint

_Value = TypeVar("_Value")
QUICK = 10**8
_TRIFLING = 10**4
_LOW_DEGREE = 50
_MOST_VARIABLES = 2000


def run(cost: float, job: str, work: Callable[[], _Value]) -> _Value:
    """``work()``, whose value must pickle; in a child if ``cost`` is high."""
    if cost <= QUICK:
        return work()
    from bridge.runtime.children import stoppable

    return stoppable(work, job)


def _polynomials(cost: float, job: str, context: Any, work: Callable[[], Sequence[Any]]) -> Sequence[Any]:
    """``run`` for polynomials, which do not pickle."""
    if cost <= QUICK:
        return work()
    found = run(cost, job, lambda: [_slices(raw) for raw in work()])
    return [_assembled(slices, context) for slices in found]


def _slices(raw: Any) -> list[bytes]:
    terms = zip((tuple(map(int, key)) for key in raw.monoms()), raw.coeffs(), strict=True)
    return [dumps(part) for part in iter(lambda: dict(islice(terms, 20_000)), {})]


def _assembled(slices: Sequence[bytes], context: Any) -> Any:
    if len(slices) > 1:
        half = len(slices) // 2
        return _assembled(slices[:half], context) + _assembled(slices[half:], context)
    checkpoint()
    return context.from_dict(loads(slices[0]) if slices else {})


def require_few_variables(count: int) -> None:
    """For what takes a square matrix of this size: an ordering, or FLINT's renaming of variables."""
    if count > _MOST_VARIABLES:
        raise LimitError(f"this method takes at most {_MOST_VARIABLES} variables, not {count}")


def _dense(*polynomials: Any) -> int:
    """How many terms a divisor of these can have."""
    return prod(
        max(0, *map(int, powers)) + 1 for powers in zip(*(f.degrees() for f in polynomials), strict=True)
    )


def _room(degree: int, variables: int) -> int:
    """How many monomials there are up to a degree."""
    return comb(max(degree, 0) + variables, variables)


def _bits(number: Any) -> int:
    return int(number.height_bits()) if hasattr(number, "height_bits") else 0


def _arithmetic(words: int) -> int:
    """The cost of multiplying numbers of this length."""
    return words * (1 + min(words // 32, 100))


def product(left: Any, right: Any) -> Any:
    cost = 2 * len(left) * len(right)
    if cost <= _TRIFLING:
        return left * right
    checkpoint()
    if cost > QUICK:  # FLINT multiplies dense polynomials in nearly linear time
        cost = min(cost, 100 * 2 ** left.context().nvars() * _dense(left, right))
    cost *= 1 + (_bits(left.coefficient(0)) + _bits(right.coefficient(0))) // 512
    return _polynomials(cost, "a product", left.context(), lambda: [left * right])[0]


def _power_size(base: Any, exponent: int) -> tuple[int, int]:
    """Bounds for the terms of a power, and for the words of each coefficient."""
    numbers = base.coeffs()
    if not numbers or (len(numbers) == 1 and numbers[0] in (1, -1)):
        return 1, 1
    bits = _bits(numbers[0]) and max(map(_bits, numbers)) + len(numbers).bit_length()
    choices = min(exponent, len(numbers) - 1)
    terms = comb(exponent + len(numbers) - 1, choices) if choices < 30 else QUICK
    return min(
        terms, _room(int(base.total_degree()) * exponent, base.context().nvars())
    ), 1 + bits * exponent // 64


def _is_small(bases: Sequence[Any], exponent: int, summands: int = 1) -> bool:
    """Whether a sum of powers costs less than its estimate would."""
    if exponent > 8 or summands * max(map(len, bases)) ** max(exponent, 1) > 1000:
        return False
    return exponent < 2 or all(_bits(c) < 10_000 for base in bases for c in base.coeffs())


def power(base: Any, exponent: int) -> Any:
    if exponent < 2 or _is_small([base], exponent):
        return base**exponent
    terms, words = _power_size(base, exponent)
    # Modulo a prime, FLINT multiplies by the base again and again.
    steps = exponent if len(base) > 1 and hasattr(base.context(), "modulus") else 10
    cost = terms * _arithmetic(words) * len(base) * steps
    return _polynomials(cost, "a power", base.context(), lambda: [base**exponent])[0]


def compose(raw: Any, images: Sequence[Any], context: Any) -> Any:
    """``raw`` with the images, which lie in ``context``, in place of its variables."""
    if len(images) < 100 and _is_small(images, int(raw.total_degree()), len(raw)):
        return raw.compose(*images, ctx=context)
    terms = words = 1
    for image, exponent in zip(images, raw.degrees(), strict=True):
        if exponent > 0:
            own_terms, own_words = _power_size(image, int(exponent))
            terms, words = terms * own_terms, words + own_words
    steps = len(raw)
    if terms > 1:
        degree = int(raw.total_degree()) * max(int(image.total_degree()) for image in images)
        # Horner's rule shares nearly all the work among the terms of a dense polynomial.
        room, steps = _room(degree, context.nvars()), steps * max(map(len, images))
        steps = min(steps * terms, room * (30 + steps // 200))
    cost = steps * _arithmetic(words) + 20 * len(images) * context.nvars()
    return _polynomials(cost, "a substitution", context, lambda: [raw.compose(*images, ctx=context)])[0]


def divide(top: Any, bottom: Any) -> Sequence[Any]:
    """The quotient and the remainder."""
    cost = 0
    if len(bottom) > 1 and (gap := int(top.total_degree() - bottom.total_degree())) > 4:
        terms, growth = _room(gap, top.context().nvars()), gap // 16
        if len(bottom) == 2:  # each step turns one term into one, and lowers the power of the same variable
            terms = min(terms, len(top) * int(top.total_degree()))
            growth *= bool(sum(bottom.coeffs()))  # by a difference of monomials, numbers are only added
        cost = terms * len(bottom) * (10 + growth)
    return _polynomials(cost, "a quotient", top.context(), lambda: divmod(top, bottom))


def exact_quotient(top: Any, bottom: Any) -> Any:
    return top / bottom if top.total_degree() < _LOW_DEGREE else divide(top, bottom)[0]


def gcd(left: Any, right: Any) -> Any:
    if len(left) < 2 or len(right) < 2:
        return left.gcd(right)
    degree = int(max(left.total_degree(), right.total_degree()))
    cost = (len(left) + len(right)) * degree * max(degree, degree**2 // _LOW_DEGREE)
    if cost <= QUICK:
        return left.gcd(right)
    cost = min(cost, _dense(left, right) * degree * 10)
    return _polynomials(cost, "a common divisor", left.context(), lambda: [left.gcd(right)])[0]


def factor(raw: Any) -> list[tuple[Any, int]]:
    """The irreducible factors with their powers."""
    cost = 0 if len(raw) < 2 else 10 * len(raw) * int(raw.total_degree()) ** 3
    if cost <= QUICK:
        return _factors(raw)
    found = run(cost, "a factorization", lambda: [(_slices(f), times) for f, times in _factors(raw)])
    return [(_assembled(slices, raw.context()), times) for slices, times in found]


def _factors(raw: Any) -> list[tuple[Any, int]]:
    try:
        return list(raw.factor()[1])
    except OverflowError:  # python-flint 0.9 sorts factors that begin alike by coefficients of 32 bits
        raise UnsupportedError(
            "python-flint cannot factor this polynomial modulo a prime above 2^31"
        ) from None
