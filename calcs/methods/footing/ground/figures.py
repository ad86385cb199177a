"""Drawings of a profile's layers, and of settlement."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from calcs.core.public.result import Result
from calcs.core.sheet.scope import Suffix
from calcs.drawing.chart import Chart
from calcs.drawing.listing import Listing
from calcs.drawing.sketch import Sketch
from calcs.ground.strata import Strata
from calcs.methods.cpt.figures import broken_at_gaps
from calcs.methods.footing.ground.cone import friction_angles, strata_below
from calcs.methods.theory.layered_bearing import Layer

_MOST_LISTED = 45


def draw_strata(r: Result, strata: Strata, layers: Sequence[Layer]) -> list[Chart]:
    found = strata_below(strata, r.si("D"), r.si("B_min"))
    shown = strata.profile.between(0, found[-1].bottom + r.si("B_min") / 2)
    limits, most = (0, strata.depth[shown][-1]), strata.q_c[shown].max()

    def chart(x: tuple[str, str], first: bool = False) -> Chart:
        return Chart(r, x, ("Depth" * first, "m"), 120, 150, downward=True, x_limits=(0, None), y_limits=limits)

    cone, sand, clay = chart(("$q_c$", "MPa"), True), chart(("$phi'$", "deg")), chart(("$c_u$", "kPa"))
    for stratum, layer in zip(found, layers, strict=True):
        ends, q_c, depths = [stratum.top, stratum.bottom], strata.q_c[stratum.readings], strata.depth[stratum.readings]
        cone.area(
            [0, most, most, 0], np.repeat(ends, 2), *(("Clay", "excess") if stratum.clay else ("Sand", "pressure"))
        )
        state = layer.states[0]
        if stratum.clay:
            clay.line((q_c - r.si("gamma") * depths) / r.si("N_k"), depths, "Readings", 0)
            clay.line(r.si(state.c_u), ends, "Taken", "steel")
        else:
            sand.line(friction_angles(q_c), depths, "Readings", 0)
            sand.line(r.si(state.phi), ends, "Taken", "steel")
    cone.line(*broken_at_gaps(strata.depth[shown], strata.q_c[shown]))
    kinds = {stratum.clay for stratum in found}
    return [cone, *[sand] * (False in kinds), *[clay] * (True in kinds)]


def list_averaged(r: Result, strata: Strata) -> Listing | None:
    """Only while a checker could add them up."""
    first, text = strata_below(strata, r.si("D"), r.si("B_min"))[0], Sketch(r).quantity
    depths, q_c = strata.depth[first.readings], strata.q_c[first.readings]
    if depths.size > _MOST_LISTED or ("soil_phi" in r and not first.clay):
        return None
    if first.clay:
        heading, values = "$q_net$", [text(net, "kPa", 4) for net in q_c - r.si("gamma") * depths]
    else:
        heading, values = "tan $phi'$", [f"{tangent:.4f}" for tangent in np.tan(friction_angles(q_c))]
    cells = [[text(z, digits=4), text(q, "MPa", 4), value] for z, q, value in zip(depths, q_c, values, strict=True)]
    count = math.ceil(len(cells) / 3)
    cells += [["", "", ""]] * 2
    rows = [cells[i] + cells[i + count] + cells[i + 2 * count] for i in range(count)]
    return Listing(["Depth", "$q_c$", heading] * 3, rows, "r" * 9)


def draw_sand_settlement(r: Result) -> list[Chart]:
    layers = [name[5:] for name in r if name.startswith("z_bot_L")]
    depth = ("Depth below the base", "m")
    charts = [
        Chart(r, x, depth if index == 0 else ("", "m"), 120, 150, downward=True, x_limits=(0, None))
        for index, x in enumerate((("$I_z$", ""), ("Young's modulus", "MPa"), ("Settlement", "mm")))
    ]
    charts[0].area([0, r.si("I_0"), r.si("I_zp"), 0], [0, 0, r.si("z_p"), r.si("z_I")])
    middles = [r.si(f"z{layer}") for layer in layers]
    charts[0].points([r.si(f"I_z{layer}") for layer in layers], middles)
    for layer in layers:
        top, bottom = r.si(f"z_top{layer}"), r.si(f"z_bot{layer}")
        for chart, name in zip(charts[1:], ("E", "s"), strict=True):
            chart.area([0, r.si(name + layer), r.si(name + layer), 0], [top, top, bottom, bottom])
    return charts


def draw_slices(r: Result, rows: Sequence[Suffix]) -> list[Chart]:
    limit = r.si("z_limit")
    depths = np.linspace(limit / 200, limit, 100)
    added, effective = r.trace("Delta_sigma_lim", "sigma_0_lim", z_limit=depths)
    stress = Chart(
        r,
        ("Stress", "kPa"),
        ("Depth below the base", "m"),
        170,
        140,
        downward=True,
        x_limits=(0, None),
        y_limits=(0, limit),
    )
    stress.line(added, depths, "Added")
    stress.line(effective / 10, depths, "A tenth of the effective")
    moved = Chart(
        r,
        ("Settlement of the soil at that depth", "mm"),
        ("", "m"),
        170,
        140,
        downward=True,
        x_limits=(0, None),
        y_limits=(0, limit),
    )
    tops = [r.si(f"z_top_{row}") for row in rows]
    below = np.cumsum([r.si(f"s_{row}") for row in reversed(rows)])[::-1]
    moved.line([below[0], *below, 0], [0, *tops, r.si(f"z_bot_{rows[-1]}")])
    return [stress, moved]
