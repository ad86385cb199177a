"""A concrete wall, with its loads and its water, as overall stability and the lower layers take it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.public.sheet import Sheet
from calcs.drawing.shapes import Point
from calcs.methods.slope.problem import Term
from calcs.methods.slope.soils import Soil, Values
from calcs.methods.slope.walls.inputs import Surroundings
from calcs.methods.slope.walls.lower_bearing import Loading, bearing_on_lower_layers
from calcs.methods.slope.walls.overall import Retained, overall_stability
from calcs.methods.slope.walls.section import Structure
from calcs.methods.wall import rows
from calcs.methods.wall.thrust import in_front
from calcs.methods.wall.wall import BY_SAFETY_FACTORS, Wall
from calcs.simulation.slope.site import LINE_LOAD_WIDTH, Load, line_load

_FOUNDATION = Soil("the foundation soil", "gamma_2", "phi_2", "c_2")


def check_the_ground(sheet: Sheet, wall: Wall, around: Surroundings) -> None:
    backfill = [
        Soil(f"layer {layer.tag[2:]} of the backfill" if layer.tag else "the backfill", layer.gamma, layer.phi)
        for layer in wall.layers
    ]
    weight = _FOUNDATION._replace(label="the wall", gamma="gamma_c")
    if wall.propped:
        sheet.assume("The props are not counted in overall stability.")
    if wall.compacted:
        sheet.assume("For overall stability the roller stands at the end of the heel.")
    overall_stability(
        sheet, around, Retained(partial(_structure, wall), _needs(wall), backfill, _FOUNDATION, weight, _terms(wall))
    )
    if around.lower_layers:
        with in_front(sheet, wall, to_the_key=False):
            bearing_on_lower_layers(sheet, around.lower_layers, _FOUNDATION, [*_loadings(wall)], wall.wet)


def _needs(wall: Wall) -> list[str]:
    optional = {
        "t_back": wall.tapered, "D_key": wall.keyed, "Delta_a": wall.dug, "h_s": wall.broken, "q_s": wall.loaded,
        "z_w gamma_w": wall.wet, "z_wf": wall.front_water, "h_fence p_wind": wall.fence, "Q_roll": wall.compacted,
    }  # fmt: skip
    needs = ["H_s", "t_top", "t_foot", "L_toe", "B", "t_base", "D", "alpha"]
    needs += (name for names, given in optional.items() if given for name in names.split())
    needs += (layer.bottom for layer in wall.layers if layer.bottom)
    needs += (f"{name}_{each.tag}" for each in wall.set_back for name in ("abq" if each.shape == "strip" else "aQ"))
    return needs + [f"{name}_{each.tag}" for each in wall.top_loads for name in "NeFh"]


def _terms(wall: Wall) -> frozenset[Term]:
    kinds = wall.kinds
    has: dict[Term, object] = {
        "water": wall.wet,
        "permanent": "ES" in kinds or any(each.permanent for each in wall.top_loads),
        "variable": kinds & {"LS", "WS", "CP"},
        "permanent_push": any(each.permanent for each in wall.top_loads),
        "variable_push": wall.fence or any(not each.permanent for each in wall.top_loads),
    }
    return frozenset(term for term, present in has.items() if present)


def _structure(wall: Wall, values: Values, shaken: bool) -> Structure:
    toe, slab, width = values["L_toe"], values["t_base"], values["B"]
    top, back_foot = slab + values["H_s"], toe + values["t_foot"]
    back_top = back_foot - values.get("t_back", 0)
    front = [(0, 0), (0, slab), (toe, slab), (max(back_top - values["t_top"], toe), top), (back_top, top)]
    depth, key_depth, key_back = (
        values["D"] - values.get("Delta_a", 0),
        values.get("D_key", 0),
        min(back_foot, toe + slab),
    )
    water, ponded = _water(values, front, depth) if wall.wet else ([], False)
    return Structure(
        front,
        [(back_foot, slab), (width, slab), (width, 0)],
        depth,
        values["alpha"],
        values.get("h_s", math.inf),
        [top - values[layer.bottom] for layer in wall.layers if layer.bottom],
        [(toe, 0), (toe, -key_depth), (key_back, -key_depth), (key_back, 0)] if key_depth else [],
        [*_loads(wall, values, back_top, top, shaken)],
        values.get("q_s", 0),
        water=water,
        ponded=ponded,
    )


def _water(values: Values, front: list[Point], depth: float) -> tuple[list[Point], bool]:
    """Only a level that is given for it may stand above the ground in front. It then reaches the wall's face."""
    top, width = front[-1][1], values["B"]
    behind, in_front = top - values["z_w"], top - values.get("z_wf", values["z_w"])
    if "z_wf" not in values or in_front <= depth:
        return [(0, min(in_front, depth)), (width, behind)], False
    (_, slab), (toe, _), (front_top, _) = front[1:4]
    face = float(np.interp(in_front, [slab, top], [toe, front_top])) if in_front > slab else 0.0
    return [(face, in_front), (width, behind)], True


def _loads(wall: Wall, values: Values, back_top: float, top: float, shaken: bool) -> Iterator[Load]:
    middle = back_top - values["t_top"] / 2
    for source in wall.set_back:
        start, variable = back_top + values[f"a_{source.tag}"], source.action == "variable"
        if source.shape == "strip":
            width = values[f"b_{source.tag}"]
            yield Load(start, start + width, values[f"q_{source.tag}"] * width, variable)
        else:
            yield line_load(start, values[f"Q_{source.tag}"], variable)
    for each in wall.top_loads:
        weight, eccentricity, push, height = (values[f"{name}_{each.tag}"] for name in "NeFh")
        # One that stands beyond the base, as on a corbel, cannot be put on a slice of the wall.
        if weight and not 0 < middle - eccentricity - LINE_LOAD_WIDTH < values["B"] - 2 * LINE_LOAD_WIDTH:
            raise CalcError("overall stability cannot take a load that stands beyond the base.", "stem_loads")
        inertia = values.get("k_h", 0) * weight * (shaken and each.permanent)
        yield line_load(middle - eccentricity, weight, not each.permanent, inertia, top)
        yield line_load(middle, 0, not each.permanent, push, top + height)
    if wall.fence and not shaken:
        yield line_load(middle, 0, True, values["p_wind"] * values["h_fence"], top + values["h_fence"] / 2)
    if wall.compacted and not shaken:
        yield line_load(values["B"], values["Q_roll"], True)


def _loadings(wall: Wall) -> Iterator[Loading]:
    """The rows in which the foundation soil's own bearing is checked."""

    def loading(name: str, **factors: str) -> Loading:
        ending = f"_{name}" if name else ""
        push = f"abs(H_d{ending})" if wall.slides else "0 kN/m"
        return f"Row {name or 'a'}", {"V": f"V{ending}", "H": push, "B": f"B_eff{ending}", **factors}

    shaken = rows.seismic_rows(wall, wall.code)
    if wall.code == BY_SAFETY_FACTORS:
        yield from (
            loading(name, gamma_Rv="F_B") for name in ["", *["q"] * wall.has_row_b, *["qv"] * wall.may_be_tipped]
        )
        yield from (loading(row.name, gamma_Rv="F_BE") for row in shaken)
        return
    pairs = rows.eurocode_pairs(wall, wall.code) if wall.eurocode else rows.aashto_pairs(wall)
    tipped = [rows.with_stem_load(a, f"{a.name}v") for a, _ in pairs if wall.may_be_tipped]
    for row in (*(row for pair in pairs for row in pair), *tipped, *shaken):
        if not wall.eurocode:
            yield loading(row.name, gamma_Rv=f"1 / {row.factors['bearing']}")
            continue
        materials = str(row.factors["phi"]).removeprefix("gamma_phi")
        strengths = {f"gamma_{kind}": f"gamma_{kind}{materials}" for kind in ("phi", "c", "cu")}
        yield loading(row.name, gamma_Rv=str(row.factors.get("Rv", 1)), **strengths)
