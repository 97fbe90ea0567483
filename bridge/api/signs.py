"""The signs of a germ's coefficients, for its real class."""

from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.roots import algebraic
from bridge.classify.forms.scaling import Sign
from bridge.errors import InputError, NotClassified
from bridge.spaces.posed import Posed


def real_sign(posed: Posed) -> Sign:
    """A constant has a sign only if it is declared positive, or stands for a number such as pi."""
    ring = posed.ring
    if isinstance(ring.domain, NumberField) and not ring.domain.plain.primitive.is_real:
        raise InputError(
            f"a real class needs real coefficients and a real point, but these lie in {ring.domain}"
        )

    def sign(value: Coefficient) -> int:
        if not ring.constants or not set((scalar := ring.scalar(value)).names()) & set(ring.constants):
            return algebraic(value).sign()
        from bridge.hamiltonian.oscillators.positive import Signs

        signs = Signs(posed.positive, posed.numbers)
        number, powers = signs.split(scalar)
        if unknown := [f"{factor}" for factor in signs.assumed if powers.get(factor, 0) % 2]:
            message = f"the real class depends on the sign of {' and '.join(unknown)}: "
            advice = "give the constants values with specialize(), or declare them with positive="
            raise NotClassified(message + advice, "no list for these coefficients")
        return number.sign()

    return sign
