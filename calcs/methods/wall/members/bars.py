"""A wall's bars as a detailer needs them: one list, which is both drawn and scheduled."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import INK, RED, Point, Style
from calcs.drawing.sketch import Sketch
from calcs.methods.wall.drawings.outline import Outline

_HOOK = 12  # diameters
_MOST_DOTS = 80


class Bar(NamedTuple):
    """It is bent at its `points`; or it runs along the wall, and is spaced from one of its two points to the other."""

    place: str
    spacing: str  # the name of that step; or of the number of them
    points: list[Point]
    along_the_wall: bool = False


def draw_bars(r: Result, members: list[str]) -> Sketch:
    sketch, wall = Sketch(r, 300, 215), Outline(r)
    wall.draw_concrete(sketch)
    for mark, bar in enumerate(_bars(r, members), 1):
        start, end = map(np.array, max(pairwise(bar.points), key=lambda leg: math.dist(*leg)))
        if not bar.along_the_wall:
            sketch.line(bar.points, Style(RED, 0.9))
        elif r.si(bar.spacing) > 0:
            count = min(math.ceil(math.dist(start, end) / r.si(bar.spacing)) + 1, _MOST_DOTS)
            for at in np.linspace(start, end, count):
                sketch.dot(tuple(at), 0.9, INK)
        x, y = start + (end - start) * (0.25 + 0.17 * (mark % 4))
        if abs(end[0] - start[0]) > abs(end[1] - start[1]) and y <= wall.slab:
            leader = (x, wall.slab + 0.05 * wall.top if y > wall.slab / 2 else -0.05 * wall.top)
        else:
            middle = (
                np.interp(y, (wall.slab, wall.top), (wall.toe + wall.back_foot, wall.front_top + wall.back_top)) / 2
            )
            leader = (x + math.copysign(0.1 * wall.top, x - middle), y)
        sketch.line([(x, y), leader], "thin")
        offset = 5 * np.sign(np.subtract(leader, (x, y)))
        sketch.label(leader, str(mark), tuple(offset), colour=INK if bar.along_the_wall else RED)
    sketch.label((wall.width, wall.top), f"Cover {r.text('c_c')}", (0, 7), "end")
    sketch.dimension((0, -wall.key), (wall.width, -wall.key), -24, sketch.named("B"))
    sketch.dimension((0, 0), (0, wall.top), -22)
    return sketch


def list_bars(r: Result, members: list[str]) -> Listing:
    rows, length = [], Sketch(r).quantity
    for mark, bar in enumerate(_bars(r, members), 1):
        legs = " + ".join(length(math.dist(*leg)) for leg in pairwise(bar.points))
        amount = f"{r.text(bar.spacing)} in each" if bar.spacing.startswith("n_") else r.text(bar.spacing)
        shape = "straight, along the wall" if bar.along_the_wall else legs
        rows.append([str(mark), bar.place, r.text("d_b"), amount if r.si(bar.spacing) > 0 else "none will do", shape])
    return Listing(["Mark", "Place", "Size", "Spacing", "Legs"], rows, "llrrl")


def _bars(r: Result, members: list[str]) -> Iterator[Bar]:
    wall, size = Outline(r), float(r.si("d_b"))
    inset = float(r.si("c_c")) + size / 2
    low, high, top, end = inset, wall.slab - inset, wall.top - inset, wall.width - inset
    hook = min(_HOOK * size, high - low)

    def face(behind: bool, depth: float = inset) -> list[Point]:
        """Of the stem, from its top to its foot."""
        if behind:
            return [(wall.back_top - depth, top), (wall.back_foot - depth, wall.slab)]
        return [(wall.front_top + depth, top), (wall.toe + depth, wall.slab)]

    def upright(member: str, label: str, behind: bool, spacing: str = "") -> Iterator[Bar]:
        """It goes down into the base, and turns under the stem."""
        head, (x, _) = face(behind)
        turn = max(x - _HOOK * size, inset) if behind else min(x + _HOOK * size, end)
        yield Bar(label, spacing or f"s_bar_{member}", [head, (x, low + size), (turn, low + size)])
        yield Bar(f"{label}: distribution", f"s_dist_{member}", face(behind, inset + size), True)

    def level(member: str, label: str, on_top: bool) -> Iterator[Bar]:
        """It runs the whole width of the base, and turns at both ends."""
        y, inward = (high, -1) if on_top else (low, 1)
        label += ", on top" if on_top else ", below"
        yield Bar(
            label, f"s_bar_{member}", [(inset, y + inward * hook), (inset, y), (end, y), (end, y + inward * hook)]
        )
        yield Bar(
            f"{label}: distribution",
            f"s_dist_{member}",
            [(inset + size, y + inward * size), (end - size, y + inward * size)],
            True,
        )

    if "stem" in members and not ("r_max" in r and r.si("r_max") <= 1):
        closer = "stem_top" in members and not r.si("s_bar_stem_top") >= r.si("s_bar_stem")
        yield from upright("stem", "Stem, behind", True, "s_bar_stem_top" * closer)
    elif "stem_top" in members:
        yield from upright("stem_top", "Stem, behind, for the moment at its top", True)
    if "R_prop" in r:
        yield from upright("stem_span", "Stem, in front", False)
    elif "stem_span" in members:
        yield from _between_counterforts(r, wall, face, inset)
    yield from level("toe", "Toe", r.si("M_toe") < 0)
    if "heel" in members:
        yield from level("heel", "Heel", not r.si("M_heel") < 0)


def _between_counterforts(r: Result, wall: Outline, face: Callable[..., list[Point]], inset: float) -> Iterator[Bar]:
    size, slope = float(r.si("d_b")), float(r.si("omega"))
    inside = wall.width - wall.toe - r.si("d_counterfort") / math.sin(slope)  # along the base, from the back
    x, low = wall.width - inside, inset + size
    top = (wall.back_top - inset, wall.top - (inside - inset) * math.tan(slope))
    yield Bar("Counterfort", "n_counterfort", [top, (x, wall.slab), (x, low), (x - _HOOK * size, low)])
    for place, behind, y, words in (
        ("support", True, wall.slab - inset, "at the counterforts"),
        ("span", False, inset, "in the span"),
    ):
        label = f"Stem, {'behind' if behind else 'in front'}, {words}"
        yield Bar(label, f"s_bar_stem_{place}", face(behind), True)
        head, (foot, _) = face(behind, inset + size)
        yield Bar(f"{label}: distribution", f"s_dist_stem_{place}", [head, (foot, low)])
        label, inner = f"Heel, {'on top' if behind else 'below'}, {words}", y + (-size if behind else size)
        yield Bar(label, f"s_bar_heel_{place}", [(wall.back_foot, y), (wall.width - inset, y)], True)
        yield Bar(
            f"{label}: distribution", f"s_dist_heel_{place}", [(wall.toe + inset, inner), (wall.width - inset, inner)]
        )
