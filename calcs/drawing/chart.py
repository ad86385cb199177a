"""A plot with axes. Values go in in SI and are shown in the report's units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from calcs.core.public.result import Result, calculation_of
from calcs.core.units.systems import in_system
from calcs.core.units.unit import Unit, Value, parse_unit
from calcs.drawing import shapes
from calcs.drawing.shapes import GREY, INK, SERIES, STYLES, Label, Path, Point, Shape, Style

_MOST_POINTS = 800  # a line with more is thinned to its peaks


@dataclass
class _Axis:
    title: str
    unit: Unit
    length: float
    log: bool = False
    reverse: bool = False
    limits: tuple[float | None, float | None] = (None, None)
    names: Sequence[str] = ()
    seen: list[float] = field(default_factory=list)

    def take(self, values: Value) -> Value:
        shown = np.atleast_1d(self.unit.from_si(np.asarray(values, float)))
        if self.log:
            shown = np.log10(np.where(shown > 0, shown, np.nan))
        finite = shown[np.isfinite(shown)]
        self.seen += [finite.min(), finite.max()] if finite.size else []
        return shown

    def ticks(self) -> list[tuple[float, str]]:
        """Also settles the ends of the axis."""
        if self.names:
            self.low, self.high = -0.6, len(self.names) - 0.4
            return [(float(i), name) for i, name in enumerate(self.names)]
        ends = min(self.seen, default=0.0), max(self.seen, default=1.0)
        low, high = (
            end if limit is None else self.take(limit)[0] for end, limit in zip(ends, self.limits, strict=True)
        )
        if high - low <= 1e-9 * abs(high):
            high = low + (abs(low) or 1)
        step = shapes.round_step((high - low) / max(self.length / 36, 3))
        step = max(step, 1) if self.log else step
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        self.low, self.high = first * step, last * step
        places = [n * step for n in range(first, last + 1)]
        return [(at, f"{10**at if self.log else at:.8g}") for at in places]

    def page(self, values: Value) -> Value:
        fraction = (values - self.low) / (self.high - self.low)
        return self.length * (1 - fraction if self.reverse else fraction)

    @property
    def caption(self) -> str:
        unit = "%" if self.unit.text == "percent" else self.unit.text
        return f"{self.title} ({unit})" if unit and self.title else self.title


class Chart:
    """`x` and `y` are a title and an SI unit each. `downward` suits depth. Sizes are in points.

    Args:
        result: whose units it takes
        width, height: of its frame
        log: the axes that are logarithmic, as "xy"
        x_limits, y_limits: in SI; None follows the data
        categories: names down the side, for `bar`

    >>> chart = calcs.Chart(wall, ("Heel", "m"), ("Factor of safety", ""))
    """

    def __init__(
        self,
        result: Result,
        x: tuple[str, str | Unit],
        y: tuple[str, str | Unit],
        width: float = 330,
        height: float = 150,
        *,
        downward: bool = False,
        log: str = "",
        x_limits: tuple[float | None, float | None] = (None, None),
        y_limits: tuple[float | None, float | None] = (None, None),
        categories: Sequence[str] = (),
    ) -> None:
        system = calculation_of(result).program.system
        units = [u if isinstance(u, Unit) else in_system(parse_unit(u), system) for _, u in (x, y)]
        self._x = _Axis(x[0], units[0], width, "x" in log, False, x_limits)
        reverse = downward or bool(categories)
        self._y = _Axis(y[0], units[1], height, "y" in log, reverse, y_limits, categories)
        self._series: list[tuple[str, Value, Value, Style, str]] = []
        self._notes: list[tuple[Value, Value, str, Point, str]] = []
        self._rules: list[tuple[bool, float, str, Style]] = []
        self._lines = 0

    def line(self, x: Value, y: Value, label: str = "", style: str | Style | int | None = None) -> None:
        """A gap (NaN) breaks the line. A number for `style` picks that one of the series.

        Args:
            x, y: in SI
            label: for the legend

        >>> chart.line(walls.si("heel"), walls.si("FS_sliding"), "Sliding")
        """
        if style is None:
            style, self._lines = self._lines, self._lines + 1
        self._add("line", x, y, style, label)

    def area(self, x: Value, y: Value, label: str = "", style: str | Style = "pressure") -> None:
        """A filled shape.

        Args:
            x, y: in SI
            label: for the legend
            style: a name such as "pressure"

        >>> chart.area([0, 2, 2], [0, 0, 1])
        """
        self._add("area", x, y, style, label)

    def points(self, x: Value, y: Value, label: str = "", style: int = 0) -> None:
        """Markers, with no line.

        Args:
            x, y: in SI
            label: for the legend
            style: which marker, from 0

        >>> chart.points([2, 3], [2.1, 2.9], "Tests")
        """
        self._add(f"mark{style % 5}", x, y, Style(fill=SERIES[style % len(SERIES)].stroke), label)

    def bar(self, row: float, start: float, end: float, label: str = "", style: str = "pressure") -> None:
        """A level bar on one of the `categories`.

        Args:
            row: from 0
            start, end: in SI
            label: for the legend
            style: a name such as "pressure"

        >>> chart.bar(0, 0, 1.5)
        """
        self.area([start, end, end, start], [row - 0.3] * 2 + [row + 0.3] * 2, label, style)

    def mark(self, x: float, y: float, text: str, offset: Point = (6, 8)) -> None:
        """The design point.

        Args:
            x, y: in SI
            text: beside it
            offset: of the text, in points

        >>> chart.mark(2.6, 2.7, "this design")
        """
        self._add("ring", x, y, Style(shapes.RED, 1.2, "#ffffff"), "")
        self.note(x, y, text, offset)

    def note(self, x: float, y: float, text: str, offset: Point = (4, 0)) -> None:
        """Words on the chart.

        Args:
            x, y: in SI
            text: in which $B$ is a symbol
            offset: in points

        >>> chart.note(3, 2, "safe")
        """
        anchor = "start" if offset[0] > 0 else "end" if offset[0] < 0 else "middle"
        self._notes.append((self._x.take(x), self._y.take(y), text, offset, anchor))

    def rule(self, label: str = "", *, x: float | None = None, y: float | None = None, style: str = "failure") -> None:
        """A limit, right across the chart.

        Args:
            label: for the legend
            x, y: give one, in SI
            style: a name such as "failure"

        >>> chart.rule("required", y=1.5)
        """
        at = self._y.take(y) if x is None else self._x.take(x)
        self._rules.append((x is None, at[0], label, STYLES[style]._replace(width=0.8)))

    def shapes(self) -> list[Shape]:
        """What it has drawn, in points, for the page.

        >>> drawn = chart.shapes()
        """
        drawn = self._frame()
        width, height = self._x.length, self._y.length
        legend: dict[str, tuple[str, Style]] = {}
        for kind, x, y, style, label in self._series:
            drawn += _trace(kind, self._x.page(x), self._y.page(y), style, (width, height))
            legend.setdefault(label, (kind, style))
        for level, at, label, style in self._rules:
            place = (self._y if level else self._x).page(at)
            ends = [(0, place), (width, place)] if level else [(place, 0), (place, height)]
            drawn.append(Path(ends, style))
            legend.setdefault(label, ("line", style))
        for x, y, text, (dx, dy), anchor in self._notes:
            if np.isfinite(x + y).all():
                drawn.append(Label((self._x.page(x[0]) + dx, self._y.page(y[0]) + dy), text, anchor, backed=True))
        legend.pop("", None)
        return drawn + self._legend(legend)

    def _add(self, kind: str, x: Value, y: Value, style: str | Style | int, label: str) -> None:
        chosen = SERIES[style % len(SERIES)] if isinstance(style, int) else shapes.style_of(style)
        xs, ys = np.broadcast_arrays(self._x.take(x), self._y.take(y))
        self._series.append((kind, xs, ys, chosen, label))

    def _frame(self) -> list[Shape]:
        width, height, drawn = self._x.length, self._y.length, list[Shape]()
        for at, text in self._x.ticks():
            x = self._x.page(at)
            drawn += [Path([(x, 0), (x, height)], STYLES["grid"]), Label((x, -8), text, fixed=True)]
        ticks = self._y.ticks()
        for at, text in ticks:
            y = self._y.page(at)
            drawn += [] if self._y.names else [Path([(0, y), (width, y)], STYLES["grid"])]
            drawn.append(Label((-4, y), text, "end", fixed=True))
        clear = 14 + 4.3 * max(len(text) for _, text in ticks) * bool(self._y.title)
        return [
            *drawn,
            Path([(0, 0), (width, 0), (width, height), (0, height)], Style(GREY, 0.6), True),
            Label((width / 2, -21), self._x.caption, fixed=True),
            Label((-clear, height / 2), self._y.caption, upright=False, fixed=True),
        ]

    def _legend(self, entries: dict[str, tuple[str, Style]]) -> list[Shape]:
        drawn: list[Shape] = []
        x, y = 0.0, -36.0
        for text, (kind, style) in entries.items():
            room = 30 + 3.9 * len(text.replace("$", "").replace("_", ""))
            if x and x + room > self._x.length + 35:
                x, y = 0, y - 11
            xs, ys = {
                "line": ([x, x + 18], [y, y]),
                "area": ([x + 4, x + 18, x + 18, x + 4], [y - 3, y - 3, y + 3, y + 3]),
            }.get(kind, ([x + 12], [y]))
            drawn += _trace(kind, np.array(xs), np.array(ys), style, None)
            drawn.append(Label((x + 22, y), text, "start", colour=INK, fixed=True))
            x += room
        return drawn


def _trace(kind: str, x: Value, y: Value, style: Style, frame: Point | None) -> list[Shape]:
    if kind == "area":
        x, y = (np.clip(x, 0, frame[0]), np.clip(y, 0, frame[1])) if frame else (x, y)
        return [Path([*zip(x, y, strict=True)], style, True)] if np.isfinite(x + y).all() else []
    if kind == "line":
        return [Path(run, style) for run in _runs_inside(*_thinned(x, y), frame)]
    sides, radius = {"mark0": (12, 2), "mark1": (4, 2.6), "mark2": (3, 2.8), "mark3": (5, 2.3), "mark4": (6, 2.6)}.get(
        kind, (16, 3)
    )
    inside = (point for point in zip(x, y, strict=True) if _is_inside(point, frame))
    return [Path(shapes.circle(point, radius, sides), style, True) for point in inside]


def _thinned(x: Value, y: Value) -> tuple[Value, Value]:
    if len(x) <= _MOST_POINTS:
        return x, y
    size = math.ceil(4 * len(x) / _MOST_POINTS)
    starts = np.arange(0, len(x) - size + 1, size)
    kept = [np.arange(starts[-1] + size - 1, len(x))]
    for values in (x, y):
        groups = values[: len(starts) * size].reshape(-1, size)
        kept += [starts + groups.argmin(1), starts + groups.argmax(1)]
    index = np.unique(np.concatenate(kept))
    return x[index], y[index]


def _is_inside(point: Point, frame: Point | None) -> bool:
    return not frame or all(-0.01 <= a <= b + 0.01 for a, b in zip(point, frame, strict=True))


def _runs_inside(x: Value, y: Value, frame: Point | None) -> list[list[Point]]:
    """A line's unbroken stretches, each cut where it crosses the frame."""
    runs: list[list[Point]] = [[]]
    previous: Point = (math.nan, math.nan)
    for point in zip(x.tolist(), y.tolist(), strict=True):
        inside, was_inside = _is_inside(point, frame), bool(runs[-1])
        if frame and inside != was_inside and math.isfinite(sum(point) + sum(previous)):
            kept, lost = (point, previous) if inside else (previous, point)
            runs[-1].append(_crossing(kept, lost, frame))
        if inside:
            runs[-1].append(point)
        elif was_inside:
            runs.append([])
        previous = point
    return [run for run in runs if len(run) > 1]


def _crossing(inside: Point, outside: Point, frame: Point) -> Point:
    triples = zip(inside, outside, frame, strict=True)
    t = min((min(max(b, 0), edge) - a) / (b - a) for a, b, edge in triples if a != b)
    return inside[0] + t * (outside[0] - inside[0]), inside[1] + t * (outside[1] - inside[1])
