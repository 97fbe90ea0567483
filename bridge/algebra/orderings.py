"""Monomial orderings, spelled as in Singular, each turned into a matrix (Robbiano's form)."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from operator import mul
from typing import TYPE_CHECKING

from flint import fmpz_mat

from bridge.algebra import guarded
from bridge.algebra.ordering_blocks import PLAIN, padded, read_block
from bridge.algebra.ordering_blocks import Row as Row
from bridge.errors import InputError
from bridge.runtime.storage import Stored

if TYPE_CHECKING:  # at run time that name, in this module, is for ``bridge.legacy``
    from bridge.algebra.ordering_blocks import Block

Exponents = tuple[int, ...]

SAGE_NAMES = {
    **{"lex": "lp", "degrevlex": "dp", "deglex": "Dp", "wdegrevlex": "wp", "wdeglex": "Wp"},
    **{"neglex": "ls", "negdegrevlex": "ds", "negdeglex": "Ds", "negwdegrevlex": "ws", "negwdeglex": "Ws"},
}
_OTHER_NAMES = SAGE_NAMES | {"grevlex": "dp", "grlex": "Dp", "glex": "Dp"}  # of SymPy and Macaulay2
_BLOCK = re.compile(r"([A-Za-z]+)(?:\((-?[0-9]{1,20}(?:,-?[0-9]{1,20})*)\))?(?:,(?!$)|$)")


@dataclass(frozen=True)
class Ordering(Stored):
    """A semigroup ordering with its extension to vectors. A larger ``key`` is a larger monomial.

    ``components`` is ``"c"`` where e1 > e2 > … and ``"C"`` where e1 < e2 < …; with ``position_first`` the
    component is compared before the monomial. As in Singular, the default is ``C`` last.

    >>> ds = Ordering.parse("ds", 2)
    >>> max([(2, 0), (1, 0), (0, 1)], key=ds.key), ds.is_local
    ((1, 0), True)
    """

    blocks: tuple[Block, ...]
    components: str = "C"
    position_first: bool = False

    @staticmethod
    def parse(text: str | Ordering, variables: int) -> Ordering:
        return _parse(str(text), variables)

    @cached_property
    def size(self) -> int:
        return sum(block.size for block in self.blocks)

    @cached_property
    def _forms(self) -> list[tuple[int, Row]]:
        """The matrix in a size that grows with the number of variables, not with its square."""
        starts = accumulate((block.size for block in self.blocks), initial=0)
        forms = [
            (start + i, row)
            for block, start in zip(self.blocks, starts, strict=False)
            for i, row in block.forms()
        ]
        return forms if len(forms) == self.size else self._independent(forms)

    def _independent(self, forms: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
        """Without the rows that follow from earlier ones, and so never break a tie."""
        guarded.require_few_variables(self.size)
        columns = fmpz_mat([padded(form, self.size) for form in forms]).transpose()

        def pivots() -> list[int]:
            rows = columns.rref()[0].tolist()
            return [next(i for i, entry in enumerate(row) if entry) for row in rows]

        return [forms[i] for i in guarded.run(10 * len(forms) ** 3, "an ordering's matrix", pivots)]

    @cached_property
    def matrix(self) -> tuple[Row, ...]:
        """An invertible matrix A: monomials compare as the vectors A·exponents do, lexicographically."""
        guarded.require_few_variables(self.size)
        return tuple(padded(form, self.size) for form in self._forms)

    def key(self, exponents: Exponents) -> tuple[int, ...]:
        return tuple(
            [
                row[0] * exponents[i] if len(row) == 1 else sum(map(mul, row, exponents[i:]))
                for i, row in self._forms
            ]
        )

    def vector_key(self, component: int, exponents: Exponents) -> tuple[int, ...]:
        """The key of the monomial x^exponents·e, with components counted from 0."""
        position = -component if self.components == "c" else component
        key = self.key(exponents)
        return (position, *key) if self.position_first else (*key, position)

    @cached_property
    def local_variables(self) -> tuple[bool, ...]:
        """For each variable, whether it is smaller than 1."""
        first = {
            i: entry for start, row in reversed(self._forms) for i, entry in enumerate(row, start) if entry
        }
        return tuple(first[i] < 0 for i in range(self.size))

    @property
    def is_global(self) -> bool:
        return not any(self.local_variables)

    @property
    def is_local(self) -> bool:
        return all(self.local_variables)

    @cached_property
    def degree_weights(self) -> Row | None:
        """The positive weights of a degree ordering, global or local; ``None`` for any other."""
        first = padded(self._forms[0], self.size)
        return tuple(map(abs, first)) if min(first) > 0 or max(first) < 0 else None

    def __str__(self) -> str:
        parts = [str(block) for block in self.blocks]
        if len(parts) == 1 and self.blocks[0].kind in PLAIN:
            parts = [self.blocks[0].kind]
        if self.position_first:
            parts.insert(0, self.components)
        elif self.components == "c":
            parts.append("c")
        return parts[0] if len(parts) == 1 else f"({','.join(parts)})"


@lru_cache(256)
def _parse(text: str, variables: int) -> Ordering:
    try:
        return _assemble(_split(text), variables)
    except InputError as error:
        raise InputError(f"invalid ordering {text!r}: {error}") from None


def _split(text: str) -> list[tuple[str, tuple[int, ...]]]:
    if re.search(r"\w\s+\w", text):
        raise InputError("its parts must be separated by commas")
    compact = "".join(text.split())
    if compact.startswith("(") and compact.endswith(")"):
        compact = compact[1:-1]
    parts = []
    position = 0
    while position < len(compact):
        match = _BLOCK.match(compact, position)
        if match is None:
            raise InputError('write it as Singular does, such as "ds", "wp(2,3)" or "(c, dp(1), ds(2))"')
        kind = _OTHER_NAMES.get(match[1].lower(), match[1])
        parts.append((kind, tuple(map(int, match[2].split(","))) if match[2] else ()))
        position = match.end()
    return parts


def _assemble(parts: list[tuple[str, tuple[int, ...]]], variables: int) -> Ordering:
    marks = [i for i, (kind, _) in enumerate(parts) if kind in ("c", "C")]
    if len(marks) > 1 or any(0 < i < len(parts) - 1 or parts[i][1] for i in marks):
        raise InputError("c or C may stand once, first or last, and takes no arguments")
    monomial_parts = [part for i, part in enumerate(parts) if i not in marks]
    if not monomial_parts:
        raise InputError("it orders no variables")
    # As in Singular, a block without a size has one variable, unless it is the last: that takes the rest.
    blocks = [read_block(kind, arguments, 1) for kind, arguments in monomial_parts[:-1]]
    blocks.append(read_block(*monomial_parts[-1], max(1, variables - sum(block.size for block in blocks))))
    covered = sum(block.size for block in blocks)
    if covered != variables:
        raise InputError(f"its blocks cover {covered} variables, but the ring has {variables}")
    for start, block in zip(accumulate((block.size for block in blocks), initial=0), blocks, strict=False):
        if len(block.entries) > variables - start and block.kind == "a":
            raise InputError(
                f"{block} has more weights than the {variables - start} variables that follow it"
            )
    return Ordering(tuple(blocks), parts[marks[0]][0] if marks else "C", marks == [0])
