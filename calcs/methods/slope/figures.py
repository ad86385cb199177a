"""The section with its critical surface, and the surfaces that were tried."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import GREY, INK, RED, Point, Style, ramp
from calcs.drawing.sketch import Sketch
from calcs.methods.slope.analysis import Analysis
from calcs.methods.slope.problem import Problem
from calcs.simulation.slope import lines
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING, Array
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.site import LINE_LOAD_WIDTH
from calcs.simulation.slope.surfaces import Arcs

_TINTS = ("#f1e8d0", "#d9c9a3", "#e8e0c9", "#c9bb9b", "#efe3bd", "#d3cbb8")
_CONCRETE = ("the wall", "the reinforced block")
_TRIALS_DRAWN, _WORST_DRAWN = 220, 2.0


def analysis_of(result: Result, problem: Problem) -> Analysis:
    analysis: Analysis = result.details[problem.full_name("analysis")]
    return analysis


def draw_section(r: Result, problem: Problem, name: str, block: tuple[Problem, str] | None = None) -> Sketch:
    """`name` is that of the factor of safety."""
    sketch, analysis = Sketch(r, 450, 215), analysis_of(r, problem)
    others = [analysis_of(r, block[0])] if block else []
    view = _View(analysis.section, [analysis, *others])
    view.draw_ground(sketch, problem)
    cuts, side = analysis.slices.cuts, analysis.side
    for x, y, height in zip(
        cuts.edges[0], cuts.levels[0], np.interp(cuts.edges[0], *analysis.slices.section.ground.T), strict=True
    ):
        sketch.line([(side * x, y), (side * x, max(height, y))], Style(GREY, 0.25))
    sketch.line(_outline(analysis), Style(RED, 1.4))
    view.draw_loads(sketch)
    view.label_layers(sketch, problem)
    captions = [(sketch.named(name), RED)]
    if isinstance(arcs := cuts.surfaces, Arcs):
        centre = (side * arcs.x_c[0], arcs.y_c[0])
        captions.append(
            (f"Centre ({', '.join(map(sketch.quantity, centre))}), radius {sketch.quantity(arcs.radius[0])}", RED)
        )
        if view.is_near(centre):
            sketch.dot(centre, colour=RED)
            for end in (0, -1):
                sketch.line([centre, (side * cuts.edges[0, end], cuts.levels[0, end])], Style(RED, 0.35, dash="3 2"))
    if block:
        sketch.line(_outline(others[0]), Style(INK, 1.1, dash="4 2"))
        captions.append((f"Dashed: {sketch.named(block[1])}", INK))
    view.caption(sketch, captions)
    return sketch


def _outline(analysis: Analysis) -> list[Point]:
    """The surface, and any crack."""
    s = analysis.slices
    points = [*zip(analysis.side * s.cuts.edges[0], s.cuts.levels[0], strict=True)]
    return [*points, (points[-1][0], points[-1][1] + s.section.site.crack_depth)] if s.cracked[0] else points


class _View:
    """All of a slope; of a wall's section, which is wide, the part round its surfaces."""

    def __init__(self, section: Section, analyses: list[Analysis]) -> None:
        self.section, self.site = section, section.site
        self.left, self.right, self.floor = section.xs[0], section.xs[-1], section.levels[-1].min()
        x, y = np.concatenate([_outline(each) for each in analyses]).T
        if self.site.structure is not None:
            margin = 0.35 * np.ptp(x)
            self.left, self.right = max(self.left, x.min() - margin), min(self.right, x.max() + margin)
        self.floor = max(self.floor, min(y.min(), section.levels[0].min()) - 0.2 * (self.right - self.left))
        self.xs = lines.distinct(section.xs.clip(self.left, self.right))
        drawn = (lines.on_grid(lines.from_grid(section.xs, levels), self.xs) for levels in section.levels)
        self.levels = np.maximum([*drawn], self.floor)

    def is_near(self, point: Point) -> bool:
        return bool(
            self.left < point[0] < self.right and point[1] < self.levels[0].max() + 0.45 * (self.right - self.left)
        )

    def draw_ground(self, sketch: Sketch, problem: Problem) -> None:
        tints: dict[str, str] = {}
        if self.site.water is not None:
            water = lines.on_grid(self.site.water, self.xs)
            sketch.polygon(self._between(np.maximum(water, self.levels[0]), self.levels[0]), Style(fill="#d8ecf7"))
        for soil, (top, bottom) in zip(problem.terrain.soils, pairwise(self.levels), strict=True):
            tint = tints.setdefault(soil.gamma, _TINTS[len(tints) % len(_TINTS)])
            sketch.polygon(self._between(top, bottom), Style(fill="#b9bdc5" if soil.label in _CONCRETE else tint))
        for levels in self.levels[1:]:
            sketch.line(self._line(levels), "thin")
        sketch.line(self._line(self.levels[0]))
        if self.site.water is not None:
            sketch.line(self._line(water := np.maximum(water, self.floor)), "level")
            sketch.water(self.right, self.right, water[1, -1])

    def draw_loads(self, sketch: Sketch) -> None:
        for load in self.site.loads:
            start, end = max(load.start, self.left), min(load.end, self.right)
            if start >= end or not load.weight:
                continue
            if load.end - load.start < 2 * LINE_LOAD_WIDTH:
                sketch.force((end, self._ground_at(end)), -np.pi / 2, sketch.quantity(load.weight, "kN/m"), 26)
                continue
            corners = self._line(self.levels[0])
            inner = np.array(corners)[lines.main_corners(np.array(corners), 8), 0]
            places = [
                start + 2 * SAME_PLACE,
                *(x for x in inner if start + TOUCHING < x < end - TOUCHING),
                end - SAME_PLACE,
            ]
            for a, b in pairwise(places):
                text = sketch.quantity(load.weight / (load.end - load.start), "kPa") if b == places[-1] else ""
                sketch.surcharge((a, self._ground_at(a)), (b, self._ground_at(b)), text)

    def label_layers(self, sketch: Sketch, problem: Problem) -> None:
        """At the side of the section where each is thicker."""
        labelled = set()
        for soil, layer, (top, bottom) in reversed(
            [*zip(problem.terrain.soils, self.site.layers, pairwise(self.levels), strict=True)]
        ):
            words = [sketch.quantity(layer.unit_weight, "kN/m^3")]
            words += [f"$phi$ = {sketch.quantity(layer.phi, 'deg')}"] * bool(layer.phi)
            words += [f"${'c' if layer.phi else 'c_u'}$ = {sketch.quantity(layer.cohesion, 'kPa')}"] * bool(
                layer.cohesion
            )
            thickness = (top - bottom)[[1, 0], [-1, 0]]
            if soil.gamma in labelled or soil.label in _CONCRETE or (top - bottom).max() < TOUCHING:
                continue
            labelled.add(soil.gamma)
            at, anchor = ((1, -1), "end") if thickness[0] >= thickness[1] else ((0, 0), "start")
            if thickness.max() < TOUCHING:
                at, anchor = (0, int((top - bottom)[0].argmax())), "middle"
            place = self.xs[-1] if anchor == "end" else self.xs[at[1]], (top[at] + bottom[at]) / 2
            sketch.label(
                place, ", ".join(words), ({"start": 3, "middle": 0, "end": -3}[anchor], 0), anchor, backed=True
            )

    def caption(self, sketch: Sketch, captions: list[tuple[str, str]]) -> None:
        """Under the section, with the x of its two sides."""
        for x, anchor in ((self.left, "start"), (self.right, "end")):
            sketch.label((x, self.floor), f"$x$ = {sketch.quantity(x)}", (0, -7), anchor, GREY)
        for row, (text, colour) in enumerate(captions):
            sketch.label(((self.left + self.right) / 2, self.floor), text, (0, -8 - 10.5 * row), colour=colour)
        for level in {self.levels[0].max(), self.levels[0].min(), self.floor}:
            sketch.label((self.left, level), sketch.quantity(level), (-3, 0), "end", GREY)

    def _ground_at(self, x: float) -> float:
        return float(np.interp(x, *self.section.ground.T))

    def _line(self, levels: Array) -> list[Point]:
        return [(x, y) for x, y in lines.from_grid(self.xs, levels).tolist()]

    def _between(self, top: Array, bottom: Array) -> list[Point]:
        return [*self._line(top), *reversed(self._line(bottom))]


def draw_trials(r: Result, problem: Problem) -> Sketch:
    sketch, analysis = Sketch(r, 400, 130), analysis_of(r, problem)
    trials, least = analysis.outcome.trials, analysis.outcome.minima[0].F
    # The first trials of each direction cover the section; later ones crowd round the minima.
    first = {each.side: each for each in reversed(trials.tried)}.values()
    listed = sorted(
        (F, each.side, row) for each in first for row, F in enumerate(each.F.tolist()) if _WORST_DRAWN * least > F
    )
    surfaces, section = {each.side: each.surfaces for each in first}, analysis.section
    ground = [(x, y) for x, y in section.ground.tolist()]
    for floor in section.floors[:-1]:
        sketch.line([(x, y) for x, y in floor.tolist()], "thin")
    for F, side, row in reversed(listed[:: -(-len(listed) // _TRIALS_DRAWN) or 1]):
        one, share = surfaces[side][row : row + 1], 1 - (F / least - 1) / (_WORST_DRAWN - 1)
        x = one.edges(12)
        sketch.line(zip(side * x[0], one.level(x)[0], strict=True), Style(ramp(0.9 * share), 0.35))
    sketch.line(ground)
    sketch.line(_outline(analysis), Style(INK, 1.6))
    least /= analysis.divisor
    sketch.colour_key("Factor", f"{least:.2f}", f"{_WORST_DRAWN * least:.2f}", 0.9, 0)
    return sketch


def list_minima(r: Result, problem: Problem) -> Listing:
    analysis, quantity = analysis_of(r, problem), Sketch(r).quantity
    trials, rows, last = analysis.outcome.trials, list[list[str]](), 0.0
    for found in analysis.outcome.minima:
        is_a_speck = bool(rows) and abs(found.surface.end[0] - found.surface.start[0]) < 0.1  # m
        if 1.002 * last < found.F and not is_a_speck:  # a skin slide has the same factor anywhere on its face
            ends = (found.section.side * end[0] + 0.0 for end in (found.surface.start, found.surface.end))
            rows.append(["", f"{found.F / analysis.divisor:.3f}", *(quantity(end, digits=4) for end in ends)])
            last = found.F
    rows[0][0] = f"The least of {trials.count} surfaces tried; {trials.without_answer} had no answer"
    return Listing(["", "Factor", "Lower end, $x$", "Upper end, $x$"], rows)
