"""The settlement of a profile's sand, by Schmertmann's method."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from calcs.core.public.sheet import Sheet
from calcs.core.units.unit import Value
from calcs.ground.profile import HAIR
from calcs.ground.strata import Strata
from calcs.methods.footing.footing import Footing
from calcs.methods.footing.ground.cone import covered_zone
from calcs.methods.theory.soil import overburden
from calcs.methods.theory.terms import Where

MOST_LAYERS = 400
_LEAST_READING = 1e5  # Pa
_D3 = "EN 1997-2 D.3"


def _influence_zone(strata: Strata, top: float, thickness: float) -> dict[str, object]:
    return {"n_soft": np.sum(strata.clay[covered_zone(strata.profile, top, thickness)])}


def _layer_resistance(strata: Strata, base: Value, top: Value, bottom: Value) -> dict[str, Value]:
    top, bottom, sand = base + top, base + bottom, ~strata.clay
    start, end = (np.searchsorted(strata.depth, z + HAIR) for z in (top, bottom))

    def total(values: Value) -> Value:
        running = np.concatenate([[0], np.cumsum(values * sand)])
        return running[end] - running[start]

    count, depths = total(1), np.concatenate([strata.top[:1], strata.depth])
    sand_above = np.concatenate([[0], np.cumsum(np.diff(depths) * sand)])
    share = np.nan_to_num((np.interp(bottom, depths, sand_above) - np.interp(top, depths, sand_above)) / (bottom - top))
    nearby = np.interp((top + bottom) / 2, strata.depth[sand], strata.q_c[sand]) if sand.any() else np.nan
    mean = np.where(count > 0, total(strata.q_c) / count, np.where((share > HAIR) | sand.all(), nearby, np.nan))
    softness = total(1 / np.maximum(strata.q_c, _LEAST_READING)) / count
    return {"q_c": mean, "k_seam": np.where(count > 0, mean * softness, 1), "k_sand": np.round(share, 9)}


def sand_settlement(sheet: Sheet, footing: Footing, strata: Strata) -> None:
    """The steps s_sand, and s_sand_seam for the same taken reading by reading."""
    sheet.heading("Settlement of the sand, by Schmertmann's method")
    if footing.eurocode:
        sheet.assume(
            "Schmertmann's method is in the form of EN 1997-2 D.3, which divides by a shape factor C_3. Versions without it "
            "give 1.25 to 1.75 times the settlement."
        )
    shape = "min((max(B, L) / B_min - 1) / 9, 1)" if footing.pad else 1
    sheet.step("r", shape, "", "Shape: 0 for a square, 1 for a strip")
    sheet.step("z_p", "(0.5 + 0.5 * r) * B_min", "m", "Depth of the peak strain below the base", _D3)
    sheet.step("z_I", "(2 + 2 * r) * B_min", "m", "Depth of influence", _D3)
    outputs = {"n_soft": ("", "Readings in that depth that behave as silt or clay")}
    sheet.compute(partial(_influence_zone, strata), ["D", "z_I"], outputs, "They are left to the next section.")
    with sheet.case("p"):
        sheet.step("D", "D + z_p", "m", "Depth of the peak below the ground")
        overburden(sheet, "Effective overburden there")
    sheet.step("I_0", "0.1 + 0.1 * r", "", "Strain influence at the base", _D3)
    sheet.step("I_zp", "0.5 + 0.1 * sqrt(q_n / q_0_p)", "", "Peak strain influence", _D3)
    sheet.step("C_1", "1 - 0.5 * q_0 / q_n if q_n > q_0 else 0.5", "", "Correction for depth", _D3)
    sheet.step("C_2", "1 + 0.2 * log10(t_life / 0.1 year)", "", "Correction for creep", _D3)
    sheet.step("C_3", "1.25 + 0.5 * r" if footing.eurocode else 1, "", "Correction for shape", _D3 * footing.eurocode)
    sheet.refuse(f"z_I / Delta_z > {MOST_LAYERS}", "layer_thickness", f"it makes more than {MOST_LAYERS} layers.")
    sheet.warn(
        "Delta_z > z_p", "The layers are thicker than the depth to the peak strain: make layer_thickness smaller."
    )

    numbers = range(1, max(math.ceil(sheet.largest("ceil(z_I / Delta_z)")), 1) + 1)
    sandy: Where = not strata.clay.any() or "k_sand > 0"
    with sheet.table("Settlement by layer", governing="s"):
        for number in numbers:
            with sheet.row(f"L{number}", str(number)):
                _layer(sheet, strata, sandy, f"z_bot_L{number - 1}" if number > 1 else "0 m")
    rows = [f"L{number}" for number in numbers]
    with sheet.over(rows):
        sheet.step("s_sand", "sum(s)", "mm", "Settlement of the sand")
        sheet.step("s_sand_seam", "sum(s_seam)", "mm", "The same reading by reading, which shows up a soft seam")


def _layer(sheet: Sheet, strata: Strata, sandy: Where, top: str) -> None:
    sheet.step("z_top", top, "m", "Top, below the base")
    sheet.step("z_bot", "min(z_top + Delta_z, z_I)", "m", "Bottom")
    sheet.step("z", "(z_top + z_bot) / 2", "m", "Middle")
    how = "The mean of the readings of sand below the top and down to the bottom; with none, the profile at the middle."
    outputs = {
        "q_c": ("MPa", "Cone resistance"),
        "k_seam": ("", "That times the mean of 1/q_c, no reading counting under 0.1 MPa"),
    }
    if sandy is True:
        sheet.absent("k_sand", value=1)
    else:
        outputs["k_sand"] = ("", "Share of the layer that is sand")
    sheet.compute(
        partial(_layer_resistance, strata),
        ["D", "z_top", "z_bot"],
        outputs,
        how,
        arrays=True,
        otherwise="it is all clay",
    )
    sheet.step("E", "(2.5 + r) * q_c", "MPa", "Young's modulus", _D3)
    sheet.step(
        "I_z", "I_0 + (I_zp - I_0) * z / z_p if z <= z_p else I_zp * (z_I - z) / (z_I - z_p)", "", "Strain influence"
    )
    with sheet.using(sandy=sandy):
        formula = "C_1 * C_2 * q_n * I_z * k_sand * (z_bot - z_top) / (C_3 * E) if sandy else 0"
        sheet.step("s", formula, "mm", "Settlement", _D3)
    sheet.step("s_seam", "k_seam * s", "mm", "Settlement, were each reading a layer", listed=False)
