"""Germs from the plane to the plane: Rieger's lists for corank 1, Rieger and Ruas's for corank 2."""

from collections.abc import Sequence
from dataclasses import replace

from bridge.algebra.factoring import factors
from bridge.algebra.linear.matrices import Matrix, inverse, row_space
from bridge.algebra.linear.minors import composed, determinant, hessian, jacobian_matrix, transformed
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import assume_nonzero
from bridge.classify.catalogue import Member, member
from bridge.classify.evidence import Invariants, OutsideLists
from bridge.germs.coordinates.prenormal import prenormal_form
from bridge.germs.coordinates.preparation import (
    coefficient_of_power,
    order_in_y,
    order_of,
    weierstrass_form,
    zeros_of,
)
from bridge.germs.coordinates.weighted import obstructions

# For the stem (x, x·y^j + y^m), by (j, m): the last power of y that can tell two classes apart, and the
# class by the first power of y that cannot be removed.
_STEMS: dict[tuple[int, int], tuple[int, dict[int | None, tuple[str, str]]]] = {
    (1, 5): (7, {7: ("rieger", "butterfly"), None: ("rieger", "7")}),
    (2, 5): (9, {6: ("rieger", "12"), 9: ("rieger", "13"), None: ("rieger", "14")}),
    (1, 6): (
        14,
        {
            8: ("unimodal", "8"),
            9: ("unimodal", "9"),
            14: ("unimodal", "xy+y^6+y^14"),
            None: ("unimodal", "xy+y^6"),
        },
    ),
    (2, 6): (7, {7: ("unimodal", "15")}),
}
# Types 8 and 15 have their modulus on this power of y.
_MODULUS_POWER = 9


def recognise_corank_one(components: Sequence[Polynomial], degree: int, found: Invariants) -> Member | None:
    g = prenormal_form(components, degree)[1]
    multiplicity = order_in_y(g)
    if multiplicity is None or multiplicity > 6:
        raise OutsideLists("its multiplicity is above 6")
    found["multiplicity"] = multiplicity
    if multiplicity == 2:
        found.update(cusps=0, double_folds=0)
        return member("rieger", "fold")
    if multiplicity > 4:
        return _above_stem(g, multiplicity, degree, found)
    if g.coefficient((1, 1)):
        found.update(cusps=multiplicity - 2, double_folds=multiplicity - 3)
        return member("rieger", "cusp" if multiplicity == 3 else "swallowtail")
    if multiplicity == 4:
        return _quartic(g, degree, found)
    cusps = order_of(q := coefficient_of_power(weierstrass_form([g], 3, degree)[0], 1))
    if cusps is None:
        return None
    found.update(cusps=cusps, double_folds=0)
    return member("rieger", "4_k", k=cusps).with_terms({(0, 3): 1, (cusps, 1): q.coefficient((cusps, 0))})


def _quartic(g: Polynomial, degree: int, found: Invariants) -> Member | None:
    """(x, y⁴ + p(x)·y² + q(x)·y) with p of order l and q of order k ≥ 2.

    Unless 3l = 2k, changing x and scaling y by a function of x make p and q monomials. Adding a multiple of
    the second component to the first changes p by a multiple of q·q′, so an l above 2k − 2 does not count.
    """
    (g,) = weierstrass_form([g], 4, degree, (2, 1) if g.order() < 4 else (1, 1))
    p, q = coefficient_of_power(g, 2), coefficient_of_power(g, 1)
    l, k = order_of(p), order_of(q)  # noqa: E741
    if (l is None or l > 3) and (k is None or k > 5):
        raise OutsideLists(
            "it is (x, y^4 + p(x)*y^2 + q(x)*y) with p of order above 3 and q of order above 5"
        )
    if k is None or (l is None and degree < 2 * k):
        return None
    found["double_folds"] = k
    if l is not None and l <= 2 * k - 2:
        found["order_of_y^2_coefficient"] = l
    else:
        l = None  # noqa: E741
    if k == 3 and l != 1:
        return _with_modulus(p, q, degree, found)
    found["cusps"] = 2 * k if l is None else min(3 * l, 2 * k)
    if l == 1:
        return member("rieger", "11_2k+1", k=k)
    if l is None:
        return member("rieger", "17") if k == 2 else member("unimodal", "k=4,5, last", k=k)
    first, second = q.coefficient((k, 0)), p.coefficient((l, 0))
    if k == 2:  # modulo the derivative by y, first·x²y² is −4y⁵
        return member("rieger", "16").with_terms({(0, 4): 1, (2, 1): first, (0, 5): -second * first})
    listed = member("unimodal", f"l={l}", k=k) if l < k - 1 else member("unimodal", "k=4,5", k=k, l=l)
    return listed.with_terms({(0, 4): 1, (k, 1): first, (l, 2): second})


def _with_modulus(p: Polynomial, q: Polynomial, degree: int, found: Invariants) -> Member | None:
    """The 4-jet y⁴ + x³y + a·x²y². Then p³/q² is a³ + O(x^s), and a³ and s decide."""
    cube = p.coefficient((2, 0)) ** 3 / q.coefficient((3, 0)) ** 2
    # p and q are known to degree − 4 orders beyond x² and x³.
    departure = (p**3 - q**2 * cube).jet(degree + 2) if cube else p * p.ring.gens[0] ** 4
    s = None if (order := order_of(departure)) is None else order - 6
    # The last term of each normal form has the sign of the departure, where that of x³y is positive.
    stem = {(0, 4): 1, (3, 1): q.coefficient((3, 0))}
    last = 0 if s is None else departure.coefficient((s + 6, 0))
    # At a = −3/2, the 4-jet has a line of cusps.
    if 8 * cube + 27:
        assume_nonzero(8 * cube + 27)
        found["cusps"] = 6
        if s in (1, 2):
            found["order_of_variation_of_modulus"] = s
            listed = member("unimodal", "19" if s == 1 else "y^4+x^3y+ax^2y^2+x^4y^2", cube)
            return listed.with_terms(stem | {(s + 2, 2): last})
        return member("unimodal", "y^4+x^3y+ax^2y^2", cube)
    if s is None:
        return None
    found["cusps"] = 6 + s
    if s <= 2:
        return member("unimodal", "a=-3/2, low", s=s).with_terms(stem | {(s + 2, 2): last})
    return member("unimodal", "a=-3/2", s=s).with_terms(stem | {(s + 3, 1): last * stem[3, 1]})


def _above_stem(g: Polynomial, multiplicity: int, degree: int, found: Invariants) -> Member | None:
    """Multiplicity 5 or 6: the powers of y that cannot be removed from x·y^j + y^m + … decide."""
    j = next((j for j in (1, 2) if g.coefficient((1, j))), None)
    if j is None:
        raise OutsideLists(f"its multiplicity is {multiplicity}, and it has neither x*y nor x*y^2")
    x, y = g.ring.gens
    # Higher terms keep the stem's finite numbers. Only x·y² + y⁶ has infinitely many double folds.
    if j == 1 or multiplicity == 5:
        found["double_folds"] = (multiplicity - 2) * (multiplicity - 3) // 2 + j - 1
    found["cusps"] = multiplicity + j - 3
    found["stem"] = x * y**j + y**multiplicity
    scale = g.coefficient((0, multiplicity))
    g = g.substitute({g.ring.variables[0]: x * (scale / g.coefficient((1, j)))}) / scale
    last, classes = _STEMS[j, multiplicity]
    staying = {
        multiplicity + excess: terms[1, (0, multiplicity + excess)]
        for excess, terms in obstructions([x, g], (multiplicity - j, 1), degree - multiplicity)
    }
    first = min((power for power in staying if power <= last), default=None)
    if first is None and degree < last:
        return None
    if first not in classes:
        raise OutsideLists("it is x*y^2 + y^6 without a term y^7")
    assume_nonzero(*(value for power, value in staying.items() if power == first))
    found["first_term_above_stem"] = None if first is None else y**first
    listed = member(*classes[first])
    if first is None:
        return listed
    listed = listed.with_terms({(0, multiplicity): 1, (1, j): 1, (0, first): staying[first]})
    if listed.entry.modulus is None:
        return listed
    if degree < _MODULUS_POWER:
        return None
    # Scaling y by λ multiplies the coefficient of y^n by λ^(n − 6).
    modulus = staying.get(_MODULUS_POWER, g.ring.domain.zero) ** listed.entry.modulus / staying[first] ** 3
    return replace(listed, modulus=modulus)


def recognise_corank_two(components: Sequence[Polynomial], degree: int, found: Invariants) -> Member | None:
    """(x² + y·A(y²), y² + x·B(x²)): the orders of A and B decide."""
    germ = [component.jet(degree) for component in components]
    form = determinant(jacobian_matrix([component.jet(2) for component in germ]))
    if len(row_space(hessian(form))) < 2:
        raise OutsideLists("its corank is 2 and its multiplicity above 4")
    found["multiplicity"] = 4
    lines = [zeros_of(line)[0] for line, _ in factors(form) if line.degree() == 1]
    if lines:
        germ = _diagonalised(germ, lines)
    orders: dict[int, int] = {}
    for excess, terms in obstructions(germ, (1, 1), degree - 2):
        # Where the two branches of the critical curve are conjugate, they behave alike.
        for branch in [component for component, _ in terms] if lines else (0, 1):
            orders.setdefault(branch, (excess + 1) // 2)
        if len(orders) == 2:
            low, high = sorted(orders.values())
            found.update(
                cusps=3, double_folds=low + high, discriminant_branches=(f"A_{2 * high}", f"A_{2 * low}")
            )
            (a, b), (_, c) = hessian(form)
            return replace(member("rieger-ruas", "I22", l=high, m=low), discriminant=b * b - a * c)
    return None


def _diagonalised(germ: Sequence[Polynomial], axes: Matrix) -> list[Polynomial]:
    """The germ with the 2-jet (x², y²), given the directions of its critical curve."""
    germ = composed(germ, list(zip(*axes, strict=True)))
    squares = [[h.coefficient((2, 0)), h.coefficient((0, 2))] for h in germ]
    return transformed(inverse(squares, germ[0].ring.domain), germ)
