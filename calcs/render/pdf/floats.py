"""Fuller pages: where a figure does not fit, the text goes on, and the figure follows on the next page.

The blocks are measured on pages that WeasyPrint has laid out, so that an office's own styles count too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calcs.render.page.blocks import Block, Bullets, Grid, Heading, Illustration, Paragraph, Photograph
from calcs.render.page.outline import Chapter
from calcs.render.page.paper import BOTTOM_MARGIN, TOP_MARGIN

_WORTH_ANOTHER_LAYOUT, _WORTH_A_MOVE = 0.18, 0.06  # of a page, left empty
_PIXELS_PER_MM, _BETWEEN_BLOCKS, _SLACK = 96 / 25.4, 6.0, 8.0


class _Measured(NamedTuple):
    block: Block
    page: int
    top: float
    height: float  # with the space after it


def moved_figures(chapters: Sequence[Chapter], anchors: dict[int, str], pages: Sequence[Any]) -> bool:
    """Reorder the chapters' blocks, if that would fill a page that is much too empty. `anchors` go by a block's id."""
    top = TOP_MARGIN * _PIXELS_PER_MM
    room = pages[0].height - top - BOTTOM_MARGIN * _PIXELS_PER_MM
    places: dict[str, list[tuple[int, float, float]]] = {}
    for number, page in enumerate(pages):
        for anchor, (_, upper, _, lower) in page.anchors.items():
            places.setdefault(anchor, []).append((number, upper - top, lower - top))
    wanted = [*anchors.values(), *(f"calc-{chapter.number}" for chapter in chapters)]
    if not places.keys() >= set(wanted):  # an office's template has left them out
        return False
    filled: dict[int, float] = {}
    for number, _, lower in (place for anchor in wanted for place in places[anchor]):
        filled[number] = max(filled.get(number, 0), lower)
    gaps = {number for number in range(len(pages) - 1) if filled.get(number, room) < (1 - _WORTH_ANOTHER_LAYOUT) * room}

    flow: _Flow | None = None  # it starts at the first move: all before that stays as it was measured
    for chapter in chapters:
        measured = _measure(chapter.blocks, anchors, places)
        if flow:
            chapter.blocks = flow.through([], [_Measured(Heading(""), 0, 0, 66), *measured])[1:]
            continue
        for page in sorted(gaps):
            start = next((index for index, each in enumerate(measured) if each.page == page), None)
            if start is not None and _ends_for_a_figure(measured, page):
                trial = _Flow(room, measured[start].top)
                order = trial.through(measured[:start], measured[start:])
                if any(a is not b.block for a, b in zip(order, measured, strict=True) if b.page <= page + 1):
                    flow, chapter.blocks = trial, order
                    break
    return flow is not None


def _measure(
    blocks: list[Block], anchors: dict[int, str], places: dict[str, list[tuple[int, float, float]]]
) -> list[_Measured]:
    parts = [places[anchors[id(block)]] for block in blocks]
    measured = []
    for block, own, following in zip(blocks, parts, [*parts[1:], [(-1, 0.0, 0.0)]], strict=False):
        space = following[0][1] - own[-1][2] if following[0][0] == own[-1][0] else _BETWEEN_BLOCKS
        measured.append(_Measured(block, own[0][0], own[0][1], sum(lower - upper for _, upper, lower in own) + space))
    return measured


def _is_a_figure(each: _Measured) -> bool:
    return isinstance(each.block, Illustration | Photograph)


def _is_a_heading(each: _Measured) -> bool:
    return isinstance(each.block, Heading)


def _ends_for_a_figure(measured: list[_Measured], page: int) -> bool:
    following = [each for each in measured if each.page > page and not _is_a_heading(each)]
    return any(map(_is_a_figure, following[:1]))


def _can_be_split(block: Block) -> bool:
    return not block.is_short if isinstance(block, Grid) else isinstance(block, Paragraph | Bullets)


@dataclass
class _Flow:
    """Follows the blocks down the pages, as WeasyPrint will."""

    room: float
    y: float
    placed: list[_Measured] = field(default_factory=list)
    on_this_page: int = 0  # how many of them
    waiting: list[_Measured] = field(default_factory=list)

    def through(self, before: list[_Measured], blocks: list[_Measured]) -> list[Block]:
        self.placed, self.on_this_page = [*before], 0
        for index, each in enumerate(blocks):
            following = blocks[index + 1 : index + 3]
            # A heading goes with a figure that is all its section has.
            heads_a_figure = _is_a_heading(each) and following and _is_a_figure(following[0])
            alone = heads_a_figure and all(_is_a_figure(other) or _is_a_heading(other) for other in following)
            needed = each.height + (self._least(following[0]) if _is_a_heading(each) and following else 0)
            if getattr(each.block, "style", "") == "part":
                self._catch_up()
            if (_is_a_figure(each) or alone) and (self.waiting or self._leaves_a_gap(needed)):
                self.waiting.append(each)
                continue
            if self.y + (each.height if heads_a_figure else needed) > self.room and not _can_be_split(each.block):
                self._release()
            if self._place(each):
                self._release()
        self._catch_up()
        return [each.block for each in self.placed]

    def _least(self, each: _Measured) -> float:
        return min(each.height, 60) if _can_be_split(each.block) else each.height

    def _leaves_a_gap(self, needed: float) -> bool:
        return self.y + needed > self.room - _SLACK and self.y < (1 - _WORTH_A_MOVE) * self.room

    def _place(self, each: _Measured) -> bool:
        """Whether it has turned the page."""
        turned = self.y + each.height - _BETWEEN_BLOCKS > self.room
        if turned and _can_be_split(each.block):
            self.y, self.on_this_page = (self.y + each.height) % self.room + 20, 0
        elif turned:
            carried = self.placed[-1].height if self.placed and _is_a_heading(self.placed[-1]) else 0
            self.y, self.on_this_page = carried + each.height, 1
        else:
            self.y, self.on_this_page = self.y + each.height, self.on_this_page + 1
        self.placed.append(each)
        return turned

    def _release(self) -> None:
        """The first figure that waits, and those after it that fit."""
        first = True
        while self.waiting:
            count = 1 + _is_a_heading(self.waiting[0])
            if not first and self._leaves_a_gap(sum(each.height for each in self.waiting[:count])):
                return
            for each in self.waiting[:count]:
                self._place(each)
            del self.waiting[:count]
            first = False

    def _catch_up(self) -> None:
        """A figure stays in its own calc. With no text left to go before it, it takes the place of the last that did."""
        while self.waiting:
            displaced: list[_Measured] = []
            figure, y = self.waiting[0], self.y
            if _is_a_figure(figure) and y < (1 - _WORTH_ANOTHER_LAYOUT) * self.room:
                for each in self.placed[: -self.on_this_page - 1 : -1]:
                    if _is_a_figure(each) or (y + figure.height < self.room - _SLACK and not _is_a_heading(each)):
                        break
                    displaced.insert(0, each)
                    y -= each.height
            if displaced and y + figure.height < self.room - _SLACK:
                self.placed, self.y = self.placed[: -len(displaced)], y
                self.on_this_page -= len(displaced)
                for each in (self.waiting.pop(0), *displaced):
                    self._place(each)
            else:
                self._release()
