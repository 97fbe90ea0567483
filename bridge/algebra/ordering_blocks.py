"""The blocks of which Singular composes an ordering."""

from math import isqrt
from typing import NamedTuple

from flint import fmpz_mat

from bridge.algebra import guarded
from bridge.errors import InputError

Row = tuple[int, ...]

PLAIN = ("lp", "dp", "Dp", "ls", "ds", "Ds")
_WEIGHTED = ("wp", "Wp", "ws", "Ws")
_LARGEST_WEIGHT = 2**31 - 1


class Block(NamedTuple):
    """One ordering on ``size`` consecutive variables; ``entries`` are its weights, or its matrix by rows.

    A block ``a`` has size 0: it compares by its weights, and leaves its variables to the blocks that follow.
    """

    kind: str
    size: int
    entries: tuple[int, ...] = ()

    def forms(self) -> list[tuple[int, Row]]:
        """The rows of its matrix, each as its first column and the entries from there to its last nonzero one."""
        size = self.size
        if self.kind == "a":
            return [(0, self.entries)]
        if self.kind == "M":
            return [(0, self.entries[start : start + size]) for start in range(0, size * size, size)]
        sign = 1 if self.kind[1] == "p" else -1
        if self.kind[0] == "l":
            return [(i, (sign,)) for i in range(size)]
        weights = self.entries or (1,) * size
        places, tie = (range(size), 1) if self.kind[0].isupper() else (range(size)[::-1], -1)
        implied = next(i for i in reversed(places) if weights[i])  # by the degree and the other ties
        return [
            (0, tuple(sign * weight for weight in weights)),
            *((i, (tie,)) for i in places if i != implied),
        ]

    def rows(self) -> list[Row]:
        guarded.require_few_variables(self.size)
        return [padded(form, self.size) for form in self.forms()]

    def __str__(self) -> str:
        return f"{self.kind}({','.join(map(str, self.entries or (self.size,)))})"


def padded(form: tuple[int, Row], size: int) -> Row:
    start, row = form
    return (0,) * start + row + (0,) * (size - start - len(row))


def read_block(kind: str, arguments: tuple[int, ...], default_size: int) -> Block:
    if any(abs(entry) > _LARGEST_WEIGHT for entry in arguments):
        raise InputError(f"the entries of {kind} must be below 2^31")
    if kind in PLAIN:
        if len(arguments) > 1 or (arguments and arguments[0] < 1):
            raise InputError(f"{kind} takes one positive number, the size of its block")
        return Block(kind, arguments[0] if arguments else default_size)
    if kind in _WEIGHTED:
        if not arguments:
            raise InputError(f"{kind} needs one weight for each variable, as in {kind}(2,3)")
        if kind[1] == "p" and min(arguments) < 1:
            raise InputError(f"the weights of {kind} must be positive, not zero or negative")
        if arguments[0] == 0:
            raise InputError(f"the first weight of {kind} must not be zero")
        return Block(kind, len(arguments), arguments)
    if kind == "a":
        if not arguments:
            raise InputError("a needs weights, and an ordering after it, as in (a(2,3), dp)")
        return Block(kind, 0, arguments)
    if kind in ("invlex", "degneglex") and len(arguments) < 2:
        guarded.require_few_variables(size := read_block("lp", arguments, default_size).size)
        rows = (
            Block("lp", size).rows()[::-1]
            if kind == "invlex"
            else [(1,) * size, *Block("ls", size).rows()[:-1]]
        )
        return Block("M", size, tuple(entry for row in rows for entry in row))
    if kind == "M":
        size = isqrt(len(arguments))
        if size == 0 or size * size != len(arguments):
            raise InputError("M needs the entries of a square matrix, row by row")
        matrix = fmpz_mat(size, size, list(arguments))
        if not guarded.run(10 * size**3, "a determinant", matrix.det):
            raise InputError("the matrix is singular, so it does not order all monomials")
        return Block(kind, size, arguments)
    raise InputError(f"{kind} is none of {', '.join((*PLAIN, *_WEIGHTED))}, M, a, c, C")
