"""A drawing's shapes as SVG, with labels moved clear of one another."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterator, Sequence

from calcs.drawing.shapes import Drawing, Label, Path, Picture, Shape, bounds
from calcs.render import boxes, notation

LABEL_SIZE = 8.5
_PANEL_GAP = 16
_NUDGES = [(0, 0), *((0, sign * step) for step in (5, 10, 15, 20, 30) for sign in (-1, 1))]

_Rectangle = tuple[float, float, float, float]


def figure_svg(panels: Sequence[Drawing], room: float) -> tuple[str, float, float]:
    """The panels side by side, the tops of their frames in line; and the size in points."""
    drawn = [_panel(panel.shapes()) for panel in panels]
    top = max(extent[3] - frame_top for _, extent, frame_top in drawn)
    x, height, groups = 0.0, 0.0, []
    for content, (left, bottom, right, _), frame_top in drawn:
        shift = top + frame_top + 2
        groups.append(f'<g transform="translate({x - left + 2:.2f},{shift:.2f})">{content}</g>')
        x, height = x + right - left + _PANEL_GAP, max(height, shift - bottom + 2)
    width = x - _PANEL_GAP + 4
    shrink = min(1.0, room / width)
    return boxes.svg("".join(groups), width, height, room), width * shrink, height * shrink


def _panel(shapes: list[Shape]) -> tuple[str, _Rectangle, float]:
    elements, points = [], []
    for shape in shapes:
        if isinstance(shape, Path) and math.isfinite(sum(map(sum, shape.points))):
            elements.append(_path(shape))
            points += shape.points
        elif isinstance(shape, Picture):
            (x, y), (width, height) = shape.corner, shape.size
            elements.append(
                f'<image x="{x:.2f}" y="{-y - height:.2f}" width="{width:.2f}" height="{height:.2f}" '
                'preserveAspectRatio="none" '
                f'href="data:image/png;base64,{base64.b64encode(shape.png).decode()}"/>'
            )
            points += [(x, y), (x + width, y + height)]
    frame_top = bounds(points)[3]
    labels = [s for s in shapes if isinstance(s, Label) and s.text and math.isfinite(sum(s.at))]
    for element, (left, bottom, right, top) in _placed(labels):
        elements.append(element)
        points += [(left, bottom), (right, top)]
    return "".join(elements), bounds(points), frame_top


def _path(path: Path) -> str:
    style = path.style
    steps = " ".join(f"{x:.2f},{-y:.2f}" for x, y in path.points)
    dash = f' stroke-dasharray="{style.dash}"' if style.dash else ""
    stroke = f' stroke="{style.stroke}" stroke-width="{style.width}" stroke-linejoin="round"{dash}'
    return (
        f'<path d="M{steps}{"Z" * path.closed}" fill="{style.fill}"{stroke * bool(style.width)}/>'
    )


def _placed(labels: list[Label]) -> Iterator[tuple[str, _Rectangle]]:
    taken: list[_Rectangle] = []
    for label in sorted(labels, key=lambda label: not label.fixed):
        box = boxes.spans(notation.label(label.text), LABEL_SIZE)
        start = -box.width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        places = []
        for along, across in _NUDGES[:1] if label.fixed else _NUDGES:
            x, y = label.at
            if label.upright:
                x, y = x + along, y + across
                places.append((x, y, (x + start - 1, y - 5, x + start + box.width + 1, y + 4.5)))
            else:
                x, y = x + across, y + along
                places.append((x, y, (x - 4.5, y + start - 1, x + 5, y + start + box.width + 1)))
        free = (place for place in places if not any(_overlap(place[2], t) for t in taken))
        x, y, rectangle = next(free, places[0])
        taken.append(rectangle)
        turn = "" if label.upright else " rotate(-90)"
        words = boxes.svg_elements(box, start, 0.3 * LABEL_SIZE)
        if label.backed:
            words = f'<rect x="{start - 1:.2f}" y="-4.5" width="{box.width + 2:.2f}" height="9.5" fill="#fff"/>{words}'
        yield (
            f'<g transform="translate({x:.2f},{-y:.2f}){turn}" fill="{label.colour}">{words}</g>',
            rectangle,
        )


def _overlap(a: _Rectangle, b: _Rectangle) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
