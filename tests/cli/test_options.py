"""Options that several commands share."""

import pytest

from bridge.cli.main import _parse, main


@pytest.mark.parametrize(
    ("words", "name", "value"),
    [
        (["std", "x + x^2"], "--ordering", "ds"),
        (["sagbi", "t^2 + t^3"], "--ordering", "ds"),
        (["analyze", "x^3 + y^4"], "--ordering", "ls"),
        (["normalize", "x^3 + s*x^2", "--parameters", "s"], "--series-order", "2"),
        (
            ["bifurcation", "x^3 - l + a*x^2", "--unfolding-parameters", "a", "--normalize"],
            "--series-order",
            "1",
        ),
    ],
)
def test_each_meaning_of_order_has_its_own_name(words, name, value, capsys):
    def printed(*options):
        assert main([*words, *options, "--json"]) == 0
        return capsys.readouterr().out

    assert printed(name, value) == printed("--order", value) != printed()


# From the first release's --help: each flag, and a value for it if it takes one.
SHARED = "variables=x constants=a coefficients=QQ check json timeout=5"
RELEASED = {
    "analyze": "group=K order=ds engine=native bound=3 max-bound=4 script",
    "std": "order=ds engine=native method=mora degree=3 script",
    "sagbi": "order=ds max-degree=3 ideal=x module=x reduce=x relations engine=native",
    "normalize": "parameters=s group=K order=1 degree=2 directions=x bifurcation-set resonance=2,1 "
    "positions=q momenta=p detuning=d",
    "batch": "column=f encoding=ascii groups=K group=K no-class format=csv output=out engine=native",
}


@pytest.mark.parametrize("command", RELEASED)
def test_abbreviations_of_the_first_release_keep_their_meaning(command):
    options = [f"--{own}".partition("=") for own in f"{SHARED} {RELEASED[command]}".split()]
    for flag, equals, value in options:
        expected = _parse([command, "x", flag + equals + value])
        assert expected != _parse([command, "x"])
        for prefix in (flag[:size] for size in range(3, len(flag))):
            if sum(other.startswith(prefix) for other, _, _ in options) == 1:
                assert _parse([command, "x", prefix + equals + value]) == expected
                assert _parse([command, prefix, *value.split(), "x"]) == expected


def test_newer_flags_and_values_are_left_as_they_are(capsys):
    found = _parse(["normalize", "--positiv", "m", "--val=--ord", "--", "--ord"])
    assert (found.positive, found.positions, found.values, found.family) == ("m", None, "--ord", "--ord")
    with pytest.raises(SystemExit):
        _parse(["analyze", "x", "--co", "a"])
    assert "ambiguous" in capsys.readouterr().err
