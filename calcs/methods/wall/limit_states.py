"""Overturning, sliding and bearing by the factored loads of Eurocode 7 or AASHTO."""

from __future__ import annotations

import math
from contextlib import AbstractContextManager

from calcs.core.public.sheet import Sheet
from calcs.methods.theory import eurocode7
from calcs.methods.theory.combinations import FactorTable
from calcs.methods.theory.eurocode7 import design_angle
from calcs.methods.theory.soil import overburden, weight_under_base
from calcs.methods.wall import rows
from calcs.methods.wall.resultant import (
    Model,
    base_pressure,
    eccentricity,
    forces_in_front_and_on_the_key,
    on_the_base,
    row_forces,
    sums,
    under_the_base,
)
from calcs.methods.wall.rows import Row
from calcs.methods.wall.wall import Wall

_RESULTS = ("V", "H_d", "M_R", "M_O", "e", "u_sliding", "u_bearing")


def limit_state_inputs(sheet: Sheet) -> None:
    note = "Factored bearing resistance, in place of the soil's"
    sheet.input("bearing_resistance", "q_given", "kPa", note, above=0, optional=True, example="400 kPa")
    sheet.refuse(
        "phi_2 == 0 deg and c_2 == 0 kPa",
        "soil_phi",
        "with no friction the soil is taken as undrained, and needs soil_cohesion.",
    )


def characteristic_rows(sheet: Sheet, model: Model) -> FactorTable:
    """Row b of the characteristic loads; and for DA2*, which bears on them, that with the soil over the toe."""
    wall, b = model.wall, rows.characteristic_b(model.wall)
    others = [b] if wall.has_row_b else []
    if wall.code == "EC7-DA2*" and not wall.toe_soil:
        others.append(rows.with_toe_soil(b, "qt"))
    if wall.code == "EC7-DA2*":
        others += rows.characteristic_d(wall)
    if wall.may_be_tipped:
        others.append(rows.with_stem_load(rows.characteristic_a(), "qv"))
    factors = rows.factor_table(wall, others)
    columns = (*rows.shown_factors(factors), "V", "H_d", "M_R", "M_O", "e", "B_eff", "q_max", "q_min")
    with sheet.table(f"The same in other combinations. {rows.legend(others)}", columns=columns, in_full=False):
        for row in others:
            with factors.row(sheet, row):
                sums(sheet, model, row_forces(sheet, model, row))
                base_pressure(sheet)
    return factors


def limit_states(sheet: Sheet, model: Model) -> None:
    wall = model.wall
    _assumptions(sheet, wall)
    pairs = rows.eurocode_pairs(wall, wall.code) if wall.eurocode else rows.aashto_pairs(wall)
    static, shaken = [row for pair in pairs for row in pair], rows.seismic_rows(wall, wall.code)
    equilibrium = [rows.equilibrium_row()] if wall.eurocode and not wall.propped else []
    on_toe = [] if wall.toe_soil else [rows.with_toe_soil(b, f"{b.name}t") for _, b in pairs]
    for_loads_only = equilibrium + _unfavourable_row(wall, pairs)
    with under_the_base(sheet, wall):
        overburden(sheet)
    for name, unit in (("V", "kN/m"), ("H_d", "kN/m"), ("B_eff", "m")) if wall.code == "EC7-DA2*" else ():
        sheet.step(f"{name}_k", name, unit, "Under row a of the characteristic loads")
    listed = [*static, *for_loads_only, *shaken]
    _table(sheet, model, listed, f"Combinations. {rows.legend(listed)}")
    if equilibrium:
        sheet.check("overturning", "M_O_E <= M_R_E", "Overturning", "EN 1997-1 2.4.7.2")
    _checks(sheet, wall, static)
    if on_toe:
        _table(sheet, model, on_toe, "Bearing with the soil over the toe", bearing_only=True)
    with sheet.over(row.name for row in (*(a for a, _ in pairs), *(on_toe or (b for _, b in pairs)))):
        sheet.step("u_bearing_toe", "max(u_bearing)", "", "Greatest utilisation in bearing, with the soil over the toe")
    sheet.warn(
        "u_bearing <= 1 < u_bearing_toe",
        "With the soil over the toe, bearing fails at {u_bearing_toe}: set toe_soil = true to count it.",
    )
    _check_crossed(sheet, model, pairs)
    if wall.may_be_tipped:
        _check_tipped(sheet, model, [a for a, _ in pairs], equilibrium)
    if shaken:
        sheet.heading("Earthquake")
        _seismic_checks(sheet, wall, shaken)


def _check_crossed(sheet: Sheet, model: Model, pairs: list[tuple[Row, Row]]) -> None:
    """A heavy wall may bear worse without the load on its heel, which draws the resultant back."""
    wall = model.wall
    listed = [row for pair in pairs for row in rows.crossed(*pair)] if wall.has_variable_weights else []
    if wall.code == "EC7-DA2*":  # its row a bears every weight already, but for the soil over the toe
        listed = [row.but("DA2w") for row in listed[1:] if wall.toe_soil]
    if listed:
        _table(sheet, model, listed, f"Bearing with the weights crossed. {rows.legend(listed)}", bearing_only=True)
        with sheet.over(row.name for row in listed):
            sheet.check("bearing_crossed", "max(u_bearing) <= 1", "Bearing, with the weights crossed")


def _check_tipped(sheet: Sheet, model: Model, light: list[Row], equilibrium: list[Row]) -> None:
    tipped = [rows.with_stem_load(a, f"{a.name}v") for a in (*light, *equilibrium)]
    _table(sheet, model, tipped, "The least weight, and the variable load on the stem", bearing_only=True)
    with sheet.over(row.name for row in tipped[: len(light)]):
        sheet.check("bearing_stem_load", "max(u_bearing) <= 1", "Bearing under the load on the stem")
        if not model.wall.eurocode:
            sheet.check("overturning_stem_load", "max(abs(e)) <= B / 3", "Eccentricity under the load on the stem")
    if equilibrium:
        sheet.check("overturning_stem_load", "M_O_Ev <= M_R_Ev", "Overturning under the load on the stem")


def _unfavourable_row(wall: Wall, pairs: list[tuple[Row, Row]]) -> list[Row]:
    """For DA2*: the loads of row a, with the factors of row b."""
    if wall.code != "EC7-DA2*" or not wall.has_row_b:
        return []
    return [b.with_variable_weights_of(a, "DA2d").but(TS=0) for a, b in pairs]


def _assumptions(sheet: Sheet, wall: Wall) -> None:
    sheet.assume(
        "Both parts of the thrust take one factor, as do the water's thrust and uplift. "
        "The wall and the soil on it are taken once as favourable and once as unfavourable.",
        "On drained soil, sliding counts no adhesion, and the friction given must be that of the critical state. "
        "A friction angle of 0 means undrained soil, with the cohesion as its strength.",
    )
    if wall.eurocode:
        sheet.assume(eurocode7.sets_in_words(wall.code), "The middle third is checked under characteristic loads.")
    else:
        sheet.assume(
            "Bearing is by the formula of EN 1997-1 annex D with Vesić's N_gamma, and AASHTO's resistance factors."
        )
    if wall.code == "EC7-DA2*":
        sheet.assume(
            "In bearing, the effective width and the inclination are those of the characteristic loads, and the load has every weight unfavourable."
        )
    if wall.eurocode and wall.use_passive and wall.slides and not wall.dug:
        sheet.step(
            "Delta_a_code",
            "min((H_s + t_base - D) / 10, 0.5 m)",
            "m",
            "Unplanned excavation that the code allows for",
            "EN 1997-1 9.3.2.2",
        )
        sheet.warn(
            "D + D_key > 0 m",
            "Passive resistance counts, with no allowance for unplanned excavation. Eurocode 7 asks for {Delta_a_code}: give unplanned_excavation.",
        )


def _table(sheet: Sheet, model: Model, listed: list[Row], title: str, bearing_only: bool = False) -> None:
    wall, factors = model.wall, rows.factor_table(model.wall, listed, model.wall.eurocode)
    columns = (*rows.shown_factors(factors), *_RESULTS)
    with sheet.table(title, governing="u_sliding u_bearing", columns=columns, in_full=not bearing_only):
        for row in listed:
            with factors.row(sheet, row):
                sums(sheet, model, row_forces(sheet, model, row))
                eccentricity(sheet)
                if row.name in ("E", "Ev", "DA2d"):
                    continue
                if "phi" in row.factors:
                    design_angle(sheet, "phi_2", "phi_2", "Design friction angle of the soil")
                    sheet.step("c_2", "c_2 / gamma_coh", "kPa", "Design cohesion")
                if wall.slides and not bearing_only:
                    forces_in_front_and_on_the_key(sheet, model, row)
                    _sliding(sheet, wall)
                with _loads_that_bear(sheet, wall, row):
                    _bearing(sheet, wall)


def _sliding(sheet: Sheet, wall: Wall) -> None:
    with on_the_base(sheet, wall), sheet.using(friction="V * mu" if sheet.given("friction_coefficient") else math.inf):
        sheet.step(
            "R_b",
            "V * mu if phi_2 > 0 deg else min(B_eff * c_2, 0.4 * V, friction)",
            "kN/m",
            "Resistance under the base",
            "EN 1997-1 6.5.3",
            jumps="no friction means undrained soil",
        )
        sheet.step(
            "R_h", "gamma_friction * R_b / gamma_Rh + gamma_passive * P_p / gamma_Re", "kN/m", "Resistance to sliding"
        )
        sheet.step(
            "u_sliding",
            "(H_b + P_key) / R_h",
            "",
            "Utilisation in sliding",
            when="V > 0 kN/m and R_h > 0 kN/m",
            otherwise="nothing resists sliding",
        )


def _loads_that_bear(sheet: Sheet, wall: Wall, row: Row) -> AbstractContextManager[None]:
    """`with` block: V_d is the load to be borne; V, H_d and B_eff shape the resistance."""
    if wall.code != "EC7-DA2*" or row.shaking:
        return sheet.using(V_d="V")
    characteristic = {"t": "qt", "v": "qv", "w": "qd", "b": "q" if wall.has_row_b else "k", "a": "k"}[row.name[-1]]
    names = {name: f"{name}_{characteristic}" for name in ("V", "H_d", "B_eff")}
    unfavourable = {"DA2a": "V_DA2d" if wall.has_row_b else "V_DA2b", "DA2av": "V_DA2b"}
    return sheet.using(V_d=unfavourable.get(row.name, "V"), **names)


def _bearing(sheet: Sheet, wall: Wall) -> None:
    sheet.step("sigma_v", "V_d / B_eff", "kPa", "Pressure on the effective width")
    if sheet.given("bearing_resistance"):
        sheet.step("u_bearing", "sigma_v / q_given", "", "Utilisation in bearing")
        return
    sheet.step("m", 2, "", "Inclination exponent of a strip", "EN 1997-1 D.4")
    with on_the_base(sheet, wall), under_the_base(sheet, wall), sheet.using(A="B", H="H_b", c_u="c"):
        with sheet.using(gamma=weight_under_base(sheet, wall.wet)):
            theory = "eurocode" if wall.eurocode else "vesic"
            eurocode7.drained_bearing(
                sheet, pad=False, inclined=wall.slides, cohesion=True, theory=theory, name="q_R_d"
            )
        with sheet.case("u"):
            undrained = eurocode7.undrained_bearing(sheet, pad=False, inclined=wall.slides, when="phi == 0 deg")
    sheet.step(
        "q_R",
        f"q_R_d if phi_2 > 0 deg else {undrained}",
        "kPa",
        "Drained or undrained",
        jumps="no friction means undrained soil",
    )
    sheet.step(
        "R_v",
        "gamma_bearing * q_R * B_eff / gamma_Rv",
        "kN/m",
        "Bearing resistance",
        when="q_R > 0 kPa",
        otherwise="the load is too inclined to be borne",
    )
    sheet.step("u_bearing", "V_d / R_v", "", "Utilisation in bearing")


def _checks(sheet: Sheet, wall: Wall, static: list[Row]) -> None:
    with sheet.over(row.name for row in static):
        if wall.slides:
            sheet.step("u_sliding", "max(u_sliding)", "", "Greatest utilisation in sliding")
            sheet.check("sliding", "u_sliding <= 1", "Sliding", "EN 1997-1 6.5.3" if wall.eurocode else "")
        sheet.step("u_bearing", "max(u_bearing)", "", "Greatest utilisation in bearing")
        sheet.check("bearing", "u_bearing <= 1", "Bearing", "EN 1997-1 6.5.2" if wall.eurocode else "")
        if wall.eurocode:
            sheet.warn(
                "max(abs(e)) > B / 3",
                "A design resultant lies outside the middle two thirds: EN 1997-1 6.5.4 asks for special precautions.",
            )
        else:
            sheet.step("e_max", "max(abs(e))", "m", "Greatest eccentricity")
            sheet.check("eccentricity", "e_max <= B / 3", "Resultant in the middle two thirds")


def _seismic_checks(sheet: Sheet, wall: Wall, shaken: list[Row]) -> None:
    with sheet.over(row.name for row in shaken):
        sheet.step("u_sliding_seismic", "max(u_sliding)", "", "Greatest utilisation in sliding")
        sheet.check("sliding_seismic", "u_sliding_seismic <= 1", "Sliding in the earthquake")
        sheet.step("u_bearing_seismic", "max(u_bearing)", "", "Greatest utilisation in bearing")
        sheet.check("bearing_seismic", "u_bearing_seismic <= 1", "Bearing in the earthquake")
        if wall.eurocode:
            sheet.check("overturning_seismic", "max(M_O / M_R) <= 1", "Overturning in the earthquake")
        else:
            sheet.check("overturning_seismic", "max(abs(e)) <= B * (5 + r_live) / 15", "Eccentricity in the earthquake")
