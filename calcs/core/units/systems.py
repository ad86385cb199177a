"""Which unit a result prints in, in SI and in US customary."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Literal

from calcs.core.units import spellings
from calcs.core.units.dimensions import BASE_UNITS, ONE, Dimension, dimension
from calcs.core.units.unit import Unit, compose, parse_unit

System = Literal["SI", "US"]

_US_WORDS = {
    "m": "ft", "mm": "in", "cm": "in", "um": "mil", "kN": "kip", "MN": "kip", "N": "lbf",
    "Pa": "psf", "kPa": "psf", "MPa": "psi", "GPa": "ksi", "kg": "lb", "t": "lb",
    "degC": "degF", "K": "delta_degF", "delta_degC": "delta_degF",
}  # fmt: skip
_US_UNITS = {"kN/m^3": "pcf", "km/h": "mph", "kN/m^2": "psf", "N/mm^2": "psi"}
_TIMES = {"s", "min", "h", "day", "year"}
_LENGTH_AND_TIME = (dimension(1), dimension(0, 0, 1))
_OWN_WORDS = {
    "SI": {*_US_WORDS, "km", "g", *_TIMES},
    "US": {*_US_WORDS.values(), "yd", "mph", "ksf", "tsf", "pcf", "kcf", "plf", "klf", *_TIMES},
}
_USUAL = {
    "": "a bare number", "deg": "an angle", "m": "a length", "m^2": "an area", "m^3": "a volume",
    "kN": "a force", "kN/m": "a force per length", "kPa": "a stress", "kN/m^3": "a unit weight",
    "kN*m": "a moment", "kN*m^2": "a bending stiffness", "kg": "a mass", "kg/m^3": "a density",
    "s": "a time", "m/s": "a speed", "m/s^2": "an acceleration", "degC": "a temperature",
    "K": "a temperature interval", "rad/s": "an angular speed", "1/kPa": "a compressibility",
}  # fmt: skip


@cache
def in_system(unit: Unit, system: System) -> Unit:
    """The counterpart of a method's SI unit."""
    if system == "SI":
        return unit
    return parse_unit(_US_UNITS[unit.text]) if unit.text in _US_UNITS else unit.respelt(_US_WORDS)


@cache
def _usual_unit(kind: Dimension) -> Unit:
    usual = {parse_unit(text).dimension: parse_unit(text) for text in _USUAL}
    if kind not in usual and not kind.is_number:
        kind = kind._replace(angle=0)
    if kind in usual:
        return usual[kind]
    powers = dict(zip((*BASE_UNITS, "rad"), (*kind.exponents, kind.angle), strict=True))
    if powers["kg"] and powers["s"] == -2 * powers["kg"]:
        powers = {"kN": powers["kg"]} | powers | {"m": powers["m"] - powers["kg"], "kg": 0, "s": 0}
    terms = [(spellings.words(word)[0], n / ONE) for word, n in powers.items() if n]
    return compose(sorted(terms, key=lambda term: term[1] < 0))


def unit_for(kind: Dimension, system: System, nearby: Iterable[Unit] = ()) -> Unit:
    """A unit for a step that names none: that of a like operand, else the usual one."""
    if not kind.is_number:
        for unit in nearby:
            own = all(word.symbol in _OWN_WORDS[system] for word, _ in unit.terms)
            if own and unit.dimension.matches(kind):
                return unit
    return in_system(_usual_unit(kind), system)


def describe(kind: Dimension) -> str:
    """For messages: "a stress (kPa)"."""
    text = _usual_unit(kind).text
    if text not in _USUAL:
        return f"a quantity in {text}"
    return f"{_USUAL[text]} ({text})" if text else _USUAL[text]


def as_its_operands(unit: Unit, system: System, operands: Iterable[Unit]) -> Unit:
    """A unit of lengths and times alone, respelt in the one length and the one time that the operands use."""
    words = {word for operand in operands for word, _ in operand.terms}
    if not all(word.dimension in _LENGTH_AND_TIME for word, _ in unit.terms):
        return unit
    replacements = {}
    for word, _ in unit.terms:
        alike = {each.symbol for each in words if each.dimension == word.dimension}
        if len(alike) == 1 and alike <= _OWN_WORDS[system]:
            replacements[word.symbol] = alike.pop()
    return unit.respelt(replacements)
