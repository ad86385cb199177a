"""A step or a check, set: its mathematics starts beside its note wherever there is room."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from calcs.drawing.shapes import BLUE, INK, Style
from calcs.render.maths import boxes, fonts
from calcs.render.maths.boxes import Box
from calcs.render.maths.marks import Mark, Pen, marks_of, rectangle, svg
from calcs.render.maths.typesetting import SIZE, indent_of, lines_of
from calcs.render.page.blocks import Verdict, Working, spans_of
from calcs.render.page.paper import TEXT_WIDTH

_STOPS = (130, 190, 250)  # points: so that neighbouring steps start their mathematics alike
_NOTE_SIZE, _SMALL, _GAP, _LEADING = 10.0, 8.5, 10.0, 0.38 * SIZE
_GREY, _GREEN, _RED = "#555d6b", "#1d6b35", "#8f1d16"
_LINES_KEPT_TOGETHER = 6


class SetStep(NamedTuple):
    pictures: str
    has_note: bool  # False where the note is too long for one line, or in a script that the page must set


def set_step(block: Working, pen: Pen) -> SetStep:
    width = TEXT_WIDTH - (8 if block.verdict else 0)
    lines = lines_of(block.equations, width - 4)
    note = spans_of(block.note)
    number = boxes.text(block.number + "  " * bool(block.number), _NOTE_SIZE, "b")
    words, ref = boxes.spans(note, _NOTE_SIZE), boxes.text(block.ref, _SMALL)
    tail = ref.width + (_verdict_width(block.verdict) + _GAP if block.verdict else 0)
    start, end = number.width + words.width + _GAP, width - tail - _GAP * bool(tail)
    letters = set(block.ref).union(*(span.text for span in note))
    has_note = start <= end + _GAP and letters <= fonts.advances("r").keys()

    places = [_GAP if block.verdict else 0.0] * len(lines)
    if has_note and lines and (left := _beside(block, lines[0], start, end)) is not None:
        places = [left] + [max(min(left, width - max(line.width for line in lines[1:] or lines)), 0)] * (len(lines) - 1)
    elif has_note:
        lines, places = [Box(0), *lines], [0, *places]

    pictures = []
    for first in range(0, len(lines), _LINES_KEPT_TOGETHER):
        marks, y, right = list[Mark](), 2.0, width
        for index, line in enumerate(lines[first : first + _LINES_KEPT_TOGETHER], first):
            y += max(line.height, 7.5)
            heads = has_note and not index
            if heads:
                marks += (*marks_of(number, 0, y, BLUE), *marks_of(words, number.width, y))
            marks += marks_of(line, places[index], y)
            if heads:
                marks += marks_of(ref, width - tail, y, _GREY)
                marks += _verdict(block.verdict, width, y) if block.verdict else ()
            y, right = y + max(line.depth, 2.1) + _LEADING, max(right, places[index] + line.width)
        pictures.append(svg(pen(marks), right, y - 2, width))
    return SetStep("".join(pictures), has_note)


def _beside(block: Working, line: Box, start: float, end: float) -> float | None:
    """Where the first line starts; None if it does not fit between the note and the reference."""
    least = start - indent_of(block.equations[0])
    stop = next((stop for stop in _STOPS if stop >= least), least)
    return min(stop, end - line.width) if least + line.width <= end else None


def _word(verdict: Verdict) -> Box:
    if verdict.waived:
        return boxes.text("Does not apply", _SMALL)
    return boxes.text("PASS" if verdict.ok else "FAIL", _SMALL, "b")


def _usage(verdict: Verdict) -> Box:
    return boxes.text("" if verdict.utilisation == "–" else f"{verdict.utilisation}  ", _NOTE_SIZE, "b")


def _verdict_width(verdict: Verdict) -> float:
    return _usage(verdict).width + _word(verdict).width + 8


def _verdict(verdict: Verdict, right: float, y: float) -> Iterator[Mark]:
    """A failure is white on dark, to survive a copier."""
    word, fails = _word(verdict), not verdict.ok
    colour = _GREY if verdict.waived else _RED if fails else _GREEN
    yield from marks_of(_usage(verdict), right - _verdict_width(verdict), y, INK)
    yield rectangle(right - word.width - 8, y - 8, right, y + 2.4, Style(colour, 0.7, colour if fails else "none"))
    yield from marks_of(word, right - word.width - 4, y, "#ffffff" if fails else colour)
