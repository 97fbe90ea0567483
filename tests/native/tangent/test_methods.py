"""Every shortcut against the plain elimination, and that against Singular."""

import pickle
import random
from itertools import chain

import pytest

from bridge import (
    CrossCheckError,
    Germ,
    InputError,
    LimitError,
    Ring,
    Singular,
    TangentSpace,
    UnsupportedError,
)
from bridge.algebra.bases.tangent import ReducedPair
from bridge.algebra.linear import lifting
from bridge.native.tangent import dense, methods, modular
from bridge.native.tangent.structured import StructuredBasis
from tests.random_input import random_polynomial
from tests.reference import PROBLEMS, problem_components
from tests.spaces.tangent.spaces import random_space

FIELDS = ["QQ", "QQ", "GF(2)", "GF(5)", "GF(32003)"]


@pytest.mark.parametrize("first_seed", range(0, 200, 20))
def test_native_methods_agree_with_the_plain_elimination(first_seed):
    for seed in range(first_seed, first_seed + 20):
        space, bound = random_space(seed, FIELDS[seed % 5])
        reference = space.standard_basis(bound, method="dense")
        for method in ["structured", "modular", "sparse"] + ["three-stage"] * (seed % 4 == 0):
            assert space.standard_basis(bound, method=method) == reference, (seed, method)


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_singular_agrees(seed):
    space, bound = random_space(seed, ["QQ", "GF(32003)"][seed % 2])
    assert space.standard_basis(min(bound, 5), check=True).validity.checked_by == "Singular"


@pytest.mark.parametrize("method", ["vStd", "modVStd", "modVStd0"])
def test_each_procedure_of_singular(method):
    space = Germ("x + y^2, x*y + y^5 + y^7").tangent_space("A")
    assert space.standard_basis(8, method=method) == space.standard_basis(8)


def test_std_serves_modules_and_names_the_procedure_for_the_rest():
    space = Germ("x^3 + y^4 + x^2*y^2").tangent_space("K")
    assert space.standard_basis(7, method="std") == space.standard_basis(7)
    with pytest.raises(UnsupportedError, match="vStd"):
        Germ("x, y^2").tangent_space("A").standard_basis(4, method="std")


def test_procedures_that_would_hang_or_fail_are_refused():
    with pytest.raises(UnsupportedError, match=r'hangs.*"vStd"'):
        Germ("t^2, t^3").tangent_space("Ae").standard_basis(9, method="modVStd0")
    with pytest.raises(UnsupportedError, match="QQ only"):
        Germ("x, y^2", coefficients="GF(7)").tangent_space("A").standard_basis(4, method="modVStd")


@pytest.mark.parametrize("name", PROBLEMS)
def test_benchmark_problems(name):
    problem = PROBLEMS[name]
    basis = Germ(problem_components(problem)).tangent_space(problem["group"]).standard_basis(problem["bound"])
    assert basis.codimension == len(basis.complement) == problem["codimension"]
    assert str(basis.validity) == f"valid below degree {problem['bound']}"


@pytest.mark.parametrize("seed", range(2000, 2030))
def test_division_multiplies_out(seed):
    space, bound = random_space(seed, FIELDS[seed % 5])
    ring, rng = space.ring, random.Random(seed)
    basis = space.standard_basis(bound, method="three-stage" if seed % 3 == 0 else "auto")
    g = ring.vector([random_polynomial(ring, rng, 0, bound + 1) for _ in range(space.rank)])
    division = basis.reduce(g)
    values = dict(zip(basis.algebra_ring.variables, space.algebra, strict=False))
    cofactors = [
        *division.module_cofactors,
        *(b.substitute(values, ring) for b in division.generator_cofactors),
    ]
    tangent = sum(a * v for a, v in zip(cofactors, space.module + space.generators, strict=True))
    assert not (g - tangent - division.remainder).jet(bound - 1)
    assert set(division.remainder.to_dict()) <= {m.leading_position for m in basis.complement}
    assert tangent in basis
    assert (g in basis) == (not division.remainder)


FIRST = next(lifting.word_primes())


@pytest.mark.parametrize(
    "generators",
    [f"x + y, x + {FIRST + 1}*y", f"{FIRST}*x + y"],
    ids=["the rank drops", "a pivot moves"],
)
def test_a_really_unlucky_prime_is_discarded(generators):
    ring = Ring("x, y", order="ds")
    for space in TangentSpace(ring, module=generators), TangentSpace(ring, "", generators, "x*y"):
        truncation = space._data.below(4)
        lucky = 2**61 - 1
        assert (
            modular.image_modulo(truncation, FIRST).quality < modular.image_modulo(truncation, lucky).quality
        )
        exact = space.standard_basis(4, engine="singular")
        assert space.standard_basis(4, method="modular") == space.standard_basis(4, method="dense") == exact
        # Also when it comes after a lucky prime too small to give the answer.
        primes = chain([101, FIRST], (prime for prime in lifting.word_primes() if prime != FIRST))
        assert modular.modular_basis(truncation, primes=primes).pair() == exact._pair


@pytest.mark.parametrize("field", ["QQ", "QQ(sqrt(2))"])
def test_the_primes_go_on_from_the_exact_module(field, monkeypatch):
    honest = StructuredBasis.complete

    def stop_after_the_module(self, is_too_long=None):
        return honest(self, lambda bits: bool(is_too_long) and self.has_module)

    monkeypatch.setattr(StructuredBasis, "complete", stop_after_the_module)
    rng, choices = random.Random(5), [-3, 1, 2, "sqrt(2)" if field != "QQ" else "1/7"]
    for order in ["(ds,c)", "(c,ds)", "(ls,C)"] * 4:
        ring = Ring("x, y", order, coefficients=field)
        module, generators, (algebra,) = (
            [[random_polynomial(ring, rng, low, 3, 3, choices) for _ in range(2)] for _ in range(count)]
            for low, count in [(1, 2), (0, 2), (1, 1)]
        )
        truncation = TangentSpace(ring, module, generators, algebra)._data.below(6)
        assert methods.eliminate(truncation).pair() == methods.eliminate(truncation, "sparse").pair()


def test_verification_rejects_a_plausible_wrong_lift():
    truncation = TangentSpace(Ring("x, y", order="ds"), module=f"x + {FIRST + 2}*y")._data.below(3)
    assert modular.verified(truncation, modular.image_modulo(truncation, FIRST).rows) is None
    matrix = dense.IntegerMatrix([{0: 1, 1: FIRST + 2}], 2)
    assert matrix.verified(matrix.image(FIRST).rows) is None
    with pytest.raises(LimitError, match="primes ran out"):
        modular.modular_basis(truncation, primes=[FIRST])


def test_a_disagreement_shows_both_answers(monkeypatch):
    honest = StructuredBasis.pair

    def forgetful(self):
        pair = honest(self)
        return ReducedPair(pair.module, pair.vectors[1:], pair.complement) if self._algebra else pair

    monkeypatch.setattr(StructuredBasis, "pair", forgetful)
    with pytest.raises(CrossCheckError, match=r"native:.*\n.*Singular:"):
        Germ("x, y^3 + x*y").tangent_space("Ae").standard_basis(5, check=True)


def test_the_pair_is_reduced_and_includes_the_truncation():
    basis = TangentSpace(Ring("x, y", order="ds"), "2*x - y^2 + x*y", "1 + y^2", "y^3").standard_basis(4)
    # x = y²/(2 + y) modulo y⁴, and y³ lies in N.
    assert list(map(str, basis.module)) == ["x - 1/2*y^2 + 1/4*y^3", "y^4"]
    assert list(map(str, basis.vectors)) == ["1 + y^2", "y^3"]
    assert list(map(str, basis.complement)) == ["y", "y^2"]


def test_results_pickle():
    space = Germ("x, y^3 + x^2*y").tangent_space("Ae")
    basis = space.standard_basis()
    division = basis.reduce("x, y")
    assert pickle.loads(pickle.dumps(basis)) == basis == pickle.loads(pickle.dumps(space)).standard_basis()
    assert pickle.loads(pickle.dumps(division)) == division


@pytest.mark.parametrize("order", ["(c,ds)", "ws(2,3)"])
def test_the_exported_script_reproduces_the_codimension(order):
    with Singular() as singular:
        output = singular.eval(Germ("x, x*y + y^5 + y^7", order=order).tangent_space("A").to_singular(9))
    assert output.split()[-2:] == ["codimension:", "6"]


LOCAL = Ring("x, y", order="ds")


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (lambda: TangentSpace(Ring("x, y", order="dp"), "x"), "local ordering"),
        (lambda: TangentSpace(Ring("x, y", order="(dp(1),ds(1))"), "x"), "mixed"),
        (lambda: TangentSpace(LOCAL, [["x", "y"], ["x"]]), "unequal length"),
        (lambda: TangentSpace(LOCAL, [["x", "y"]], ["1"]), "unequal length"),
        (lambda: TangentSpace(LOCAL, "x", "1", "1 + y"), "is a unit"),
        (lambda: TangentSpace(LOCAL, "x").standard_basis(0), "at least 1"),
        (lambda: TangentSpace(LOCAL, "x").standard_basis(), "infinite codimension"),
        (lambda: TangentSpace(LOCAL, "x").standard_basis(3, method="fast"), "unknown method"),
        (lambda: TangentSpace(LOCAL, "x").standard_basis(3, method="vStd", engine="native"), "belongs to"),
    ],
)
def test_bad_input(job, message):
    with pytest.raises(InputError, match=message):
        job()


def test_a_job_too_large_for_memory_is_refused_with_the_estimate():
    space = Germ("x, y, z, w^2").tangent_space("Ae")
    for bound, method in (10**6, "auto"), (40, "dense"), (10**200, "auto"):
        with pytest.raises(LimitError, match=r"needs about .* GB.*settings\.memory_gb"):
            space.standard_basis(bound, method=method)
