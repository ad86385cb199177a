"""A reinforced block, as overall stability and the lower layers take it."""

from __future__ import annotations

import math
from functools import partial

from calcs.core.public.sheet import Sheet
from calcs.methods.slope.problem import Term
from calcs.methods.slope.soils import Soil, Values
from calcs.methods.slope.walls.inputs import Surroundings
from calcs.methods.slope.walls.lower_bearing import bearing_on_lower_layers
from calcs.methods.slope.walls.overall import Retained, overall_stability
from calcs.methods.slope.walls.section import Structure


def classical_on_its_ground(sheet: Sheet, around: Surroundings) -> None:
    foundation, backfill = Soil("the foundation soil", "gamma_f", "phi_f", "c_f"), Soil("the backfill", "gamma", "phi")
    terms: list[Term] = ["permanent"]
    structure = partial(_block, "D", "alpha", False)
    block = foundation._replace(label="the reinforced block", gamma="gamma")
    overall_stability(
        sheet,
        around,
        Retained(structure, ["H", "L", "D", "alpha", "q"], [backfill], foundation, block, frozenset(terms)),
    )
    if around.lower_layers:
        loading = "The working loads", {"V": "V", "H": "P_h", "B": "B_eff", "gamma_Rv": "F_B"}
        bearing_on_lower_layers(sheet, around.lower_layers, foundation, [loading], wet=False)


def mse_on_its_ground(sheet: Sheet, around: Surroundings) -> None:
    foundation, retained = (
        Soil("the foundation soil", "gamma_f", "phi_f"),
        Soil("the retained soil", "gamma_b", "phi_b"),
    )
    terms: list[Term] = ["variable"]
    needs = ["H", "L", "D_e", "beta", "q", *["h_s"] * sheet.given("slope_height")]
    block = foundation._replace(label="the reinforced block", gamma="gamma_r")
    overall_stability(
        sheet,
        around,
        Retained(partial(_block, "D_e", "beta", True), needs, [retained], foundation, block, frozenset(terms)),
    )
    if around.lower_layers:
        loading = "The factored loads", {"V": "V_B", "H": "D", "B": "B_B", "gamma_Rv": "1 / 0.65"}
        bearing_on_lower_layers(sheet, around.lower_layers, foundation, [loading], wet=False, depth="D_e")


def _block(depth: str, slope: str, surcharge_varies: bool, values: Values, shaken: bool) -> Structure:
    height, length = values["H"], values["L"]
    return Structure(
        [(0, 0), (0, height)],
        [(length, height), (length, 0)],
        values[depth],
        values[slope],
        values.get("h_s", math.inf),
        surcharge=values["q"],
        surcharge_varies=surcharge_varies,
    )
