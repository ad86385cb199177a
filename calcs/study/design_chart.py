"""A parameter study declared in the report file, printed as a design chart."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np

from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError, Faults
from calcs.core.formula.tree import quantity_text
from calcs.core.public.result import Result, calculation_of
from calcs.core.sheet.items import Annex, Figure, Heading, Prose
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import Given, read_as
from calcs.core.units.rounding import figures
from calcs.core.units.unit import NO_UNIT, Value
from calcs.core.words import capitalised
from calcs.drawing.chart import Chart
from calcs.drawing.shapes import SERIES
from calcs.study.ranges import read_range

KEYS = ("vary", "for_each", "show")


def add_study(calculation: Calculation, table: Mapping[str, Raw], decimal: str) -> None:
    faults = Faults()
    curves: dict[str, dict[str, Given]] = {"": {}}
    with faults.at("vary"):
        key, along = _values(calculation, table.get("vary"), decimal)
    if "for_each" in table:
        with faults.at("for_each"):
            other, each = _values(calculation, table["for_each"], decimal)
            if len(each.magnitude) > len(SERIES):
                raise CalcError(f"a chart takes {len(SERIES)} curves at most.")
            curves = {
                f"${calculation.symbol(other)}$ = {quantity_text(figures(x), each.unit)}": {other: Given(x, each.unit)}
                for x in each.magnitude
            }
    shown = table.get("show", [*calculation.checks])
    names = shown if isinstance(shown, list) else [shown]
    with faults.at("show"):
        if not names:
            raise CalcError("name the results or checks to show.")
        for name in names:
            if not isinstance(name, str) or (
                name not in calculation.checks and (np.ndim(calculation.si(name)) or name in calculation.program.texts)
            ):
                raise CalcError(f"{name} is no single result or check.")
    faults.raise_any()
    runs = {label: calculation.recalculated({key: along} | changes) for label, changes in curves.items()}
    items: list[Heading | Prose | Figure] = [Heading(f"Study of the {calculation.in_words(key)}")]
    if reasons := [reason for run in runs.values() for reason in run.errors if reason]:
        items.append(Prose(f"{len(reasons)} cases were refused, and are left out ({reasons[0].rstrip('.')})."))
    for name in names:
        lines = {label: _series(run, name) for label, run in runs.items()}
        title = (
            f"{calculation.checks[name].title}: the utilisation"
            if name in calculation.checks
            else f"The {calculation.in_words(name)},"
        )
        items.append(
            Figure(
                partial(_draw, key=key, along=along, name=name, lines=lines),
                f"{title} against the {calculation.in_words(key)}",
            )
        )
    calculation.add_annex(Annex("study", tuple(items)))


def _values(calculation: Calculation, raw: Raw, decimal: str) -> tuple[str, Given]:
    if not isinstance(raw, dict) or len(raw) != 1:
        raise CalcError('expected one input with a range or a list, as { heel = ["2 m", "3 m"] }.')
    ((key, values),) = raw.items()
    unit = calculation.given(key).unit
    if isinstance(values, dict):
        return key, read_as(read_range(values, decimal), unit)
    if not isinstance(values, list) or not values:
        raise CalcError("expected a range or a list.", key)
    return key, Given(np.array([unit.from_si(read_as(x, unit, decimal).value) for x in values]), unit)


def _series(calculation: Calculation, name: str) -> Value:
    return calculation.utilisation(name) if name in calculation.checks else calculation.si(name)


def _draw(result: Result, key: str, along: Given, name: str, lines: dict[str, Value]) -> Chart:
    calculation = calculation_of(result)
    is_check = name in calculation.checks
    y = (
        ("Utilisation", NO_UNIT)
        if is_check
        else (f"${calculation.symbol(name)}$", calculation.program.units[calculation.symbol(name)])
    )
    top = np.fmax(2, 1.1 * _series(calculation, name))
    too_high = is_check and any((line > top).any() for line in lines.values())
    chart = Chart(
        result,
        (capitalised(calculation.in_words(key)), along.unit),
        y,
        360,
        95,
        y_limits=(0, top) if too_high else (None, None),
    )
    for label, line in lines.items():
        chart.line(along.value, line, label)
    if is_check:
        chart.rule("limit", y=1, style="steel")
    chart.mark(calculation.si(key), _series(calculation, name), "this design")
    return chart
