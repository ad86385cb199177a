"""Which inputs each check is most sensitive to."""

from __future__ import annotations

import math
from functools import partial

from calcs.core.engine.calculation import Calculation
from calcs.core.public.result import Result, calculation_of
from calcs.core.sheet.items import Annex, Figure, Heading, Prose
from calcs.core.words import capitalised
from calcs.drawing.chart import Chart

_MOST_BARS, _CHANGE = 8, 0.1


def add_sensitivity(calculation: Calculation) -> None:
    from calcs.core.engine.sensitivity import sensitivity  # it needs sympy

    slopes = {name: sensitivity(calculation.run, name) for name in calculation.checks}
    how = (
        "Each bar is the utilisation with one input 10 % higher or lower, along the derivative of "
        f"the formulas above. The {_MOST_BARS} inputs that matter most are shown."
    )
    if unknown := {key for found in slopes.values() for key, slope in found.items() if math.isnan(slope)}:
        how += f" There is no finite derivative for {', '.join(sorted(unknown))}."
    charts = (
        Figure(partial(_draw, check=name, slopes=found), f"Sensitivity: {calculation.checks[name].title}")
        for name, found in slopes.items()
    )
    calculation.add_annex(Annex("sensitivity", (Heading("Sensitivity"), Prose(how), *charts), slopes))


def _draw(result: Result, check: str, slopes: dict[str, float]) -> Chart | None:
    calculation = calculation_of(result)
    keys = [key for key, slope in slopes.items() if math.isfinite(slope)][:_MOST_BARS]
    if not keys:
        return None
    centre = calculation.utilisation(check)
    chart = Chart(
        result,
        ("Utilisation", ""),
        ("", ""),
        240,
        12 * len(keys) + 6,
        categories=[capitalised(calculation.in_words(key)) for key in keys],
    )
    for row, key in enumerate(keys):
        chart.bar(row, centre, centre + _CHANGE * slopes[key], "input 10 % higher")
        chart.bar(row, centre, centre - _CHANGE * slopes[key], "input 10 % lower", "paper")
    if abs(centre - 1) < 2 * _CHANGE * abs(slopes[keys[0]]):
        chart.rule("limit", x=1)
    return chart
