"""One-dimensional consolidation settlement under the centre of a footing."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.consolidation.figures import draw_layers
from calcs.methods.theory.compression import added_stress, consolidation
from calcs.methods.theory.soil import settlement_limit_input
from calcs.methods.theory.terms import row_above

_EXAMPLE = [{"thickness": "2 m", "effective_stress": "60 kPa", "e_0": 0.9, "C_c": 0.2}]


@method("Consolidation settlement")
def consolidation_settlement(
    sheet: Sheet, spread: Annotated[Literal["2:1", "boussinesq"], "Spread of the load"] = "2:1"
) -> None:
    """Primary consolidation of clay layers, normally consolidated or overconsolidated."""
    sheet.input("footing_width", "B", "m", "Width", above=0, example="2 m")
    oblong = sheet.input(
        "footing_length", "L", "m", "Length; without it, a strip", above=0, optional=True, example="3 m"
    )
    sheet.input("pressure", "q", "kPa", "Net pressure under the base", at_least=0, example="50 kPa")
    limited = settlement_limit_input(sheet)
    overconsolidated = {}
    for number in sheet.records("layers", "Layers, from the base down", example=_EXAMPLE):
        overconsolidated[number] = _layer_inputs(sheet, number)
    sheet.assume(
        "Compression is one-dimensional. Each layer takes the stress at its middle, under the centre of the footing.",
        "A layer with no preconsolidation stress is normally consolidated.",
    )
    sheet.not_checked("immediate settlement", "creep", "the time that consolidation takes", "tilt")

    with sheet.table("Settlement by layer", governing="s"):
        for number, over in overconsolidated.items():
            with sheet.row(number, f"layer {number}"):
                with row_above(sheet, number - 1 or None, "z", "h"):
                    sheet.step("z", "z_above + h_above / 2 + h / 2", "m", "Depth of the middle below the base")
                sheet.warn(
                    "h > min(B, L) / 2" if oblong else "h > B / 2",
                    f"Layer {number} is over half the footing's width thick, and the stress at its middle can understate its settlement: split it.",
                )
                added_stress(sheet, oblong, spread)
                consolidation(sheet, over, number)
                sheet.step("s", "Delta_e / (1 + e_0) * h", "mm", "Settlement", "Terzaghi (1925)")
    with sheet.over(overconsolidated):
        sheet.step("s", "sum(s)", "mm", "Total settlement")
    if limited:
        sheet.check("settlement", "s <= s_lim", "Settlement")
    sheet.figure(partial(draw_layers, count=len(overconsolidated)), "The layers, and the stress at the middle of each")
    sheet.key_result("Settlement", "{s}")


def _layer_inputs(sheet: Sheet, number: int) -> bool:
    sheet.input("thickness", "h", "m", "Thickness", above=0)
    sheet.input("effective_stress", "sigma_0", "kPa", "Effective stress at the middle", above=0)
    sheet.input("e_0", "e_0", "", "Void ratio", above=0)
    sheet.input("C_c", "C_c", "", "Compression index", at_least=0)
    over = sheet.input("preconsolidation", "sigma_p", "kPa", "Preconsolidation stress", above=0, optional=True)
    has_index = sheet.input("C_r", "C_r", "", "Recompression index", at_least=0, optional=not over)
    if over:
        sheet.refuse(
            "sigma_p < sigma_0", "preconsolidation", "it cannot be less than today's effective stress, {sigma_0}."
        )
        sheet.refuse("C_r > C_c", "C_r", "it cannot exceed C_c.")
    elif has_index:
        sheet.warn(None, f"Layer {number} has C_r but no preconsolidation, so it is taken as normally consolidated.")
    sheet.warn(
        "h > 2 * B",
        f"Layer {number} is over twice as thick as the footing is wide: split it, or the settlement may be far out.",
    )
    return over
