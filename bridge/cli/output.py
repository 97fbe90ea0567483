"""What the commands print alike: fields for JSON, and rows for people."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from bridge.algebra.displayable import Rows
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity

if TYPE_CHECKING:
    from bridge.spaces.posed import Posed

JSON_FORMAT_VERSION = 1

Fields = dict[str, object]


def attributes(result: object, *names: str) -> Fields:
    return {name: getattr(result, name) for name in names}


def as_fields(rows: Rows) -> Fields:
    return {label.replace(" ", "_"): value for label, value in rows}


def as_rows(fields: Fields) -> Rows:
    return [(key.replace("_", " "), value) for key, value in fields.items()]


def ring_fields(ring: PolynomialRing) -> Fields:
    return attributes(ring, "variables", "constants") | {"coefficients": ring.domain, "order": ring.ordering}


def point_fields(posed: "Posed") -> Fields:
    """All other fields are in coordinates that are centred at this point."""
    fields: Fields = {"symmetry": posed.symmetry.generators} if posed.symmetry else {}
    if posed.point or posed.numbers:
        fields |= {"at": posed.at, "value": posed.values, "numbers": dict(posed.numbers)}
    return fields


def validity_fields(validity: Validity) -> Fields:
    return attributes(validity, "conditions", "checked_by")


def count_text(number: object) -> object:
    return "infinite" if number == math.inf else number


def lone_vector_remark(generators: Sequence[object], alternative: str) -> str | None:
    """One vector may have been meant as a list of polynomials, so the output says how it was read."""
    if len(generators) != 1 or not isinstance(vector := generators[0], Sequence) or len(vector) == 1:
        return None
    listed = ", ".join(map(str, vector))
    return (
        f"The input was read as one vector, which generates a module of rank {len(vector)}. "
        f'For {alternative} of its entries, write "{listed if len(listed) < 200 else "f, g"}", without the brackets.'
    )


def json_value(value: object) -> object:
    """Vectors become lists. Polynomials, infinities (``"inf"``) and other objects become their text."""
    if isinstance(value, Mapping):
        return {str(key): json_value(item) for key, item in value.items()}
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [json_value(item) for item in value]
    plain = value is None or isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
    return value if plain else str(value)


def print_json(fields: Mapping[str, object]) -> None:
    """Print a result with its format version."""
    print(json.dumps(json_value({"format_version": JSON_FORMAT_VERSION, **fields}), indent=2))
