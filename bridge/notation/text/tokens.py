"""Text as typed, or as pasted from a paper, LaTeX, Singular or Python, cut into tokens."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

from bridge.algebra.names import LETTER, NAME, plain_name, stem_and_index, unstyled
from bridge.errors import LimitError, ParseError
from bridge.notation.limits import MAX_CHARACTERS, MAX_NAME_LENGTH

# One character for one, so that positions are those of the user's text.
_LOOK_ALIKES = str.maketrans(
    {
        sign: plain
        for plain, signs in {
            "-": "−–—‐‑‒",
            "*": "·⋅×∗•∙",
            "/": "÷⁄∕",
            "^": "ˆ",
            "⟨": "\u2329\u3008‹",
            "⟩": "\u232a\u3009›",
            " ": "\u200b\u2060\u2061\u2062\ufeff",
        }.items()
        for sign in signs
    }
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")

_LAYOUT = r"\s|[$~]|\\[,;:! ()\[\]]|\\(?:left|right|[Bb]igg?[lr]?|q?quad|displaystyle)(?![A-Za-z])"
_ALIGNMENT = r"\\(?:begin|end)\{(?:align(?:ed)?(?:at)?\*?|split)\}(?:\{1\})?|\\mathopen\{\}|\\\\|[&\n]"
_BROKEN_NUMBER = r"(?<![0-9])[0-9]++(?:\\backslash(?:\s|\\quad)*+[0-9]++)+"
_SUBSCRIPT = r"(?:_\{\s*\w+\s*\}|[₀-₉]+)"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_COMMANDS = r"\\(?:[dt]?frac|cdot|times|langle|rangle)(?![A-Za-z])"
_WORD = (
    rf"\\(?:math(?:it|rm)|operatorname)\{{[\w\\]+\}}{_SUBSCRIPT}?"
    rf"|\\[A-Za-z]+(?:{_SUBSCRIPT}|_[0-9]+|_{LETTER})?"
    rf"|(?:{LETTER}|_(?!\{{))(?:{LETTER}|[0-9]|_(?!\{{))*+{_SUBSCRIPT}?"
)
_RADICAL = r"[√∛∜]|\\sqrt\s*\[\s*[1-9][0-9]{0,8}\s*\]"
_ROOT_OF = r"C?RootOf\s*\((?:[^()]|\([^()]*\))*+\)"
_TOKEN = re.compile(
    rf"(?:{_LAYOUT})*+(?:(?P<number>{_NUMBER})|(?P<fraction>[¼-¾⅐-⅞]|\\[dt]?frac\s*[0-9]\s*[0-9])"
    rf"|(?P<radical>{_RADICAL})|(?P<root>{_ROOT_OF})"
    rf"|(?P<sign>\*\*|==|[-+*/^=,;()\[\]{{}}⟨⟩<]|(?<!-)>|\\[{{}}]|{_COMMANDS})|(?P<word>{_WORD})"
    rf"|(?P<superscript>⁻?[⁰¹²³⁴-⁹]+)|(?P<end>\.?[\s$]*\Z)|(?P<other>.))",
    re.DOTALL,
)
_WORDS = re.compile(rf"{_NUMBER}|{_LAYOUT}|{_COMMANDS}|{_ROOT_OF}|({_WORD})")
# What few texts need is compiled on first use, as that takes longer than most jobs.
_ARGUMENTS = rf"(?:\\left)?\(((?:\s*+(?!\\right)(?:{_WORD})\s*+[,;]?)++)(?:\\right)?\)\s*+"
_HEAD = rf"(?:^|(?<=[,\[]))[\s$]*+({_WORD})\s*+(?:{_ARGUMENTS})?:?=(?!=)"
_WRAPPER = re.compile(r"\s*+(?:(?:ideal|poly)\s+\w+\s*=|(?:\w+\s*=\s*)?[Ii]deal(?=\s*\())")
_INDEX = rf"(?<![^\W\d])({LETTER})\([0-9]+\)"
_COORDINATES = frozenset("xyzwuvt")
_SIGNS = {
    **{"**": "^", "==": "=", r"\cdot": "*", r"\times": "*", r"\dfrac": r"\frac", r"\tfrac": r"\frac"},
    **{r"\{": "{", r"\}": "}", r"\langle": "⟨", r"\rangle": "⟩"},
}
_ADVICE = {
    **dict.fromkeys(">↦→", "give only the image of the map"),
    "±": "choose one sign",
    "…": "write out all the terms",
    ".": "write out all the terms, and products with *",
    "'": "a name has only letters, digits and underscores",
}


class Token(NamedTuple):
    """``kind`` is the sign itself, or the name of a class of tokens."""

    kind: str
    start: int
    end: int
    value: Any = None


def _in_one_line(text: str) -> str:
    """A formula that LaTeX sets in several lines. Its length stays the same."""
    if "\\begin{" not in text:
        return text
    text = re.sub(_ALIGNMENT, lambda match: " " * len(match[0]), text)
    return re.sub(_BROKEN_NUMBER, lambda match: re.sub("[^0-9]", "", match[0]).ljust(len(match[0])), text)


class Head(NamedTuple):
    """The left side of a definition such as ``f(x, y) = …`` or ``f = …``."""

    name: str
    variables: tuple[str, ...]
    position: int


class Source:
    """A user's text, with look-alike characters replaced and the ``heads`` of definitions blanked out."""

    def __init__(self, text: str, is_declared: Callable[[str], object] = lambda name: False) -> None:
        if len(text) > MAX_CHARACTERS:
            raise LimitError(f"the text is longer than the limit of {MAX_CHARACTERS:,} characters")
        self._given = text
        self.text = _in_one_line(text if text.isascii() else unstyled(text).translate(_LOOK_ALIKES))
        if (wrapper := _WRAPPER.match(self.text)) and not is_declared("ideal"):
            self.text = " " * wrapper.end() + self.text[wrapper.end() :]
        for stem in set(re.findall(_INDEX, self.text)) if "(" in self.text else ():
            # Singular's x(1) is a name, unless x is one too.
            if not is_declared(stem) and not re.search(
                rf"(?<![^\W\d]){stem}(?!\([0-9]+\)|[^\W\d])", self.text
            ):
                self.text = re.sub(rf"(?<![^\W\d]){stem}\(([0-9]+)\)", rf"{stem}_\1 ", self.text)
        self.heads: list[Head] = []
        if "=" in self.text:
            self.text = re.sub(_HEAD, lambda match: self._without_head(match, is_declared), self.text)

    def _without_head(self, match: re.Match[str], is_declared: Callable[[str], object]) -> str:
        """A side that is one coordinate, or a name with another meaning, belongs to an equation."""
        name, position = self._word(match[1], match.start(1)), match.start(1)
        is_used = is_declared(name) or sum(own == match[1] for own in _WORDS.findall(self.text)) > 1
        if name in FUNCTIONS or (not match[2] and (is_used or stem_and_index(name)[0] in _COORDINATES)):
            return match[0]
        if is_used:
            raise self.error(
                f"this may define {name} or be a product; write *, or use another name", position
            )
        variables = tuple(self._word(own, position) for own in re.findall(_WORD, match[2] or ""))
        self.heads.append(Head(name, variables, position))
        return " " * len(match[0])

    def error(self, problem: str, position: int) -> ParseError:
        start, end = max(0, position - 20), position + 20
        near = "".join(sign if sign.isprintable() else " " for sign in self._given[start:end])
        near = ("..." if start else "") + near + ("..." if end < len(self._given) else "")
        return ParseError(f'syntax error at position {position + 1} of "{near}": {problem}', position)

    def token(self, position: int) -> Token:
        """The first token from this position on."""
        match = _TOKEN.match(self.text, position)
        assert match is not None and match.lastgroup is not None
        kind = match.lastgroup
        text, (start, end) = match[kind], match.span(kind)
        if kind == "sign":
            return Token(_SIGNS.get(text, text), start, end)
        if kind == "word":
            text = self._word(text, start)
        elif kind == "superscript":
            text = text.translate(_SUPERSCRIPTS)
        elif kind == "radical":
            text = re.sub("[^0-9]", "", text) or str("√∛∜".index(text) + 2)
        elif kind == "fraction":
            text = "/".join(
                re.findall("[0-9]+" if len(text) == 1 else "[0-9]", unicodedata.normalize("NFKC", text))
            )
        elif kind == "other":
            shown = repr(text) if text.isascii() else f"{text!r} (U+{ord(text):04X})"
            raise self.error(f"unexpected {shown}" + (f"; {_ADVICE[text]}" if text in _ADVICE else ""), start)
        return Token(kind, start, end, text)

    def _word(self, spelling: str, position: int) -> str:
        if len(spelling) > MAX_NAME_LENGTH:
            raise LimitError(f"a name is longer than the limit of {MAX_NAME_LENGTH} characters")
        word = plain_name(spelling)
        if word.removeprefix("\\") in FUNCTIONS:
            return word.removeprefix("\\")
        if not NAME.fullmatch(word):
            raise self.error(f"{spelling} is not understood", position)
        return word

    def words(self) -> dict[str, int]:
        """The distinct words, each with the position where it first stands."""
        first: dict[str, int] = {}
        if head := re.search("[↦→]|(?<=-)>", self.text):
            self.token(head.start())  # says what to leave out, which helps more than a remark on its words
        for match in _WORDS.finditer(self.text):
            if match[1] and match[1] not in first:
                first[match[1]] = match.start()
        return {self._word(spelling, start): start for spelling, start in reversed(first.items())}


_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "arcsin", "arccos", "arctan")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "sech", "asinh", "atanh")
FUNCTIONS = frozenset(("exp", "log", "ln", "sqrt", "cbrt", "abs", *_CIRCULAR, *_HYPERBOLIC))
"""Words that are not read as names or products unless they are declared as names."""
