"""Nothing hangs, and nothing aborts Python."""

import os
import subprocess
import sys

import pytest
from flint import fmpz_poly

from bridge import (
    Germ,
    InputError,
    LimitError,
    Ring,
    TimeLimitError,
    on_progress,
    settings,
    sweep,
    time_limit,
)
from bridge.algebra import guarded
from bridge.algebra.factoring import factors, gcd
from bridge.native.subalgebras import monoid
from bridge.runtime.children import stoppable
from tests.runtime.processes import all_end

HUGE = """
Germ("t^4, t^6 + t^100000000001").delta()
Germ("t^4 + t^6, t^6 + t^8 + t^100000000001 + t^100000000002").delta()
Germ("x, y^3 + x^1000000000*y").codimension()
Germ("x1^2 + x2^3", many[:40]).codimension()
factors(Ring("x, y")("x^3001 - y^3001"))
Ring("x, y")("x + y") ** 10**11
Ring("x, y")("3*x") ** 10**9
Ring("x, y")("x^1000000001 - y^1000000001") / Ring("x, y")("x - y")
Ring("x, y")("x^1000000001").substitute({"x": "x + y"})
Ring("x", constants="a")("a + 1").constant_term ** 10**11
Ring("x").module([], rank=10**11).standard_basis()
Ring(many, "ds").gens
Ring(many, "ds").ideal("x1^2 + x2, x3").standard_basis()
Germ("x1^2 + x2^3", many).codimension()
"""


def test_huge_degrees_and_many_variables_stop():
    code = """
import sys, contextlib
from bridge import *
from bridge.algebra.factoring import factors
many = [f"x{i}" for i in range(30000)]
for line in sys.stdin.read().strip().splitlines():
    with contextlib.suppress(BridgeError), time_limit(0.3):
        eval(line)
"""
    subprocess.run([sys.executable, "-c", code], input=HUGE, text=True, check=True, timeout=120)


@pytest.mark.parametrize("job", ["a power", "a substitution"])
def test_a_small_power_of_long_numbers_can_be_stopped(monkeypatch, job):
    def refuse(work, name):
        raise LimitError(name)

    monkeypatch.setattr("bridge.runtime.children.stoppable", refuse)
    ring = Ring("x, y")
    f = ring("x + y") + ring.scalar(2 ** (10**7) + 1)
    with pytest.raises(LimitError, match=job):
        f**6 if job == "a power" else ring("x^6").substitute({"x": f})


def test_cheap_answers_are_given():
    # By Zariski's formula the semigroup of (t^4, t^6 + t^n) is <4, 6, n + 6>, with the conductor n + 9.
    assert Germ("t^4, t^6 + t^3001").delta() == 1505
    assert Germ("t^4, t^6 + t^100000001").delta() == 50_000_005
    assert Germ("t^2, t^1000000001").delta() == 500_000_000
    assert str(Ring([f"x{i}" for i in range(30000)], "ds")("x7^2 + x29999").leading_term) == "x29999"


@pytest.mark.parametrize("options", [{}, {"coefficients": "GF(7)"}, {"constants": "a"}])
def test_a_child_gives_the_same_answers(monkeypatch, options):
    ring = Ring("x, y", **options)
    f, g = ring("x/2 + y^60 + 1"), ring("x^2 - y" + "/a" * ("constants" in options))

    def answers():
        product = f**3 * g
        return (
            product,
            product / f,
            gcd(product, f**2),
            factors(product),
            f.substitute({"x": g}),
            (f - f) ** 2,
        )

    here = answers()
    monkeypatch.setattr(guarded, "QUICK", -1)
    monkeypatch.setattr(guarded, "_TRIFLING", -1)
    assert answers() == here and here[1] == f * f * g


def test_what_ends_a_child(monkeypatch):
    monkeypatch.setitem(vars(settings), "memory_gb", 0.05)
    with pytest.raises(ZeroDivisionError):
        stoppable(lambda: 1 / 0, "a job")
    for work in os.abort, lambda: len(fmpz_poly([1]).left_shift(10**8).coeffs()):
        with pytest.raises(LimitError, match="a job is too large"):
            stoppable(work, "a job")
    with pytest.raises(TimeLimitError), time_limit(0.05):
        stoppable(lambda: any(iter(int, 1)), "a job")


def test_a_child_ends_with_a_killed_parent():
    code = """
import os
from bridge.runtime.children import stoppable
out = os.dup(1)
stoppable(lambda: os.write(out, b"%d\\n" % os.getpid()) and any(iter(int, 1)), "a job")
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        parent.kill()
    assert all_end([child])


def test_arguments_of_the_wrong_kind():
    for call in lambda: sweep(len, ["x"]), lambda: sweep(["x"], None), lambda: on_progress(2.5).__enter__():
        with pytest.raises(InputError):
            call()


def test_the_short_cut_for_huge_exponents_keeps_the_semigroup(monkeypatch):
    curves = "t^4, t^6 + t^31", "t^8, t^12 + t^14 + t^15", "t^6, t^9 + t^10, t^41"
    expected = [Germ(curve).semigroup() for curve in curves]
    monkeypatch.setattr(monoid, "_FAR", 0)
    assert [Germ(curve).semigroup() for curve in curves] == expected
