"""From QQ to primes and back: residues, Chinese remaindering and rational reconstruction."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from math import isqrt
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from flint import fmpq, fmpz

from bridge.errors import LimitError, UnsupportedError
from bridge.runtime import report_progress
from bridge.runtime.work import spend

if TYPE_CHECKING:
    from concurrent.futures import Executor

Result = TypeVar("Result")

LARGEST_WORD = 2**62 - 1
# Without a verification, a reconstruction is believed if it leaves so many bits of the modulus unused.
_SPARE_BITS = 12

IntegerRows = dict[Any, dict[Any, int]]
"""Rows by their leading monomial, each with its nonzero entries."""


class Image(NamedTuple):
    """A reduced result modulo a prime, with monic rows. An unlucky prime has a lower ``quality``."""

    prime: int
    quality: Any
    rows: IntegerRows
    work: float = 0
    """What it took, to be counted where the image is used: it may have been made in another process."""


def staircase_quality(pivots: Iterable[int]) -> tuple[int, list[int]]:
    """An unlucky prime loses rank, or finds a pivot later."""
    negated = sorted((-pivot for pivot in pivots), reverse=True)
    return len(negated), negated


def word_primes(largest: int = LARGEST_WORD) -> Iterator[int]:
    """The primes from an odd number downward."""
    return (number for number in range(largest, 2, -2) if fmpz(number).is_prime())


def integer_multiple(terms: Mapping[Any, fmpq]) -> dict[Any, fmpz]:
    """The terms times their least common denominator."""
    common = fmpz(1)
    for value in terms.values():
        common = common.lcm(value.q)
    return {key: value.p if common == 1 else (value * common).p for key, value in terms.items()}


def modulo(terms: Iterable[tuple[Any, fmpq]], prime: int) -> dict[Any, int]:
    """The nonzero residues."""
    try:
        return {key: own for key, c in terms if (own := int(c.p) * pow(int(c.q), -1, prime) % prime)}
    except ValueError:
        raise UnsupportedError("the prime divides a denominator") from None


def join_residues(known: dict[Any, int], modulus: int, new: Mapping[Any, int], prime: int) -> None:
    """Chinese remaindering, in place: ``known`` then holds the residues modulo the product."""
    inverse = pow(modulus, -1, prime)
    for key in new.keys() | known.keys():
        old = known.get(key, 0)
        known[key] = old + (int(new.get(key, 0)) - old) * inverse % prime * modulus


def _reconstruct(residues: Sequence[int], modulus: int) -> tuple[list[int], int] | None:
    """Small numerators over one small denominator with these residues, if there are any (Wang's method)."""
    limit, denominator = isqrt(modulus // 2), 1
    for residue in residues:
        previous, remainder, previous_cofactor, cofactor = modulus, residue * denominator % modulus, 0, 1
        while remainder > limit:
            quotient, rest = divmod(previous, remainder)
            previous, remainder = remainder, rest
            previous_cofactor, cofactor = cofactor, previous_cofactor - quotient * cofactor
        denominator *= abs(cofactor)
        if denominator > limit:
            return None
    half = modulus // 2
    return [(residue * denominator + half) % modulus - half for residue in residues], denominator


def small_fractions(residues: Sequence[int], modulus: int) -> list[fmpq] | None:
    """The fractions with these residues, if they are too small to be chance."""
    if (found := _reconstruct(residues, modulus)) is None:
        return None
    numerators, denominator = found
    size = max(map(abs, numerators), default=0) * denominator
    return None if size << _SPARE_BITS > modulus else [fmpq(top, denominator) for top in numerators]


def _integer_rows(residues: IntegerRows, modulus: int) -> IntegerRows | None:
    rows: IntegerRows = {}
    for lead, row in residues.items():
        lifted = _reconstruct(list(row.values()), modulus)
        if lifted is None:
            return None
        rows[lead] = dict(zip(row, lifted[0], strict=True))
    return rows


def lift(
    image_modulo: Callable[[int], Image],
    verified: Callable[[IntegerRows], Result | None],
    primes: Iterable[int],
    executor: Executor | None = None,
) -> Result:
    """Take more primes until ``verified`` accepts the rows, which it gets with denominators cleared."""
    from bridge.runtime.parallel import run_all

    best: Any = None
    residues: IntegerRows = {}
    modulus, next_try = 1, 0
    with closing(run_all(image_modulo, primes, executor, ahead=0)) as outcomes:
        for outcome in outcomes:
            report_progress("primes", outcome.index + 1)
            if (image := outcome.value) is None:
                raise outcome.error or LimitError("a prime gave no image")
            spend(image.work)
            if best is None or image.quality > best:
                best, residues, modulus, next_try = image.quality, {lead: {} for lead in image.rows}, 1, 0
            elif image.quality < best:
                continue
            for lead, row in image.rows.items():
                join_residues(residues[lead], modulus, row, image.prime)
            modulus *= image.prime
            if modulus.bit_length() >= next_try:
                next_try = modulus.bit_length() * 5 // 4
                rows = _integer_rows(residues, modulus)
                if rows is not None and (result := verified(rows)) is not None:
                    return result
    raise LimitError("the primes ran out before the result was verified")
