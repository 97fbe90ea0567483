"""Ideals and modules through Singular: bases, normal forms, division and syzygies."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from bridge.algebra.bases.modules import Basis, Generators, Outline, UnreadBasis, WeakDivision
from bridge.algebra.fields.domain import PrimeField
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.errors import VerificationError
from bridge.singular.rings import (
    LARGEST_INTEGER,
    NARROW_DEGREE,
    ExponentOverflow,
    may_overflow,
    outgrown,
    reach,
    weighted_degree,
)
from bridge.singular.session import Script, Session, read_polynomials, singular_session
from bridge.singular.std import put_span, write_std


def _get_vector(session: Session, expression: str, rank: int) -> Vector:
    return _vectors(session.get_text(_entries(expression, rank, "1")), session.ring, rank)[0]


def _entries(expression: str, rank: int, count: str) -> str:
    """An expression for the entries of so many polynomials or vectors, one after the other."""
    return f"transpose(matrix({expression}, {rank}, {count}))"


def _vectors(text: str, ring: PolynomialRing, rank: int) -> tuple[Vector, ...]:
    entries = read_polynomials(text, ring)
    return tuple(Vector(entries[start : start + rank]) for start in range(0, len(entries), rank))


def _get_basis(session: Session, rank: int) -> tuple[tuple[Vector, ...], str]:
    """The leading terms of G, which are quicker asked for than looked for, and the text of its elements."""
    both = ', ";", '.join(_entries(own, rank, "ncols(G)") for own in ("lead(G)", "G"))
    terms, _, text = session.get_text(both).partition(";")
    return _vectors(terms, session.ring, rank), text


def outline(generators: Generators) -> Outline:
    """The leading terms, over a field. No tail is reduced, and the elements stay text until they are read."""
    with singular_session(generators.ring) as session:
        write_std(session, generators, tails=False)
        return _get_outline(session, generators)[0]


def outline_below(generators: Generators, bound: int, prime: int = 0) -> tuple[Outline, int]:
    """The same, but right only below a degree, for ``ds`` with the component last; and the length of its text.

    With a ``prime``, Singular reads rational coefficients modulo it.
    """
    ring = generators.ring.derive(domain=PrimeField(prime)) if prime else generators.ring
    with singular_session(ring) as session:
        put_span(
            session, "F", replace(generators, vectors=tuple(v.jet(bound - 1) for v in generators.vectors))
        )
        # No degree passes a small multiple of the cut, so the quickest, narrow exponents mostly do.
        session.reach = 0 if 8 * bound <= NARROW_DEGREE else bound
        # An ideal keeps the monomial at which it is cut, and a module may lose it.
        cut = f"var(nvars(basering))^{bound - (generators.rank == 1)}"
        session.add(f"option(noredTail); noether = {cut}; def G = std(F); noether = 0;")
        return _get_outline(session, Generators(ring, generators.rank, ()))


def has_a_curve_through_origin(ideal: Generators) -> bool:
    """Whether the saturation of an ideal by the variables still vanishes at the origin. The ordering is global."""
    with singular_session(ideal.ring) as session:
        put_span(session, "F", ideal)
        session.add("ideal G = std(F);")
        saturate(session, "maxideal(1)", "size(jet(G, 0)) == 0")
        return not session.get_integer("size(jet(G, 0))")


def saturate(script: Script, by: str, as_long_as: str = "1") -> None:
    """Replace the standard basis G by that of its quotient by an ideal, until it stays or a condition fails."""
    script.add(
        f"ideal H = 1; while (size(reduce(H, G)) > 0 && {as_long_as}) "
        f"{{ H = std(quotient(G, {by})); if (size(reduce(H, G)) > 0) {{ G = H; H = 1; }} }} kill H;"
    )


def _get_outline(session: Session, generators: Generators) -> tuple[Outline, int]:
    ring, rank = generators.ring, generators.rank
    session.add("G = simplify(G, 35);")  # monic and minimal
    terms, text = _get_basis(session, rank)
    leads = tuple(term.leading_position for term in terms if term)

    def read() -> Basis:
        return Basis(ring, rank, tuple(filter(None, _vectors(text, ring, rank))), leads).minimal()

    return UnreadBasis(generators, leads, read), len(text)


def standard_basis(
    generators: Generators,
    extended: bool = False,
    short_cuts: bool = True,
    tails: bool = True,
    degree: int = 0,
) -> Basis:
    """A standard basis, monic over a field, and reduced if the ordering is global and no T is needed.

    With constants it has cofactors even unasked, though perhaps on further generators: their poles matter.
    A ``degree`` drops the pairs that would pass it if all were homogenised.
    """
    ring, rank = generators.ring, generators.rank
    has_cofactors = extended or bool(ring.constants)
    with singular_session(ring) as session:
        if degree:
            session.add(f"degBound = {degree};")
        write_std(session, generators, extended if tails else has_cofactors, short_cuts, tails)
        terms, text = _get_basis(session, rank)
        columns = session.get_module("T", session.get_integer("nrows(T)")) if has_cofactors else ()
    leads = {i: term.leading_position for i, term in enumerate(terms) if term}
    sizes = {i: terms[i][component].leading_coefficient for i, (component, _) in leads.items()}

    def scaled(vectors: Sequence[Vector]) -> tuple[Vector, ...]:
        units = ((i, size**-1 if ring.domain.is_field else size // abs(size)) for i, size in sizes.items())
        return tuple(vectors[i] if unit == 1 else vectors[i] * ring.scalar(unit) for i, unit in units)

    basis = Basis(ring, rank, scaled(_vectors(text, ring, rank)), tuple(leads.values()))
    if not columns:
        return basis
    theta = scaled(columns)
    if extended:
        theta = tuple(_padded(column, len(generators.vectors)) for column in theta)
        if tuple(map(generators.combination, theta)) != basis.vectors:
            raise VerificationError("Singular's liftstd gave a matrix that does not multiply out")
    return replace(basis, theta=theta)


def _padded(vector: Vector, length: int) -> Vector:
    """Singular leaves out the rows of trailing zero generators."""
    return Vector([*vector, *[vector.ring.zero] * (length - len(vector))])


@contextmanager
def _division_session(dividend: Vector, basis: Basis) -> Iterator[Session]:
    problem = basis.joined(dividend)
    if may_overflow(problem) or weighted_degree(dividend) > LARGEST_INTEGER:
        raise outgrown(basis.ring)
    with singular_session(basis.ring) as session:
        session.reach = reach(problem)
        put_span(session, "G", basis)
        put_span(session, "g", Generators(basis.ring, basis.rank, (dividend,)))
        session.add('attrib(G, "isSB", 1); option(redTail);')
        yield session


def normal_form(vector: Vector, basis: Basis) -> Vector:
    """The reduced normal form, for a global ordering."""
    with _division_session(vector, basis) as session:
        return _get_vector(session, "reduce(g, G)", basis.rank)


def is_member(vector: Vector, basis: Basis) -> bool:
    """For an ideal with a highest corner."""
    with _division_session(vector, basis) as session:
        return not session.get_integer("size(reduce(g, G, 1))")


def reduced_tails(basis: Basis) -> Basis:
    """For an ideal with a highest corner. The smallest elements go first, and then help with the others."""
    with _division_session(basis.vectors[0], basis) as session:
        session.add(_REDUCE_TAILS.format(condition=1))
        return replace(basis, vectors=tuple(Vector([f]) for f in session.get_ideal("G")))


def divide(dividend: Vector, basis: Basis) -> WeakDivision | None:
    """Singular's ``division``, if it is a standard representation; it has been seen not to be."""
    unit = basis.ring.zero
    if weighted_degree(dividend) * weighted_degree(*basis.vectors) > NARROW_DEGREE:
        return None
    with suppress(ExponentOverflow), _division_session(dividend, basis) as session:
        session.add("list L = division(g, G);")
        quotients = session.get_module("L[1]", len(basis.vectors))[0]
        remainder = _get_vector(session, "L[2]", basis.rank)
        unit = session.get_polynomial("L[3][1, 1]")
    if not unit or not (basis.ring.domain.is_field or abs(unit.leading_coefficient) == 1):
        return None
    scale = unit.leading_coefficient
    found = WeakDivision(unit / scale, tuple(quotients / scale), remainder / scale)
    return found if found.is_standard(dividend, basis) else None


def syzygies(generators: Generators) -> tuple[Vector, ...] | None:
    """Singular's ``syz``, under ``dp``, unless its narrow exponents are in doubt."""
    if weighted_degree(*generators.vectors) ** 2 > NARROW_DEGREE:
        return None
    with suppress(ExponentOverflow), singular_session(generators.ring) as session:
        put_span(session, "F", generators)
        rows = session.get_module("syz(F)", len(generators.vectors))
        if not any(map(generators.combination, rows)):
            return rows
    return None


_REDUCE_TAILS = """attrib(G, "isSB", 1);
if ({condition})
{{
  for (int i = size(G); i > 0; i--) {{ G[i] = lead(G[i]) + reduce(G[i] - lead(G[i]), G); attrib(G, "isSB", 1); }}
}}"""


def basis_script(generators: Generators) -> str:
    """A script that prints a minimal basis: monic over a field, and reduced as far as Singular can."""
    ring = generators.ring
    script = Script(ring)
    write_std(script, generators)
    script.add(f"G = simplify(G, {35 if ring.domain.is_field else 2});")
    if ring.domain.is_field and (ring.ordering.is_global or ring.ordering.degree_weights):
        script.add(_REDUCE_TAILS.format(condition=1 if ring.ordering.is_global else "dim(G) == 0"))
    script.add("G;\nquit;")
    return script.script
