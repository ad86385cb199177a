"""Read a quantity as an engineer types it, or as Python hands it over."""

from __future__ import annotations

import math
import numbers
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.units.dimensions import ANGLE, INTERVAL
from calcs.core.units.registries import Quantity, chosen_registry, is_quantity, quantity_in
from calcs.core.units.spellings import PINT_NAMES
from calcs.core.units.systems import describe
from calcs.core.units.unit import NO_UNIT, Unit, Value, compose, parse_unit, plain, rate_of

_NUMBER = re.compile(
    r"([-+]?)\s*(\d{1,3}(?: \d{3})+(?:[.,]\d+)?(?![\d/])|[.,]?\d[\d.,]*)"
    r"(?:(?:[eE]|\s*[*x]\s*10\^)([-+]?\d+))?"
)
_MIXED = r"(?:\d+[ -])?\d+/[1-9]\d*"
_PART = rf"{_MIXED}|\d+(?:[.,]\d+)?"
_FRACTION = re.compile(rf"([-+]?)({_MIXED})(?![\d.])(.*)")
_FEET = re.compile(
    rf"([-+]?)(?:({_PART})\s*(?:'(?!')|ft\.?|feet|foot))?"
    rf"(?:(?:(?<![-+])\s*-?\s*)?({_PART})\s*(?:\"|''|in\.?|inch|inches))?"
)


@dataclass(frozen=True)
class Given:
    """An input's value, and how its author wrote it."""

    magnitude: Value
    unit: Unit
    figures: str = ""  # the typed digits as a formula spells them; empty if they are not exact
    typed: str = ""
    origin: str = ""  # "default", "sized" or the link it came by

    @property
    def value(self) -> Value:
        return self.unit.to_si(self.magnitude)


def read_quantity(raw: object, decimal: str = "") -> Given:
    """`decimal` is the project's decimal mark, if it has declared one."""
    if isinstance(raw, Given):
        if raw.origin and raw.typed and not np.ndim(raw.magnitude) and math.isnan(raw.magnitude):  # a word, by a link
            raise CalcError(f"{raw.origin} is text, and has no numerical value.")
        return raw
    if isinstance(raw, str):
        given = replace(_read_text(plain(raw).strip(), decimal), typed=raw.strip())
    elif is_quantity(raw):
        given = _from_pint(raw)
    else:
        given = _from_number(raw, NO_UNIT)
    if np.ndim(given.magnitude) == 0 and not math.isfinite(given.unit.to_si(float(given.magnitude))):
        raise CalcError(f"{given.typed or raw} is not a finite number.")
    return given


def read_as(raw: object, wanted: Unit, decimal: str = "") -> Given:
    """Read a quantity that must be of the same kind as `wanted`."""
    given = read_quantity(raw, decimal)
    readings = [given.unit]
    if {rate_of(given.unit), rate_of(wanted)} == {"turns", "cycles"}:
        raise CalcError(
            f"{given.unit.text} is not {wanted.text}: one counts cycles, and the other an angle, 2π to the cycle."
        )
    if wanted.dimension == INTERVAL:
        readings.append(given.unit.respelt({"degC": "delta_degC", "degF": "delta_degF"}))
    for unit in (*readings, given.unit.respelt({"lb": "lbf"})):
        if unit.dimension.matches(wanted.dimension):
            return replace(given, unit=unit)
    shown = given.typed or given.origin or "the value"
    if not given.unit.terms:
        mended = f"{given.figures or 1} {'deg' if wanted.dimension == ANGLE else wanted.text}"
        raise CalcError(f'{shown} has no unit, and {describe(wanted.dimension)} is needed: write, say, "{mended}".')
    spelt = f": here, in {wanted.text}" * wanted.text.endswith("m/m")  # a moment per length is a force
    raise CalcError(f"{shown} is {describe(given.unit.dimension)}, but {describe(wanted.dimension)} is needed{spelt}.")


def to_pint(magnitude: Value, unit: Unit, registry: Any = None) -> Quantity:
    text = compose(
        (word._replace(symbol=PINT_NAMES.get(word.symbol, word.symbol)), power) for word, power in unit.terms
    ).text
    return quantity_in(chosen_registry() if registry is None else registry, magnitude, text)


def Q(value: object, unit: str | None = None) -> Quantity:
    """A pint quantity: `Q("18 kN/m3")`, `Q(2.5, "m")` or `Q(array, "kPa")`.

    Args:
        value: text with its unit, a number, an array or a quantity
        unit: if the value has none, or is to be converted

    >>> calcs.Q("18 kN/m3").magnitude
    18.0
    """
    if unit is None:
        given = read_quantity(value)
    elif isinstance(value, str):
        given = read_quantity(f"{value} {unit}")
    elif hasattr(value, "unit_items"):
        wanted = parse_unit(unit)
        given = Given(wanted.from_si(read_as(value, wanted).value), wanted)
    else:
        given = _from_number(np.asarray(value), parse_unit(unit))
    magnitude = given.magnitude
    quantity = to_pint(magnitude if np.ndim(magnitude) else float(magnitude), given.unit)
    quantity.case_labels = labels_of(value)
    return quantity


def labels_of(value: object) -> Any:
    """The index of a pandas Series, or of a quantity that was made from one; else None."""
    if is_quantity(value):
        own = vars(value).get("case_labels")
        return labels_of(getattr(value, "magnitude", None)) if own is None else own
    return getattr(value, "index", None) if hasattr(value, "iloc") else None


def decimal_figures(digits: str, decimal: str = "") -> str:
    """Digits with separators, respelt with a decimal point and no grouping."""
    digits = digits.replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        mark = digits[-4]
        if mark == (decimal or "."):
            return digits.replace(",", ".")
        if decimal == ".":
            return digits.replace(",", "")
        advice = "" if decimal else ', or set decimal = "," or "." under [project]'
        raise CalcError(
            f"{digits} is ambiguous: write {digits.replace(mark, '')} or "
            f"{digits.replace(mark, decimal or '.')}{advice}."
        )
    for mark, group in ((".", ","), (",", ".")):
        if re.fullmatch(rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{mark}]\d*)?", digits):
            whole, _, part = digits.replace(group, "").partition(mark)
            return f"{whole or 0}.{part}" if part else whole
    raise CalcError(f"cannot read {digits} as a number.")


def _read_text(text: str, decimal: str) -> Given:
    if len(text) > 200:
        raise CalcError("this is too long to be a quantity.")
    if (found := _FEET.fullmatch(text)) and (found[2] or found[3]):
        sign, feet, inches = found.groups()
        if feet and inches:
            if _part(inches, decimal) >= 12:
                raise CalcError(f"{text} has twelve or more inches after its feet.")
            total = _part(feet, decimal) + _part(inches, decimal) / 12
            return _computed(sign, total, parse_unit("ft"))
        text = f"{sign}{feet or inches} {'ft' if feet else 'in'}"
    if found := _FRACTION.fullmatch(text):
        return _computed(found[1], _part(found[2], decimal), parse_unit(found[3]))
    if not (found := _NUMBER.match(text)):
        raise CalcError(f'cannot read "{text}": write a number and its unit, such as "2.5 m".')
    digits = found[1].strip("+") + decimal_figures(found[2], decimal)
    digits += f"e{int(found[3])}" if found[3] else ""
    rest = text[found.end() :].strip()
    unit = parse_unit({"'": "ft", '"': "in"}.get(rest, rest.removeprefix("[").removesuffix("]")))
    return Given(np.float64(digits), unit, digits)


def _part(text: str, decimal: str) -> float:
    if "/" not in text:
        return float(decimal_figures(text, decimal))
    *whole, above, below = map(int, re.split("[ /-]", text))
    return sum(whole) + above / below


def _computed(sign: str, size: float, unit: Unit) -> Given:
    magnitude = -size if sign == "-" else size
    exact = float(f"{magnitude:g}") == magnitude
    return Given(np.float64(magnitude), unit, f"{magnitude:g}" if exact else "")


def _from_pint(quantity: Quantity) -> Given:
    """Goes by unit names, so that a quantity from any registry will do."""
    terms = [
        (word, n * power)
        for name, power in quantity.unit_items()
        for word, n in parse_unit({"ton": "short_ton"}.get(name, name)).terms
    ]
    given = _from_number(quantity.magnitude, compose(terms))
    return replace(given, typed=f"{given.figures} {given.unit.text}".strip() * bool(given.figures))


def _from_number(raw: object, unit: Unit) -> Given:
    if hasattr(raw, "__array__"):
        array = np.asarray(raw)
        if array.dtype.kind not in "iuf":
            raise CalcError('an array must hold numbers: use calcs.Q(numbers, "unit").')
        if array.ndim:
            # A copy, so that the result does not change when its caller reuses the array.
            return Given(np.array(array, dtype=np.float64), unit)
        raw = array.item()
    if isinstance(raw, bool) or not isinstance(raw, numbers.Real | Decimal):
        raise CalcError(f'expected a quantity such as "2.5 m", not {_describe_raw(raw)}.')
    try:
        magnitude = np.float64(float(raw))
    except OverflowError:
        raise CalcError("the number is too large to hold.") from None
    digits = str(raw).lower().replace("e+", "e") if isinstance(raw, Decimal) else f"{magnitude:.12g}"
    exact = isinstance(raw, Decimal) or float(f"{magnitude:.9g}") == magnitude
    return Given(magnitude, unit, digits if exact else "", digits if exact else "")


def _describe_raw(raw: object) -> str:
    kinds = {list: "a list", tuple: "a list", dict: "a table", bool: "true or false"}
    return kinds.get(type(raw), f"a {type(raw).__name__}")
