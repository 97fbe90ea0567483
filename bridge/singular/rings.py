"""Declaring a ring to Singular, with room for the exponents that a job can reach.

Singular packs an exponent into as few as 16 bits, and lets it wrap round unannounced, under every ordering
and in the constants too. Wider fields are slower, so their width follows the job's reach: Bézout's number.
Weighted degrees and highest corners have 32 bits in any ring, so nothing larger goes in or is believed.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

from bridge.algebra.bases.modules import Generators, bezout_number
from bridge.algebra.fields.domain import Domain
from bridge.algebra.flat import to_flint
from bridge.algebra.orderings import Ordering
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import polynomial_text
from bridge.algebra.ring import PolynomialRing
from bridge.errors import LimitError, UnsupportedError
from bridge.singular.wire import constant_names, variable_names

LARGEST_INTEGER = 2**31 - 1
NARROW_DEGREE = 2**15 - 1
"""What any ring of Singular's holds."""


class ExponentOverflow(LimitError):
    """The input fits into Singular, but the work does not."""


def outgrown(ring: PolynomialRing) -> ExponentOverflow:
    advice = '; use engine="native"' if ring.domain.is_field else ""
    return ExponentOverflow(f"the exponents grow too large for Singular under {ring.ordering}{advice}")


@lru_cache(maxsize=64)
def _weights(ordering: Ordering) -> list[int] | None:
    """The largest weight of each variable, if the ordering has weights."""
    if any(block.entries for block in ordering.blocks):
        return [max(map(abs, column)) for column in zip(*ordering.matrix, strict=True)]
    return None


def weighted_degree(*elements: Iterable[Polynomial]) -> int:
    """A bound on every degree that the ordering takes of their entries, and on those in the constants."""
    degree = 0
    for f in filter(None, chain(*elements)):
        weights = _weights(f.ring.ordering)
        degree = max(degree, int(to_flint(f).total_degree()), f.degree(weights) if weights else 0)
    return degree


def degree_in_constants(polynomials: Iterable[Polynomial]) -> int:
    parts = (
        to_flint(part).degrees()[len(f.ring.variables) :] for f in polynomials for part in (f, f.denominator)
    )
    return int(max(map(max, parts), default=0))


def missing_field(domain: Domain) -> str | None:
    """What Singular has in place of these coefficients, if it lacks them."""
    if domain.characteristic > LARGEST_INTEGER:
        return "GF(p) for p below 2^31"
    is_variety = domain.algebraic and domain.generators[1:] and not domain.is_number_field
    return "free constants" if is_variety else None


def reach(generators: Generators) -> int:
    """How large a weighted degree may become in a job on these vectors."""
    return bezout_number(generators.vectors, generators.ring) * max(_weights(generators.ring.ordering) or [1])


def may_overflow(generators: Generators) -> bool:
    """Whether a job might pass 32 bits without showing it. A global degree ordering shows it in the answer."""
    ring, ordering = generators.ring, generators.ring.ordering
    power = degree_in_constants(f for vector in generators.vectors for f in vector) if ring.constants else 0
    if power <= 1 and ordering.is_global and ordering.degree_weights:
        return False
    return reach(generators) * max(1, power) > LARGEST_INTEGER


def ring_declaration(name: str, ring: PolynomialRing, degree: int = 1, power: int = 0) -> str:
    """The statements that make ``ring`` the basering, for a reach of ``degree`` and constants to this ``power``."""
    domain, ordering = ring.domain, ring.ordering
    if offer := missing_field(domain):
        raise UnsupportedError(f'Singular has {offer} only, not {domain}; use engine="native" without check')
    parts = [str(block) for block in ordering.blocks]
    parts.insert(0 if ordering.position_first else len(parts), ordering.components)
    # Under dp and Dp no division raises a degree, and std itself reports an overflow among its pairs.
    is_plain = [block.kind for block in ordering.blocks] in (["dp"], ["Dp"]) and not ordering.position_first
    room = degree * (4 if is_plain else 2**16)
    if room > NARROW_DEGREE:
        parts.append(f"L({LARGEST_INTEGER // (1 if room > LARGEST_INTEGER else 2)})")  # 64 or 32 bits
    before, coefficients = "", ", ".join([str(domain.characteristic), *constant_names(ring)])
    coefficients = f"({coefficients})" if domain.is_field else "(integer)"
    generators, ground = constant_names(ring), f"ring {name}_0 = 0, x_1, dp; def {name}_2 = 0;"
    after = "".join(f"minpoly = {polynomial_text(raw.terms(), generators)};\n" for raw in domain.relations)
    if is_nested := bool(domain.is_number_field and ring.constants):
        ground = (
            f"ring {name}_0 = (0, {generators[-1]}), x_1, dp; {after}def {name}_2 = ringlist({name}_0)[1];"
        )
        after = ""
    # Fewer than three constants have 32 bits unasked.
    if is_nested or (len(ring.constants) > 2 and 32 * power * degree > NARROW_DEGREE):
        names = ", ".join(f'"{constant}"' for constant in generators[: len(ring.constants)])
        order = f'list(list("lp", 1:{len(ring.constants)}), list("L", {LARGEST_INTEGER}))'
        field, coefficients = f"list({name}_2, list({names}), {order}, ideal(0))", f"{name}_field"
        before = (
            f'{ground} def {name}_1 = ring(list({field}, list("x_1"), '
            f'list(list("dp", 1:1)), ideal(0)));\nsetring {name}_1; def {coefficients} = ring_list({name}_1)[1];\n'
        )
    variables = ", ".join(variable_names(ring))
    return f"{before}ring {name} = {coefficients}, ({variables}), ({', '.join(parts)});\n{after}short = 0;"
