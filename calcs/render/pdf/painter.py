"""Mathematics and figures, written straight into the PDF.

WeasyPrint shapes an SVG's text one letter at a time, which would be most of a report's time. So it is given
pictures that hold only a numbered rectangle, and each rectangle is then exchanged for its marks.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any

from calcs.core.errors import CalcError
from calcs.render.maths.boxes import HIDDEN
from calcs.render.maths.marks import Mark, Text, Trace, elements
from calcs.render.pdf.embedding import embed_font

_FACES = {"r": "r", "i": "i", "b": "b", HIDDEN: "r"}
_TELLTALE = 7919  # the height of every such rectangle
_RECTANGLE = re.compile(rb"0 0 (\d+) %d re" % _TELLTALE)


class Painter:
    def __init__(self) -> None:
        self._pictures: list[bytes] = []
        self._letters: dict[str, set[str]] = {}

    def __call__(self, marks: Sequence[Mark]) -> str:
        """A pen. Bitmaps, and text in other fonts, stay SVG."""
        parts = []
        for painted, some in groupby(marks, _can_be_painted):
            if painted:
                operators = (self._text(mark) if isinstance(mark, Text) else _trace(mark) for mark in some)
                self._pictures.append(f"q 1 j {' '.join(operators)} Q".encode())
                parts.append(f'<rect width="{len(self._pictures)}" height="{_TELLTALE}"/>')
            else:
                parts.append(elements(some))
        return "".join(parts)

    def finish(self, pdf: Any) -> None:
        """`pdf` is pydyf's, as WeasyPrint hands it to a finisher."""
        found = 0
        for item in pdf.objects:
            operators = getattr(item, "stream", [])
            for place, operator in enumerate(operators):
                if (
                    isinstance(operator, bytes)
                    and operator.endswith(b" re")
                    and (match := _RECTANGLE.fullmatch(operator))
                ):
                    operators[place] = self._pictures[int(match[1]) - 1] + b" 0 0 0 0 re"
                    found += 1
        if found < len(self._pictures):
            raise CalcError("the page could not be drawn whole: a formula or a figure is missing from it.")
        added = {f"calcs-{face}": embed_font(pdf, face, letters) for face, letters in sorted(self._letters.items())}
        shared = {
            item["Font"] for item in pdf.objects if isinstance(item, dict) and isinstance(item.get("Font"), bytes)
        }
        for reference in shared:
            pdf.objects[int(reference.split()[0])].update(added)

    def _text(self, text: Text) -> str:
        face, words = _FACES[text.face], text.words.replace("\u00a0", " ")
        self._letters.setdefault(face, set()).update(words)
        return (
            f"BT {_colour(text.colour)} rg {3 * (text.face == HIDDEN)} Tr /calcs-{face} {text.size:.2f} Tf "
            f"{'0 -1 -1 0' if text.turned else '1 0 0 -1'} {text.x:.2f} {text.y:.2f} Tm <{words.encode('utf-16-be').hex()}> Tj ET"
        )


def _can_be_painted(mark: Mark) -> bool:
    if isinstance(mark, Text):
        return mark.face in _FACES and max(mark.words) <= "\uffff"
    return isinstance(mark, Trace) and all(
        re.fullmatch("none|#[0-9a-f]{6}", c) for c in (mark.style.fill, mark.style.stroke)
    )


@cache
def _colour(code: str) -> str:
    return " ".join(f"{part / 255:.3g}" for part in bytes.fromhex(code[1:]))


def _trace(trace: Mark) -> str:
    assert isinstance(trace, Trace)
    stroke, width, fill, dash = trace.style
    filled, stroked = fill != "none", bool(width) and stroke != "none"
    parts, x0, y0 = [], 0.0, 0.0
    if filled:
        parts.append(f"{_colour(fill)} rg")
    if stroked:
        parts.append(f"{_colour(stroke)} RG {width:.2f} w [{dash.replace(',', ' ')}] 0 d")
    for command, points in trace.commands:
        if command == "Q":  # PDF has only cubic curves
            (x1, y1), (x2, y2) = points
            controls = (x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3, x2, y2
            parts.append(" ".join(f"{value:.2f}" for value in controls) + " c")
        else:
            parts += [
                f"{x:.2f} {y:.2f} {'l' if index or command == 'L' else 'm'}" for index, (x, y) in enumerate(points)
            ]
        if points:
            x0, y0 = points[-1]
        elif command == "Z":
            parts.append("h")
    return " ".join([*parts, ("n", "S", "f", "B")[2 * filled + stroked]])
