"""Mathematics and figures as flat lists of marks, and those as SVG. Lengths are points, y downwards."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import NamedTuple

from calcs.drawing.shapes import INK, Point, Style
from calcs.render.maths import fonts
from calcs.render.maths.boxes import HIDDEN, Box, Glyphs, Outline

Commands = Sequence[tuple[str, Sequence[Point]]]  # as in SVG: M, L, Q and Z, each with its points
_FACE_ATTRIBUTES = {
    "r": "",
    "i": ' font-style="italic"',
    "b": ' font-weight="bold"',
    "s": ' font-family="CalcsSans"',
    fonts.OWN_FACE: ' font-family="CalcsOwn"',
    HIDDEN: "",
}


class Text(NamedTuple):
    x: float
    y: float
    words: str
    face: str
    size: float
    colour: str
    turned: bool = False  # to read from the bottom up


class Trace(NamedTuple):
    commands: Commands
    style: Style


class Raster(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    png: bytes


Mark = Text | Trace | Raster
Pen = Callable[[Sequence[Mark]], str]  # gives the elements of an SVG


def rectangle(left: float, top: float, right: float, bottom: float, style: Style) -> Trace:
    return Trace((("M", ((left, top), (right, top), (right, bottom), (left, bottom))), ("Z", ())), style)


def marks_of(box: Box, x: float, y: float, colour: str = INK) -> list[Mark]:
    """Text in reading order, with neighbouring runs joined, and then all rules as one trace."""
    texts: list[Text] = []
    rules: list[tuple[str, Sequence[Point]]] = []
    end = (0.0, 0.0, "", 0.0)
    stack: list[tuple[float, float, Box | Glyphs | Outline]] = [(x, y, box)]
    while stack:
        x, y, part = stack.pop()
        if type(part) is Box:
            for dx, dy, inner in part.parts[::-1]:
                stack.append((x + dx, y + dy, inner))
        elif type(part) is Glyphs:
            words, face, size, width = part
            if abs(end[0] - x) < 0.01 and end[1:] == (y, face, size) and face in "rib":
                last = texts[-1]
                texts[-1] = Text(last.x, y, last.words + words, face, size, colour)
            else:
                texts.append(Text(x, y, words, face, size, colour))
            end = (x + width, y, face, size)
        elif type(part) is Outline:
            rules += [(command, [(x + dx, y + dy) for dx, dy in points]) for command, points in part.commands]
    return [*texts, Trace(rules, Style(fill=colour))] if rules else [*texts]


def elements(marks: Iterable[Mark]) -> str:
    return "".join([_text(mark) if type(mark) is Text else _other(mark) for mark in marks])


def svg(content: str, width: float, height: float, room: float) -> str:
    """An inline picture; one that is wider than the room is shrunk to fit."""
    shrink = min(1.0, room / width) if width else 1.0
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * shrink:.2f}pt" '
        f'height="{height * shrink:.2f}pt" viewBox="0 0 {width:.2f} {height:.2f}" '
        f'font-family="CalcsSerif" xml:space="preserve" fill="{INK}">{content}</svg>'
    )


def _text(text: Text) -> str:
    x, y, words, face, size, colour, turned = text
    look = ' fill="none"' if face == HIDDEN else "" if colour == INK else f' fill="{colour}"'
    if face in "rib":  # so that it can be searched for; the style sheet keeps the spaces
        words = words.replace("\u00a0", " ")
    if turned:
        look += f' transform="rotate(-90 {x:.2f} {y:.2f})"'
    return f'<text x="{x:.2f}" y="{y:.2f}" font-size="{size:.2f}"{_FACE_ATTRIBUTES[face]}{look}>{escape(words)}</text>'


def _other(mark: Mark) -> str:
    if isinstance(mark, Raster):
        return (
            f'<image x="{mark.x:.2f}" y="{mark.y:.2f}" width="{mark.width:.2f}" height="{mark.height:.2f}" '
            f'preserveAspectRatio="none" href="data:image/png;base64,{base64.b64encode(mark.png).decode()}"/>'
        )
    assert isinstance(mark, Trace)
    style = mark.style
    steps = "".join([command + " ".join([f"{x:.2f},{y:.2f}" for x, y in points]) for command, points in mark.commands])
    dash = f' stroke-dasharray="{style.dash}"' if style.dash else ""
    stroke = (
        f' stroke="{style.stroke}" stroke-width="{style.width}" stroke-linejoin="round"{dash}' if style.width else ""
    )
    return f'<path d="{steps}" fill="{style.fill}"{stroke}/>'
