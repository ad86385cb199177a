"""The pressure under the base, and its check against an allowable one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from calcs.core.public.sheet import Sheet
from calcs.core.units.unit import Value
from calcs.methods.footing.combinations import Case
from calcs.methods.footing.footing import SIDES, Footing
from calcs.methods.footing.resultant import LIFTS_OFF, resultant
from calcs.simulation import base_pressure

_HOW = (
    "The plane that takes no tension, and balances the load and its moments. While all the base bears, "
    "p_0 = V/A and p_B = 6 p_0 e_B/B, and likewise along the length."
)


def _plane(axes: Sequence[str], load: Value, area: Value, *sides_and_eccentricities: Value) -> dict[str, Value]:
    sides, eccentricities = sides_and_eccentricities[: len(axes)], sides_and_eccentricities[len(axes) :]
    places = {axis: 2 * e / side for axis, side, e in zip(axes, sides, eccentricities, strict=True)}
    plane, share = base_pressure.balancing_plane(places.get("B", 0), places.get("L", 0))
    return {name: part * load / area for name, part in zip(("p_0", "p_B", "p_L"), plane, strict=True)} | {
        "k_contact": share
    }


def pressure_plane(sheet: Sheet, footing: Footing, contact: bool = False) -> None:
    """In one combination: p_0 at the centre, and the rises p_B and p_L from there to the edges that are pressed."""
    axes = footing.loads.axes
    sheet.absent(*(f"p_{axis}" for axis in SIDES if axis not in axes))
    with resultant(sheet, footing):
        if not axes:
            sheet.step("p_0", "V_net / A", "kPa", "Base pressure", **LIFTS_OFF)
            return
        outputs = {"p_0": ("kPa", "Base pressure at the centre")}
        outputs |= {f"p_{axis}": ("kPa", f"Its rise from there to the edge, along the {SIDES[axis]}") for axis in axes}
        outputs |= {"k_contact": ("", "Share of the base that bears")} if contact else {}
        needs, otherwise = ["V_net", "A", *axes, *(f"e_{axis}" for axis in axes)], "the resultant lies outside the base"
        sheet.compute(partial(_plane, axes), needs, outputs, _HOW, arrays=True, otherwise=otherwise)


def service_pressure(sheet: Sheet, footing: Footing, service: Sequence[Case]) -> None:
    sheet.heading("Base pressure in service")
    eccentric = bool(footing.loads.axes)
    rows = [("sv", "most pressure", "q"), *[("ct", "least contact", "-k_contact")] * eccentric]
    with sheet.table("Base pressure in service"):
        for suffix, label, target in rows:
            with sheet.row(suffix, label), sheet.worst("n", target, service, "Combination"):
                pressure_plane(sheet, footing, contact=True)
                sheet.step("q", "p_0 + p_B + p_L", "kPa", "At the edge or corner")
    sheet.step("q_max", "q_sv", "kPa", "Greatest pressure in service")
    if eccentric:
        sheet.step("contact", "k_contact_ct", "", "Least share of the base that bears")
        sheet.warn("contact < 1", "In service the resultant leaves the kern, and part of the base lifts.")
    else:
        sheet.step("contact", 1, "", "Least share of the base that bears", when="q_max > 0")
    if sheet.given("allowable_pressure"):
        sheet.check("pressure", "q_max <= q_a", "Allowable pressure")
        if footing.soil.wet:
            sheet.warn(
                "q_max <= q_a < q_max + U / A",
                "The pressure checked is the effective one, less the water's uplift. If allowable_pressure is a total pressure, it is exceeded.",
            )
