"""A formula as one tree, in its author's order and brackets, and that tree as text."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from calcs.core.units.unit import NO_UNIT, Unit

COMPARISONS = ("<=", ">=", "==", "!=", "<", ">")
REDUCTIONS = ("min", "max", "sum", "mean")
PRODUCT = ("*", "/", "()", "neg")
FUNCTIONS = (
    *("sqrt", "sin", "cos", "tan", "cot", "asin", "acos", "atan", "atan2", "exp", "ln", "log10"),
    *("acot", "sinh", "cosh", "tanh"),
    *("abs", "floor", "ceil", "round", *REDUCTIONS),
)
IF, OR, AND, COMPARE, ADD, MULTIPLY, NEGATE, POWER, ATOM = range(9)
PRECEDENCE = {"if": IF, "or": OR, "and": AND, "+": ADD, "-": ADD, "*": MULTIPLY, "/": MULTIPLY}
PRECEDENCE |= {"neg": NEGATE, "^": POWER} | dict.fromkeys(COMPARISONS, COMPARE)


class Node(NamedTuple):
    """`op` is an operator, a function, "number", "text", "name", "call", "neg", "()", "[]" or "if".

    The arguments of "if" are the test, the value if it holds and the value if not. A "call" is of the user's
    own function, and the value of a "text" is its place among its sheet's words.
    """

    op: str
    args: tuple[Node, ...] = ()
    text: str = ""  # a name, or a number's digits
    value: float = 0.0  # a number's value in SI
    unit: Unit = NO_UNIT
    spelling: str = ""  # of a unit typed without [ ], which a name can shadow


Factors = list[tuple[Node, int]]  # each with 1 above the line, or -1 below it

PI = Node("number", text="pi", value=np.float64(math.pi))


def number(digits: str, unit: Unit = NO_UNIT) -> Node:
    return Node("number", (), digits, np.float64(unit.to_si(float(digits))), unit)


def name(text: str) -> Node:
    return Node("name", text=text)


ALWAYS = Node("<=", (number("0"), number("0")))


def negated(test: Node) -> Node:
    """Like the test itself, it is false where it rests on something with no value."""
    return Node("if", (test, Node("<", ALWAYS.args), ALWAYS))


def joined(tests: Sequence[Node], op: str) -> Node:
    """By halves, so that a long list makes no deep tree."""
    half = len(tests) // 2
    return Node(op, (joined(tests[:half], op), joined(tests[half:], op))) if half else tests[0]


def ungrouped(node: Node) -> Node:
    while node.op == "()":
        node = node.args[0]
    return node


def walk(node: Node) -> Iterator[Node]:
    stack = [node]
    while stack:
        yield (node := stack.pop())
        if node.args:
            stack += node.args[::-1]


def has_a_name(node: Node) -> bool:
    return node.op == "name" or any(map(has_a_name, node.args))


def factors(node: Node, written_out: Mapping[str, Node] | None = None) -> Factors:
    """Of a product, without their signs. A name in `written_out` gives way to its formula."""
    found, waiting = [], [(node, 1)]
    while waiting:
        node, power = waiting.pop()
        node = written_out.get(node.text, node) if written_out and node.op == "name" else node
        if node.op in PRODUCT:
            waiting += reversed([(arg, -power if node.op == "/" and at else power) for at, arg in enumerate(node.args)])
        else:
            found.append((node, power))
    return found


def names_in(*nodes: Node | None) -> tuple[str, ...]:
    found = (part.text for node in nodes if node for part in walk(node) if part.op == "name")
    return tuple(dict.fromkeys(found))


def replace_names(node: Node, replacement: Callable[[str], Node]) -> Node:
    if node.op == "name":
        return replacement(node.text)
    if not node.args:
        return node
    return Node(node.op, tuple([replace_names(arg, replacement) for arg in node.args]), node.text * (node.op == "call"))


def precedence(node: Node) -> int:
    if node.op == "number" and node.text.startswith("-"):
        return NEGATE
    return PRECEDENCE.get(node.op, ATOM)


def leads_with_minus(node: Node) -> bool:
    while node.op in ("+", "-", "*", "/"):
        node = node.args[0]
    return precedence(node) == NEGATE


def needs_brackets(parent: Node, index: int) -> bool:
    """Whether an operand must be bracketed to be read as it is meant. Both printers ask here."""
    child, level = parent.args[index], PRECEDENCE.get(parent.op)
    if level is None:
        return False
    if parent.op == "if":
        return index < 2 and child.op == "if"
    if parent.op == "^":
        if index == 0:
            return precedence(child) <= POWER or bool(child.unit.terms) or "e" in _digits(child)
        return precedence(child) < POWER or bool(child.unit.terms)
    if level >= ADD and (index == 1 or parent.op == "neg") and leads_with_minus(child):
        return True
    return precedence(child) < level + (index == 1)


def _digits(node: Node) -> str:
    return node.text if node.op == "number" else ""


def quantity_text(digits: str, unit: Unit) -> str:
    text = "%" if unit.text == "percent" else unit.text
    return f"{digits} [{text}]" if text.startswith("1") else f"{digits} {text}".rstrip()


def to_text(node: Node) -> str:
    """The formula in the language that the parser reads."""
    if node.op == "name":
        return node.text
    if node.op == "number":
        return quantity_text(node.text, node.unit)
    if node.op == "text":
        return f"'{node.text}'"
    parts = [
        f"({to_text(arg)})" if needs_brackets(node, index) else to_text(arg) for index, arg in enumerate(node.args)
    ]
    match node.op:
        case "()" | "[]":
            return node.op[0] + ", ".join(parts) + node.op[1]
        case "neg":
            return "-" + parts[0]
        case "^":
            return "^".join(parts)
        case "if":
            return f"{parts[1]} if {parts[0]} else {parts[2]}"
    if node.op in PRECEDENCE:
        return f" {node.op} ".join(parts)
    return f"{node.text if node.op == 'call' else node.op}({', '.join(parts)})"
