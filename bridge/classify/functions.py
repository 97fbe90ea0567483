"""Functions: Arnold's determinator, by the corank, the lowest form, the Milnor number and blowing up.

Where the lowest form has one degenerate point, blowing up the origin leaves one singular point, and the
type of the function is read from the simpler one there.
"""

from collections.abc import Sequence
from dataclasses import replace

from bridge.algebra.factoring import gcd, proper_factors
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.matrices import kernel, row_space
from bridge.algebra.linear.minors import determinant, hessian, jacobian_matrix
from bridge.algebra.monomials import monomials_of_degree
from bridge.algebra.polynomial import Polynomial
from bridge.classify.catalogue import Member, member
from bridge.classify.evidence import Invariants, OutsideLists
from bridge.germs.coordinates.preparation import critical_values, without_variables, zeros_of
from bridge.germs.jet_search import hilbert_function
from bridge.runtime import checkpoint

Point = Sequence[Coefficient]


def recognise_function(components: Sequence[Polynomial], degree: int, found: Invariants) -> Member | None:
    (f,) = components
    solved = row_space(hessian(f)).pivots
    corank = len(f.ring.variables) - len(solved)
    if corank == 0:
        found["milnor_number"] = 1
        return member("arnold", "A_k", k=1)
    if corank > 3:
        raise OutsideLists("its corank is above 3 (Arnold's class O)")
    f = without_variables(critical_values(f, solved, degree), solved)
    if corank == 2 and not f.jet(4):
        raise OutsideLists(
            "its corank is 2 and, without its squares, its order is above 4 (Arnold's class N)"
        )
    if corank == 3 and not f.jet(3):
        raise OutsideLists("its corank is 3 and, without its squares, its order is above 3")
    sizes = hilbert_function([f.derivative(i) for i in range(corank)], degree) if f else None
    if sizes is None:
        return None
    found["milnor_number"] = mu = sum(sizes)
    if corank == 1:
        return replace(member("arnold", "A_k", k=mu), residual=f)
    # m^depth lies in the Jacobian ideal, so the (depth + 1)-jet is sufficient.
    depth = len(sizes)
    f = f.jet(depth + 1)
    found["residual_order"] = f.order()
    if corank == 3:
        listed = _corank_three(f, mu, depth, found)
    else:
        listed = _binary_cubic(f, mu, found) if f.order() == 3 else _binary_quartic(f, mu, found)
    return replace(listed, residual=f)


def _binary_cubic(f: Polynomial, mu: int, found: Invariants) -> Member:
    found["highest_multiplicity_of_tangent"] = power = highest_factor(f.jet(3))[1]
    if power < 3:
        return member("arnold", "D_k", k=mu)
    if mu <= 8:
        return member("arnold", f"E_{mu}")
    k, splits = _cubic_level(f, found)
    if not splits:
        return _with_moduli(("E_6k", "E_6k+1", "E_6k+2")[mu - 6 * k], k=k)
    i = mu - (6 * k - 2)
    if k == 2:
        return _with_moduli("T_2,3", r=6 + i) if i else _with_moduli("J_10")
    return _with_moduli("J_k,i" if i else "J_k,0", k=k, i=i)


def _binary_quartic(f: Polynomial, mu: int, found: Invariants) -> Member:
    """Blow up until the last, k-th, point of multiplicity 4. Each one before it takes 12 from μ."""
    k = 1
    while True:
        line, power = highest_factor(f.jet(4))
        if power < 3 or (h := _blown_up(f, zeros_of(line)[0])).order() < 4:
            break
        f, k = h, k + 1
    found.update(infinitely_near_quadruple_points=k, highest_multiplicity_of_tangent=power)
    excess = mu - (12 * k - 3)
    if power == 1:
        return _with_moduli("X_9") if k == 1 else _with_moduli("X_k,0", k=k)
    if power == 2:
        p, r = _hyperbolic_exponents(f, excess + 5, found)
        if k == 1:
            return _with_moduli("T_2,4" if p == 4 else "T_2", p=p, r=r)
        return _with_moduli("X_k,i" if p == 4 else "Y^k", k=k, i=excess, r=r - 4, s=p - 4)
    if power == 4:
        return _above_quartic("W", h, k, mu - 12 * k)
    i, splits = _cubic_level(h, found)
    p = excess - 6 * i
    if k > 1:
        key = f"Z^k_{p - 3}" if not splits else "Z^k_i,p" if p else "Z^k_i,0"
        return _with_moduli(key, k=k, i=i, p=p)
    if not splits:
        return _with_moduli(f"Z_6k+{p + 3}", k=i + 1)
    return _with_moduli("Z_k,i" if p else "Z_k,0", k=i, i=p)


def _corank_three(f: Polynomial, mu: int, depth: int, found: Invariants) -> Member:
    cubic = f.jet(3)
    line, power = highest_factor(cubic)
    if power == 3:
        raise OutsideLists("its corank is 3 and its cubic is a cube")
    if power == 2:
        found["cubic"] = "double line and line"
        return _above_double_line(f, line, mu)
    covariant = hessian_determinant(cubic)
    if not covariant:
        found["cubic"] = "three concurrent lines"
        return _above_concurrent_lines(f, mu, found)
    # The cubic's Hessian has a double line for a cusp, a triple one for a tacnode, and else no multiple one.
    line, power = highest_factor(covariant)
    if power == 1:
        found["cubic"] = "smooth" if mu == 8 else "nodal"
        if mu == 8:
            return _with_moduli("P_8")
        o, p, r = _hyperbolic_exponents(f, depth, found)
        return _with_moduli("T_3", o=o, p=p, r=r)
    found["cubic"] = "cuspidal" if power == 2 else "conic and tangent"
    h = _blown_up(f, singular_point_on(line, cubic))
    if h.order() == 1:
        return _with_moduli("Q_6k+4" if power == 2 else "S_0", k=1)
    # Each blow-up takes 6 from μ and 3 from the degree that is known, or else 12 and 4.
    degree = 3 * ((mu - 8) // 6) + 2 if power == 2 else 4 * ((mu + 1) // 12)
    square = [0 if h.coefficient((2, 0, 0)) else 1]
    h = without_variables(critical_values(h, square, degree), square)
    if power == 3:
        return _above_conic_and_tangent(h, mu, found)
    k, splits = _cubic_level(h, found)
    if not splits:
        return _with_moduli(f"Q_6k+{mu - 6 * k - 6}", k=k + 1)
    i = mu - (6 * k + 8)
    return _with_moduli("Q_k,i" if i else "Q_k,0", k=k + 1, i=i)


def _with_moduli(key: str, **indices: int) -> Member:
    return member("arnold-moduli", key, None, **indices)


def _cubic_level(h: Polynomial, found: Invariants) -> tuple[int, bool]:
    """How many points of multiplicity 3 the curve h = 0 has infinitely near the origin, the origin included,
    and whether the last has several tangents. These are the k and the letter J, not E, of its type."""
    level, splits = 0, False
    while not splits and h.order() == 3:
        level += 1
        line, power = highest_factor(h.jet(3))
        splits = power < 3
        if not splits:
            h = _blown_up(h, zeros_of(line)[0])
    found.update(infinitely_near_triple_points=level, last_has_several_tangents=splits)
    return level, splits


def _above_quartic(letter: str, h: Polynomial, k: int, rest: int) -> Member:
    """The W or S type whose blow-up h = x⁴ + y·(…) has an order below 4 and the Milnor number ``rest``."""
    i = rest - 3
    if i == 0:
        return _with_moduli(f"{letter}_k,0", k=k)
    if i > 0 and h.order() == 2:
        return _with_moduli(f"{letter}#_k,2q" + "-1" * (i % 2), k=k, q=(i + 1) // 2)
    if i > 0 and h.coefficient((2, 1)):
        return _with_moduli(f"{letter}_k,i", k=k, i=i)
    return _with_moduli(f"{letter}_{rest}", k=k)


def _above_conic_and_tangent(h: Polynomial, mu: int, found: Invariants) -> Member:
    """The S type whose blow-up, without its square, is h: for k > 1, a W type of the level k − 1."""
    k = 1
    while h.order() == 4:
        line, power = highest_factor(h.jet(4))
        if power < 4:
            raise OutsideLists("it lies between two of Arnold's series S_k, in his class S*")
        h, k = _blown_up(h, zeros_of(line)[0]), k + 1
    found["infinitely_near_quadruple_points"] = k - 1
    return _above_quartic("S", h, k, mu - (12 * k - 1))


def _above_concurrent_lines(f: Polynomial, mu: int, found: Invariants) -> Member:
    """Blow up the point in which the lines meet, as long as the cubic there is of the same kind."""
    k = 0
    while f.order() == 3:
        cubic = f.jet(3)
        if hessian_determinant(cubic):
            raise OutsideLists("it lies between two of Arnold's series U_k, in his class U*")
        # Each blow-up takes 12 from μ and 3 from the degree that matters.
        f, k = _blown_up(f.jet(3 * (mu // 12 - k + 1)), vertex(cubic)), k + 1
    found["infinitely_near_triple_points"] = k
    if f.order() == 1:
        return _with_moduli("U_12k", k=k)
    if len(row_space(hessian(f))) == 1:
        return _with_moduli("U_12k+4", k=k)
    i = mu - (12 * k + 2)
    return _with_moduli("U_k,2q" + "-1" * (i % 2), k=k, q=(i + 1) // 2)


def _above_double_line(f: Polynomial, line: Polynomial, mu: int) -> Member:
    """x²y + q(y, z) + …: the quartic q may have one double factor, or else the factor y."""
    quartic = restricted(f.jet(4), zeros_of(line))
    quintic = quartic * restricted(f.jet(3) / line**2, zeros_of(line))
    repeated = (
        sum((power - 1) * factor.degree() for factor, power in proper_factors(quintic)) if quintic else 5
    )
    if repeated > 1:
        raise OutsideLists("it lies beyond the series V_1,i and V#_1,i")
    i = mu - 15
    if not repeated:
        return _with_moduli("V_1,0")
    if highest_factor(quartic)[1] == 2:
        return _with_moduli("V_1,i", i=i)
    return _with_moduli("V#_1,2q" + "-1" * (i % 2), q=(i + 1) // 2)


def _hyperbolic_exponents(f: Polynomial, depth: int, found: Invariants) -> list[int]:
    """The exponents of T_p,q,r. From the order of f on, the Tjurina algebra has one monomial of degree d for
    each exponent above d. This needs none of the tangents, which may be irrational."""
    size = len(f.ring.variables)
    sizes = hilbert_function([f, *map(f.derivative, range(size))], depth + 1)
    assert sizes is not None
    found["tjurina_hilbert_function"] = tuple(sizes)
    return [f.order() + sum(count >= rank for count in sizes[f.order() :]) for rank in range(size, 0, -1)]


def vertex(cubic: Polynomial) -> Point:
    """The point in which three concurrent lines meet."""
    rows = [[cubic.derivative(i).coefficient(key) for i in range(3)] for key in monomials_of_degree(3, 2)]
    return kernel(rows, cubic.ring.domain)[0]


def hessian_determinant(cubic: Polynomial) -> Polynomial:
    return determinant(jacobian_matrix(jacobian_matrix([cubic])[0]))


def highest_factor(form: Polynomial) -> tuple[Polynomial, int]:
    return max(proper_factors(form), key=lambda factor: factor[1])


def restricted(f: Polynomial, plane: Sequence[Point]) -> Polynomial:
    """f on the span of two vectors."""
    pencil = f.ring.derive(["s", "t"])
    s, t = pencil.gens
    return f.substitute(
        {name: s * a + t * b for name, a, b in zip(f.ring.variables, *plane, strict=True)}, pencil
    )


def singular_point_on(line: Polynomial, cubic: Polynomial) -> Point:
    """The one point of a line in the projective plane at which the gradient of a cubic vanishes."""
    plane = zeros_of(line)
    p, q, r = (restricted(cubic.derivative(i), plane) for i in range(3))
    ((root, _),) = proper_factors(gcd(gcd(p, q), r))
    ((u, v),) = zeros_of(root)
    return [u * a + v * b for a, b in zip(*plane, strict=True)]


def _blown_up(f: Polynomial, point: Point) -> Polynomial:
    """The strict transform at a point of the exceptional divisor, whose equation is the last variable."""
    checkpoint()
    *others, last = f.ring.gens
    others.insert(max(i for i, entry in enumerate(point) if entry), f.ring.zero)
    values = {
        name: (own + entry) * last for name, own, entry in zip(f.ring.variables, others, point, strict=True)
    }
    return f.substitute(values) / last ** f.order()
