"""The keys of a slope's section, and the site that they describe."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.public.sheet import Sheet
from calcs.methods.slope.problem import Points, Term, Terrain, line_of
from calcs.methods.slope.soils import Soil, Values, soil_inputs_of_layer
from calcs.methods.theory.soil import water_weight
from calcs.simulation.slope import lines
from calcs.simulation.slope.lines import TOUCHING, Array
from calcs.simulation.slope.site import Load, Site, line_load

Boundary = Points | str  # a line, or the name of a level

_GROUND = [["0 m", "0 m"], ["15 m", "0 m"], ["30 m", "6 m"], ["50 m", "6 m"]]
_LAYERS = [{"soil_unit_weight": "19 kN/m^3", "soil_phi": "28 deg", "soil_cohesion": "5 kPa", "bottom": "-8 m"}]


@dataclass(frozen=True)
class _Slope:
    ground: Points
    soils: Sequence[Soil]
    bottoms: Sequence[Boundary]
    water: Boundary
    strips: Sequence[bool]  # whether each is variable
    line_loads: Sequence[bool]

    def __call__(self, values: Values) -> Site:
        ground = line_of(self.ground, values, "ground")
        bottoms = [_across(each, values, ground, "layers", i, "bottom") for i, each in enumerate(self.bottoms)]
        _refuse_crossing(ground, bottoms)
        return Site(
            ground,
            [soil.above(bottom, values) for soil, bottom in zip(self.soils, bottoms, strict=True)],
            _across(self.water, values, ground, "water_level") if self.water else None,
            values.get("gamma_w", 0.0),
            self._loads(values, ground),
            crack_depth=values.get("z_crack", 0.0),
            crack_water=values.get("z_water", 0.0),
            k_h=values.get("k_h", 0.0),
            min_depth=values.get("z_min", 0.0),
        )

    def _loads(self, values: Values, ground: Array) -> list[Load]:
        loads, (left, right) = [], ground[[0, -1], 0]
        for index, variable in enumerate(self.strips):
            start, end, pressure = (values[f"{name}_strip{index + 1}"] for name in ("a", "b", "q"))
            if start < left - TOUCHING or end > right + TOUCHING:
                raise CalcError(f"it is outside the section, {{{left} m}} to {{{right} m}}.", "strip_loads", index)
            loads.append(Load(start, end, pressure * (end - start), variable))
        for index, variable in enumerate(self.line_loads):
            if not left < (x := values[f"x_line{index + 1}"]) < right:
                raise CalcError(f"it is outside the section, {{{left} m}} to {{{right} m}}.", "line_loads", index)
            loads.append(line_load(x, values[f"Q_line{index + 1}"], variable))
        return loads


def _across(boundary: Boundary, values: Values, ground: Array, *path: str | int) -> Array:
    left, right = ground[[0, -1], 0]
    if isinstance(boundary, str):
        return lines.level_line(values[boundary], left, right)
    line = line_of(boundary, values, *path)
    if line[0, 0] > left + TOUCHING or line[-1, 0] < right - TOUCHING:
        raise CalcError(f"the line must span the ground, from x = {{{left} m}} to {{{right} m}}.", *path)
    return line


def _refuse_crossing(ground: Array, bottoms: list[Array]) -> None:
    if len(bottoms) < 2:
        return
    xs = lines.common_grid([ground, *bottoms])
    levels = np.minimum([lines.on_grid(bottom, xs) for bottom in bottoms], lines.on_grid(ground, xs))
    for index in range(1, len(bottoms)):
        if len(places := np.flatnonzero((levels[index] - levels[:index].min(0)).max(0) > TOUCHING)):
            message = (
                f"the bottoms cross under the ground: from x = {{{xs[places[0]]} m}}, this one is above an earlier one."
            )
            raise CalcError(f"{message} Give the layers from the top down.", "layers", index, "bottom")


def terrain_inputs(sheet: Sheet, searched: bool) -> Terrain:
    ground = sheet.line("ground", "Ground", example=_GROUND, required=True)
    soils, bottoms = [], []
    for number in sheet.records("layers", "Layers, from the top", example=_LAYERS):
        soils.append(soil_inputs_of_layer(sheet, f"layer {number}", f"_{number}"))
        bottoms.append(_boundary(sheet, "bottom", "y", "Bottom of layer", f"_{number}", optional=False))
    water = _boundary(sheet, "water_level", "y_w", "Water", "", optional=True)
    strips, line_loads = _load_inputs(sheet)
    cracked = sheet.input(
        "crack_depth", "z_crack", "m", "Depth of a tension crack", at_least=0, optional=True, example="1.5 m"
    )
    with sheet.only(cracked, "with crack_depth"):
        sheet.input("crack_water", "z_water", "m", "Depth of water in the crack", at_least=0, default="0 m")
        sheet.refuse("z_water > z_crack", "crack_water", "it cannot exceed crack_depth, {z_crack}.")
    with sheet.only(bool(water) or cracked, "with water_level or crack_depth"):
        water_weight(sheet)
    shaken = sheet.input(
        "k_h", "k_h", "", "Horizontal seismic coefficient", at_least=0, below=1, optional=True, example=0.1
    )
    with sheet.only(searched, "in a search"):
        sheet.input("min_depth", "z_min", "m", "Least depth of a slide", at_least=0, default="0 m")

    needs = [name for each in (ground, *bottoms, water) for name in _names_of(each)]
    needs += (f"{name}_strip{n + 1}" for n in range(len(strips)) for name in "abq")
    needs += (f"{name}_line{n + 1}" for n in range(len(line_loads)) for name in "xQ")
    optional = {"z_crack": cracked, "z_water": cracked, "gamma_w": water or cracked, "k_h": shaken, "z_min": searched}
    has: dict[Term, object] = {
        "water": water, "crack": cracked, "shaken": shaken,
        "permanent": False in (*strips, *line_loads), "variable": True in (*strips, *line_loads),
    }  # fmt: skip
    return Terrain(
        _Slope(ground, soils, bottoms, water, strips, line_loads),
        [*needs, *(name for name, given in optional.items() if given)],
        soils,
        frozenset(term for term, present in has.items() if present),
        "ground",
    )


def _names_of(boundary: Boundary) -> list[str]:
    return [boundary] * bool(boundary) if isinstance(boundary, str) else [name for point in boundary for name in point]


def _boundary(sheet: Sheet, key: str, symbol: str, note: str, suffix: str, optional: bool) -> Boundary:
    if points := sheet.line(key, f"{note}: a level, or a line", example="2 m"):
        return points
    return (symbol + suffix) * sheet.input(
        key, symbol, "m", note.removesuffix(" of layer") + " level", optional=optional, example="2 m"
    )


def _load_inputs(sheet: Sheet) -> tuple[list[bool], list[bool]]:
    def is_variable() -> bool:
        return sheet.choice("action", "Action", ("permanent", "variable"), default="permanent") == "variable"

    strips, line_loads = [], []
    with sheet.only(sheet.given("strip_loads"), "where there are any"):
        example = [{"start": "31 m", "end": "41 m", "pressure": "10 kPa", "action": "variable"}]
        for _ in sheet.records("strip_loads", "Strip loads", example=example, tag="strip"):
            sheet.input("start", "a", "m", "From x")
            sheet.input("end", "b", "m", "To x")
            sheet.input("pressure", "q", "kPa", "Pressure", at_least=0)
            sheet.refuse("b <= a + 1 mm", "end", "it must lie to the right of start, {a}.")
            strips.append(is_variable())
    with sheet.only(sheet.given("line_loads"), "where there are any"):
        example = [{"position": "33 m", "load": "30 kN/m"}]
        for _ in sheet.records("line_loads", "Line loads", example=example, tag="line"):
            sheet.input("position", "x", "m", "At x")
            sheet.input("load", "Q", "kN/m", "Load", at_least=0)
            line_loads.append(is_variable())
    return strips * sheet.given("strip_loads"), line_loads * sheet.given("line_loads")
