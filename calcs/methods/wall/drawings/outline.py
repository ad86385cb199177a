"""A wall's corners and the ground around it, for its drawings. The origin is the underside of the toe."""

from __future__ import annotations

import math

from calcs.core.public.result import Result
from calcs.drawing.shapes import Point
from calcs.drawing.sketch import Sketch


class Outline:
    def __init__(self, r: Result) -> None:
        self.r = r
        self.width, self.slab, self.depth, self.toe = map(r.si, ("B", "t_base", "D", "L_toe"))
        self.top = self.slab + r.si("H_s")
        self.back_foot = self.toe + r.si("t_foot")
        self.back_top = self.back_foot - self.optional("t_back")
        self.front_top = self.back_top - r.si("t_top")
        self.key, self.coulomb = self.optional("D_key"), "theta" in r
        self.lean = math.atan2(r.si("P_v"), r.si("P_h"))
        self.dug_depth = self.depth - self.optional("Delta_a")

    def optional(self, name: str) -> float:
        return float(self.r.si(name)) if name in self.r else 0.0

    def ground(self, x: float) -> float:
        rise = (x - self.back_top) * math.tan(self.r.si("alpha"))
        return float(self.top + min(rise, self.optional("h_s") or math.inf))

    def surface(self, start: float, end: float) -> list[Point]:
        """Of the backfill, with its crest if that lies between."""
        crests = [self.back_top + self.r.si("h_s") / math.tan(self.r.si("alpha"))] if "h_s" in self.r else []
        return [(x, self.ground(x)) for x in (start, *(x for x in crests if start < x < end), end)]

    def face(self, y: float) -> float:
        """Where the plane that takes the thrust is, at this height."""
        batter = math.tan(self.optional("theta"))
        return float(self.back_foot - (y - self.slab) * batter if self.coulomb else self.width)

    def front(self, y: float) -> float:
        """Where the front of the wall is, at this height."""
        return float(self.toe + (self.front_top - self.toe) * max(y - self.slab, 0) / (self.top - self.slab))

    def draw_ground(self, sketch: Sketch, left: float, right: float, bottom: float) -> None:
        in_front, behind = (
            [(left, self.depth), (self.front(self.depth), self.depth)],
            self.surface(self.back_top, right),
        )
        sketch.polygon([(left, bottom), *in_front, (self.toe, 0), (right, 0), (right, bottom)], "ground")
        sketch.polygon([(self.back_top, 0), *behind, (right, 0)], "soil")
        sketch.line(in_front)
        sketch.line(behind)

    def draw_concrete(self, sketch: Sketch) -> None:
        if "s_cf" in self.r:
            corners = [(self.back_top, self.top), (self.width, self.slab), (self.back_foot, self.slab)]
            sketch.polygon(corners, "stone")
        key_width = min(self.back_foot - self.toe, self.slab)
        key = [(self.toe + key_width, 0), (self.toe + key_width, -self.key), (self.toe, -self.key), (self.toe, 0)]
        sketch.polygon([
            (0, 0), (0, self.slab), (self.toe, self.slab), (self.front_top, self.top),
            (self.back_top, self.top), (self.back_foot, self.slab), (self.width, self.slab),
            (self.width, 0), *key,
        ])  # fmt: skip
