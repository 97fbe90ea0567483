"""Curves of unstable multigerms, by counting sheets; for two or three variables over QQ.

Let curves C_j through the origin map into a curve D, and let a be a linear form of the target. The order of a∘f on the
C_j is the sum, over the branches of D, of the order of a times the number of sheets. So some branch has at least the
average. In a curve of stable multigerms, the codimensions of the sheets' strata add up to p − 1 at most, and no
covector kills the images of two sheets' derivatives (Mather). An average above either limit proves instability.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import combinations, islice

from bridge.algebra.linear.minors import PolynomialMatrix, determinant, jacobian_matrix, share_a_hypersurface
from bridge.algebra.monomials import divides, monomials_of_degree, over, unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial, total
from bridge.errors import LimitError
from bridge.germs.instability.points import MapLoci
from bridge.germs.jet_search import jet_colength
from bridge.germs.mather_groups import multigerm_tangent_data
from bridge.native.curves.conductor import algebra_guesses, conductor_guesses
from bridge.native.curves.curve import Curve, counted_product, dependencies, sheared
from bridge.native.curves.slicing import curves_through_origin, local_factors
from bridge.spaces.tangent.search import Disproof

# The divided differences of a curve have about degree²/2 terms.
_LARGEST_CURVE_DEGREE = 1000
# The fibres and the critical curves of a longer germ are too long to be of use.
_FEW_TERMS = 60
_MOST_CUTS, _MOST_FIELDS = 4, 24
_DEGREE_OF_A_SECTION = 18
# The jets from which curves are guessed, by the number of variables.
_BOUNDS = {2: (12, 18, 24, 32, 40), 3: (10, 13, 16, 20)}
_FORM = (101, -1319, 7919, 30011, -65521)


def covers_its_image(curve: Sequence[Polynomial], other: Sequence[Polynomial] = ()) -> bool:
    """For one variable, over any field: whether f(s) = f(t) on a branch other than s = t; or f(s) = other(t) on any."""
    ring = curve[0].ring
    if max((f.degree() for f in (*curve, *other) if f), default=0) > _LARGEST_CURVE_DEGREE:
        raise LimitError("the curve's degree is too high for the test of injectivity")
    plane = ring.derive(ring.fresh_names("t", 2))
    (name,), (s, t) = ring.variables, plane.gens
    return share_a_hypersurface(
        (f.substitute({name: s}, plane) - g.substitute({name: t}, plane)) / (plane.one if other else s - t)
        for f, g in zip(curve, other or curve, strict=True)
    )


def _colength(generators: Sequence[Polynomial]) -> int:
    """Of an ideal that is known to have a finite one."""
    bound = 4
    while (found := jet_colength(generators, bound)) is None:
        bound += bound // 2
    return found


class _Sheet:
    """The map along one curve of the source, and the equations of the image, degree by degree."""

    def __init__(self, loci: MapLoci, curve: Curve) -> None:
        self._loci, self.curve = loci, curve
        self.target = loci.ring.derive(loci.ring.fresh_names("Y", loci.p))
        self.form = total(
            (Y * _FORM[i % 5] ** (1 + i // 5) for i, Y in enumerate(self.target.gens)), self.target
        )
        self._monomial = cache(self._find_monomial)
        self.image, self.conormal = cache(self._find_image), cache(self._find_conormal)

    @cached_property
    def _values(self) -> list[Polynomial]:
        return [self.curve.reduced(f) for f in self._loci.components]

    @cached_property
    def _derivative(self) -> list[list[Polynomial]]:
        return [list(map(self.curve.reduced, row)) for row in self._loci.derivative]

    def _find_monomial(self, key: Exponents) -> Polynomial:
        if not any(key):
            return self.curve.ring.one
        i = next(i for i, power in enumerate(key) if power)
        return self.curve.times(self._monomial(over(key, unit_exponents(i, len(key)))), self._values[i])

    def pulled_back(self, h: Polynomial) -> Polynomial:
        return total((self._monomial(key) * value for key, value in h.to_dict().items()), self.curve.ring)

    @cached_property
    def order(self) -> int:
        """Of the form, summed over the branches at the origin; 0 if it vanishes on the curve."""
        curve = self.curve
        if not (numerator := curve.projected(self.pulled_back(self.form))):
            return 0
        plane = curve.ring.derive(curve.ring.variables[-2:])
        top, bottom = (_colength([plane(curve.plane), plane(f)]) for f in (numerator, curve.denominator))
        return top - bottom

    @cached_property
    def codimension(self) -> int:
        """The least codimension, in the target, of the stratum of a stable germ such as those along the curve."""
        loci, curve = self._loci, self.curve
        n, p = loci.n, loci.p
        if not curve.rank_is_below(self._derivative, min(n, p)):
            return max(0, p - n)
        if n < p:
            return 2 * (p - n) + 1
        return 1 + (
            n == p > 2 and curve.rank_is_below([*self._derivative, *jacobian_matrix(loci.critical)], n)
        )

    def _find_image(self, degree: int) -> tuple[list[Exponents], dict[Exponents, Polynomial]]:
        """Up to a degree: the monomials that are independent on the image, and its equations by leading monomial."""
        free, equations = self.image(degree - 1) if degree else ([], {})
        new = (
            k for k in monomials_of_degree(self._loci.p, degree) if not any(divides(e, k) for e in equations)
        )
        keys, equations = [*free, *new], dict(equations)
        for j, lower in dependencies([[self.curve.projected(self._monomial(key))] for key in keys]):
            terms = {keys[i]: value for i, value in lower.items()}
            equations[keys[j]] = self.target.monomial(keys[j]) - self.target.from_terms(terms)
        return [key for key in keys if key not in equations], equations

    def _fields_killing(self, rows: PolynomialMatrix, degree: int) -> Iterator[list[Polynomial]]:
        """Fields v of the target, up to a degree and not zero on the image, with Σ v_i·rows[i] = 0 along the curve."""
        places = [(i, key) for key in self.image(degree)[0] for i in range(self._loci.p)]
        columns = [
            [self.curve.projected(counted_product(self._monomial(key), f)) for f in rows[i]]
            for i, key in places
        ]
        for j, lower in dependencies(columns):
            terms = {places[k]: value for k, value in (lower | {j: -1}).items()}
            yield list(self.target.vector_from_terms(terms, self._loci.p))

    def _find_conormal(self, degree: int) -> list[Polynomial] | None:
        return next(self._fields_killing(self._derivative, degree), None)

    @cached_property
    def _normal(self) -> list[Polynomial]:
        """For an immersion with p = n + 1."""
        rows = self._derivative
        others = ([*rows[:i], *rows[i + 1 :]] for i in range(len(rows)))
        return [determinant(own, self.curve.times) * (-1) ** i for i, own in enumerate(others)]

    def tangent_fields(self, degree: int) -> list[list[Polynomial]]:
        return list(islice(self._fields_killing([[f] for f in self._normal], degree), _MOST_FIELDS))

    def holds_a_plane_of(self, fields: Sequence[Sequence[Polynomial]]) -> bool:
        """Whether the fields are tangent to the sheet, and span a plane at least."""
        curve, values = self.curve, [list(map(self.pulled_back, field)) for field in fields]
        sums = (total(map(counted_product, own, self._normal), curve.ring) for own in values)
        return len(fields) > 1 and curve.annuls(sums) and not curve.rank_is_below(values, 2)

    def is_killed_by(self, covector: Sequence[Polynomial]) -> bool:
        curve, values = self.curve, list(map(self.pulled_back, covector))
        sums = (
            total(map(counted_product, values, own), curve.ring)
            for own in zip(*self._derivative, strict=True)
        )
        return curve.annuls(sums) and not curve.annuls(values)


def _are_crowded(sheet: _Sheet, sheets: Sequence[_Sheet], p: int, degree: int) -> bool:
    """Whether the equations up to this degree of the sheet's image show it unstable."""
    equations = list(sheet.image(degree)[1].values())
    if len(equations) < p - 1:
        return False
    above = [own for own in sheets if own is sheet or own.curve.annuls(map(own.pulled_back, equations))]
    most = sum(own.order for own in above)
    # The colength is at least the order of the form on the image.
    order = jet_colength([*equations, sheet.form], most + 1)
    if order is None or order >= most:
        return False
    if sum(own.order * own.codimension for own in above) > (p - 1) * order:
        return True
    covector = sheet.conormal(degree) if p > 2 else None
    if covector is not None and sum(own.order for own in above if own.is_killed_by(covector)) > order:
        return True
    # Only from space to 4-space can three sheets meet in a curve. They must not share a plane there.
    immersed = [own for own in above if own.codimension == 1 and p == 4]
    if sheet not in immersed or sum(own.order for own in immersed) <= 2 * order:
        return False
    fields = sheet.tangent_fields(degree)
    return sum(own.order for own in immersed if own.holds_a_plane_of(fields)) > 2 * order


def _cut_ideals(loci: MapLoci, functions: Iterable[Polynomial]) -> Iterator[Sequence[Polynomial]]:
    """The curves on which factors of these vanish, and on which the map can be unstable."""
    cuts = list(dict.fromkeys(factor.monic() for f in functions for factor, _ in local_factors(f)))
    if loci.n > loci.p:
        return
    yield from combinations(cuts, loci.n - 1)
    if loci.n == loci.p == 3:
        yield from ([*loci.critical, cut] for cut in cuts)


def _plain_ideals(loci: MapLoci, is_alone: bool) -> Iterator[Sequence[Polynomial]]:
    """The curves that can be written down: critical curves, and those over or in coordinate hyperplanes."""
    is_short = sum(f.term_count for f in loci.components) <= _FEW_TERMS
    if is_short or loci.p == 2:
        yield loci.cuspidal if loci.n == loci.p == 3 else loci.critical
    if is_short:
        yield from _cut_ideals(loci, (*loci.ring.gens, *loci.components))
    elif is_alone:
        yield from _hidden_ideals(loci, *((6, 16) if loci.n == 2 else (2, 8)))


def _hidden_ideals(loci: MapLoci, degree: int, bound: int) -> Iterator[Sequence[Polynomial]]:
    """A change of the target hides the low components. The algebra that they generate still has them."""
    if loci.n <= loci.p:
        yield from _cut_ideals(loci, algebra_guesses(loci.components, degree, bound)[:_MOST_CUTS])


_Ideals = Iterator[tuple[MapLoci, Sequence[Polynomial]]]


class _SheetSearch:
    """Over one branch or several. Each curve is studied once, however often the search is interrupted."""

    def __init__(self, branches: Sequence[MapLoci]) -> None:
        self._branches, self._n, self._p = branches, branches[0].n, branches[0].p
        self._sheets: dict[tuple[MapLoci, Polynomial], _Sheet] = {}
        self._done: set[object] = set()

    def _once(self, key: object, step: Callable[[], bool]) -> bool:
        if key in self._done:
            return False
        found = step()
        self._done.add(key)
        return found

    def _add(self, ideals: Callable[[], _Ideals]) -> bool:
        # Every sheet needs these. Where they are dear, no curve is guessed until they can be afforded.
        general = {loci: loci.general for loci in self._branches}
        for loci, ideal in ideals():
            if any(ideal) and (loci, tuple(ideal)) not in self._done:
                for curve in curves_through_origin(sheared(ideal)):
                    self._sheets.setdefault((loci, curve.plane.monic()), _Sheet(general[loci], curve))
                self._done.add((loci, tuple(ideal)))
        return False

    def _is_unstable(self, degree: int) -> bool:
        sheets = [sheet for sheet in self._sheets.values() if sheet.codimension and sheet.order]
        # An immersed curve with an image of its own has one sheet.
        return sum(sheet.order for sheet in sheets) > 1 and any(
            self._once((sheet, len(sheets), own), partial(_are_crowded, sheet, sheets, self._p, own))
            for own in range(1, degree + 1)
            for sheet in sheets
        )

    def _in_each(self, ideals: Callable[[MapLoci], Iterable[Sequence[Polynomial]]]) -> _Ideals:
        return ((loci, ideal) for loci in self._branches for ideal in ideals(loci))

    def _guessed_ideals(self, bound: int) -> _Ideals:
        branches, n = self._branches, self._n
        if bound > _BOUNDS[n][0] and len(branches) == 1:
            yield from self._in_each(partial(_hidden_ideals, degree=bound // n, bound=bound + 2))
        data = multigerm_tangent_data([loci.components for loci in branches], 0)
        for i, guess in conductor_guesses(data, bound, len(branches)):
            if n == 2:
                yield branches[i], guess[:1]
            else:
                for degree in sorted({f.degree() for f in guess})[:3]:
                    yield branches[i], [f for f in guess if f.degree() <= degree]

    def _degree(self, level: int) -> int:
        """Of the image's equations. In the plane there is only one, so it is higher."""
        return 6 + 3 * level if self._p == 2 else 3 + 3 * level // 2

    def among_plain_curves(self) -> bool:
        ideals = partial(_plain_ideals, is_alone=len(self._branches) == 1)
        self._once("plain", partial(self._add, partial(self._in_each, ideals)))
        return self._is_unstable(self._degree(0))

    def among_guessed_curves(self) -> bool:
        for level, bound in enumerate(_BOUNDS[self._n]):
            self._once(bound, partial(self._add, partial(self._guessed_ideals, bound)))
            if self._is_unstable(self._degree(level + 1)):
                return True
        return False

    def among_sections(self) -> bool:
        """Branches that share more than a curve share one in any section of the target."""

        def ideals(loci: MapLoci) -> Iterator[Sequence[Polynomial]]:
            critical = loci.critical if loci.n >= loci.p else []
            yield [*critical, *loci.components[: loci.n - 1 - bool(critical)]]

        self._once("sections", partial(self._add, partial(self._in_each, ideals)))
        return self._is_unstable(_DEGREE_OF_A_SECTION)


def sheet_tests(*branches: MapLoci) -> list[Disproof]:
    search = _SheetSearch(branches)
    tests: list[Disproof] = [search.among_plain_curves, search.among_guessed_curves]
    return [*tests, _SheetSearch(branches).among_sections] if branches[1:] and branches[0].p > 2 else tests
