"""Overturning, sliding and bearing by factors of safety, after Das."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Suffix
from calcs.methods.theory.bearing_factors import DAS, inclined_strip, prandtl_factors
from calcs.methods.theory.combinations import FactorTable
from calcs.methods.theory.soil import overburden, weight_under_base
from calcs.methods.wall import rows
from calcs.methods.wall.resultant import (
    AFLOAT,
    Model,
    base_pressure,
    forces_in_front_and_on_the_key,
    on_the_base,
    row_forces,
    sums,
    under_the_base,
)
from calcs.methods.wall.rows import Row
from calcs.methods.wall.wall import Wall


def safety_inputs(sheet: Sheet, wall: Wall) -> None:
    sheet.input(
        "adhesion_ratio", "k_2", "", "Base adhesion over the soil's cohesion", at_least=0, at_most=1, default="2/3"
    )
    for name, letter, usual in (("overturning", "O", 2), ("sliding", "S", 1.5), ("bearing", "B", 3)):
        sheet.input(
            f"required_{name}", f"F_{letter}", "", f"Factor of safety required, {name}", at_least=1, default=usual
        )
    sheet.input(
        "allowable_pressure",
        "q_allow",
        "kPa",
        "Pressure allowed under the base",
        above=0,
        optional=True,
        example="200 kPa",
    )
    with sheet.only(wall.seismic, 'with k_h and code = "factors_of_safety"'):
        sheet.input(
            "required_seismic",
            "F_E",
            "",
            "The same in the earthquake, sliding and overturning",
            at_least=1,
            default=1.1,
        )
        sheet.input(
            "required_bearing_seismic", "F_BE", "", "The same in the earthquake, bearing", at_least=1, default=2
        )


def check_overturning(sheet: Sheet) -> None:
    _against_overturning(sheet)
    sheet.check("overturning", "FS_overturning >= F_O", "Overturning")


def check_sliding(sheet: Sheet, wall: Wall) -> None:
    _against_sliding(sheet, wall)
    sheet.check("sliding", "FS_sliding >= F_S", "Sliding")


def _against_overturning(sheet: Sheet) -> None:
    sheet.step("FS_overturning", "M_R / M_O", "", "Factor of safety against overturning", DAS)


def _against_sliding(sheet: Sheet, wall: Wall) -> None:
    with on_the_base(sheet, wall):
        sheet.step(
            "FS_sliding",
            "(V * mu + B * k_2 * c_2 + P_p) / (H_b + P_key)",
            "",
            "Factor of safety against sliding",
            DAS,
            **AFLOAT,
        )


def _capacity(sheet: Sheet, wall: Wall) -> None:
    with on_the_base(sheet, wall):
        sheet.step("psi", "atan(H_b / V)", "deg", "Inclination of the resultant", **AFLOAT)
    with under_the_base(sheet, wall):
        inclined_strip(sheet, weight_under_base(sheet, wall.wet))


def bearing(sheet: Sheet, model: Model) -> FactorTable:
    """And the earthquake. Gives the factors of the rows other than a."""
    wall = model.wall
    with under_the_base(sheet, wall):
        overburden(sheet)
        prandtl_factors(sheet, "vesic")
    _capacity(sheet, wall)
    b = rows.characteristic_b(wall)
    static = [b] if wall.has_row_b else []
    on_toe = [] if wall.toe_soil else [rows.with_toe_soil(b, "qt")]
    shaken = rows.seismic_rows(wall, wall.code)
    tipped = [rows.with_stem_load(rows.characteristic_a(), "qv")] if wall.may_be_tipped else []
    factors = _other_rows(sheet, model, [*static, *on_toe, *rows.characteristic_d(wall), *tipped, *shaken])
    _check_bearing(sheet, [{}, *(row.name for row in static)], [{}, *(row.name for row in on_toe or static)])
    if rows.characteristic_d(wall):
        bears = "q_max_qd <= q_allow" if sheet.given("allowable_pressure") else "FS_bearing_qd >= F_B"
        sheet.check("bearing_crossed", bears, "Bearing, with the soil over the toe and no variable weight")
    if tipped:
        _check_tipped(sheet, wall)
    if shaken:
        sheet.heading("Earthquake")
        for name, required in (("overturning", "F_E"), ("sliding", "F_E"), ("bearing", "F_BE")):
            with sheet.over({"FS": f"FS_{name}_{row.name}"} for row in shaken):
                least = sheet.step(f"FS_{name}_seismic", "min(FS)", "", "Least factor of safety")
            with sheet.using(FS=least, F=required):
                sheet.check(f"{name}_seismic", "FS >= F", f"{name.capitalize()} in the earthquake")
    return factors


def _check_tipped(sheet: Sheet, wall: Wall) -> None:
    if not wall.propped:
        note = "Factor of safety against overturning, with a variable load on the stem that stands beyond the toe"
        sheet.step("FS_tipped", "M_R / (M_O + max(M_R - M_R_qv, 0 kN*m/m))", "", note)
        sheet.check("overturning_stem_load", "FS_tipped >= F_O", "Overturning under the load on the stem")
    bears = "q_max_qv <= q_allow" if sheet.given("allowable_pressure") else "FS_bearing_qv >= F_B"
    sheet.check("bearing_stem_load", bears, "Bearing under the load on the stem")


def _other_rows(sheet: Sheet, model: Model, others: list[Row]) -> FactorTable:
    wall, factors = model.wall, rows.factor_table(model.wall, others)
    results = ("V", "H_d", "M_R", "M_O", "e", "q_max", "q_u", "FS_overturning", "FS_sliding", "FS_bearing")
    with sheet.table(
        f"The same in other combinations. {rows.legend(others)}",
        columns=(*rows.shown_factors(factors), *results),
        in_full=False,
    ):
        for row in others:
            with factors.row(sheet, row):
                sums(sheet, model, row_forces(sheet, model, row))
                base_pressure(sheet)
                _capacity(sheet, wall)
                sheet.step("FS_bearing", "q_u / q_max", "", "Factor of safety in bearing")
                if row.shaking:
                    _against_overturning(sheet)
                    forces_in_front_and_on_the_key(sheet, model, row)
                    _against_sliding(sheet, wall)
    return factors


def _check_bearing(
    sheet: Sheet, static: list[Suffix | dict[str, str]], with_toe_soil: list[Suffix | dict[str, str]]
) -> None:
    """Each list holds rows; an empty mapping is row a."""
    allowable = sheet.given("allowable_pressure")
    for ending, counted, note in (("", static, ""), ("_toe", with_toe_soil, ", with the soil over the toe")):
        with sheet.over(counted):
            sheet.step(f"FS_bearing{ending}", "min(q_u / q_max)", "", f"Factor of safety{note}", DAS)
            if allowable:
                sheet.step(
                    f"u_bearing{ending}", "max(q_max) / q_allow", "", f"Greatest pressure over that allowed{note}"
                )
    advice = "Textbooks leave that soil out: set toe_soil = true to count it."
    if allowable:
        sheet.check("bearing", "u_bearing <= 1", "Bearing")
        sheet.warn(
            "u_bearing <= 1 < u_bearing_toe",
            f"With the soil over the toe, bearing fails at {{u_bearing_toe}}. {advice}",
        )
        sheet.warn(
            "u_bearing <= 1 and FS_bearing < F_B",
            "The allowable pressure is met, but under this inclined load the soil given has a factor of safety of only {FS_bearing} in bearing.",
        )
    else:
        sheet.check("bearing", "FS_bearing >= F_B", "Bearing")
        sheet.warn(
            "FS_bearing_toe < F_B <= FS_bearing",
            f"With the soil over the toe, the factor of safety in bearing is only {{FS_bearing_toe}}. {advice}",
        )
