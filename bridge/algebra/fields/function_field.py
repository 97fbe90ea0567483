"""The rational functions on an irreducible hypersurface, to which every irreducible variety is birational."""

from collections.abc import Iterator
from itertools import count
from random import Random

from flint import fmpq, fmpq_mpoly

from bridge.algebra import guarded
from bridge.algebra.fields.domain import QQ, Coefficient, Domain
from bridge.algebra.fields.extension import SimpleExtension
from bridge.algebra.fields.roots import field_of, root_orbits
from bridge.algebra.fields.univariate import on_line
from bridge.runtime.work import spend


class FunctionField(SimpleExtension):
    """QQ(constants), where the last constant θ is a root of an irreducible ``relation`` that is monic in it."""

    def __init__(self, constants: tuple[str, ...], relation: fmpq_mpoly) -> None:
        super().__init__(constants)
        self.algebraic, self.relations, self.degree = constants[-1:], (relation,), int(relation.degrees()[-1])
        self._name = f"QQ({', '.join(constants)} : {self.text(relation)} = 0)"

    def _reduced(self, raw: fmpq_mpoly) -> fmpq_mpoly:
        """The other constants may lead the relation."""
        if raw.degrees()[-1] >= self.degree:
            power, relation = raw.context().gens()[-1] ** self.degree, self._relation(raw.context())
            while raw.degrees()[-1] >= self.degree:
                spend(5 + len(raw) * len(relation) / 20)
                raw -= guarded.product(raw // power, relation)
        return raw

    def points(self) -> Iterator[tuple[Domain, dict[str, Coefficient]]]:
        """Ever more points of the hypersurface, which are dense in it, each with its number field."""
        random = Random(0)
        for size in count(2):
            free = [fmpq(random.randint(-size, size)) for _ in self.constants[1:]]
            fibre = self.relations[0].subs(dict(enumerate(free)))
            root = root_orbits(on_line(fibre, -1).coeffs(), QQ)[0].root
            yield field_of(root, over=QQ), dict(zip(self.constants, (*free, root), strict=True))

    def __repr__(self) -> str:
        return self._name
