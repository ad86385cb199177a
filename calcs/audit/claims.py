"""The numbers of a hand calculation, each with all that rounds to it."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError, Faults, nearest
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import Given, read_as
from calcs.core.units.unit import NO_UNIT, Value, plain

Span = tuple[float, float]


@dataclass(frozen=True)
class Claim:
    given: Given
    slack: float  # in SI, either way

    @property
    def value(self) -> float:
        return float(self.given.value)

    @property
    def span(self) -> Span:
        return self.value - self.slack, self.value + self.slack

    def meets(self, low: Value, high: Value) -> Value:
        return (low <= self.span[1]) & (high >= self.span[0])


def last_place(figures: str) -> float:
    """What the last written figure is worth. The zeros of 12900 may only hold the place."""
    _, digits, exponent = Decimal(figures).as_tuple()
    assert isinstance(exponent, int)
    if figures.lstrip("-").isdigit():
        exponent += len(digits) - max(len("".join(map(str, digits)).rstrip("0")), min(len(digits), 2))
    return float(10.0**exponent)


def read_tolerance(raw: object, decimal: str = "") -> float:
    tolerance = float(read_as(raw, NO_UNIT, decimal).value)
    if not 0 <= tolerance <= 0.2:
        raise CalcError('a tolerance is from 0 to 20 %: write, say, "0.5 %".')
    return tolerance


def read_claims(calculation: Calculation, table: dict[str, Raw], decimal: str, tolerance: float) -> dict[str, Claim]:
    """By step, in working order."""
    program, faults, claims = calculation.program, Faults(), {}
    for key, raw in table.items():
        with faults.at(key):
            name = program.definition.aliases.get(key, plain(key))
            if name not in calculation.steps or calculation.steps[name].labels or name in program.texts:
                raise CalcError(f"this is no numerical step of the calc.{nearest(name, calculation.steps)}")
            members = program.members(name)
            written = raw if isinstance(raw, list) else [raw]
            if len(written) != len(members):
                raise CalcError(f"this step has {len(members)} values, not {len(written)}.")
            for member, item in zip(members, written, strict=True):
                claims[member] = _claim(read_as(item, program.units[member], decimal), tolerance)
    faults.raise_any()
    return {name: claims[name] for name in program.steps if name in claims}


def _claim(given: Given, tolerance: float) -> Claim:
    place = last_place(given.figures or f"{given.magnitude:.4g}") * given.unit.factor
    if " in" in given.typed or '"' in given.typed:  # feet and inches are good to the inch at best
        place = 0.0254 if given.unit.text == "ft" else place
    size = abs(float(given.magnitude)) * given.unit.factor
    return Claim(given, float(np.nan_to_num(place / 2 + (tolerance + 1e-9) * size)))
