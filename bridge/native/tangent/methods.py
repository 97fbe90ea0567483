"""Choosing among the native methods for a truncated tangent space."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from bridge.algebra.bases.tangent import ReducedPair, Truncation
from bridge.algebra.linear.lifting import word_primes
from bridge.algebra.vector import Position
from bridge.errors import UnsupportedError
from bridge.native.tangent.dense import DenseBasis
from bridge.native.tangent.modular import modular_basis
from bridge.native.tangent.one_variable import OneVariableBasis
from bridge.native.tangent.sparse import SparseBasis
from bridge.native.tangent.structured import StructuredBasis

if TYPE_CHECKING:
    from concurrent.futures import Executor

METHODS = ("structured", "modular", "dense", "sparse")

# Exact elimination needs neither primes nor verification, and is the faster while its numbers stay short.
_BITS_BEFORE_MODULAR = 1500


class Elimination(Protocol):
    def complement(self) -> list[Position]:
        """The monomials that lead no element, in no particular order. Cheaper than the whole pair."""

    def pair(self) -> ReducedPair: ...


class OnlyGuessed(Exception):
    """The exact basis needs many primes. This is the complement modulo one."""

    def __init__(self, complement: list[Position]) -> None:
        self.complement = complement


def eliminate(
    truncation: Truncation, method: str = "auto", executor: Executor | None = None, *, may_guess: bool = False
) -> Elimination:
    domain = truncation.data.ring.domain
    roots = domain.is_number_field and not domain.constants
    symbolic = not (domain.has_flint_polynomials or (roots and method != "dense"))
    if method == "sparse" or (symbolic and method == "auto"):
        return SparseBasis(truncation)
    if symbolic:
        raise UnsupportedError(
            f'the method "{method}" does not take the coefficients {domain}; use "sparse" or "three-stage"'
        )
    if method == "dense":
        return DenseBasis(truncation, executor)
    truncation = truncation.with_one_summand(lambda part: eliminate(part, method, executor).pair().vectors)
    if method == "modular" and not domain.characteristic:
        return modular_basis(truncation, executor)
    if truncation.weights == (1,) and not roots:
        return OneVariableBasis(truncation)
    basis = StructuredBasis(truncation)
    height: list[int] = []

    def is_too_long(bits: int) -> bool:
        if bits > _BITS_BEFORE_MODULAR and not height:
            height.append(_height(truncation))
        return bits > _BITS_BEFORE_MODULAR + 4 * sum(height)

    if basis.complete(is_too_long):
        return basis
    if basis.has_module:  # no prime need find it again
        truncation = truncation.spanned_by(tuple(basis.module().values()), *truncation.data.summands)
    if may_guess and domain.lifts_from_primes:
        image = StructuredBasis(truncation, next(word_primes()))
        image.complete()
        raise OnlyGuessed(image.complement())
    return modular_basis(truncation, executor)


def _height(truncation: Truncation) -> int:
    """The length in bits of the generators' longest coefficient in characteristic 0."""
    data = truncation.data
    if data.ring.domain.characteristic:
        return 0
    entries = (entry for vector in data.module + data.generators + data.actions for entry in vector)
    return max((value.height_bits() for entry in entries for value in entry.to_dict().values()), default=0)
