"""Formulas in LaTeX, in the order and brackets of the page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from calcs.core.formula.tree import Node, ungrouped
from calcs.core.words import greek_name
from calcs.render.maths import notation
from calcs.render.maths.equation import Equation
from calcs.render.maths.notation import Span

_SIGNS = {
    "−": "-",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "×": r"\times ",
    "·": r"\cdot ",
    "°": r"{}^{\circ}",
    "′": "'",
}
_SIGNS |= {"\u00a0": r"\,", " ": r"\ ", "µ": r"\mu ", "‰": r"\text{‰}", "\\": r"\backslash "} | {
    each: f"\\{each}" for each in "%#&$_{}"
}
_KNOWN_FUNCTIONS = {
    "sin",
    "cos",
    "tan",
    "cot",
    "sinh",
    "cosh",
    "tanh",
    "arcsin",
    "arccos",
    "arctan",
    "exp",
    "ln",
    "min",
    "max",
}
_CAPITALS = set("ΓΔΘΛΞΠΣΥΦΨΩ")


def equations_latex(equations: Sequence[Equation]) -> str:
    return r" \qquad ".join(map(_equation, equations))


def formula_latex(node: Node) -> str:
    op = node.op
    if op in ("name", "number"):
        return _spans(notation.symbol(node.text) if op == "name" else notation.quantity(node))
    if op == "text":
        return _words(node.text)
    if op == "*":
        sign = notation.times_sign(node) or "\u00a0"
        return f"{_operand(node, 0)} {_SIGNS[sign].strip()} {_operand(node, 1)}"
    if op in notation.SIGNS:
        sign = _words(f" {op} ") if op.isalpha() else _letters(notation.SIGNS[op]).strip()
        return f"{_operand(node, 0)} {sign} {_operand(node, 1)}"
    if op == "neg":
        return f"-{_operand(node, 0)}"
    inner = [formula_latex(ungrouped(arg)) for arg in node.args]
    if op == "^":
        return _power(node, inner[1])
    if op == "if":
        return rf"\begin{{cases}} {inner[1]} & \text{{if }} {inner[0]} \\ {inner[2]} & \text{{otherwise}} \end{{cases}}"
    if op in ("/", "sqrt"):
        return (r"\frac" if op == "/" else r"\sqrt") + "".join(f"{{{part}}}" for part in inner)
    if op in ("()", "[]", "abs"):
        return _fenced(", ".join(inner), "||" if op == "abs" else op)
    return _call(node)


def _equation(equation: Equation) -> str:
    parts = [*map(formula_latex, equation.parts)]
    if equation.result is not None:
        parts.append(formula_latex(equation.result) if isinstance(equation.result, Node) else _words(equation.result))
    joints = (" = " if equation.joint(index) == " = " else _words(equation.joint(index)) for index in range(len(parts)))
    lead = _spans(notation.symbol(equation.name)) if equation.name else _words(equation.lead)
    return lead + "".join(joint + part for joint, part in zip(joints, parts, strict=True))


def _power(node: Node, exponent: str) -> str:
    base = node.args[0]
    if base.op in notation.TRIGONOMETRIC and exponent in ("2", "3"):
        return _call(base, f"^{{{exponent}}}")
    plain = base.op in ("name", "number", "()", "abs") and not notation.bracketed(node, 0)
    text = formula_latex(base) if plain else _fenced(formula_latex(ungrouped(base)))
    return f"{{{text}}}^{{{exponent}}}" if "'" in text and plain else f"{text}^{{{exponent}}}"


def _call(node: Node, script: str = "") -> str:
    word = notation.FUNCTION_NAMES.get(node.op, node.op)
    special = {"log10": r"\log_{10}", "sum": r"\sum", "call": _spans(notation.symbol(node.text or "f"))}
    name = special.get(node.op) or (f"\\{word}" if word in _KNOWN_FUNCTIONS else rf"\operatorname{{{word}}}")
    listed = ", ".join(formula_latex(ungrouped(arg)) for arg in node.args)
    return name + script + (f" {listed}" if notation.takes_no_brackets(node) else _fenced(listed))


def _operand(parent: Node, index: int) -> str:
    child = parent.args[index]
    return _fenced(formula_latex(ungrouped(child))) if notation.bracketed(parent, index) else formula_latex(child)


def _fenced(content: str, signs: str = "()") -> str:
    return rf"\left{signs[0]}{content}\right{signs[1]}"


def _words(words: str) -> str:
    return r"\text{" + re.sub(r"[%#&$_{}]", r"\\\g<0>", re.sub(r"[\\^~\s]+", " ", words)) + "}"


def _spans(spans: Sequence[Span]) -> str:
    parts = []
    for (italic, level), alike in groupby(spans, lambda span: span[1:]):
        text = _letters("".join(span.text for span in alike), upright=not italic).strip()
        parts.append(f"{'^' if level > 0 else '_'}{{{text}}}" if level else text + " " * text[-1:].isalpha())
    return re.sub(r" (?=[_^'])", "", "".join(parts)).strip()


def _letters(text: str, upright: bool = False) -> str:
    def spelt(found: re.Match[str]) -> str:
        part = found[0]
        if part.isascii() and part.isalpha():
            return rf"\mathrm{{{part}}}" if upright else part
        if "α" <= part <= "ω" or part in _CAPITALS:
            name = greek_name(part)
            return "\\" + {"phi": "varphi", "epsilon": "varepsilon"}.get(name, name) + " "
        return _SIGNS.get(part, part)

    return re.sub(r"[A-Za-z]+|.", spelt, text)
