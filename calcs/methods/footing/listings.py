"""The tables of combinations, with what each gives in each check."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from calcs.core.engine.explanations import case_label
from calcs.core.public.result import Result, calculation_of
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.items import Verbatim
from calcs.core.units.rounding import figures
from calcs.drawing.listing import Listing
from calcs.methods.footing.combinations import Case, Combinations
from calcs.methods.footing.footing import Footing

_MOST_LISTED = 100
# By the suffix of a check's steps: the heading of its column, and the step shown there.
_SERVICE = {"sv": ("$q_max$", "q"), "up": ("Uplift", "u"), "ov": ("Overturning", "u")}
_GROUND = {"br": ("Bearing", "u"), "sl": ("Sliding", "u_h"), "ec": ("Eccentricity", "u")}
_CONCRETE = {"mB": ("$M_B$", "M"), "mL": ("$M_L$", "M"), "vB": ("$V_B$", "V_u"), "vL": ("$V_L$", "V_u")}


def list_combinations(sheet: Sheet, footing: Footing, found: Combinations) -> None:
    service, ground = dict(_SERVICE), dict(_GROUND)
    for suffix in {"ASCE7": ["sl"], "EC7-DA2*": ["br"]}.get(footing.code, []):
        service[suffix] = ground.pop(suffix)
    if not (footing.loads.named or footing.reinforced or footing.loads.axes):
        return
    sheet.heading("Combinations")
    for caption, cases, columns in (
        ("Combinations in service. Uplift and overturning add their own factors", found.service, service),
        ("Design combinations for the ground, and their utilisations", found.ground, ground),
        ("Design combinations for the concrete", found.concrete, _CONCRETE),
    ):
        sheet.figure(partial(_listing, cases=cases, columns=columns), caption)


def _listing(r: Result, cases: Sequence[Case], columns: dict[str, tuple[str, str]]) -> Listing | None:
    columns = {suffix: column for suffix, column in columns.items() if f"n_{suffix}" in r}
    if not columns:
        return None
    numbers, first, units = np.arange(1.0, len(cases) + 1), next(iter(columns)), calculation_of(r).program.units
    factors = dict(
        zip(cases[0][1], r.trace(*(f"{name}_{first}" for name in cases[0][1]), **{f"n_{first}": numbers}), strict=True)
    )
    header, values = ["", "Combination"], []
    for suffix, (heading, name) in columns.items():
        unit = units[f"{name}_{suffix}"]
        header.append(f"{heading} ({unit.text})" if unit.text else heading)
        values.append(unit.from_si(r.trace(f"{name}_{suffix}", **{f"n_{suffix}": numbers})[0]))
    worst = [np.nan_to_num(column, nan=np.inf) for column in values]
    nearness = np.max([np.argsort(np.argsort(column, kind="stable")) for column in worst], 0)
    governing = [int(r.si(f"n_{suffix}")) - 1 for suffix in columns]
    rows: list[list[str]] = []
    for index in sorted({*np.argsort(-nearness, kind="stable")[:_MOST_LISTED], *governing}):
        label = case_label(cases[index][0], {name: column[index] for name, column in factors.items()})
        cells = [_cell(column[index], index == at) for column, at in zip(values, governing, strict=True)]
        rows.append([str(index + 1), Verbatim(label), *cells])
    left_out = f"; {len(cases) - len(rows)} lesser ones are not listed" * (len(rows) < len(cases))
    rows.append(["", Verbatim(f"* governs{left_out}"), *[""] * len(values)])
    return Listing(header, rows, "rl" + "r" * len(values))


def _cell(value: float, governs: bool) -> str:
    return Verbatim(
        ("* " if governs else "")
        + ("no value" if math.isnan(value) else figures(value) if value >= 10 else f"{value:.3f}")
    )
