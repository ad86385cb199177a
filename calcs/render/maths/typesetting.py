"""Set formulas as a textbook would, and break them at operators to fit the page."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from calcs.core.formula.tree import PRECEDENCE, Node, needs_brackets, ungrouped
from calcs.render.maths import boxes, notation
from calcs.render.maths.boxes import SCRIPT, Box, beside, text
from calcs.render.maths.equation import Equation

SIZE = 10.5
_NAME_COLUMN = 48.0  # equals signs line up here, unless the name is wider
_INDENT = 16.0


class _Piece(NamedTuple):
    box: Box
    penalty: float = math.inf  # of breaking the line before it


def _joined(pieces: Sequence[_Piece]) -> Box:
    return beside([piece.box for piece in pieces])


class _Setter(NamedTuple):
    """Turns a tree into pieces, none wider than `room` if it can be helped."""

    size: float = SIZE
    room: float = math.inf
    depth: int = 0
    inline: bool = False  # in an exponent, fractions take a slash
    low: bool = False  # so they do in a test, which keeps its spaces

    def whole(self, node: Node) -> Box:
        return _joined((self if self.room == math.inf else _Setter(self.size, math.inf, *self[2:])).pieces(node))

    def sign(self, sign: str, penalty: float) -> _Piece:
        spaced = sign if self.inline else f" {sign} "
        return _Piece(text(spaced, self.size), 2 * self.depth + penalty)

    def fenced(self, node: Node | list[_Piece], signs: str = "()") -> list[_Piece]:
        inner = node if isinstance(node, list) else self.deeper.pieces(ungrouped(node))
        height, depth = max(p.box.height for p in inner), max(p.box.depth for p in inner)
        left, right = (_Piece(boxes.fence(sign, height, depth, self.size)) for sign in signs)
        return [left, *inner, right]

    @property
    def deeper(self) -> _Setter:
        return _Setter(self.size, self.room, self.depth + 1, self.inline, self.low)

    def operand(self, parent: Node, index: int) -> list[_Piece]:
        child = parent.args[index]
        return self.fenced(child) if notation.bracketed(parent, index) else self.pieces(child)

    def pieces(self, node: Node) -> list[_Piece]:
        op = node.op
        if op == "name":
            return [_Piece(boxes.spans(notation.symbol(node.text), self.size))]
        if op == "number":
            return [_Piece(boxes.spans(notation.quantity(node), self.size))]
        if op == "text":
            return [_Piece(text(node.text, self.size))]
        if op == "*":
            sign = notation.times_sign(node)
            between = self.sign(sign, 4) if sign else _Piece(Box(0.15 * self.size), 2 * self.depth + 5)
            return [*self.operand(node, 0), between, *self.operand(node, 1)]
        if op in notation.SIGNS:
            between = self.sign(notation.SIGNS[op], 1 if op in "+-" else 0)
            return [*self.operand(node, 0), between, *self.operand(node, 1)]
        if op == "neg":
            return [_Piece(text("−", self.size)), *self.operand(node, 0)]
        if op in ("()", "abs"):
            inner = ungrouped(node.args[0])
            if op == "()" and inner.op == "if":
                return self.fenced(inner)
            return self.fenced(inner, "||" if op == "abs" else "()")
        if op == "[]":
            return self.fenced(self.listed(node.args), "[]")
        special = {"/": self.division, "^": self.power, "sqrt": self.root, "if": self.cases}
        return special.get(op, self.call)(node)

    def listed(self, args: Sequence[Node]) -> list[_Piece]:
        pieces: list[_Piece] = []
        for arg in args:
            if pieces:
                pieces += [_Piece(text(",", self.size)), _Piece(text(" ", self.size), 2 * self.depth)]
            pieces += self.deeper.pieces(arg)
        return pieces

    def division(self, node: Node) -> list[_Piece]:
        if not (self.inline or self.low):
            above, below = (self.whole(ungrouped(arg)) for arg in node.args)
            if (built := boxes.fraction(above, below, self.size)).width <= self.room:
                return [_Piece(built)]
        top, bottom = node.args
        lower = self.fenced(bottom) if bottom.op in PRECEDENCE and bottom.op != "^" else self.operand(node, 1)
        return [*(self.fenced(top) if needs_brackets(node, 0) else self.pieces(top)), self.sign("/", 3), *lower]

    def power(self, node: Node) -> list[_Piece]:
        base, exponent = node.args
        script = _Setter(max(self.size * SCRIPT, 5.5), inline=True).whole(ungrouped(exponent))
        if script.width > self.room / 2:
            return [*self.fenced(base), _Piece(text("^", self.size)), *self.fenced(exponent)]
        if base.op in notation.TRIGONOMETRIC and exponent.text in ("2", "3"):
            return self.call(base, boxes.superscript(script, 0, self.size))
        if base.op == "name" and (spans := notation.symbol(base.text))[-1].level:
            letter, whole = boxes.spans(spans[:-1], self.size), self.whole(base)
            stacked = beside([whole._replace(width=letter.width), boxes.superscript(script, 0, self.size * 1.1)])
            return [_Piece(stacked._replace(width=max(stacked.width, whole.width)))]
        plain = base.op in ("name", "number", "()", "abs") and not notation.bracketed(node, 0)
        return self.with_script(self.pieces(base) if plain else self.fenced(base), script)

    def with_script(self, pieces: list[_Piece], script: Box) -> list[_Piece]:
        last = pieces[-1].box
        lifted = boxes.superscript(script, last.height, self.size)
        return [*pieces[:-1], pieces[-1]._replace(box=beside([last, lifted]))]

    def root(self, node: Node) -> list[_Piece]:
        built = boxes.radical(self.whole(ungrouped(node.args[0])), self.size)
        if built.width <= self.room:
            return [_Piece(built)]
        return self.with_script(self.fenced(node.args[0]), text("1/2", self.size * SCRIPT))

    def call(self, node: Node, script: Box | None = None) -> list[_Piece]:
        name = text(notation.FUNCTION_NAMES.get(node.op, node.op), self.size)
        if node.op == "call":
            name = boxes.spans(notation.symbol(node.text), self.size)
        elif node.op == "log10":
            name = boxes.spans((notation.Span("log"), notation.Span("10", level=-1)), self.size)
        head = _Piece(beside([name, script]) if script else name)
        if notation.takes_no_brackets(node):
            return [head, _Piece(Box(0.17 * self.size)), *self.pieces(ungrouped(node.args[0]))]
        return [head, *self.fenced(node.args[0] if len(node.args) == 1 else self.listed(node.args))]

    def cases(self, node: Node) -> list[_Piece]:
        values, tests, rest = [], [], node
        while rest.op == "if":
            values.append(self.whole(rest.args[1]))
            tests.append(beside([text("if ", self.size), self.whole(rest.args[0])]))
            rest = rest.args[2]
        values.append(self.whole(rest))
        tests.append(text("otherwise", self.size))
        column = max(value.width for value in values) + 1.2 * self.size
        rows = (beside([v._replace(width=column), t]) for v, t in zip(values, tests, strict=True))
        block = boxes.stacked(rows, 0.35 * self.size)
        block = boxes.raised(block, block.depth / 2 + boxes.AXIS * self.size)
        built = beside([boxes.fence("{", block.height, block.depth, self.size), Box(2), block])
        if built.width <= self.room and block.height < 150 and not self.inline:
            return [_Piece(built)]
        words = [_Piece(text(word, self.size), 2 * self.depth - 2) for word in ("  if ", "  else ")]
        return [*self.operand(node, 1), words[0], *self.operand(node, 0), words[1], *self.operand(node, 2)]


def width_of(node: Node) -> float:
    return _Setter().whole(node).width


def _broken(pieces: list[_Piece], room: float) -> list[Box]:
    """Lines within `room`; all but the first are indented."""
    lines: list[Box] = []
    while pieces:
        lead = [Box(_INDENT)] if lines else []
        used, best, cut = _INDENT * len(lead), math.inf, 0
        for index, piece in enumerate(pieces):
            cost = min(piece.penalty, 1000) + 4 * (1 - used / room) + 20 * (used < room / 4)
            if index and cost <= best:
                best, cut = cost, index
            used += piece.box.width
            if used > room and index:
                break
        else:
            cut = len(pieces)
        lines.append(beside([*lead, *(piece.box for piece in pieces[:cut])]))
        pieces = pieces[cut:]
    return lines


def _words(words: str, face: str = "r") -> list[_Piece]:
    return [_Piece(text(word + " ", SIZE, face), 0) for word in words.split()]


def _lead(equation: Equation) -> Box:
    return boxes.spans(notation.symbol(equation.name), SIZE) if equation.name else text(equation.lead, SIZE)


def layout(equation: Equation, width: float) -> list[Box]:
    """One line if it fits; else broken at the equals signs, and then at operators."""
    lead = _lead(equation)
    column = min(max(lead.width, _NAME_COLUMN), width / 3) if lead.width else 0
    room = width - column
    setter = _Setter(room=room - _INDENT - 2 * SIZE, low=equation.is_a_test)
    parts = [[_Piece(text(equation.joint(i), SIZE)), *setter.pieces(part)] for i, part in enumerate(equation.parts)]
    joint = _Piece(text(equation.joint(len(parts)), SIZE))
    if isinstance(equation.result, Node):
        parts.append([joint, _Piece(boxes.spans(notation.quantity(equation.result), SIZE, "b"))])
    elif equation.result:
        parts.append([joint, *_words(equation.result, "b")])
    lines = [Box(0)] if lead.width > column else []
    together = sum(piece.box.width for part in parts for piece in part) <= room
    for index, part in enumerate(parts):
        box = _joined(part)
        may_follow = together or (index == len(parts) - 1 and equation.result is not None)
        after_cases = index and equation.parts[index - 1].op == "if"
        if index and may_follow and not after_cases and lines[-1].width + box.width <= room:
            lines[-1] = beside([lines[-1], box])
        else:
            lines += _broken([_Piece(text(equation.joint(index, opens_a_line=True), SIZE)), *part[1:]], room)
    first = beside([Box(max(column - lead.width, 0)), lead, lines[0]])
    return [first, *(beside([Box(column), line]) for line in lines[1:])]


def indent_of(equation: Equation) -> float:
    """The blank before its name."""
    lead = _lead(equation).width
    return max(_NAME_COLUMN - lead, 0) if lead else 0


def lines_of(equations: Sequence[Equation], width: float) -> list[Box]:
    """A reason ends the line before it if there is room."""
    lines: list[Box] = []
    for equation in equations:
        own, shift = layout(equation, width - 1), _INDENT - indent_of(equation)
        may_follow = equation.lead in ("since", "and") and lines and len(own) == 1
        if may_follow and lines[-1].width + shift + own[0].width < width - 1:
            lines[-1] = beside([lines[-1], Box(shift), own[0]])
        else:
            lines += own
    return lines
