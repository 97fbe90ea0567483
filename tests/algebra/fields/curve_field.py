"""A field that the package does not know, as one class."""

from bridge.algebra.fields.domain import RationalFunctions


class CurveField(RationalFunctions):
    """The functions on the curve a·b² = 1. Its relation is not monic, so reducing makes denominators."""

    constants = generators = ("a", "b")
    algebraic = ("b",)
    degree = 2

    def __init__(self):
        a, b = self.context.gens()
        self.relations = (a * b**2 - 1,)

    def normal(self, top, bottom):
        *others, a, b = top.context().gens()
        conjugate = bottom.compose(*others, a, -b)
        top, bottom = top * conjugate, bottom * conjugate
        scale = a ** (max(top.degrees()[-1], bottom.degrees()[-1], 0) // 2)
        return super().normal(*(part * scale % (a * b**2 - 1) for part in (top, bottom)))

    def __repr__(self):
        return "QQ(a, b : a*b^2 = 1)"
