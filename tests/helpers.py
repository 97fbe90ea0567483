"""What tests of several rooms ask of a result."""

import json

from bridge import NotClassified
from bridge.cli.main import main
from bridge.singular.session import singular_session


def texts(elements):
    return list(map(str, elements))


def text_set(elements):
    return set(map(str, elements))


def name_of(germ):
    try:
        return germ.classify().name
    except NotClassified:
        return None


def json_report(command, capsys, *words):
    assert main([command, *words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def from_singular(germ, expression):
    """An integer, where I is the local ideal of the components."""
    ring = germ.ring.derive(order="ds")
    with singular_session(ring, ["sing.lib"]) as session:
        session.put_ideal("I", map(ring, germ.components))
        return session.get_integer(expression)
