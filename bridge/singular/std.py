"""Singular source that computes a standard basis G, and is right in every release.

On an ideal in characteristic 0, ``std`` of Singular 4.4.1 takes two short cuts from a run modulo 32003 that
it never verifies: a Hilbert series for orderings such as ``lp``, and a highest corner for ``ds`` and ``Ds``.
Both give wrong answers where that prime is unlucky. They are worth having, so they are redone here with
their proofs. Modules and ``liftstd`` take neither.
"""

from math import comb

from flint import fmpz

from bridge.algebra.bases.modules import Generators
from bridge.algebra.fields.domain import PrimeField
from bridge.algebra.flat import from_flint, to_flint
from bridge.algebra.ordering_blocks import Block
from bridge.algebra.orderings import Ordering
from bridge.singular import rings, wire
from bridge.singular.session import BASERING, Script

_GUESSING_PRIME = 32003
# A Hilbert series is stored densely.
_LARGEST_HILBERT_DEGREE = 500
_MOST_MONOMIALS = 10**5
_SAFE_REACH_OF_COFACTORS = 2**10


def put_span(script: Script, name: str, span: Generators) -> None:
    """An ideal for rank 1, because Singular has the product criterion for ideals only."""
    script.reach = max(script.reach, rings.reach(span))
    if span.rank == 1:
        script.put_ideal(name, (vector[0] for vector in span.vectors))
    else:
        script.put_module(name, span.vectors, span.rank)


def write_std(
    script: Script,
    generators: Generators,
    extended: bool = False,
    short_cuts: bool = True,
    tails: bool = True,
) -> None:
    """Define the generators F and the basis G; with constants or ``extended``, also T with G = F·T.

    Without ``tails``, only the leading terms are reduced, and constants get no T.
    """
    ring = generators.ring
    kinds = [block.kind for block in ring.ordering.blocks]
    over_qq, over_primes = (
        ring.domain.lifts_from_primes,
        ring.domain.characteristic or not ring.domain.is_field,
    )
    is_low = rings.weighted_degree(*generators.vectors) <= _LARGEST_HILBERT_DEGREE
    put_span(script, "F", generators)
    # Highest corners are counted in 32 bits.
    short_cuts = short_cuts and script.reach <= rings.LARGEST_INTEGER
    lifted = _lifted(script, generators) if extended or (ring.constants and tails) else ""
    script.add("option(redSB); option(redTail);" if tails else "option(noredSB); option(noredTail);")
    if short_cuts and lifted and not (extended or ring.domain.algebraic) and has_corner_guess(generators):
        size = len(ring.variables)
        # This cut lists the monomials of one degree.
        tops = (2**k for k in range(1, 20) if comb(2**k + size, size - 1) <= _MOST_MONOMIALS)
        _write_corner_guess(script, generators, max(tops, default=0))
        script.add(_CUT_LIFTSTD % lifted)
    elif lifted:
        script.add(f"matrix T; {'ideal' if generators.rank == 1 else 'module'} G; {lifted}")
    elif generators.rank > 1 or kinds in (["dp"], ["Dp"], ["wp"], ["Wp"]):
        script.add("def G = std(F);")
    elif short_cuts and over_qq and has_corner_guess(generators):
        _write_corner_guess(script, generators, rings.LARGEST_INTEGER)
        # Under its other name, the ordering gets the product criterion without the unproved corner.
        size = len(ring.variables)
        renamed = Block("ws" if kinds == ["ds"] else "Ws", size, (1,) * size)
        script.add(_CUT_STD % script.declaration("uncut_ring", ring.derive(order=Ordering((renamed,)))))
    elif short_cuts and over_qq and set(kinds) <= {"lp", "dp", "Dp"} and is_low:
        _write_hilbert_driven(script)
    elif short_cuts and (over_primes and is_low if ring.ordering.is_global else over_primes or over_qq):
        script.add("def G = std(F);")
    else:
        script.add("ideal G = matrix(std(module(F)));")


def has_corner_guess(generators: Generators) -> bool:
    """Whether a run modulo a prime is used to cut the work at the highest corner."""
    return generators.rank == 1 and [block.kind for block in generators.ring.ordering.blocks] in (
        ["ds"],
        ["Ds"],
    )


# If G, computed modulo m^(top+1), has every monomial of degree top among its leading ones, then the ideal
# contains m^top by Nakayama's lemma, and nothing was lost.
_CUT_STD = f"""ideal G;
if (top > 0)
{{
  noether = var(nvars(basering))^top; G = std(F); noether = 0;
  if (dim(G) != 0) {{ top = 0; }} else {{ if (deg(highcorner(G)) >= top) {{ top = 0; }} }}
}}
if (top == 0)
{{
  %s
  ideal G = std(fetch({BASERING}, F));
  setring {BASERING}; G = fetch(uncut_ring, G);
}}"""

_CUT_LIFTSTD = """ideal G; matrix T;
if (top > 0)
{
  option(noredSB); option(noredTail);
  G = liftstd(jet(F, top) + maxideal(top + 1), T);
  option(redSB); option(redTail);
  if (dim(G) != 0) { top = 0; } else { if (deg(highcorner(G)) >= top) { top = 0; } }
}
if (top > 0) { G = jet(G, top); } else { %s }"""


def _lifted(script: Script, generators: Generators) -> str:
    """Statements that set G and T. Singular finds cofactors in a narrow ring, unless c comes first."""
    ring, rank = generators.ring, generators.rank
    # liftstd crashes over ZZ. lift needs no unit, as the caller has made the ordering global.
    code = "G = liftstd(F, T);" if ring.domain.is_field else "G = std(F); T = lift(F, G);"
    if script.reach <= _SAFE_REACH_OF_COFACTORS or str(ring.ordering).startswith("(c,"):
        return code
    if rank == 1 and script.reach > rings.NARROW_DEGREE and ring.domain.is_field:
        wide = ring.derive(order=Ordering(ring.ordering.blocks, "c", True))
        return f"""
{script.declaration("wide_ring", wide)}
matrix T; ideal G = liftstd(fetch({BASERING}, F), T);
setring {BASERING}; G = fetch(wide_ring, G); T = fetch(wide_ring, T);"""
    if rings.weighted_degree(*generators.vectors) > rings.NARROW_DEGREE:
        raise rings.outgrown(ring)
    return f"""{code}
module leads = lead(G); attrib(leads, "isSB", 1);
if (matrix(F, {rank}, ncols(F)) * matrix(T, ncols(F), ncols(G)) != matrix(G, {rank}, ncols(G))
  || size(reduce(lead(std(module(F))), leads)) > 0) {{ ERROR("OVERFLOW"); }}"""


def _write_corner_guess(script: Script, generators: Generators, highest: int) -> None:
    """Set ``top`` to the degree from which the ideal holds all monomials modulo a prime, or else to 0."""
    ring = generators.ring
    values = {len(ring.variables) + i: pow(1009, i + 1, _GUESSING_PRIME) for i in range(len(ring.constants))}
    numerators = [to_flint(vector[0]).subs(values) for vector in generators.vectors]
    denominators = {number.q for numerator in numerators for number in numerator.coeffs()}
    prime = _GUESSING_PRIME
    while not fmpz(prime).is_prime() or any(denominator % prime == 0 for denominator in denominators):
        prime += 2
    texts = ",\n  ".join(wire.polynomial_text(from_flint(ring, numerator)) for numerator in numerators)
    modular = ring.derive(domain=PrimeField(prime))
    script.add(
        f"""// A guess at the highest corner, which is proved below.
{script.declaration("guess_ring", modular)}
ideal guess = std(ideal({texts or 0}));
int top = 0;
if (dim(guess) == 0) {{ if (deg(highcorner(guess)) < {highest}) {{ top = deg(highcorner(guess)) + 1; }} }}
setring {BASERING};"""
    )


def _write_hilbert_driven(script: Script) -> None:
    """Homogenise a basis for ``dp``; its Hilbert series, exact over QQ, then spares most reductions."""
    ring = script.ring
    names = (*ring.variables, *ring.fresh_names("t", 1))
    t = f"var({len(names)})"
    graded = ring.derive(names, "dp")
    target = ring.derive(names, Ordering((*ring.ordering.blocks, Block("dp", 1))))
    script.add(
        f"""{script.declaration("graded_ring", graded)}
ideal H = homog(std(fetch({BASERING}, F)), {t});
attrib(H, "isSB", 1);
{script.declaration("target_ring", target)}
setring graded_ring; def series = hilb(H, 1);
setring target_ring; option(noredSB);
ideal H = std(fetch(graded_ring, H), series);
H = subst(H, {t}, 1);
setring {BASERING}; option(redSB); option(redTail);
ideal G = interred(simplify(fetch(target_ring, H), 34));"""
    )
