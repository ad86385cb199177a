"""A cell's formula as a tree of bare numbers that does what Excel does.

Besides the usual operations it has "radians" and "degrees", and roundings that take their step as a second argument.
"""

from __future__ import annotations

import contextlib
import itertools
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import range_boundaries

from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.importing.book import Book, Place

ROUNDINGS = {
    "ROUND": "round",
    "ROUNDUP": "away",
    "ROUNDDOWN": "towards",
    "INT": "floor",
    "CEILING": "ceil",
    "FLOOR": "floor",
}
TRUE, FALSE, NO_VALUE = Node("true"), Node("false"), Node("na")
MAX_RANGE, _MAX_DEPTH = 1500, 60

_PLAIN = ("ABS", "SQRT", "EXP", "LN", "LOG10", "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "RADIANS", "DEGREES")
_REDUCTIONS = {"SUM": "sum", "MIN": "min", "MAX": "max", "AVERAGE": "mean"}
_OTHERS = ("IF", "AND", "OR", "POWER", "LOG", "PI", "ATAN2", "TRUE", "FALSE", "NA", "IFERROR")
_LEVELS = {"=": 0, "<>": 0, "<": 0, ">": 0, "<=": 0, ">=": 0, "+": 2, "-": 2, "*": 3, "/": 3, "^": 4}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==", "and": "or", "or": "and"}
_REFERENCE = re.compile(
    r"(?:(?:'((?:[^'\[]|'')+)'|([^'!\[:]+))!)?(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+)",
    re.I,
)
_PASSING = ("ok", "pass", "safe", "adequate")
_NOISE = tree.number("1e-9").value


class UntranslatableError(Exception):
    """Its message is the reason, in a word or two."""


@dataclass
class Parsed:
    """Its names are the places of its cells, as text."""

    formula: Node
    places: dict[str, Place]
    is_check: bool = False
    when: Node | None = None
    may_be_misread: bool = False  # it has -x^2 or a^b^c
    ranges: list[tuple[Place, Place]] = field(default_factory=list)  # that it sums


def parsed(book: Book, place: Place, text: str, as_in_a_textbook: bool = False) -> Parsed:
    if text.startswith("{"):
        raise UntranslatableError("an array")
    parser = _Parser(book, place.sheet, as_in_a_textbook)
    node, when = parser.whole(text), None
    is_check = node.op == "if" and node.args[1].op == node.args[2].op == "text"
    if is_check:
        passing = [reads_as_a_pass(side.text) for side in node.args[1:]]
        if sum(passing) != 1:
            raise UntranslatableError("text")
        node = node.args[0] if passing[0] else _opposite(node.args[0])
    elif node.op == "if" and node.args[2] == NO_VALUE:
        when, node = node.args[:2]
    node = _settled(node, truth=is_check)
    return Parsed(
        node, parser.places, is_check, when and _settled(when, truth=True), parser.may_be_misread, parser.ranges
    )


def reads_as_a_pass(text: str) -> bool:
    return re.sub(r"[.!\s]", "", text).lower() in _PASSING


def cells_named_in(book: Book, place: Place, text: str) -> list[Place]:
    """As far as they can be told, even in a formula that is not translated."""
    parser, found = _Parser(book, place.sheet, False), list[Place]()
    for token in _tokens(text.strip("{}")):
        if token.subtype == Token.RANGE:
            with contextlib.suppress(UntranslatableError):
                found += (parser.places[name] for name in tree.names_in(parser.reference(token.value)))
    return found


def _tokens(text: str) -> list[Token]:
    try:
        return [token for token in Tokenizer(text).items if token.type != Token.WSPACE]
    except (TokenizerError, IndexError):
        return []


def _opposite(test: Node) -> Node:
    if test.op not in _OPPOSITES:
        raise UntranslatableError("text")
    return Node(_OPPOSITES[test.op], tuple(map(_opposite, test.args)) if test.op in ("and", "or") else test.args)


def _is_a_test(node: Node) -> bool:
    return node.op in _OPPOSITES


def _settled(node: Node, truth: bool, depth: int = 0) -> Node:
    """Refuses what is left that is no number, and gives a test that is used as a number its 1 or 0."""
    reasons = {"text": "text", "range": "a range", "true": "a truth value", "false": "a truth value", "na": "NA"}
    if node.op in reasons or depth > 2.5 * _MAX_DEPTH:
        raise UntranslatableError(reasons.get(node.op, "too long"))
    if _is_a_test(node) and not truth:
        if not depth:
            raise UntranslatableError("a truth value")
        return Node("if", (_settled(node, True, depth), tree.number("1"), tree.number("0")))
    if truth and not _is_a_test(node):
        return Node("!=", (_settled(node, False, depth + 1), tree.number("0")))
    if not node.args:
        return node
    tests = (node.op in ("and", "or") or (node.op == "if" and not at) for at in range(len(node.args)))
    return Node(node.op, tuple([_settled(arg, test, depth + 1) for arg, test in zip(node.args, tests, strict=True)]))


class _Parser:
    def __init__(self, book: Book, sheet: str, as_in_a_textbook: bool) -> None:
        self.book, self.sheet, self.as_in_a_textbook = book, sheet, as_in_a_textbook
        self.places: dict[str, Place] = {}
        self.ranges: list[tuple[Place, Place]] = []
        self.may_be_misread, self._depth = False, 0
        self._waiting: list[Token] = []

    def whole(self, text: str) -> Node:
        outer, self._waiting = self._waiting, _tokens(text)[::-1]
        node = self._binary(0)
        if self._waiting:
            raise UntranslatableError(f'"{self._waiting[-1].value}"')
        self._waiting = outer
        return node

    def _next_is(self, kind: str, *values: str) -> bool:
        return (
            bool(self._waiting) and self._waiting[-1].type == kind and (not values or self._waiting[-1].value in values)
        )

    def _take(self) -> Token:
        if not self._waiting:
            raise UntranslatableError("unreadable")
        return self._waiting.pop()

    def _binary(self, lowest: int) -> Node:
        self._depth += 1
        if self._depth > 2 * _MAX_DEPTH:
            raise UntranslatableError("too long")
        node, raised = self._signed(), False
        while self._next_is(Token.OP_IN) and _LEVELS.get(sign := self._waiting[-1].value, 9) >= lowest:
            if sign not in _LEVELS:
                raise UntranslatableError("text" if sign == "&" else "a range")
            self._take()
            self.may_be_misread |= raised and sign == "^"
            right = self._binary(_LEVELS[sign] + (not (sign == "^" and self.as_in_a_textbook)))
            node, raised = _operation({"=": "==", "<>": "!="}.get(sign, sign), node, right), sign == "^"
        self._depth -= 1
        return node

    def _signed(self) -> Node:
        signs = ""
        while self._next_is(Token.OP_PRE):
            signs += self._take().value
        node = self._atom()
        while self._next_is(Token.OP_POST):
            self._take()
            node = _literal(node.value / 100) if node.op == "number" else Node("/", (node, tree.number("100")))
        if not signs.count("-") % 2:
            return node
        if self._next_is(Token.OP_IN, "^"):
            self.may_be_misread = True
            if self.as_in_a_textbook:
                self._take()
                node = Node("^", (node, self._binary(_LEVELS["^"])))
        return Node("neg", (node,))

    def _atom(self) -> Node:
        token = self._take()
        if token.type == Token.PAREN and token.subtype == Token.OPEN:
            node = self._binary(0)
            if self._take().type != Token.PAREN:
                raise UntranslatableError("a range")
            return node
        if token.type == Token.FUNC and token.subtype == Token.OPEN:
            return self._call(token.value[:-1].upper().removeprefix("_XLFN."))
        readers: dict[str, Callable[[str], Node]] = {
            Token.NUMBER: lambda text: _literal(float(text)),
            Token.TEXT: lambda text: Node("text", text=text[1:-1]),
            Token.LOGICAL: lambda text: TRUE if text.upper() == "TRUE" else FALSE,
            Token.RANGE: self.reference,
        }
        if token.type != Token.OPERAND or token.subtype not in readers:
            raise UntranslatableError("an array" if token.type == Token.ARRAY else token.value)
        return readers[token.subtype](token.value)

    def reference(self, text: str) -> Node:
        found = _REFERENCE.fullmatch(text)
        if not found or (self.sheet, text.lower()) in self.book.names:
            return self._defined(text)
        sheet = self.book.sheets.get((found[1] or found[2] or self.sheet).replace("''", "'").lower())
        try:
            left, top, right, bottom = range_boundaries(found[3].upper())
        except ValueError:
            return self._defined(text)
        if sheet is None:
            raise UntranslatableError("a missing sheet")
        rows, columns = sorted((top or 1, bottom or 2**20)), sorted((left or 1, right or 2**14))
        first, last = Place(sheet, rows[0], columns[0]), Place(sheet, rows[1], columns[1])
        if ":" not in found[3]:
            return self._cell(first)
        places = [*itertools.islice(self.book.within(first, last), MAX_RANGE + 1)]
        if len(places) > MAX_RANGE:
            raise UntranslatableError(f"a range of over {MAX_RANGE} cells")
        self.ranges.append((first, last))
        return Node("range", tuple(map(self._cell, places)))

    def _defined(self, text: str) -> Node:
        owner, _, name = text.rpartition("!")
        sheet = self.book.sheets.get(owner.strip("'").lower(), self.sheet)
        meaning = self.book.names.get((sheet, name.lower())) or self.book.names.get(("", name.lower()))
        if "[" in text or meaning is None:
            raise UntranslatableError("another workbook, or a table" if "[" in text else f"the name {text}")
        return self.whole(f"={meaning[1]}")

    def _cell(self, place: Place) -> Node:
        self.places[str(place)] = place
        return tree.name(str(place))

    def _call(self, function: str) -> Node:
        if function not in (*_PLAIN, *_REDUCTIONS, *ROUNDINGS, *_OTHERS):
            raise UntranslatableError(function)
        args: list[Node] = []
        while not (self._next_is(Token.FUNC) and self._waiting[-1].subtype == Token.CLOSE):
            if args and self._take().type != Token.SEP:
                raise UntranslatableError("unreadable")
            args.append(self._binary(0))
        self._take()
        if function in _REDUCTIONS:
            return self._reduction(_REDUCTIONS[function], args)
        return _function(function, args)

    def _reduction(self, op: str, args: list[Node]) -> Node:
        """It skips blanks and text."""
        terms = [term for arg in args for term in (arg.args if arg.op == "range" else (arg,))]
        skipped = {
            term.text
            for term in terms
            if term.op == "name"
            and (cell := self.book[self.places[term.text]]).number is None
            and not cell.is_error
            and (cell.value is not None or not cell.formula)
        }
        terms = [term for term in terms if term.op != "name" or term.text not in skipped]
        return Node(op, tuple(terms)) if len(terms) > 1 else next(iter(terms), tree.number("0"))


def _literal(value: float) -> Node:
    if not math.isfinite(value):
        raise UntranslatableError("too large a number")
    return tree.number(f"{value:.15g}".replace("e+", "e"))


def _operation(op: str, left: Node, right: Node) -> Node:
    """Without the allowance for noise that an exported formula has: the engine makes its own."""
    if right.op == "*" and right.args[0].value == _NOISE and right.args[1].op == "abs":
        (size,) = right.args[1].args
        if op in "+-" and left in (size, Node("neg", (size,))):
            return left
        if op in ("<=", ">") and left.op == "abs" and left.args[0].op == "-" and left.args[0].args[1] == size:
            return Node("==" if op == "<=" else "!=", left.args[0].args)
    if op == "*" and right.op == "+" and [arg.value for arg in right.args] == [1, _NOISE]:
        return left
    return Node(op, (left, right))


def _function(function: str, args: list[Node]) -> Node:
    match function, args:
        case "TRUE" | "FALSE" | "NA" | "PI", []:
            return {"TRUE": TRUE, "FALSE": FALSE, "NA": NO_VALUE, "PI": tree.PI}[function]
        case "IF", [test, yes, no] if no == FALSE and _is_a_test(yes):
            return Node("and", (test, yes))
        case "IF", [test, yes, no] if yes == TRUE and _is_a_test(no):
            return Node("or", (test, no))
        case "IF", [_, _, _]:
            return Node("if", tuple(args))
        case "IFERROR", [test, otherwise] if otherwise == FALSE and _is_a_test(test):
            return test
        case "AND" | "OR", [first, *_]:
            return (
                reduce(lambda a, b: Node(function.lower(), (a, b)), args) if args[1:] else _settled(first, truth=True)
            )
        case "POWER", [_, _]:
            return Node("^", tuple(args))
        case "LOG", [x]:
            return Node("log10", (x,))
        case "LOG", [x, base]:
            return Node("/", (Node("ln", (x,)), Node("ln", (base,))))
        case "ATAN2", [x, y]:
            return Node("atan2", (y, x))
        case "INT", [x]:
            return Node("floor", (x, tree.number("1")))
        case "CEILING" | "FLOOR", [_, _]:
            return Node(ROUNDINGS[function], tuple(args))
        case "ROUND" | "ROUNDUP" | "ROUNDDOWN", [x, digits]:
            sign, size = (-1, digits.args[0]) if digits.op == "neg" else (1, digits)
            if size.op != "number" or size.value > 15:
                return Node(ROUNDINGS[function], (x, Node("^", (tree.number("10"), Node("neg", (digits,))))))
            return Node(ROUNDINGS[function], (x, _literal(10.0 ** (-sign * int(size.value)))))
        case _, [_] if function in _PLAIN:
            return Node(function.lower(), tuple(args))
    raise UntranslatableError(function)
