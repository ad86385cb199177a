"""Measured boxes of text and rules. Lengths are points, y downwards."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from calcs.render.maths import fonts
from calcs.render.maths.notation import Span

SCRIPT = 0.72
AXIS, RULE, GAP = 0.25, 0.05, 0.19  # in ems
HIDDEN = "h"  # text that is only there to be searched and copied


class Glyphs(NamedTuple):
    text: str
    face: str
    size: float
    width: float = 0.0


class Outline(NamedTuple):
    """A filled path: SVG commands, each with its points."""

    commands: tuple[tuple[str, tuple[tuple[float, float], ...]], ...]


class Box(NamedTuple):
    width: float
    height: float = 0.0
    depth: float = 0.0
    parts: tuple[tuple[float, float, Box | Glyphs | Outline], ...] = ()


def beside(boxes: Sequence[Box]) -> Box:
    if len(boxes) == 1:
        return boxes[0]
    x, height, depth, parts = 0.0, 0.0, 0.0, []
    for box in boxes:
        parts.append((x, 0.0, box))
        x += box.width
        if box.height > height:  # quicker than max, and this is the typesetter's inner loop
            height = box.height
        if box.depth > depth:
            depth = box.depth
    return Box(x, height, depth, tuple(parts))


def raised(box: Box, by: float) -> Box:
    return Box(box.width, box.height + by, box.depth - by, ((0, -by, box),))


@lru_cache(maxsize=8192)
def text(words: str, size: float, face: str = "r") -> Box:
    x, parts = 0.0, []
    for part, used, width in fonts.runs(words.replace(" ", "\u00a0"), face):
        parts.append((x, 0.0, Glyphs(part, used, size, width * size)))
        x += width * size
    return Box(x, 0.7 * size, 0.2 * size, tuple(parts))


@lru_cache(maxsize=8192)
def spans(parts: tuple[Span, ...], size: float, face: str = "r") -> Box:
    boxes = []
    for span in parts:
        box = text(span.text, size * SCRIPT if span.level else size, "i" if span.italic else face)
        if span.italic:
            box = box._replace(width=box.width + size * (0.12 if span.text in "fVWTY" else 0.04))
        boxes.append(raised(box, size * (0.38 if span.level > 0 else -0.2)) if span.level else box)
    return beside(boxes)


def superscript(script: Box, base_height: float, size: float) -> Box:
    return raised(script, max(0.38 * size, base_height - 0.42 * size, script.depth + 0.2 * size))


def _polygon(*points: tuple[float, float]) -> Outline:
    return Outline((("M", points), ("Z", ())))


def _bar(x0: float, y0: float, x1: float, y1: float) -> Outline:
    return _polygon((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def fraction(above: Box, below: Box, size: float) -> Box:
    width = max(above.width, below.width) + 0.4 * size
    axis, clear = AXIS * size, (GAP + RULE / 2) * size
    up, down = axis + clear + above.depth * 0.8, below.height + clear - axis
    rule = _bar(0.08 * size, -axis - RULE * size / 2, width - 0.08 * size, -axis + RULE * size / 2)
    parts = (((width - above.width) / 2, -up, above), ((width - below.width) / 2, down, below))
    return Box(width, up + above.height, down + below.depth, (*parts, (0, 0, rule)))


def radical(inner: Box, size: float) -> Box:
    top, bottom, t = -inner.height - 0.17 * size, inner.depth, RULE * size
    lead = 0.6 * size + 0.06 * (bottom - top)
    hook, end = bottom - min(0.45 * (bottom - top), 0.8 * size), lead + inner.width + 0.15 * size
    sign = _polygon(
        (0.04 * size, hook + 2 * t), (0.3 * lead, hook), (0.55 * lead, bottom - 4 * t),
        (lead - t, top), (end, top), (end, top + t), (lead - 0.2 * t, top + t),
        (0.53 * lead, bottom), (0.2 * lead, hook + 2 * t), (0.06 * size, hook + 2.8 * t),
    )  # fmt: skip
    parts = ((0, 0, Glyphs("√", HIDDEN, size)), (0, 0, sign), (lead + 0.05 * size, 0, inner))
    return Box(end + 0.05 * size, -top + t, bottom, parts)


def fence(sign: str, height: float, depth: float, size: float) -> Box:
    """A bracket, bar or brace that is tall enough."""
    if sign != "|" and height <= 1.0 * size and depth <= 0.45 * size:
        return text(sign, size)
    top, bottom, t = -height - 0.05 * size, depth + 0.05 * size, RULE * size
    middle, width = (top + bottom) / 2, min(0.3 * size + 0.06 * (bottom - top), 0.7 * size)
    near, far = (0.2 * width, 0.85 * width) if sign in "([{" else (0.8 * width, 0.15 * width)
    inward = t if far > near else -t
    if sign == "|":
        shape = _bar(width / 2 - t / 2, top, width / 2 + t / 2, bottom)
    elif sign == "{":
        stem, turn = width / 2, 0.35 * size
        left = [(far, top), (stem - t, top + turn), (stem - t, middle - turn), (near / 2, middle)]
        left += [(x, 2 * middle - y) for x, y in reversed(left[:-1])]
        shape = _polygon(*left, *((x + (0.5 if x in (far, near / 2) else 1.5) * t, y) for x, y in reversed(left)))
    elif sign in "[]":
        shape = _polygon(
            (far, top), (near, top), (near, bottom), (far, bottom), (far, bottom - t),
            (near + inward, bottom - t), (near + inward, top + t), (far, top + t),
        )  # fmt: skip
    else:
        bulge = 2 * near - far
        shape = Outline((
            ("M", ((far, top),)), ("Q", ((bulge, middle), (far, bottom))),
            ("L", ((far + inward / 2, bottom),)),
            ("Q", ((bulge + 3 * inward, middle), (far + inward / 2, top))), ("Z", ()),
        ))  # fmt: skip
    return Box(width, -top, bottom, ((0, 0, Glyphs(sign, HIDDEN, size)), (0, 0, shape)))


def stacked(rows: Iterable[Box], gap: float) -> Box:
    """Left-aligned, with the baseline at the top of the first."""
    y, width, parts = 0.0, 0.0, []
    for row in rows:
        parts.append((0.0, y + row.height, row))
        y, width = y + row.height + row.depth + gap, max(width, row.width)
    return Box(width, 0, y - gap, tuple(parts))
