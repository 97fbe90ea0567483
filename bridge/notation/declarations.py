"""A ring's variables, constants, coefficients and ordering: as a user declares them, or from the input."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

from bridge import upward
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import QQ, ZZ, Domain
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.roots import field_of
from bridge.algebra.names import conventional_order
from bridge.algebra.orderings import Ordering
from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError, NotationWarning, RingMismatchError, UnsupportedError
from bridge.notation.libraries import converter, library_of, without_symbolic_ring
from bridge.notation.limits import QUOTIENT_RING
from bridge.notation.numbers import field_for, read_field
from bridge.notation.origin import Declarations, Origin
from bridge.notation.reading import entries, read_names, reusable
from bridge.notation.text.words import defined_variables, undeclared_names

_DEEPEST_LIST = 8
_RING = re.compile(r"((?:[QZGF0-9][^\[\],]*)?)\[\[?([^\[\]]*)\]\]?\s*(/.*)?", re.DOTALL)
_I_IS_A_NAME = (
    "I is read as a name, not as the imaginary unit; "
    "declare the variables with it for the name, or without it for the number"
)


def warn_of_reading(message: str) -> None:
    """At the user's own line, since Python shows a warning once for each place."""
    from traceback import walk_stack

    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
    level = next((i for i, name in enumerate(modules, 1) if not name.startswith("bridge.")), 1)
    warnings.warn(message, NotationWarning, stacklevel=level)


def read_domain(coefficients: object) -> Domain:
    if Domain in type(coefficients).__mro__:
        return cast(Domain, coefficients)
    if library_of(coefficients) == "sage":
        return upward.sage_conversion.domain_of(coefficients)
    if library_of(coefficients) == "sympy" and (numbers := upward.sympy_numbers.generators(coefficients)):
        return field_of(*numbers)
    return read_field(str(coefficients))


def _sage_ring(variables: object, origin: Origin) -> Declarations | None:
    return (
        upward.sage_conversion.declared_ring(variables, origin) if library_of(variables) == "sage" else None
    )


def _ring_in_text(variables: object, coefficients: object) -> tuple[object, object]:
    """``QQ[x, y]`` declares both."""
    if type(variables).__name__ == "QuotientRing" and library_of(variables) == "sympy":
        raise UnsupportedError(QUOTIENT_RING)
    if not isinstance(variables, str) or not (match := _RING.fullmatch(variables.strip())):
        return variables, coefficients
    if match[3]:
        raise UnsupportedError(QUOTIENT_RING)
    if match[1] and coefficients is not None and read_domain(coefficients) != read_domain(match[1]):
        raise InputError(f"the coefficients are given twice, as {match[1]} and as {coefficients}")
    return match[2], match[1] or coefficients


def declare(
    variables: object, order: object, constants: object, coefficients: object
) -> tuple[tuple[str, ...], Ordering, Domain, Origin]:
    """Read the arguments of ``Ring``."""
    origin = Origin()
    if order is None and isinstance(variables, str) and "[[" in variables:
        order = "ds"
    variables, coefficients = _ring_in_text(variables, coefficients)
    if given := _sage_ring(variables, origin):
        if order is None:
            order = variables if upward.sage_conversion.is_polynomial_ring(variables) else "ds"
        variables = given.variables
        constants = given.constants if constants is None else constants
        coefficients = given.coefficients if coefficients is None else coefficients
    names = read_names(variables := reusable(variables), "variable", origin)
    if not names:
        raise InputError("a ring needs at least one variable")
    base = (_prime_field(variables) or QQ) if coefficients is None else read_domain(coefficients)
    domain = Domain.named(base, read_names(constants, "constant", origin))
    if domain.number_names and (shared := {*names, *domain.constants} & {*domain.number_names}):
        if isinstance(coefficients, str) and shared != {"I"}:
            raise _names_a_number(max(shared), base)
        domain = cast(NumberField, domain).without_names(list(shared))
    if shared := set(names) & set(domain.generators):
        raise InputError(f"{min(shared)} is listed both as a variable and as a constant")
    if library_of(order) == "sage":
        order = upward.sage_conversion.ordering_text(order)
    return names, Ordering.parse("dp" if order is None else str(order), len(names)), domain, origin


def _names_a_number(name: str, domain: Domain) -> InputError:
    return InputError(f"{name} names a number of {domain}, and cannot be a variable or constant too")


def leaves(value: object, depth: int = 0) -> Iterator[object]:
    if isinstance(value, Iterator):
        raise InputError("a generator can be read only once; pass a list")
    if depth > _DEEPEST_LIST:
        raise InputError("lists go no deeper than a list of vectors")
    # Only a matrix must be taken as vectors; a vector taken so would hold itself.
    found = entries(value, as_vectors=hasattr(value, "det"))
    if found is None:
        yield without_symbolic_ring(value)
    else:
        for item in found:
            yield from leaves(item, depth + 1)


class _Survey:
    """What the polynomials of an input say about their ring."""

    def __init__(self, sources: object, origin: Origin) -> None:
        self.texts: list[str] = []
        self.symbols: dict[str, Any] = {}
        self.numbers: list[object] = []
        self.rings: dict[Declarations, None] = {}
        self._origin = origin
        for leaf in leaves(sources):
            self._note(leaf)

    def _note(self, leaf: object) -> None:
        if isinstance(leaf, str):
            self.texts.append(leaf)
        elif isinstance(leaf, Polynomial):
            ring = leaf.ring
            self._origin.absorb(ring._origin)
            # Constants that satisfy relations are part of the field; free ones are only names.
            bound = set(ring.constants) & set(ring.domain.algebraic)
            numbers = ring.domain if bound else ring.domain.with_constants(())
            self.rings[Declarations(ring.variables, ring.constants, numbers)] = None
        elif isinstance(leaf, AlgebraicNumber):
            self.numbers.append(leaf)
        elif library := converter(leaf):
            self.numbers += library.numbers_in(leaf)
            if library_of(leaf) == "sympy":
                upward.sympy_conversion.note_symbols(leaf, self.symbols, self._origin)
            if found := library.declared_by(leaf, self._origin):
                self.rings[found] = None

    def coefficients(self) -> Domain:
        domains = {ring.coefficients for ring in self.rings}
        if len(domains) > 1 and not any(domain.characteristic for domain in domains):
            domains -= {QQ, ZZ}  # they lie in every field of characteristic 0
        if domains and all(domain.is_number_field for domain in domains):
            first, *others = sorted(domains, key=lambda domain: (-domain.degree, str(domain)))
            return field_of(*others, over=first)
        if len(domains) > 1:
            listed = " and ".join(sorted(map(str, domains)))
            raise RingMismatchError(f"the polynomials have different coefficients: {listed}")
        return domains.pop() if domains else QQ

    def constants(self) -> list[str]:
        """The names that are constants in some ring, even if they are variables in another."""
        return list(dict.fromkeys(name for ring in self.rings for name in ring.constants))

    def names(self) -> set[str]:
        """Those that the input declares by itself, as text does not."""
        return {*self.symbols, *(name for ring in self.rings for name in (*ring.variables, *ring.constants))}

    def variables(self, taken: Sequence[str]) -> list[str]:
        """The names beside those ``taken``: ordered as in a ring that has them all, or else as usual."""
        names = self.names()
        names |= undeclared_names(self.texts, sorted({*names, *taken}))
        names -= set(taken)
        for ring in self.rings:
            if names <= set(ring.variables):
                return _without(ring.variables, taken)
        return sorted(names, key=conventional_order)


def _prime_field(variables: object) -> Domain | None:
    """GF(p), if the variables are given as generators of a ring over it."""
    domain = (
        QQ if variables is None or isinstance(variables, str) else _Survey(variables, Origin()).coefficients()
    )
    return domain if domain.characteristic else None


def _without(names: Iterable[str], taken: Sequence[str]) -> list[str]:
    return [name for name in names if name not in taken]


def infer(
    sources: object,
    variables: object,
    constants: object,
    coefficients: object,
    parameters: object,
) -> tuple[Declarations, Origin]:
    """Complete a user's declarations from the polynomials themselves. The parameters follow the variables."""
    origin = Origin()
    variables, coefficients = _ring_in_text(variables, coefficients)
    declared_ring = _sage_ring(variables, origin)
    declared = read_names(None if declared_ring else (variables := reusable(variables)), "variable", origin)
    small = read_names(parameters, "parameter", origin)
    if shared := set(declared) & set(small):
        raise InputError(f"{min(shared)} is listed both as a variable and as a parameter")
    generic = read_names(constants, "constant", origin)
    survey = _Survey(sources, origin)
    if declared_ring:
        survey.rings = {declared_ring: None, **survey.rings}
    if is_open := coefficients is None:
        coefficients = _prime_field(variables) or survey.coefficients()
    domain = read_domain(coefficients)
    if constants is None:
        generic = domain.constants or tuple(_without(survey.constants(), declared + small))
    if declared_ring:
        declared = tuple(_without(declared_ring.variables, generic + small))
    elif variables is None:
        taken = generic + small + tuple({*domain.algebraic, *domain.number_names} - survey.names())
        defined = tuple(defined_variables(survey.texts, taken))
        declared = tuple(survey.variables(taken + defined))
        if defined:  # as in a Lambda, the other names are constants
            others = declared if "I" in survey.names() else tuple(_without(declared, ["I"]))
            declared, generic = defined, generic + others
        if "I" in declared + generic and "I" not in {*taken, *defined, *survey.names()}:
            warn_of_reading(_I_IS_A_NAME)
    if is_open and domain.is_field and not domain.characteristic:
        domain = field_for(survey.texts, survey.numbers, declared + small + generic, domain)
    elif isinstance(coefficients, str) and (
        shared := {*declared, *small, *generic} & {*domain.number_names} - {"I"}
    ):
        raise _names_a_number(min(shared), domain)
    return Declarations(declared + small, generic, domain), origin
