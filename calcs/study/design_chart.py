"""A parameter study declared in the report file, printed as a design chart."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from calcs.core.errors import CalcError, Faults
from calcs.core.items import Annex, Figure, Heading, Prose
from calcs.core.quantities import Given, read_as
from calcs.core.result import Result
from calcs.core.rounding import figures
from calcs.core.tree import quantity_text
from calcs.core.units import NO_UNIT, Value
from calcs.drawing.chart import Chart
from calcs.drawing.shapes import SERIES
from calcs.study.ranges import read_range

KEYS = ("vary", "for_each", "show")


def add_study(result: Result, table: Mapping[str, Any], decimal: str) -> None:
    faults = Faults()
    curves: dict[str, dict[str, Given]] = {"": {}}
    with faults.at("vary"):
        key, along = _values(result, table.get("vary"), decimal)
    if "for_each" in table:
        with faults.at("for_each"):
            other, each = _values(result, table["for_each"], decimal)
            if len(each.magnitude) > len(SERIES):
                raise CalcError(f"a chart takes {len(SERIES)} curves at most.")
            curves = {
                f"{other} = {quantity_text(figures(x), each.unit)}": {other: Given(x, each.unit)}
                for x in each.magnitude
            }
    shown = table.get("show", [*result.checks])
    names = shown if isinstance(shown, list) else [shown]
    with faults.at("show"):
        if not names:
            raise CalcError("name the results or checks to show.")
        for name in names:
            if not isinstance(name, str) or (name not in result.checks and np.ndim(result.si(name))):
                raise CalcError(f"{name} is no single result or check.")
    faults.raise_any()
    runs = {label: result._with({key: along} | changes) for label, changes in curves.items()}
    items: list[Heading | Prose | Figure] = [Heading(f"Study of {key}")]
    if reasons := [reason for run in runs.values() for reason in run.errors if reason]:
        items.append(Prose(f"{len(reasons)} cases were refused, and are left out ({reasons[0].rstrip('.')})."))
    for name in names:
        lines = {label: _series(run, name) for label, run in runs.items()}
        title = f"Utilisation of {name}" if name in result.checks else name
        items.append(Figure(partial(_draw, key=key, along=along, name=name, lines=lines), f"{title} against {key}"))
    result._annex(Annex("study", tuple(items)))


def _values(result: Result, raw: Any, decimal: str) -> tuple[str, Given]:
    if not isinstance(raw, dict) or len(raw) != 1:
        raise CalcError('expected one input with a range or a list, as { heel = ["2 m", "3 m"] }.')
    ((key, values),) = raw.items()
    unit = result._given(key).unit
    if isinstance(values, dict):
        return key, read_as(read_range(values, decimal), unit)
    if not isinstance(values, list) or not values:
        raise CalcError("expected a range or a list.", key)
    return key, Given(np.array([unit.from_si(read_as(x, unit, decimal).value) for x in values]), unit)


def _series(result: Result, name: str) -> Value:
    return result.checks[name].utilisation if name in result.checks else result.si(name)


def _draw(result: Result, key: str, along: Given, name: str, lines: dict[str, Value]) -> Chart:
    is_check = name in result.checks
    y = (
        ("Utilisation", NO_UNIT)
        if is_check
        else (f"${result._symbol(name)}$", result._run.program.units[result._symbol(name)])
    )
    top = np.fmax(2, 1.1 * _series(result, name))
    too_high = is_check and any((line > top).any() for line in lines.values())
    chart = Chart(result, (key, along.unit), y, 360, 150, y_limits=(0, top) if too_high else (None, None))
    for label, line in lines.items():
        chart.line(along.value, line, label)
    if is_check:
        chart.rule("limit", y=1, style="steel")
    chart.mark(result.si(key), _series(result, name), "this design")
    return chart
