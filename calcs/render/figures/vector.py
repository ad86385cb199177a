"""A figure as marks, for the page and the PDF."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from calcs.drawing.shapes import Drawing, Path, Picture, Point, Style
from calcs.render.figures.arrangement import BASELINE, Placed, arranged
from calcs.render.maths.marks import Mark, Pen, Raster, Text, Trace, marks_of, rectangle, svg


def figure_svg(drawings: Sequence[Drawing], room: float, pen: Pen) -> str:
    panels, width, height = arranged(drawings)
    marks: list[Mark] = []
    for origin, shapes, labels in panels:
        marks += (_shape(shape, origin) for shape in shapes)
        marks += (mark for label in labels for mark in _label(label, origin))
    return svg(pen(marks), width, height, room)


def _shape(shape: Path | Picture, origin: Point) -> Mark:
    left, base = origin
    if isinstance(shape, Picture):
        (x, y), (width, height) = shape.corner, shape.size
        return Raster(left + x, base - y - height, width, height, shape.png)
    outline = ("M", [(left + x, base - y) for x, y in shape.points])
    return Trace((outline, ("Z", ())) if shape.closed else (outline,), shape.style)


def _label(placed: Placed, origin: Point) -> Iterator[Mark]:
    label, box, start, (left, bottom, right, top) = placed
    x, y = origin[0] + label.at[0], origin[1] - label.at[1]
    if label.backed:
        yield rectangle(
            origin[0] + left + 1, origin[1] - top, origin[0] + right - 1, origin[1] - bottom, Style(fill="#ffffff")
        )
    for text in marks_of(box, start, BASELINE, label.colour):
        assert isinstance(text, Text)
        if label.upright:
            yield text._replace(x=x + text.x, y=y + text.y)
        else:
            yield text._replace(x=x + text.y, y=y - text.x, turned=True)
