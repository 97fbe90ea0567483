"""One job on a shared Singular: our polynomials go in, statements run, and our polynomials come out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from flint import fmpz

from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.errors import LimitError, SingularError
from bridge.runtime import time_limit
from bridge.singular import rings, wire
from bridge.singular.pool import load_commands, pool
from bridge.singular.source import complete_source
from bridge.singular.terminal import Terminal

BASERING = "bridge_ring"
_VALUE_MARK = "bridge_value:"
# Most statements are the same in every job, and checking them anew would be a fifth of a small one.
_LONGEST_TEMPLATE = 2000
_complete_template = lru_cache(maxsize=256)(complete_source)


def read_polynomials(text: str, ring: PolynomialRing) -> tuple[Polynomial, ...]:
    """A list as Singular prints it. A degree that it cannot have counted is not believed."""
    polynomials = tuple(wire.read_polynomial(entry, ring) for entry in text.split(","))
    if rings.weighted_degree(polynomials) > rings.LARGEST_INTEGER:
        raise rings.outgrown(ring)
    return polynomials


class Script:
    """Singular source in the making. Its basering is ``ring``, called ``bridge_ring``.

    ``variables`` and ``constants`` are the names that the ring's have in Singular.
    """

    def __init__(self, ring: PolynomialRing, libraries: Iterable[str] = ()) -> None:
        self.ring = ring
        self.variables = wire.variable_names(ring)
        self.constants = wire.constant_names(ring)
        self._libraries = tuple(libraries)
        self._statements: list[str] = []
        self.reach = 1
        """The degree that the ring must hold. What is put raises it, and so may the writer."""
        self._power = 0

    def add(self, code: str) -> None:
        """Append statements whose output is not needed."""
        bare = _complete_template(code) if len(code) < _LONGEST_TEMPLATE else complete_source(code)
        self._statements.append(code if code.isascii() else bare)

    def put_polynomial(self, name: str, polynomial: Polynomial) -> None:
        self._make_room([polynomial])
        self._statements.append(f"poly {name} = {wire.polynomial_text(polynomial)};")

    def put_ideal(self, name: str, polynomials: Iterable[Polynomial]) -> None:
        """Zero generators keep their places; no generators at all become one zero."""
        polynomials = tuple(polynomials)
        self._make_room(polynomials)
        entries = ",\n  ".join(map(wire.polynomial_text, polynomials))
        self._statements.append(f"ideal {name} = {entries or 0};")

    def put_module(self, name: str, vectors: Iterable[Vector], rank: int) -> None:
        vectors = tuple(vectors)
        self._make_room([entry for vector in vectors for entry in vector])
        entries = ",\n  ".join(map(wire.vector_text, vectors))
        self._statements.append(f'module {name} = {entries or "[0]"};\nattrib({name}, "rank", {rank});')

    def _make_room(self, polynomials: Sequence[Polynomial]) -> None:
        if (degree := rings.weighted_degree(polynomials)) > rings.LARGEST_INTEGER:
            raise LimitError(
                f"degree {degree}, in the weights of {self.ring.ordering}, is too large for Singular, "
                "which counts up to 2^31 - 1"
            )
        self.reach = max(self.reach, degree)
        if self.ring.constants:
            self._power = max(self._power, rings.degree_in_constants(polynomials))

    def declaration(self, name: str = BASERING, ring: PolynomialRing | None = None) -> str:
        """The statements that declare a ring with the room that this script needs."""
        return rings.ring_declaration(name, ring or self.ring, self.reach, self._power)

    @property
    def script(self) -> str:
        """The source so far, which also runs stand-alone."""
        names, field = list(self.ring.names), self.ring.domain
        if isinstance(field, NumberField):
            names[-1] = str(field.primitive)
        pairs = zip(self.variables + self.constants, names, strict=True)
        legend = "// " + ", ".join(f"{ours} is {ascii(theirs)[1:-1]}" for ours, theirs in pairs)
        return "\n".join([*load_commands(self._libraries), legend, self.declaration(), *self._statements, ""])


class Session(Script):
    """A script that runs as it is written. What is put or added travels with the next run or get."""

    def __init__(self, terminal: Terminal, ring: PolynomialRing, libraries: Iterable[str]) -> None:
        super().__init__(ring, libraries)
        self._terminal = terminal
        self._sent: int | None = None

    def run(self, code: str) -> str:
        """Run statements and return their output. The first error raises ``SingularError``."""
        self.add(code)
        return self._flush()

    def _flush(self) -> str:
        if not self._terminal.is_open:
            raise SingularError("the Singular of this job has ended")
        # The ring is declared last of all, when the degrees that it must hold are known.
        opening = [self.declaration()] if self._sent is None else []
        waiting = self._statements[self._sent :]
        self._sent = len(self._statements)
        output = self._terminal.execute("\n".join(opening + waiting))
        if "OVERFLOW" in output or "int overflow" in output:
            raise rings.outgrown(self.ring)
        return output

    def get_text(self, expression: str) -> str:
        """``string(expression)``, without whatever its procedures print along the way."""
        output = self.run(f'"{_VALUE_MARK}" + string({expression});')
        return output.rpartition(_VALUE_MARK)[2]

    def get_integer(self, expression: str) -> int:
        text = self.get_text(expression)
        if not re.fullmatch(r"-?[0-9]+", text):
            raise SingularError(f"Singular's {expression} is no integer: {text[:200]}")
        return int(fmpz(text))

    def get_polynomial(self, expression: str) -> Polynomial:
        return self.get_ideal(expression)[0]

    def get_ideal(self, expression: str) -> tuple[Polynomial, ...]:
        """The generators, zeros included: the zero ideal is one zero. A matrix comes row by row."""
        return read_polynomials(self.get_text(expression), self.ring)

    def get_module(self, expression: str, rank: int) -> tuple[Vector, ...]:
        """The generators of a module or the columns of a matrix, zeros included, as vectors of this rank."""
        self.add(f"matrix bridge_matrix = matrix({expression});")
        width, _, text = self.get_text('ncols(bridge_matrix), ",", bridge_matrix').partition(",")
        self.add("kill bridge_matrix;")
        entries = read_polynomials(text, self.ring)
        return tuple(self._vector(entries[column :: int(width)], rank) for column in range(int(width)))

    def _vector(self, entries: Sequence[Polynomial], rank: int) -> Vector:
        if any(entries[rank:]):
            raise SingularError(f"Singular's answer has more than {rank} components")
        return Vector([*entries[:rank], *[self.ring.zero] * (rank - len(entries))])


@contextmanager
def singular_session(ring: PolynomialRing, libraries: Iterable[str] = ()) -> Iterator[Session]:
    """Hold a clean Singular with ``ring`` as its basering, under the time limit in force.

    >>> from bridge import Ring
    >>> R = Ring("x, y", order="ds")
    >>> with singular_session(R) as session:
    ...     session.put_ideal("I", R.polynomials("x^2 + y^3, x*y"))
    ...     session.get_integer("vdim(std(I))")
    5
    """
    libraries = tuple(libraries)
    with time_limit(), pool.borrow(libraries) as terminal:
        yield Session(terminal, ring, libraries)
