"""Checks on the plain arguments of public methods."""

from operator import index
from typing import SupportsIndex

from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, UnsupportedError

_LARGEST_RANK = 10**5


def whole_number(value: object, name: str, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or index(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return index(value)


def optional_degree(value: object, name: str) -> int | None:
    return None if value is None else whole_number(value, name, 0)


def optional_rank(value: object) -> int | None:
    rank = None if value is None else whole_number(value, "rank")
    if rank and rank > _LARGEST_RANK:
        raise InputError(f"rank must be at most {_LARGEST_RANK}, not {rank}")
    return rank


def checked_ring(ring: object) -> PolynomialRing:
    if not isinstance(ring, PolynomialRing):
        raise InputError(f"expected a Ring, not {ring!r}")
    return ring


def require_power_series(ring: PolynomialRing) -> None:
    """Refuse a ring that does not stand for the power series over a field."""
    if not ring.ordering.is_local:
        kind = "global" if ring.ordering.is_global else "mixed"
        raise InputError(f'germs need a local ordering, such as order="ds", but {ring.ordering} is {kind}')
    if not ring.domain.is_field:
        raise UnsupportedError("germs need a field of coefficients, QQ or GF(p), not ZZ")


def require_characteristic_zero(ring: PolynomialRing, subject: str) -> None:
    if ring.domain.characteristic:
        raise UnsupportedError(f"{subject} need characteristic 0, not {ring.domain}")
