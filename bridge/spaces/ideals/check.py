"""Confirming a standard basis: by the other engine, or over ZZ, where there is none, by a certificate."""

from bridge.algebra.bases.modules import Basis, Generators
from bridge.errors import VerificationError
from bridge.native.ideals.division import Divider
from bridge.native.ideals.standard import stays_within
from bridge.spaces.engines import require_agreement
from bridge.spaces.ideals import engines
from bridge.spaces.ideals.division import divide


def check_basis(basis: Basis, generators: Generators, engine: str) -> str:
    """Raise unless the basis that ``engine`` gave is confirmed; say what confirmed it."""
    if not basis.ring.domain.is_field:
        _certify_over_integers(basis, generators)
        return "its certificate"
    other = "native" if engine == "singular" else "singular"
    bases = {engine: basis, other: engines.canonical_basis(generators, other)}
    native, singular = bases["native"], bases["singular"]
    require_agreement("the leading terms", native.leading_terms, singular.leading_terms)
    if engines.has_reduced_forms(basis):
        require_agreement("the reduced basis", native.vectors, singular.vectors)
    elif not stays_within(
        native.joined(*(own for own in singular.vectors if own not in native.vectors)), native.staircase
    ):
        # Such a basis is not unique; but two generate the same if together they lead no further.
        require_agreement("the submodule", native.vectors, singular.vectors)
    return "the native engine" if other == "native" else "Singular"


def _certify_over_integers(basis: Basis, generators: Generators) -> None:
    members = engines.minimal_basis(generators, "singular", extended=True)  # its Θ is multiplied out
    if not (Divider(basis).is_strong_basis() and _divides(basis, generators) and _divides(members, basis)):
        raise VerificationError(f"Singular's basis over ZZ fails its certificate: {basis.vectors}")


def _divides(basis: Basis, span: Generators) -> bool:
    return not any(divide(vector, basis, "singular").remainder for vector in span.vectors)


def is_own_basis(candidate: Basis) -> bool:
    """Whether the vectors are a standard basis of what they generate: Corollary 1.11 of Grassmann et al."""
    if candidate.ring.domain.is_field:
        return stays_within(candidate, candidate.staircase)
    return Divider(candidate).is_strong_basis()
