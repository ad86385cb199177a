"""What each unit word means: a short table for a quick start, then pint's full registry.

A test holds every entry of the table to pint's value.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any, NamedTuple

from calcs.core.errors import CalcError
from calcs.core.units.dimensions import ANGLE, INTERVAL, NUMBER, TEMPERATURE, Dimension, dimension


class Word(NamedTuple):
    symbol: str
    factor: float
    dimension: Dimension
    offset: float = 0.0


_FT, _IN, _LBF = 0.3048, 0.0254, 4.4482216152605
_SIZES: dict[Dimension, dict[str, float]] = {
    NUMBER: {"percent": 0.01, "permille": 0.001},
    ANGLE: {"rad": 1, "deg": math.pi / 180},
    INTERVAL: {"K": 1, "delta_degC": 1, "delta_degF": 5 / 9},
    dimension(1): {"m": 1, "cm": 0.01, "mm": 1e-3, "um": 1e-6, "km": 1e3}
    | {"ft": _FT, "in": _IN, "yd": 3 * _FT, "mil": _IN / 1e3},
    dimension(0, 1): {"kg": 1, "g": 1e-3, "t": 1e3, "lb": 0.45359237},
    dimension(0, 0, 1): {"s": 1, "min": 60, "h": 3600, "day": 86400, "year": 31557600},
    dimension(1, 0, -1): {"mph": 0.44704},
    dimension(1, 1, -2): {"N": 1, "kN": 1e3, "MN": 1e6, "lbf": _LBF, "kip": 1e3 * _LBF},
    dimension(2, 1, -2): {"J": 1, "kJ": 1e3},
    dimension(0, 1, -2): {"plf": _LBF / _FT, "klf": 1e3 * _LBF / _FT},
    dimension(-1, 1, -2): {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9}
    | {"psf": _LBF / _FT**2, "ksf": 1e3 * _LBF / _FT**2, "tsf": 2e3 * _LBF / _FT**2}
    | {"psi": _LBF / _IN**2, "ksi": 1e3 * _LBF / _IN**2},
    dimension(-2, 1, -2): {"pcf": _LBF / _FT**3, "kcf": 1e3 * _LBF / _FT**3, "pci": _LBF / _IN**3},
}
SHORT = {
    symbol: Word(symbol, float(size), kind) for kind, sizes in _SIZES.items() for symbol, size in sizes.items()
} | {"degC": Word("degC", 1.0, TEMPERATURE, 273.15), "degF": Word("degF", 5 / 9, TEMPERATURE, 459.67 * 5 / 9)}

_SPELLINGS = {
    "%": "percent", "°": "deg", "°C": "degC", "°F": "degF", "μm": "um", "inch": "in",
    "kips": "kip", "lbs": "lb", "yr": "year", "years": "year", "days": "day", "hr": "h",
    "tonne": "t", "Nm": "N m", "Nmm": "N mm", "‰": "permille",
}  # fmt: skip
CAPITALS = {"M": "m", "MM": "mm", "CM": "cm"}  # as a drawing office types them; to pint they are molar
# These mean one thing in any letter case. pint would read "kn" as a knot and "kNm" as a yarn count.
_ANY_CASE = {
    word.lower(): word for word in "kN kPa MPa GPa psf ksf tsf psi ksi pcf kcf plf klf kip lbf deg".split()
} | {"knm": "kN m", "mnm": "MN m", "kipft": "kip ft", "kipin": "kip in"}
_AMBIGUOUS = {"ton": "write t (1000 kg), short_ton, long_ton, or a force such as kN or kip", "pi": "write * pi"}
_ADDED_TO_PINT = (
    "psf = force_pound / foot ** 2", "ksf = kip / foot ** 2", "tsf = 2 * kip / foot ** 2",
    "pcf = force_pound / foot ** 3", "kcf = kip / foot ** 3", "pci = force_pound / inch ** 3",
    "plf = force_pound / foot", "klf = kip / foot", "kNm = kilonewton * meter",
)  # fmt: skip
PINT_NAMES = {"mil": "thou"}  # pint's mil is an angle


@cache
def full_registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in _ADDED_TO_PINT:
        registry.define(definition)
    return registry


def common_words(spelling: str) -> tuple[Word, ...]:
    """The words that a spelling stands for in the short table: kNm is two, furlong none."""
    if spelling not in SHORT and spelling != "mPa":
        spelling = _SPELLINGS.get(spelling) or CAPITALS.get(spelling) or _ANY_CASE.get(spelling.lower(), spelling)
    parts = spelling.split()
    return tuple(SHORT[part] for part in parts) if all(part in SHORT for part in parts) else ()


def words(spelling: str) -> tuple[Word, ...]:
    """The words that a spelling stands for, or none if it is no unit."""
    if advice := _AMBIGUOUS.get(spelling.removesuffix("s")):
        raise CalcError(f'"{spelling}" is ambiguous as a unit: {advice}.')
    return common_words(spelling) or _from_pint(spelling)


@cache
def _from_pint(spelling: str) -> tuple[Word, ...]:
    import pint

    registry = full_registry()
    try:
        name = registry.get_name(spelling)
        zero, one, two = (registry.Quantity(x, name).to_base_units() for x in (0.0, 1.0, 2.0))
    except (pint.PintError, ValueError):
        return ()
    powers, offset = dict(one.unit_items()), zero.magnitude
    factor = one.magnitude - offset
    base = ("meter", "kilogram", "second", "kelvin", "ampere", "mole", "candela")
    kind = dimension(*(powers.pop(unit, 0) for unit in base), angle=powers.pop("radian", 0))
    if powers or not name or not math.isclose(two.magnitude, offset + 2 * factor):
        return ()  # bits, decibels and the like
    kind = TEMPERATURE if offset else kind
    for word in SHORT.values():
        if word.dimension == kind and math.isclose(word.factor, factor, rel_tol=1e-12):
            return (word,)
    return (Word(spelling if spelling.isascii() else name, factor, kind, offset),)
