"""A figure as a picture, for Word."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.image import imread
from matplotlib.patches import Polygon, Rectangle
from matplotlib.transforms import Affine2D

from calcs.drawing.shapes import Drawing, Path, Picture
from calcs.render.figures.arrangement import BASELINE, Placed, arranged
from calcs.render.maths import fonts
from calcs.render.maths.boxes import Box, Glyphs

_DOTS_PER_INCH = 220


def figure_png(drawings: Sequence[Drawing]) -> tuple[bytes, float]:
    """The picture, and its width in points."""
    panels, width, height = arranged(drawings)
    figure, saved = Figure((width / 72, height / 72), _DOTS_PER_INCH), io.BytesIO()
    for (x, y), shapes, labels in panels:
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        for order, shape in enumerate(shapes):
            _shape(axes, shape).set_zorder(order)
        for label in labels:
            _label(axes, label, len(shapes))
        axes.set(xlim=(-x, width - x), ylim=(y - height, y))
    figure.savefig(saved, format="png", metadata={"Software": None})
    return saved.getvalue(), width


def _shape(axes: Axes, shape: Path | Picture) -> Artist:
    if isinstance(shape, Picture):
        (x, y), (width, height) = shape.corner, shape.size
        extent = (x, x + width, y, y + height)
        return axes.imshow(imread(io.BytesIO(shape.png)), extent=extent, aspect="auto")
    stroke, width, fill, dash = shape.style
    dashes = (0, [float(length) / width for length in dash.split()]) if dash and width else "-"
    style: dict[str, Any] = {"ec": stroke, "fc": fill, "lw": width, "ls": dashes}
    return axes.add_artist(Polygon(shape.points, closed=shape.closed, joinstyle="round", **style))


def _label(axes: Axes, placed: Placed, order: int) -> None:
    label, box, start, (left, bottom, right, top) = placed
    if label.backed:
        axes.add_artist(Rectangle((left, bottom), right - left, top - bottom, fc="white", zorder=order))
    turn = 0 if label.upright else 90
    place = Affine2D().rotate_deg(turn).translate(*label.at)
    for x, y, (words, face, size, _) in _glyphs(box, start, BASELINE):
        font = FontProperties(fname=fonts.font_path(face if face in fonts.FACES else "s"), size=size)
        across, up = place.transform((x, -y))
        axes.text(
            across, up, words, font=font, color=label.colour, parse_math=False,
            rotation=turn, rotation_mode="anchor", zorder=order + 1,
        )  # fmt: skip


def _glyphs(box: Box, x: float, y: float) -> Iterator[tuple[float, float, Glyphs]]:
    for dx, dy, part in box.parts:
        if isinstance(part, Box):
            yield from _glyphs(part, x + dx, y + dy)
        elif isinstance(part, Glyphs):
            yield x + dx, y + dy, part
