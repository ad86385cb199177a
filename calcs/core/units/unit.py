"""Units as their author spelt them: kN*m/m stays a moment per metre."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from calcs.core.errors import CalcError, nearest
from calcs.core.units import spellings
from calcs.core.units.dimensions import NUMBER, PER_TIME, Dimension
from calcs.core.units.spellings import Word

Value = Any  # a float, or an array with one float per case, in coherent SI
Term = tuple[Word, float]

WORD = r"(?:°[CF]?|[%‰]|[^\W\d](?:[^\W\d]|(?<=H)2(?=O))*)"
POWER = r"(?:(?:\^|\*\*)(?:-?\d+(?:\.\d+)?|\(-?\d+(?:\.\d+)?(?:/[1-9]\d*)?\))|\d)"
_TOKEN = re.compile(rf"\s*(?:({WORD}|\))({POWER}|-\d)?|([*/(.\-]|1(?=\s*/)))")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")
_SIGNS = str.maketrans({
    "−": "-", "–": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "º": "°",
    "˚": "°", "′": "'", "’": "'", "‘": "'", "″": '"', "”": '"', "“": '"', "≤": "<=", "≥": ">=",
    "≠": "!=", "⁄": "/", "\u200b": "", "\ufeff": "",
    "½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8",
})  # fmt: skip
_PHRASES = (
    (r"\s+per\s+", "/"),
    (r"\b(?:square|sq\.?)\s+([^\W\d]+)", r"\1^2"),
    (r"\b(?:cubic|cu\.?)\s+([^\W\d]+)", r"\1^3"),
    (r"\s+squared\b", "^2"),
    (r"\s+cubed\b", "^3"),
    (r"\s*(\^|\*\*)\s*", "^"),
)


def plain(text: str) -> str:
    """Typographic signs, raised digits and odd spaces in their keyboard forms."""
    if text.isascii():
        return text
    text = _RAISED.sub(lambda raised: "^" + unicodedata.normalize("NFKC", raised[0]), text)
    return unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS)


@dataclass(frozen=True)
class Unit:
    terms: tuple[Term, ...]
    text: str
    factor: float
    dimension: Dimension
    offset: float = 0.0

    def to_si(self, magnitude: Value) -> Value:
        scaled = magnitude if self.factor == 1 else magnitude * self.factor
        return scaled + self.offset if self.offset else scaled

    def from_si(self, value: Value) -> Value:
        shifted = value - self.offset if self.offset else value
        return shifted if self.factor == 1 else shifted / self.factor

    def respelt(self, replacements: dict[str, str]) -> Unit:
        """The same product with some words exchanged, as lb for lbf."""
        return compose(
            (spellings.SHORT[replacements[word.symbol]] if word.symbol in replacements else word, n)
            for word, n in self.terms
        )


def power_text(power: float) -> str:
    if round(power, 6) == power:
        return f"{power:.6f}".rstrip("0").rstrip(".")
    from fractions import Fraction

    return f"({Fraction(power).limit_denominator(10**6)})"


def compose(terms: Iterable[Term]) -> Unit:
    terms = tuple(terms)
    if len(terms) == 1 and terms[0][1] == 1:
        word = terms[0][0]
        return Unit(terms, word.symbol, word.factor, word.dimension, word.offset)
    # Inside a product, as in 1/degC, a degree can only be an interval.
    terms = tuple((spellings.SHORT.get(f"delta_{word.symbol}", word), power) for word, power in terms)
    text, factor, kind = "", 1.0, NUMBER
    for word, power in terms:
        if not 0 < abs(power) <= 24:
            raise CalcError(f"{power:g} is no sensible power for the unit {word.symbol}.")
        raised = word.symbol + ("" if abs(power) == 1 else f"^{power_text(abs(power))}")
        text += ("*" if power > 0 else "/") + raised
        try:
            factor *= word.factor**power
        except OverflowError:
            factor = math.inf
        kind = kind.times(word.dimension.power(power))
    if not 0 < factor < math.inf:
        raise CalcError("the unit is too large or too small to hold.")
    return Unit(terms, text[1:] if text[:1] != "/" else "1" + text, factor, kind)


NO_UNIT = compose(())


@lru_cache(maxsize=4096)
def parse_unit(spelling: str) -> Unit:
    """Read a unit as engineers type it: kN/m3, kN·m/m, kip-ft, 1/(kPa*s), pounds per cubic foot."""
    text = plain(spelling).strip()
    if text in ("", "-", "1", "dimensionless"):
        return NO_UNIT
    unreadable = CalcError(f'cannot read the unit "{spelling}". Write it as kN/m^3 or kN*m/m.')
    if len(text) > 200:
        raise unreadable
    for phrase, replacement in _PHRASES:
        text = re.sub(phrase, replacement, text)
    groups: list[list[Term]] = [[]]
    signs, position, awaited = [1], 0, True
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token:
            raise unreadable
        position, (operand, power, sign) = token.end(), token.groups()
        if sign == "1" and awaited:
            awaited = False
        elif sign in ("*", "/"):
            if awaited and (sign == "*" or groups[-1]):
                raise unreadable
            signs[-1], awaited = (1 if sign == "*" else -1), True
        elif operand != ")" and not awaited and signs[-1] < 0:
            raise CalcError(f'"{spelling}" needs brackets to show what is under the slash.')
        elif sign == "(":
            groups.append([])
            signs.append(1)
            awaited = True
        elif operand:
            if operand != ")":
                found: list[Term] = [(word, 1) for word in _known_words(operand)]
            elif len(groups) == 1 or awaited:
                raise unreadable
            else:
                found, _ = groups.pop(), signs.pop()
            groups[-1] += ((word, n * signs[-1] * _power(power)) for word, n in found)
            awaited = False
        elif awaited or sign == "1":
            raise unreadable
        else:
            awaited = True
    if awaited or len(groups) > 1:
        raise unreadable
    return compose(groups[0])


def _known_words(spelling: str) -> tuple[Word, ...]:
    if found := spellings.words(spelling):
        return found
    raise CalcError(f'"{spelling}" is not a unit.{nearest(spelling, spellings.SHORT)}')


def _power(text: str | None) -> float:
    above, _, below = (text or "1").strip("^*()").partition("/")
    return float(above) / float(below or 1)


def rate_of(unit: Unit) -> str:
    """ "turns" for an angle per time, "cycles" for a frequency in hertz, and "" for any other unit."""
    if unit.dimension.exponents != PER_TIME.exponents:
        return ""
    in_hertz = any(word.symbol.lower().endswith(("hz", "hertz")) for word, _ in unit.terms)
    return "turns" if unit.dimension.angle else "cycles" * in_hertz


def split_heading(heading: str) -> tuple[str, str | None]:
    """ "heel [m]" or "heel (m)" as its name and its unit."""
    found = re.fullmatch(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))", heading.strip(), re.DOTALL)
    return (found[1], (found[2] or found[3] or "").strip()) if found else (heading.strip(), None)
