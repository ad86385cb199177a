"""Shapes in points on the page, y upwards, and the styles that make figures look alike."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple, Protocol

Point = tuple[float, float]

INK, BLUE, RED, GREY = "#1a1a1a", "#17406d", "#a8231b", "#6b7280"


class Style(NamedTuple):
    stroke: str = "none"
    width: float = 0.0
    fill: str = "none"
    dash: str = ""


STYLES = {
    "concrete": Style(INK, 0.9, "#d3d6db"),
    "soil": Style(fill="#f1e8d0"),
    "ground": Style(fill="#e2d5b8"),
    "stone": Style(GREY, 0.4, "#bfc3c9"),
    "paper": Style(GREY, 0.4, "#ffffff"),
    "pressure": Style(BLUE, 0.7, "#dde7f5"),
    "water": Style("#2a7fb8", 0.7, "#eaf5fb", "3 1.5"),
    "wedge": Style(fill="#ecc9b4"),
    "excess": Style(RED, 0.6, "#f3d0cc"),
    "line": Style(INK, 0.8),
    "thin": Style(GREY, 0.4),
    "grid": Style("#dfe2e7", 0.4),
    "dashed": Style(GREY, 0.6, dash="4 2"),
    "level": Style("#2a7fb8", 0.7, dash="5 2"),
    "failure": Style(RED, 1.2, dash="5 2"),
    "steel": Style(RED, 1.3),
    "force": Style(BLUE, 1.2),
    "load": Style(BLUE, 0.6),
}
# Told apart by their dashes too, for a black-and-white copier.
SERIES = tuple(
    Style(colour, 1.1, dash=dash)
    for colour, dash in (
        (BLUE, ""), ("#b45f06", "5 2"), ("#2e7d32", "1.5 1.5"), ("#7b3294", "6 2 1.5 2"),
        ("#00838f", "9 3"), (GREY, "3 3"), ("#5d4037", "1 3"),
    )
)  # fmt: skip


class Path(NamedTuple):
    points: list[Point]
    style: Style
    closed: bool = False


class Label(NamedTuple):
    """`$P_a$` in the text is set as a symbol. A label that is not `fixed` gives way to others."""

    at: Point
    text: str
    anchor: str = "middle"  # or "start", "end"
    upright: bool = True  # False reads from the bottom up
    colour: str = INK
    fixed: bool = False
    backed: bool = False  # on white, to be read across lines


class Picture(NamedTuple):
    corner: Point  # the lower left one
    size: Point
    png: bytes


Shape = Path | Label | Picture


class Drawing(Protocol):
    def shapes(self) -> list[Shape]: ...


def style_of(style: str | Style) -> Style:
    return STYLES[style] if isinstance(style, str) else style


def circle(centre: Point, radius: float, sides: int = 20) -> list[Point]:
    angles = (2 * math.pi * i / sides for i in range(sides))
    return [(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]


def arrow(tail: Point, tip: Point, style: Style) -> list[Shape]:
    length = math.dist(tail, tip)
    if length < 2:
        return []
    head = min(2.5 + 3 * style.width, length)
    ux, uy = ((b - a) / length * head for a, b in zip(tail, tip, strict=True))
    x, y = tip[0] - ux, tip[1] - uy
    barbs = [tip, (x - uy / 3, y + ux / 3), (x + uy / 3, y - ux / 3)]
    return [Path([tail, (x, y)], style), Path(barbs, Style(fill=style.stroke), True)]


def round_step(rough: float) -> float:
    """The least of 1, 2 and 5 times a power of ten that reaches `rough`."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(n * power for n in (1, 2, 5, 10) if n * power >= rough * (1 - 1e-9))


def bounds(points: Iterable[Point]) -> tuple[float, float, float, float]:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def ramp(fraction: float) -> str:
    """From pale yellow through red to near black: in order in grey too."""
    stops = ((253, 231, 146), (240, 138, 60), (176, 42, 72), (36, 16, 70))
    position = min(max(fraction, 0.0), 1.0) * (len(stops) - 1)
    index = min(int(position), len(stops) - 2)
    pairs = zip(stops[index], stops[index + 1], strict=True)
    return "#" + "".join(f"{round(a + (b - a) * (position - index)):02x}" for a, b in pairs)
