"""A drawing to scale, in metres with y upwards."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

from calcs.core.public.result import Result, calculation_of
from calcs.core.units.rounding import figures
from calcs.core.units.systems import in_system
from calcs.core.units.unit import parse_unit
from calcs.drawing import shapes
from calcs.drawing.shapes import INK, STYLES, Label, Path, Point, Shape, Style, style_of

_ToPage = Callable[[Point], Point]


class Sketch:
    """Places are in metres; offsets, and the `width` and `height` to fit, are in points.

    Args:
        result: whose units it takes
        to_scale: whether it has a scale bar

    >>> sketch = calcs.Sketch(wall, 300, 200)
    """

    def __init__(self, result: Result, width: float = 380, height: float = 230, *, to_scale: bool = True) -> None:
        self._to_scale = to_scale
        self._result, self._room = result, (width, height)
        self._extent: list[Point] = []
        self._parts: list[Callable[[_ToPage], list[Shape]]] = []

    def named(self, name: str, symbol: str = "") -> str:
        """A label such as "P_a = 161.2 kN/m".

        Args:
            name: a key or a step
            symbol: to show in its place

        >>> sketch.named("B")
        '$B$ = 4 m'
        """
        return f"${symbol or calculation_of(self._result).symbol(name)}$ = {self._result.text(name)}"

    def quantity(self, value: float, unit: str = "m", digits: int = 3) -> str:
        """An SI value as text, in the report's counterpart of `unit`.

        Args:
            digits: significant figures

        >>> sketch.quantity(0.45, "mm")
        '450 mm'
        """
        shown = in_system(parse_unit(unit), calculation_of(self._result).program.system)
        return f"{figures(shown.from_si(value), digits)} {shown.text}".strip()

    def polygon(self, points: Iterable[Point], style: str | Style = "concrete") -> None:
        """A closed shape.

        Args:
            points: its corners
            style: a name such as "concrete", "soil", "line" or "steel"

        >>> sketch.polygon([(0, 0), (2, 0), (0, 3)], "soil")
        """
        self._path(points, style, True)

    def box(self, x0: float, y0: float, x1: float, y1: float, style: str | Style = "concrete") -> None:
        """A rectangle.

        Args:
            x0, y0, x1, y1: two opposite corners
            style: a name such as "concrete", "soil", "line" or "steel"

        >>> sketch.box(0, 0, 4, 0.7)
        """
        self.polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], style)

    def line(self, points: Iterable[Point], style: str | Style = "line") -> None:
        """An open line.

        Args:
            points: in order
            style: a name such as "concrete", "soil", "line" or "steel"

        >>> sketch.line([(0, 1), (4, 1)], "dashed")
        """
        self._path(points, style, False)

    def dot(self, at: Point, radius: float = 1.6, colour: str = INK) -> None:
        """A small filled circle.

        Args:
            at: its centre
            radius: in points
            colour: as "#a8231b"

        >>> sketch.dot((2, 0))
        """
        style = Style(fill=colour)
        self._add([at], lambda page: [Path(shapes.circle(page(at), radius), style, True)])

    def label(
        self,
        at: Point,
        text: str,
        offset: Point = (0, 0),
        anchor: str = "middle",
        colour: str = INK,
        backed: bool = False,
    ) -> None:
        """Words, which give way to those placed before them.

        Args:
            at: its place
            text: in which $B$ is a symbol
            offset: in points
            anchor: "start", "middle" or "end"
            colour: as "#a8231b"
            backed: whether it stands on white

        >>> sketch.label((2, 1), "Fill", (0, 6))
        """
        self._add([at], lambda page: [Label(_moved(page(at), offset), text, anchor, True, colour, backed=backed)])

    def arrow(self, tail: Point, tip: Point, style: str | Style = "load") -> None:
        """An arrow to scale.

        Args:
            tail, tip: its ends
            style: a name such as "concrete", "soil", "line" or "steel"

        >>> sketch.arrow((1, 2), (1, 1))
        """
        self._add([tail, tip], lambda page: shapes.arrow(page(tail), page(tip), style_of(style)))

    def force(self, tip: Point, direction: float, text: str, length: float = 34, backed: bool = False) -> None:
        """An arrow that arrives at `tip`, heading at `direction` radians from the x axis.

        Args:
            text: at its tail
            length: in points
            backed: whether the text stands on white

        >>> sketch.force((4, 2), 3.14, sketch.named("P_a"))
        """
        back = (-math.cos(direction), -math.sin(direction))
        anchor = "start" if back[0] > 0.3 else "end" if back[0] < -0.3 else "middle"

        def draw(page: _ToPage) -> list[Shape]:
            tail = _moved(page(tip), back, length)
            label = Label(_moved(tail, (3 * back[0], 7 * back[1])), text, anchor, True, shapes.BLUE, backed=backed)
            return [*shapes.arrow(tail, page(tip), STYLES["force"]), label]

        self._add([tip], draw)

    def surcharge(self, start: Point, end: Point, text: str = "") -> None:
        """A row of arrows down onto a surface.

        Args:
            start, end: of the surface
            text: above the arrows

        >>> sketch.surcharge((1, 6), (4, 6), "10 kPa")
        """

        def draw(page: _ToPage) -> list[Shape]:
            a, b = page(start), page(end)
            count = max(round(math.dist(a, b) / 11), 1)
            span = (b[0] - a[0], b[1] - a[1])
            drawn: list[Shape] = [Path([_moved(a, (0, 11)), _moved(b, (0, 11))], STYLES["load"])]
            for foot in (_moved(a, span, i / count) for i in range(count + 1)):
                drawn += shapes.arrow(_moved(foot, (0, 11)), foot, STYLES["load"])
            above = (a[0] + span[0] / 2, a[1] + span[1] / 2 + 18 + min(abs(span[1]), 16) / 2)
            is_level = a[1] == b[1]  # on a slope, white behind the text would hide the arrows
            return [*drawn, Label(above, text, colour=shapes.BLUE, backed=is_level and bool(text))]

        self._add([start, end], draw)

    def water(self, x0: float, x1: float, y: float) -> None:
        """A water table, with its triangle.

        Args:
            x0, x1: its ends
            y: its level

        >>> sketch.water(1, 5, 2)
        """
        self.line([(x0, y), (x1, y)], "level")
        corners = ((-10, 0), (-13.5, 6), (-6.5, 6))
        style = STYLES["water"]._replace(dash="")
        self._add([], lambda page: [Path([_moved(page((x1, y)), c) for c in corners], style, True)])

    def dimension(self, start: Point, end: Point, offset: float, text: str = "", backed: bool = False) -> None:
        """A level or plumb dimension line, `offset` points above or to the right of its ends.

        Args:
            start, end: what it measures
            text: if not the length
            backed: whether the text stands on white

        >>> sketch.dimension((0, 0), (4, 0), -10)
        """
        if math.dist(start, end) == 0:
            return
        level = abs(end[0] - start[0]) > abs(end[1] - start[1])
        across, side = ((0, 1) if level else (1, 0)), math.copysign(1, offset)
        text = text or self.quantity(math.dist(start, end))

        def draw(page: _ToPage) -> list[Shape]:
            ends = [_moved(page(point), across, offset) for point in (start, end)]
            drawn: list[Shape] = [Path(ends, STYLES["thin"])]
            for point in ends:
                witness = [_moved(point, across, n * side) for n in (-min(abs(offset) - 2, 12), 2)]
                tick = [_moved(point, (2, 2), n) for n in (-1, 1)]
                drawn += [Path(witness, STYLES["thin"]), Path(tick, STYLES["line"])]
            middle = ((ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2)
            return [*drawn, Label(_moved(middle, across, 7.5 * side), text, upright=level, backed=backed)]

        self._add([start, end], draw)

    def picture(self, corner: Point, opposite: Point, png: bytes) -> None:
        """A bitmap, to scale.

        Args:
            corner, opposite: its lower left and upper right
            png: the bytes of the file

        >>> sketch.picture((0, 0), (4, 3), b"...")
        """

        def draw(page: _ToPage) -> list[Shape]:
            return [shapes.Picture(page(corner), _moved(page(opposite), page(corner), -1), png)]

        self._add([corner, opposite], draw)

    def colour_key(self, title: str, low: str, high: str, start: float = 0, end: float = 1) -> None:
        """Explains `shapes.ramp`, to the right of the drawing.

        Args:
            title: above it
            low, high: the words at its ends
            start, end: the part of the ramp, from 0 to 1

        >>> sketch.colour_key("Strain", "0", "5 %")
        """

        def draw(page: _ToPage) -> list[Shape]:
            _, _, right, top = shapes.bounds(map(page, self._extent))
            x, drawn = right + 14, list[Shape]()
            for i in range(24):
                y = top - 72 + 3 * i
                corners = [(x, y), (x + 8, y), (x + 8, y + 3.2), (x, y + 3.2)]
                drawn.append(Path(corners, Style(fill=shapes.ramp(start + (end - start) * i / 23)), True))
            labels = ((x, top + 9, title), (x + 11, top - 4, high), (x + 11, top - 68, low))
            return drawn + [Label((x, y), text, "start") for x, y, text in labels]

        self._add([], draw)

    def shapes(self) -> list[Shape]:
        """What it has drawn, in points, for the page.

        >>> sketch.box(0, 0, 1, 1)
        >>> drawn = sketch.shapes()
        """
        left, bottom, right, top = shapes.bounds(self._extent)
        spans = (max(right - left, 1e-9), max(top - bottom, 1e-9))
        scale = min(room / span for room, span in zip(self._room, spans, strict=True))

        def page(point: Point) -> Point:
            return (point[0] - left) * scale, (point[1] - bottom) * scale

        drawn = [shape for part in self._parts for shape in part(page)]
        return drawn + self._scale_bar(scale, drawn) if self._to_scale else drawn

    def _scale_bar(self, scale: float, drawn: list[Shape]) -> list[Shape]:
        unit = in_system(parse_unit("m"), calculation_of(self._result).program.system)
        length = shapes.round_step(unit.from_si(30 / scale))
        width = unit.to_si(length) * scale
        lows = [p[1] for s in drawn if isinstance(s, Path) for p in s.points]
        y = min([0, *lows, *(s.at[1] - 6 for s in drawn if isinstance(s, Label))]) - 11
        halves = [
            Path([(a, y), (b, y), (b, y + 2.5), (a, y + 2.5)], Style(INK, 0.4, fill), True)
            for a, b, fill in ((0, width / 2, INK), (width / 2, width, "#ffffff"))
        ]
        return [*halves, Label((width + 4, y + 1), f"{length:g} {unit.text}", "start", fixed=True)]

    def _path(self, points: Iterable[Point], style: str | Style, closed: bool) -> None:
        listed = [(float(x), float(y)) for x, y in points]
        self._add(listed, lambda page: [Path([*map(page, listed)], style_of(style), closed)])

    def _add(self, extent: list[Point], part: Callable[[_ToPage], list[Shape]]) -> None:
        self._extent += extent
        self._parts.append(part)


def _moved(point: Point, by: Point, times: float = 1) -> Point:
    return point[0] + by[0] * times, point[1] + by[1] * times
