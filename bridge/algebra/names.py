"""The names of variables and constants: their spellings, and their conventional order."""

import re
import unicodedata
from functools import lru_cache

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK_LETTERS = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
GREEK_NAMES = {letter: name for name, letter in GREEK_LETTERS.items()}
LETTER_COMMANDS = frozenset((*GREEK_LETTERS, "varepsilon", "varphi", "vartheta", "varrho", "ell"))
"""The names that are one letter in LaTeX, after a backslash."""

# Python counts superscripts, subscripts and fractions such as ½ among the characters of a word.
LETTER = r"[^\W\d_²³¹¼-¾⁰-₟⅐-⅟]"
NAME = re.compile(rf"(?:{LETTER}|_)(?:{LETTER}|[0-9_])*")

_INDEXED = re.compile(r"([^\W\d_]+)(?:_?([0-9]+)|_([^\W_]+))?")
_UPRIGHT = re.compile(r"\\(?:math(?:it|rm)|operatorname)\{([^{}]*)\}")
_SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_STYLED = re.compile("[µℎ！-～𝐀-𝟿]")


def unstyled(text: str) -> str:
    """The text with 𝑥, ｘ and the like as plain letters. Its length stays the same."""
    return _STYLED.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)


def plain_name(spelling: str) -> str:
    r"""The name that a spelling stands for: x_1 for x₁ and x_{1}, lambda for \lambda."""
    if spelling.isascii() and spelling.isidentifier():
        return spelling
    name = _UPRIGHT.sub(r"\1", unstyled(spelling)).replace("\\_", "_")
    name = re.sub(r"^\\([A-Za-z]+)", lambda match: match[match[1] in LETTER_COMMANDS], name)
    name = re.sub(r"_\{\s*(\w+)\s*\}$", r"_\1", name)
    return re.sub("[₀-₉]+$", lambda match: "_" + match[0].translate(_SUBSCRIPT_DIGITS), name)


@lru_cache(maxsize=1024)
def stem_and_index(name: str) -> tuple[str, str]:
    """``("rho", "1")`` for rho1, rho_1 and ρ1. A name of another shape is its own stem."""
    match = _INDEXED.fullmatch(unicodedata.normalize("NFKC", name))
    if match is None:
        return name, ""
    return GREEK_NAMES.get(match[1], match[1]), match[2] or match[3] or ""


@lru_cache(maxsize=1024)
def conventional_order(name: str) -> tuple[bool, tuple[str, ...]]:
    """A key that puts x, y, z first, and the rest alphabetically, with x2 before x10."""
    parts = re.split(r"([0-9]+)", name)
    return name not in ("x", "y", "z"), tuple(part.zfill(20) if part.isdigit() else part for part in parts)
