"""One stone column and its share of soil under a wide load."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.stone_columns import bulging, cell_figures, composite
from calcs.methods.stone_columns.composite import Grid, thesis
from calcs.methods.theory.terms import Condition

_UNDRAINED = Condition(when="phi_c == 0 deg", otherwise="it is for undrained soil")
_PRIEBE = "Priebe (1995)"


@method("Stone column unit cell")
def stone_column_cell(sheet: Sheet, grid: Annotated[Grid, "Grid of columns"] = "square") -> None:
    """The capacity of one column by four classical methods, and settlement by three."""
    sheet.input("pressure", "p", "kPa", "Applied pressure", above=0, example="40 kPa")
    composite.column_inputs(sheet)
    sheet.input("column_length", "L", "m", "Length of the columns", above=0, example="8 m")
    bulging.bulging_inputs(sheet)
    sheet.input("soil_k0", "K_0", "", "Coefficient at rest of the soil, after installation", above=0, default=1)
    sheet.input("column_nc", "N_c", "", "Barksdale and Bachus's factor, 18 to 22", above=0, default=18)
    if stiff := sheet.input(
        "column_constrained_modulus",
        "D_s",
        "MPa",
        "Constrained modulus of the stone",
        above=0,
        optional=True,
        example="80 MPa",
    ):
        sheet.refuse("D_s <= D", "column_constrained_modulus", "the stone must be stiffer than the soil, {D}.")
    with sheet.only(
        sheet.given("compression_index") or sheet.given("void_ratio"), "for the source's capacity by consolidation"
    ):
        consolidates = sheet.input("compression_index", "C_c", "", "Compression index", above=0, example=0.3)
        sheet.input("void_ratio", "e_0", "", "Void ratio", above=0, example=1.1)
    limited = sheet.input(
        "settlement_limit",
        "S_lim",
        "mm",
        "Settlement allowed",
        above=0,
        usual=(1, 2000),
        optional=True,
        example="150 mm",
    )
    sheet.assume(
        "A wide, uniform load on uniform soil, with columns that reach firm ground. A column bulges two diameters down.",
        "A capacity named q_ult is a stress on the column alone; one named q_u is a pressure on the whole area.",
    )
    sheet.not_checked("the edges of the loaded area", "the time that settlement takes", "creep")
    sheet.figure(
        partial(cell_figures.draw_cell, grid=grid),
        "The grid with one unit cell, and the cell in section with its bulge",
        lead=True,
    )

    sheet.heading("The unit cell")
    composite.shares(sheet, grid)
    sheet.warn("A_s > 0.30", "area_ratio is {A_s}, above the 0.30 for which the bulging model was studied.")
    sheet.step("D_e", "d / sqrt(A_s)", "m", "Diameter of the cell")
    sheet.step("sigma_soil", "mu_c * p", "kPa", "Stress on the soil", thesis("2.10"))
    sheet.step("sigma_column", "mu_s * p", "kPa", "Stress on the column", thesis("2.11"))
    bulging.bulging_constants(sheet)
    _column_capacity(sheet)
    _bulging(sheet, consolidates)
    _settlement(sheet, stiff)
    if limited:
        sheet.check("settlement", "S <= S_lim", "Settlement")
    sheet.figure(cell_figures.draw_methods, "Settlement against pressure, and the capacity of a column, by each method")
    sheet.key_result("Ultimate stress in a column", "{q_ult}")
    sheet.key_result("Settlement", "{S}, against {S_0} with no columns", optional=True)


def _column_capacity(sheet: Sheet) -> None:
    sheet.heading("Capacity of one column")
    vesic = "Vesić (1972)"
    sheet.step("sigma_v", "2 * d * gamma_c", "kPa", "Vertical stress at the bulge")
    sheet.step("sigma_m", "sigma_v * (1 + 2 * K_0) / 3", "kPa", "Mean stress there")
    sheet.step("I_r", "E / (2 * (1 + nu) * (c + sigma_m * tan(phi_c)))", "", "Rigidity index", vesic)
    sheet.refuse(
        "I_r < 1", "soil_constrained_modulus", "the soil would be stronger than it is stiff in shear: check the unit."
    )
    sheet.step(
        "F_q",
        "(1 + sin(phi_c)) * (I_r / cos(phi_c))^(sin(phi_c) / (1 + sin(phi_c)))",
        "",
        "Cavity expansion factor for stress",
        vesic,
    )
    sheet.step(
        "F_c",
        "(F_q - 1) / tan(phi_c) if phi_c > 0 deg else 1 + ln(I_r)",
        "",
        "Cavity expansion factor for cohesion",
        vesic,
    )
    sheet.step("q_ult_vesic", "eta_f * (c * F_c + sigma_m * F_q)", "kPa", "By cavity expansion", thesis("2.2"))
    sheet.step(
        "q_ult_hughes", "eta_f * (K_0 * sigma_v + 4 * c)", "kPa", "By Hughes and Withers", thesis("2.5"), **_UNDRAINED
    )
    with sheet.search(
        "delta", "minimum", "sigma_r", ("30 deg", "85 deg"), "deg", "Slope of Brauns's cone", **_UNDRAINED
    ):
        sheet.step(
            "sigma_r",
            "2 * c / sin(2 * delta) * (1 + sqrt(eta_f) / tan(delta))",
            "kPa",
            "Radial resistance of the cone, without surcharge",
        )
    sheet.step("q_ult_brauns", "eta_f * sigma_r", "kPa", "By Brauns", thesis("2.7"))
    sheet.step("q_ult_barksdale", "N_c * c", "kPa", "By Barksdale and Bachus", thesis("2.14"), **_UNDRAINED)
    least = "min(q_ult_vesic, q_ult_hughes, q_ult_brauns, q_ult_barksdale) if phi_c == 0 deg else q_ult_vesic"
    sheet.step("q_ult", least, "kPa", "The least capacity")
    sheet.step("FS_column", "q_ult / sigma_column", "", "Factor of safety")
    sheet.check("column", "FS_column >= F", "Capacity of a column")


def _bulging(sheet: Sheet, consolidates: bool) -> None:
    sheet.heading("The bulging model")
    with (
        sheet.case("bulging"),
        sheet.search("epsilon", "root", "P - p", (0, "p / D"), "", "Vertical strain under the applied pressure"),
    ):
        bulging.stresses_at_strain(sheet)
    sheet.step("n", "p / (D * epsilon_bulging)", "", "Untreated over treated settlement", thesis("4.22"))
    bulging.bulging_capacity(sheet)
    if consolidates:
        formula = "gamma_c * L / 2 * (10^(0.1 * d * n * (1 + e_0) / (C_c * L)) - 1)"
        sheet.step("q_u_consolidation", formula, "kPa", "The same capacity by the source's own route", thesis("4.24"))


def _priebe(sheet: Sheet, area: str, ratio: str, factor: str, note: str) -> None:
    """For the area ratio named `area`, the steps named `ratio` and `factor`."""
    with sheet.using(A=area, rho=ratio):
        sheet.step(ratio, "eta_f * (5 - A) / (4 * (1 - A))", "", "Stress in the column over that in the soil", _PRIEBE)
        sheet.step(factor, "1 + A * (rho - 1)", "", note, _PRIEBE)


def _settlement(sheet: Sheet, stiff: bool) -> None:
    sheet.heading("Settlement")
    sheet.step("S_0", "p * L / D", "mm", "Without columns")
    sheet.warn("S_0 > 0.1 * L", "The untreated soil would strain by over a tenth: these methods assume small strains.")
    sheet.step("S_equilibrium", "mu_c * S_0", "mm", "By the equilibrium method", thesis("2.12"))
    _priebe(sheet, "A_s", "rho_0", "n_0", "Basic improvement, at a Poisson's ratio of 1/3")
    if stiff:
        sheet.assume(
            "Priebe's n_1 and n_2 are in his simplified form, at mid-depth. They have not been checked against his paper or a published example."
        )
        with sheet.search(
            "A_1", "root", "n_D - D_s / D", (0, 0.999999), "", "Area ratio at which n_0 would equal the ratio of moduli"
        ):
            _priebe(sheet, "A_1", "rho_D", "n_D", "Basic improvement there")
        sheet.step(
            "A_red", "1 / (1 / A_s + 1 / A_1 - 1)", "", "Area ratio reduced for the column's compression", _PRIEBE
        )
        _priebe(sheet, "A_red", "rho_1", "n_1", "Improvement with a compressible column")
        sheet.step("p_c", "p * rho_1 / n_1", "kPa", "Stress in the column")
        sheet.step("z", "1 - sin(phi_s) / k * gamma_c * L / (2 * p_c)", "", "Inverse of the depth factor", _PRIEBE)
        sheet.step("f_max", "D_s / (D * rho_1)", "", "Greatest depth factor", _PRIEBE)
        sheet.step("f_d", "max(1, min(1 / z, f_max) if z > 0 else f_max)", "", "Depth factor")
        sheet.step("n_2", "min(f_d * n_1, 1 + A_s * (D_s / D - 1))", "", "Improvement with overburden", _PRIEBE)
    sheet.step("S_priebe", "S_0 / n_2" if stiff else "S_0 / n_0", "mm", "By Priebe's method")
    sheet.step("S_bulging", "epsilon_bulging * L", "mm", "By the bulging model")
    sheet.step("S", "max(S_equilibrium, S_priebe, S_bulging)", "mm", "The greatest of the three")
