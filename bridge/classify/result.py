"""The class of a germ, and its normal form in the germ's own variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType
from typing import Generic, Protocol, TypeVar

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.fields.domain import QQ, Coefficient
from bridge.algebra.fields.roots import field_of
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity
from bridge.classify.catalogue import Member, catalogue
from bridge.classify.forms.form import Form, family
from bridge.classify.forms.scaling import root_in


class _HasComponents(Protocol):
    @property
    def components(self) -> tuple[Polynomial, ...]: ...


GermType = TypeVar("GermType", bound=_HasComponents, covariant=True)


@dataclass(frozen=True)
class ListedValidity(Validity):
    """The reduction of the germ is proved. That its jet decides, and the name, are taken from a list."""

    compared_with: str | None = None

    @property
    def rests_on(self) -> str:
        check = (
            f"checked against {self.compared_with}"
            if self.compared_with
            else "not checked against Singular's"
        )
        return f"the name, and that later terms can be removed, rest on a model-recalled list, {check}"

    @property
    def of_reduction(self) -> Validity:
        return Validity(self.bound, self.conditions, self.checked_by)

    def __str__(self) -> str:
        return f"the reduction to the normal form is {self.of_reduction}; {self.rests_on}"


@dataclass(frozen=True, repr=False)
class Classification(Displayable, Generic[GermType]):
    """Which germ it is, over the complex numbers unless it is ``real``.

    ``normal_form`` is equivalent to the germ; where ``uncomputed_moduli`` names constants of it, for some
    values of those. ``source`` is the list that holds the name. Over the reals, ``signs`` are those in the
    name, and a function's ``index`` counts the negative squares of its Hessian.
    """

    name: str
    normal_form: GermType
    source: str
    modality: int
    aliases: tuple[str, ...] = ()
    uncomputed_moduli: tuple[str, ...] = ()
    remark: str | None = None
    _invariants: tuple[tuple[str, object], ...] = ()
    _moduli: tuple[tuple[str, Coefficient], ...] = ()
    _conditions: tuple[Polynomial, ...] = ()
    real: bool = False
    signs: tuple[int, ...] = ()
    index: int | None = None
    moduli_uniqueness: str | None = None

    @property
    def validity(self) -> ListedValidity:
        entries = (entry for own in catalogue().values() for entry in own.values())
        compared = next((own.compared for own in entries if own.source == self.source and own.compared), None)
        if compared:
            compared = f"Singular's {compared}{' over the complex numbers' * self.real}"
        return ListedValidity(conditions=self._conditions, compared_with=compared)

    @property
    def simple(self) -> bool:
        return self.modality == 0

    @property
    def invariants(self) -> Mapping[str, object]:
        """What decided the class."""
        return MappingProxyType(dict(self._invariants))

    @property
    def moduli(self) -> Mapping[str, Coefficient]:
        """The computed moduli by name, or a power such as ``a^3`` where ``remark`` says so."""
        return MappingProxyType(dict(self._moduli))

    def _shown_rows(self) -> Rows:
        return [(label, self.moduli if label == "moduli" else own) for label, own in super()._shown_rows()]

    def _rows(self) -> Rows:
        optional = [
            ("aliases", self.aliases),
            ("modality", self.modality),
            ("moduli", dict(self._moduli)),
            ("uniqueness", self.moduli_uniqueness),
            ("uncomputed moduli", self.uncomputed_moduli),
            ("remark", self.remark),
        ]
        return [
            ("name", self.name),
            ("normal form", getattr(self.normal_form, "_as_normal_form", self.normal_form.components)),
            ("source", self.source),
            *([] if self.index is None else [("index", self.index)]),
            *((label, value) for label, value in optional if value),
            ("invariants", dict(self._invariants)),
            ("validity", self.validity),
        ]


def normal_form(listed: Member, ring: PolynomialRing) -> tuple[list[Polynomial], dict[str, Coefficient]]:
    """The list's form in the first variables of ``ring``, and a map's modulus. Other moduli become constants."""
    numbers, entry, text = ring.domain.with_constants(()), listed.entry, listed.form
    values, moduli = {}, {}
    if entry.modulus is not None and listed.modulus is not None:
        if (root := root_in(ring.derive(domain=numbers), listed.modulus, entry.modulus)) is not None:
            values = moduli = {"a": root}
        else:
            assert entry.scaled is not None
            text, values, moduli = entry.scaled, {"A": listed.modulus}, {f"a^{entry.modulus}": listed.modulus}
    shown = {name: Fraction(str(c)) if numbers.lifts_from_primes else c for name, c in moduli.items()}
    return _in_ring(family(text, entry.variables), values, ring), shown


def own_normal_form(form: Form, ring: PolynomialRing) -> tuple[list[Polynomial], dict[str, Coefficient]]:
    """The same with signs, and with the values of the moduli, over a field that holds them."""
    components = list(family(form.listed.form, form.listed.entry.variables))
    own = components[form.component]
    for key in form.negative:
        key += (0,) * (len(own.ring.variables) - len(key))
        components[form.component] -= own.ring.from_terms({key: 2 * own.coefficient(key)})
    values = {name: value for name, value in form.moduli.items() if name in own.ring.constants}
    ring = ring.derive(domain=field_of(*values.values(), over=QQ if values else ring.domain))
    shown = {
        name: Fraction(str(c.as_rational())) if c.is_rational() else c for name, c in form.moduli.items()
    }
    return _in_ring(components, values, ring), shown


def _in_ring(
    components: Sequence[Polynomial], values: Mapping[str, object], ring: PolynomialRing
) -> list[Polynomial]:
    own = components[0].ring
    names = free = [name for name in own.constants if name not in values]
    while set(names) & set(ring.names):
        names = [f"{name}_" for name in names]
    if tuple(names) != ring.constants:
        ring = ring.derive(domain=ring.domain.with_constants(tuple(names)))
    images = dict(zip((*free, *own.variables), (*map(ring.symbol, names), *ring.gens), strict=False))
    return [component.substitute({**images, **values}, ring) for component in components]


def with_squares(f: Polynomial, index: int = 0) -> Polynomial:
    """f plus the squares of the variables that it does not hold; the last ``index`` of them with a minus."""
    used = f.names()
    squares = [f.ring.symbol(name) ** 2 for name in reversed(f.ring.variables) if name not in used]
    return f + total(squares[index:], f.ring) - total(squares[:index], f.ring)
