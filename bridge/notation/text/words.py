"""What a word such as xy, x2y or rho1 means: with declared names, and without."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from bridge.algebra.names import GREEK_LETTERS, LETTER_COMMANDS, stem_and_index
from bridge.algebra.printing import excerpt, monomial_text
from bridge.errors import InputError, LimitError
from bridge.notation.limits import MAX_NAMES
from bridge.notation.text.tokens import FUNCTIONS, Source
from bridge.runtime import checkpoint

Factors: TypeAlias = tuple[tuple[str, int], ...]
"""A product of names, each with its exponent."""

_SHORT_EXPONENT = re.compile(r"[1-9][0-9]+|[2-9]")
_PIECE = re.compile(r"[^0-9]+[0-9]*")
_ALWAYS_KNOWN = ("x", "y", "z")
_NAMES_OF_FUNCTIONS = frozenset("fghFGHUVW")


class Vocabulary:
    """Declared names, their other spellings, and the products that can be written without signs."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = tuple(names)
        shapes = {name: stem_and_index(name) for name in names}
        bare = {stem for stem, index in shapes.values() if not index}
        claims: dict[str, list[str]] = {}
        for name, (stem, index) in shapes.items():
            # Beside a name x, the word x2 is no spelling of x_2, as it may be a square.
            tails = (
                [f"_{index}", *([index] if index.isdigit() and stem not in bare else [])] if index else [""]
            )
            for spelling in {head + tail for head in (stem, GREEK_LETTERS.get(stem, stem)) for tail in tails}:
                claims.setdefault(spelling, []).append(name)
        self._spellings = {spelling: own[0] for spelling, own in claims.items() if len(own) == 1}
        self._spellings.update((name, name) for name in names)
        # Beside a name x1, the word x2 is more likely a name left undeclared than a square.
        indexed = {stem for stem, index in shapes.values() if index}
        self._short = {name for name, (stem, _) in shapes.items() if len(name) == 1 and stem not in indexed}

    def name(self, word: str) -> str | None:
        return self._spellings.get(word)

    def readings(self, word: str) -> list[Factors]:
        """The ways to read a word as a product; no more than two are listed."""
        if word in self._spellings:
            return [((self._spellings[word], 1),)]
        tails: dict[int, list[Factors]] = {len(word): [()]}
        for start in range(len(word) - 1, -1, -1):
            found: list[Factors] = []
            for end in range(start + 1, len(word) + 1):
                if (name := self._spellings.get(word[start:end])) is None:
                    continue
                found += [((name, 1), *rest) for rest in tails[end]]
                if name in self._short and (digits := _SHORT_EXPONENT.match(word, end)):
                    found += [((name, int(digits[0])), *rest) for rest in tails[digits.end()]]
            tails[start] = found[:2]
        return tails[0]

    def factors(self, word: str) -> Factors:
        readings = self.readings(word)
        if not readings:
            raise InputError(f"unknown name {word}; the names here are {excerpt(', '.join(self._names))}")
        if len(readings) > 1:
            first, second = map(product_text, readings)
            raise InputError(f"{word} is ambiguous: write {first} or {second}")
        return readings[0]


@lru_cache(maxsize=64)
def vocabulary(names: tuple[str, ...]) -> Vocabulary:
    return Vocabulary(names)


def product_text(factors: Factors) -> str:
    return monomial_text([power for _, power in factors], [name for name, _ in factors])


def undeclared_names(texts: Iterable[str], declared: Collection[str]) -> set[str]:
    """The further names that the texts use. A word that could mean two things is refused."""
    known = vocabulary(tuple(declared))
    sources = [Source(text, known.name) for text in texts]
    for source in sources:
        for name, variables, position in source.heads:
            if not variables and stem_and_index(name)[0] not in _NAMES_OF_FUNCTIONS:
                problem = f"this may define {name} or be an equation in it; write {name}(...) = on the left"
                raise source.error(f"{problem}, or declare the variables", position)
    places = {
        word: (source, position)
        for source in sources
        for word, position in source.words().items()
        if known.name(word) is None and word not in FUNCTIONS
    }
    pieces = {piece for word in places for piece in _PIECE.findall(word) if known.name(piece) is None}
    names = _evident_names(pieces, declared)
    if len(names) > MAX_NAMES:
        raise LimitError(f"the text has more names than the limit of {MAX_NAMES}")
    letters = {letter for piece in pieces for letter in piece if letter in _ALWAYS_KNOWN or _is_greek(letter)}
    guesses = [letter for letter in letters - names if known.name(letter) is None]
    candidates = vocabulary((*declared, *sorted(names), *sorted(guesses)))

    found: dict[tuple[str, str], str] = {}
    for word, (source, position) in sorted(places.items(), key=lambda place: place[1][1]):
        readings = candidates.readings(word)
        if len(readings) == 1 and all(power == 1 for _, power in readings[0]):
            own = [name for name, _ in readings[0] if name not in declared]
        elif not readings and _is_long_name(word, candidates, source.text):
            own = [word]
        else:
            raise source.error(_ambiguity(word), position)
        if own == [word] and _is_called(word, source):
            raise source.error(
                f"{word}(...) looks like a function; for a product write {word}*(...)", position
            )
        for name in own:
            if (other := found.setdefault(stem_and_index(name), name)) != name:
                problem = (
                    f"{other} and {name} may be one name or two; spell them alike, or declare the variables"
                )
                raise source.error(problem, position)
    return set(found.values())


def defined_variables(texts: Iterable[str], declared: Collection[str]) -> list[str]:
    """The variables that definitions such as ``f(x, y) = …`` declare."""
    known = vocabulary(tuple(declared)).name
    heads = (head for text in texts if "=" in text for head in Source(text, known).heads)
    return list(dict.fromkeys(name for head in heads for name in head.variables if not known(name)))


def names_in_arguments(text: str, names: tuple[str, ...]) -> set[str]:
    """Those of the names that occur in the brackets after a function."""
    known, found = vocabulary(names), set[str]()
    source = Source(text, known.name)
    inside = [False]  # for each open bracket
    previous = token = source.token(0)
    while token.kind != "end":
        checkpoint()
        if token.kind in ("(", "{"):
            inside.append(inside[-1] or (previous.value in FUNCTIONS and previous.value not in names))
        elif token.kind in (")", "}") and len(inside) > 1:
            inside.pop()
        elif token.kind == "word" and inside[-1] and token.value not in FUNCTIONS:
            found.update(name for reading in known.readings(token.value) for name, _ in reading)
        is_exponent = previous.value in FUNCTIONS and token.kind in ("^", "number", "superscript")
        if not is_exponent:  # as in sin^2(x)
            previous = token
        token = source.token(token.end)
    return found


def _is_greek(letter: str) -> bool:
    return "Α" <= letter <= "ϵ"


def _evident_names(pieces: Collection[str], declared: Collection[str]) -> set[str]:
    """The letters, with or without an index, that can be neither a product nor a power."""
    shapes = {piece: stem_and_index(piece) for piece in (*pieces, *declared)}
    bare = {stem for stem, index in shapes.values() if not index}
    # Nobody writes x1 for a first power, so beside it x2 is a name too.
    counted = {stem for stem, index in shapes.values() if index and not _SHORT_EXPONENT.fullmatch(index)}
    names = set()
    for piece in pieces:
        stem, index = shapes[piece]
        spelled_out = piece.startswith(stem) and stem in LETTER_COMMANDS
        letter = stem in LETTER_COMMANDS or (len(stem) == 1 and (stem.isascii() or _is_greek(stem)))
        may_be_power = "_" not in piece and _SHORT_EXPONENT.fullmatch(index)
        if letter and (not may_be_power or (stem not in bare and (spelled_out or stem in counted))):
            names.add(piece)
    return names


def _is_long_name(word: str, candidates: Vocabulary, text: str) -> bool:
    """Whether a word is a name such as ``size``: not a product such as ``abc`` or ``sinx``, and not prose."""
    stem = re.split("[0-9_]", word)[0]
    if not word.isascii() or re.search("[0-9][^0-9]", word):
        return False
    if re.search(rf"{word}\s+[A-Za-z]{{3}}", text):
        return False
    if any(word.startswith(head) and candidates.readings(word[len(head) :]) for head in FUNCTIONS):
        return False
    if any(head in stem and candidates.readings(stem.replace(head, "", 1)) for head in LETTER_COMMANDS):
        return False
    strange = {letter for letter in stem if candidates.name(letter) is None}
    return len(stem) > 2 and len(strange) > 1 and list(stem) != sorted(stem)


def _is_called(name: str, source: Source) -> bool:
    """Whether the text has ``foo(...)`` or ``f(x)``. A letter before a longer bracket is a factor."""
    if name in _ALWAYS_KNOWN:
        return False
    is_letter = len(stem := stem_and_index(name)[0]) == 1 or stem in LETTER_COMMANDS
    argument = r"\s*\w+\s*[,)]" if is_letter else ""
    return f"{name}(" in source.text and bool(re.search(rf"(?<![^\W\d]){name}\({argument}", source.text))


def _ambiguity(word: str) -> str:
    if word.startswith("_"):
        return f"{word} follows no name; put a subscript directly after its name, or declare the variables"
    spelled = "*".join(
        re.sub("(?<=[^0-9_])(?=[0-9])", "^", part) for part in re.findall(r".(?:_?[0-9]+)?", word)
    )
    if spelled == word:
        return (
            f"{word} (U+{ord(word[0]):04X}) is no Latin or Greek letter; retype it, or declare the variables"
        )
    return (
        f"{word} is ambiguous while the variables are not declared: it may be one name, or {spelled}; "
        "write the signs, or declare the variables (variables= or --variables)"
    )
