"""A wall's section, for the solver. The origin is the underside of the toe, and the wall falls to the left."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcs.core.errors import CalcError
from calcs.drawing.shapes import Point
from calcs.methods.slope.soils import Soil, Values
from calcs.methods.slope.walls.inputs import Surroundings
from calcs.simulation.slope import lines
from calcs.simulation.slope.lines import Array
from calcs.simulation.slope.site import Load, Site

FAR = 1e4  # m: beyond the side of any section, or above any ground


class Structure(NamedTuple):
    """A wall in numbers. `front` runs from the origin up to where the backfill starts, and `back` on to the heel's underside."""

    front: Sequence[Point]
    back: Sequence[Point]
    depth: float  # of the underside below the ground in front
    backfill_slope: float
    crest: float = math.inf  # above the top of the wall
    backfill_bottoms: Sequence[float] = ()  # the levels of all but the last
    key: Sequence[Point] = ()
    loads: Sequence[Load] = ()
    surcharge: float = 0.0
    surcharge_varies: bool = True
    water: Sequence[Point] = ()  # from the toe to the heel
    ponded: bool = False


@dataclass(frozen=True)
class WallSite:
    """`soils` are the backfill's, the foundation's over the toe, the wall, the foundation's again, and the lower layers."""

    structure: Callable[[Values], Structure]
    soils: Sequence[Soil]
    surroundings: Surroundings
    shaken: bool

    def __call__(self, values: Values) -> Site:
        wall = self.structure(values)
        (start, top), width = wall.front[-1], wall.back[-1][0]
        ground = self._ground(wall, values)
        left, right = ground[[0, -1], 0]
        underside = [(0.0, 0.0), *wall.key, (width, 0.0)]
        seat = np.array([(-FAR, FAR), (start, FAR), (start, top), *wall.back, (FAR, 0)])
        bottoms = [lines.highest(seat, lines.level_line(level, -FAR, FAR)) for level in wall.backfill_bottoms]
        bottoms += [seat, _only_along(wall.front), _only_along(underside)]
        depths = [values[f"z_low{number + 1}"] for number in range(len(self.surroundings.lower_layers))]
        bottoms += (
            lines.level_line(-depth, left, right) for depth in (*depths, self._firm_depth(wall, values, depths))
        )
        surcharge = Load(start, right, wall.surcharge * (right - start), wall.surcharge_varies)
        water = None
        if wall.water:
            water = np.array([(left, wall.water[0][1]), *wall.water, (right, wall.water[-1][1])])
        return Site(
            ground,
            [soil.above(bottom, values) for soil, bottom in zip(self.soils, bottoms, strict=True)],
            water if water is None or wall.ponded else lines.lowest(water, ground),
            values.get("gamma_w", 0.0),
            [*wall.loads, *[surcharge] * bool(wall.surcharge)],
            k_h=values["k_h"] if self.shaken else 0.0,
            structure=np.array(underside),
        )

    def _ground(self, wall: Structure, values: Values) -> Array:
        (start, top), drop, berm = wall.front[-1], values["h_drop"], values[self.surroundings.berm]
        foot = -berm - (drop / math.tan(values[self.surroundings.slope]) if drop else 0)
        reach = 4 * (top + drop)
        left, right = foot - reach, wall.back[-1][0] + reach
        in_front = [(left, wall.depth - drop), (foot, wall.depth - drop), (-berm, wall.depth), (right, wall.depth)]
        gradient = math.tan(wall.backfill_slope)
        crest = min(start + wall.crest / gradient, right) if gradient else right
        behind = [(x, top + (x - start) * gradient) for x in (start, crest)]
        outline = [(left, -FAR), (0, -FAR), *wall.front, *behind, (right, behind[-1][1])]
        return lines.highest(np.array(in_front), np.array(outline))

    def _firm_depth(self, wall: Structure, values: Values, depths: list[float]) -> float:
        top, drop = wall.front[-1][1], values["h_drop"]
        if self.surroundings.firm_given:
            if values["z_firm"] < -min((y for _, y in wall.key), default=0):
                raise CalcError(
                    "the key reaches into the firm ground, so no surface can pass beneath it.", "firm_depth"
                )
            return values["z_firm"]
        depth = 2 * (top + drop) + drop - wall.depth
        if depths and depths[-1] >= depth:
            raise CalcError(
                f"the last layer starts below the section's floor, {{{depth} m}} down: give firm_depth.", "lower_layers"
            )
        return depth


def _only_along(points: Sequence[Point]) -> Array:
    """A bottom whose layer is absent on either side."""
    return np.array([(-FAR, FAR), (points[0][0], FAR), *points, (points[-1][0], FAR), (FAR, FAR)])
