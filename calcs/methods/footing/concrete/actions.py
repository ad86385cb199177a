"""The moments and shears that the base pressure puts on the slab."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Literal

import numpy as np

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Meaning, Suffix
from calcs.core.units.unit import Value
from calcs.methods.footing.combinations import Case
from calcs.methods.footing.footing import ACROSS, Footing
from calcs.methods.footing.pressure import pressure_plane
from calcs.methods.footing.resultant import own_factor
from calcs.simulation.base_pressure import Plane, beyond


def plane_of(axes: Sequence[str], along: str, centre: Value, rises: Sequence[Value]) -> Plane:
    """From p_0, and the rises along those `axes` that have one."""
    known = dict(zip(axes, rises, strict=True))
    return Plane(*np.broadcast_arrays(centre, known.get(along, 0.0), known.get(ACROSS[along], 0.0)))


def _overhangs(
    axes: Sequence[str], along: str, side: Value, length: Value, centre: Value, *rises: Value
) -> dict[str, Value]:
    centre, place = np.broadcast_arrays(centre, 1 - 2 * length / side)
    pressed, found = plane_of(axes, along, centre, rises), dict[str, Value]()
    for number, plane in enumerate((pressed, pressed._replace(along=-pressed.along)), 1):
        force, moment = beyond(plane, place)
        found |= {f"v_{number}": force * side / 2, f"m_{number}": moment * side**2 / 4}
    return found


def net_pressure(sheet: Sheet, footing: Footing) -> None:
    """In one combination: the plane of the base pressure, and the weight g that acts against it."""
    pressure_plane(sheet, footing)
    with sheet.using(gamma_W=own_factor(footing)):
        sheet.step("g", "gamma_W * (W - U) / A", "kPa", "Weight of the footing and the soil on it")


def _on_overhangs(sheet: Sheet, footing: Footing, axis: str, action: Literal["m", "v"]) -> list[dict[str, Meaning]]:
    """For each overhang of length l, what the base pressure gives on a unit of its breadth."""
    axes = footing.loads.axes
    if not axes:
        return [{"m": "p_0 * l^2 / 2", "v": "p_0 * l"}]
    unit, what = ("kN*m/m", "Moment") if action == "m" else ("kN/m", "Force")
    outputs = {
        f"{action}_1": (unit, f"{what} of the base pressure on the overhang that is pressed more"),
        f"{action}_2": (unit, "The same on the other"),
    }
    needs = [axis, "l", "p_0", *(f"p_{each}" for each in axes)]
    how = "The plane, where it is positive, is integrated over the length l from the edge, and divided by the breadth."
    sheet.compute(partial(_overhangs, axes, axis), needs, outputs, how, arrays=True)
    return [{action: name} for name in outputs]


def along(sheet: Sheet, footing: Footing, axis: str) -> AbstractContextManager[None]:
    """`with` block, for the bars that run along this side: the breadth b, the depth d and the overhang l_0."""
    return sheet.using(b=ACROSS[axis] if footing.pad else 1, l_0=f"l_{axis}", d=f"d_{axis}")


def moments(sheet: Sheet, footing: Footing, axes: Sequence[str], cases: Sequence[Case]) -> None:
    """M_mB and M_mL, and M_top."""
    can_hog = bool(footing.loads.axes) or footing.loads.named
    hogging = list[Suffix]()
    with sheet.table("Moments at the face of the column", governing="M"):
        for axis, top in itertools.product(axes, (False, True) if can_hog else (False,)):
            suffix, label = f"{'t' if top else 'm'}{axis}", f"{'hogging' if top else 'greatest'}, along {axis}"
            hogging += [suffix] * top
            with (
                sheet.row(suffix, label),
                along(sheet, footing, axis),
                sheet.using(l="l_0"),
                sheet.worst("n", "M", cases, "Combination"),
            ):
                net_pressure(sheet, footing)
                with sheet.over(_on_overhangs(sheet, footing, axis, "m")):
                    formula = "b * max(g * l^2 / 2 - m)" if top else "b * max(abs(m - g * l^2 / 2))"
                    sheet.step("M", formula, footing.moment, "Hogging moment" if top else "Moment")
    with sheet.over(hogging):
        sheet.step("M_top", "max(max(M), 0)" if hogging else 0, footing.moment, "Greatest hogging moment")
    if hogging:
        sheet.warn("M_top > 0", "The slab hogs: top bars are needed, the same as those in the bottom.")


def shears(sheet: Sheet, footing: Footing, axes: Sequence[str], cases: Sequence[Case]) -> None:
    """V_u_vB and V_u_vL."""
    with sheet.table("Shears at d from the face", governing="V_u"):
        for axis in axes:
            with (
                sheet.row(f"v{axis}", f"along {axis}"),
                along(sheet, footing, axis),
                sheet.worst("n", "V_u", cases, "Combination"),
            ):
                sheet.step("l", "max(l_0 - d, 0 m)", "m", "Overhang beyond the section")
                net_pressure(sheet, footing)
                with sheet.over(_on_overhangs(sheet, footing, axis, "v")):
                    sheet.step("V_u", "b * max(abs(v - g * l))", footing.force, "Shear")
