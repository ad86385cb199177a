"""Formulas as Word's own, editable equations (Office Math Markup)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from calcs.core.formula.tree import Node, ungrouped, walk
from calcs.render.maths import notation
from calcs.render.maths.equation import Equation
from calcs.render.maths.notation import Span
from calcs.render.maths.typesetting import width_of

_NOTHING = "\u200b"  # an operand for a line that starts with a sign, which LibreOffice asks for


def _tag(name: str, *content: str) -> str:
    return f"<m:{name}>{''.join(content)}</m:{name}>"


def _run(words: str, properties: str = "", bold: bool = False) -> str:
    font = f'<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>{"<w:b/>" * bold}</w:rPr>'
    properties = properties and _tag("rPr", properties)
    return _tag("r", properties, font, f'<m:t xml:space="preserve">{escape(words)}</m:t>')


def _words(words: str, bold: bool = False) -> str:
    return _run(words, "<m:nor/>", bold)


def _upright(text: str, bold: bool) -> str:
    """A leading number stays a number: LibreOffice sets what starts with words flush left."""
    words = text.lstrip("0123456789.")
    digits = text.removesuffix(words)
    return (digits and _run(digits, '<m:sty m:val="b"/>' * bold)) + (words and _words(words, bold))


def _spans(spans: Sequence[Span], bold: bool = False) -> str:
    parts: list[str] = []
    for (italic, level), alike in groupby(spans, lambda span: span[1:]):
        span = Span("".join(each.text for each in alike), italic, level)
        run = _run(span.text) if italic else _upright(span.text, bold)
        if span.level:
            script = "sup" if span.level > 0 else "sub"
            run = _tag(f"s{script.capitalize()}", _tag("e", parts.pop()), _tag(script, run))
        parts.append(run)
    return "".join(parts)


def _fenced(content: str, signs: str = "()") -> str:
    ends = f'<m:begChr m:val="{signs[0]}"/><m:endChr m:val="{signs[1:]}"/>'
    return _tag("d", _tag("dPr", ends), _tag("e", content))


def _operand(parent: Node, index: int) -> str:
    child = parent.args[index]
    return _fenced(markup(ungrouped(child))) if notation.bracketed(parent, index) else markup(child)


def _sign(node: Node) -> str:
    if node.op == "*":
        sign = notation.times_sign(node)
        return _run(sign.replace("·", "⋅")) if sign else _words("\u2009")
    return _words(f" {node.op} ") if node.op.isalpha() else _run(notation.SIGNS[node.op])


def markup(node: Node) -> str:
    op = node.op
    if op in ("name", "number"):
        return _spans(notation.symbol(node.text) if op == "name" else notation.quantity(node))
    if op == "text":
        return _words(node.text)
    if op == "*" or op in notation.SIGNS:
        return _operand(node, 0) + _sign(node) + _operand(node, 1)
    if op == "neg":
        return _run("−") + _operand(node, 0)
    if op == "if":
        return _cases(node)
    inner = [markup(ungrouped(arg)) for arg in node.args]
    if op == "/":
        return _tag("f", _tag("num", inner[0]), _tag("den", inner[1]))
    if op == "^":
        plain = node.args[0].op in ("name", "number", "abs") and not notation.bracketed(node, 0)
        return _tag("sSup", _tag("e", inner[0] if plain else _fenced(inner[0])), _tag("sup", inner[1]))
    if op == "sqrt":
        return _tag("rad", _tag("radPr", '<m:degHide m:val="1"/>'), _tag("deg"), _tag("e", *inner))
    listed = _words(", ").join(inner)
    if op in ("()", "[]", "abs"):
        return _fenced(listed, "||" if op == "abs" else op)
    return _name_of(node) + (_words("\u2009") + listed if notation.takes_no_brackets(node) else _fenced(listed))


def _name_of(call: Node) -> str:
    if call.op == "call":
        return _spans(notation.symbol(call.text))
    if call.op == "log10":
        return _spans((Span("log"), Span("10", level=-1)))
    return _words(notation.FUNCTION_NAMES.get(call.op, call.op))


def _cases(node: Node) -> str:
    rows = []
    while node.op == "if":
        rows.append((markup(node.args[1]), _words("if ") + markup(node.args[0])))
        node = node.args[2]
    rows.append((markup(node), _words("otherwise")))
    left = _tag("mcPr", '<m:count m:val="2"/><m:mcJc m:val="left"/>')
    cells = (_tag("mr", _tag("e", value), _tag("e", test)) for value, test in rows)
    return _fenced(_tag("m", _tag("mPr", _tag("mcs", _tag("mc", left))), *cells), "{")


def _pieces(node: Node, room: float) -> Iterator[tuple[str, float]]:
    """A formula cut at its operators, where it is too wide; each piece with its width."""
    if (width := width_of(node)) <= room:
        yield markup(node), width
    elif node.op in ("*", "/") or node.op in notation.SIGNS:
        for index, arg in enumerate(node.args):
            sign = _words(" / ") if node.op == "/" else _run("×") if node.op == "*" else _sign(node)
            fenced = notation.bracketed(node, index) or (node.op == "/" and index and arg.op == "*")
            (first, span), *rest = _pieces(Node("()", (arg,)) if fenced else arg, room)
            yield from ((sign * index + first, span + 14 * index), *rest)
    elif node.op == "if":
        test, value, other = (Node("()", (arg,)) if arg.op == "if" else arg for arg in node.args)
        yield from _pieces(value, room)
        for word, part in ((" if ", test), (" else ", ungrouped(other))):
            yield from ((_words(word), 24), *_pieces(part, room))
    elif node.op in ("neg", "^", "name", "number", "text"):
        yield markup(node), width
    else:
        opening, closing = ("[", "]") if node.op == "[]" else ("(", ")")
        yield (_name_of(node) if node.op.isalnum() else "") + _words(opening), 24
        for index, arg in enumerate(node.args):
            yield from (*[(_words(", "), 6)] * bool(index), *_pieces(ungrouped(arg), room))
        yield _words(closing), 0


def in_one_line(equations: Sequence[Equation], room: float) -> str:
    """To stand beside a note; empty if they do not fit, or have a fraction, which Word would set small there."""
    nodes = [node for each in equations for node in (*each.parts, each.result) if isinstance(node, Node)]
    is_tall = any(part.op in ("/", "if") for node in nodes for part in walk(node))
    if is_tall or not equations or sum(width_of(node) + 14 for node in nodes) + 40 * len(equations) > room:
        return ""
    return _tag("oMath", _words("\u2003").join(_lines(equation, math.inf)[0] for equation in equations))


def equation_lines(equation: Equation, room: float) -> list[str]:
    """Word breaks a long equation by itself, but LibreOffice does not: so each line is one."""
    left = _tag("oMathParaPr", '<m:jc m:val="left"/>')
    return [_tag("oMathPara", left, _tag("oMath", line)) for line in _lines(equation, room)]


def _lines(equation: Equation, room: float) -> list[str]:
    parts = [[*_pieces(part, room - 60)] for part in equation.parts]
    if isinstance(equation.result, Node):
        parts.append([(_spans(notation.quantity(equation.result), True), width_of(equation.result))])
    elif equation.result:
        parts.append([(_words(equation.result, True), 5.0 * len(equation.result))])
    lines = [_spans(notation.symbol(equation.name)) if equation.name else _words(equation.lead or _NOTHING)]
    used = 50.0
    for index, part in enumerate(parts):
        if breaks := index > 0 and used + sum(width for _, width in part) + 14 > room:
            lines, used = [*lines, _words(_NOTHING)], 20
        joint = equation.joint(index, opens_a_line=breaks)
        lines[-1] += _run("=") if joint == " = " else _words(joint)
        for place, (piece, width) in enumerate(part):
            if place and used + width > room and width > 6:
                lines, used = [*lines, _words(_NOTHING)], 20
            lines[-1] += piece
            used += width + 14 * (not place)
    return lines
