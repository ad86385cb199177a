"""Text to tree. A formula is parsed and never executed."""

from __future__ import annotations

import math
import re
from collections.abc import Container
from functools import lru_cache
from typing import NoReturn

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.tree import COMPARISONS, FUNCTIONS, REDUCTIONS, Node
from calcs.core.units import spellings
from calcs.core.units.unit import POWER, WORD, parse_unit, plain

MAX_LENGTH = 20_000
MAX_NESTING = 50
MAX_DEPTH = 200  # of the tree: a chain of sums is as deep as it is long

KEYWORDS = ("if", "else", "and", "or")
NAME = r"[^\W\d][\w']*"
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<name>{NAME})"
    r"|(?P<text>'[^'\n]*')|(?P<sign>\*\*|[<>=!]=|[-+*/^()\[\],<>])|(?P<other>\S))"
)
_INDEX = re.compile(r"\[\s*([1-9][0-9]{0,5})\s*\]")
_BRACKETED_UNIT = re.compile(r"\s*\[([^\]]*)\]")
_FIRST_UNIT_WORD = re.compile(rf"\s*({WORD}){POWER}?(?![\w'(])")
_NEXT_UNIT_WORD = re.compile(rf"[*/]({WORD}){POWER}?(?![\w'(])")


def checked_name(text: object) -> str:
    """A name as formulas will spell it."""
    if isinstance(text, str):
        text = plain(text)
        if text in (*KEYWORDS, "pi"):
            raise CalcError(f'"{text}" belongs to the formula language: choose another name.')
        if len(text) <= 80 and re.fullmatch(NAME, text):
            return text
    raise CalcError(f'"{text}" cannot be a name: start with a letter, then use up to 80 letters, digits and _.')


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    if len(formula) > MAX_LENGTH:
        raise CalcError(f"a formula may hold {MAX_LENGTH} characters: split it into steps.")
    parser = _Parser(plain(formula))
    node = parser.conditional()
    if parser.token:
        parser.unexpected()
    level = [node]
    for _ in range(MAX_DEPTH):
        if not (level := list({id(arg): arg for part in level for arg in part.args}.values())):
            return node
    raise CalcError(f"a formula may chain {MAX_DEPTH} operations: split it into steps.")


def refuse_shadowed_units(node: Node, names: Container[str]) -> None:
    """In 10 kN/h, h may be the hour or the height; in 2 H, H is hardly the henry."""
    for part in tree.walk(node):
        if not part.spelling:
            continue
        first, *later = re.findall(rf"°[CF]?|[%‰]|{NAME}", part.spelling)
        for word in later if spellings.common_words(first) and first not in spellings.CAPITALS else (first, *later):
            if word in names:
                spaced = re.sub(rf"(^|[*/]){word}\b", rf" \1 {word}", part.spelling)
                product = spaced.replace("  ", "* ", 1) if word == first else spaced
                raise CalcError(
                    f"in {part.text} {part.spelling}, {word} is both a unit and a name here. Write "
                    f"{part.text} [{part.spelling}] for the unit, or {part.text} {product} for "
                    "the name."
                )


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.start, self.end, self.nesting = text, 0, 0, 0
        self.kind, self.token = "", ""
        self.advance()

    def advance(self) -> str:
        passed, found = self.token, _TOKEN.match(self.text, self.end)
        if found and found.lastgroup:
            self.kind, self.token = found.lastgroup, "^" if found["sign"] == "**" else found[found.lastgroup]
            self.start, self.end = found.span(found.lastgroup)
        else:
            self.kind, self.token, self.start = "", "", len(self.text)
        return passed

    def expect(self, token: str) -> None:
        if self.token != token:
            self.unexpected(f'"{token}"')
        self.advance()

    def unexpected(self, wanted: str = "an operator") -> NoReturn:
        met = f'"{self.token}"' if self.token else "the end"
        before = self.text[max(self.start - 30, 0) : self.start].strip()
        advice = {
            ".": " A value has no attributes; another calc's result comes in as a given.",
            "=": " Write only the right-hand side; to compare, use <=, >= or ==.",
            ",": " A formula's decimal mark is the point.",
            '"': " Text in a formula stands in single quotes.",
            "'": " Text stands between two single quotes. For feet, write ft.",
        }.get(self.token, "")
        place = f'after "{before}"' if before else "at the start"
        raise CalcError(f"expected {wanted} {place}, but found {met}.{advice}")

    def descend(self) -> None:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise CalcError(f"a formula may nest {MAX_NESTING} deep: split it into steps.")

    def conditional(self) -> Node:
        self.descend()
        node = self.binary(tree.OR)
        if self.token == "if":
            self.advance()
            test = self.binary(tree.OR)
            self.expect("else")
            node = Node("if", (test, node, self.conditional()))
        self.nesting -= 1
        return node

    def binary(self, lowest: int) -> Node:
        node, compared = self.signed(), None
        while lowest <= (level := tree.PRECEDENCE.get(self.token, -1)) <= tree.MULTIPLY:
            op = self.advance()
            right = self.binary(level + 1)
            if op in COMPARISONS and compared:  # a < b < c
                node = Node("and", (node, Node(op, (compared, right))))
            else:
                node = Node(op, (node, right))
            compared = right if op in COMPARISONS else None
        return node

    def signed(self) -> Node:
        if self.token not in ("-", "+"):
            node = self.atom()
            return Node("^", (node, self.operand())) if self.token == "^" else node
        sign = self.token
        node = self.operand()
        if sign == "+":
            return node
        if node.op == "number" and node.unit.offset and not node.text.startswith("-"):
            return tree.number("-" + node.text, node.unit)
        return Node("neg", (node,))

    def operand(self) -> Node:
        """What follows a sign or a ^."""
        self.descend()
        self.advance()
        node = self.signed()
        self.nesting -= 1
        return node

    def atom(self) -> Node:
        if self.kind == "number":
            return self.quantity()
        if self.kind == "text":
            return Node("text", text=self.advance()[1:-1])
        if self.token == "(":
            self.advance()
            inner = self.conditional()
            self.expect(")")
            return Node("()", (inner,))
        if self.token == "[":
            return Node("[]", self.arguments("]"))
        if self.kind != "name" or self.token in KEYWORDS:
            self.unexpected("a number, a name or a bracket")
        word = self.advance()
        if self.token == "(":
            return self.call(word)
        if self.token == "[":
            return self.item_of(word)
        return tree.PI if word in ("pi", "π") else tree.name(word)

    def item_of(self, word: str) -> Node:
        if not (index := _INDEX.match(self.text, self.start)):
            raise CalcError(f"an item of a list is chosen by a whole number from 1, as {word}[1].")
        self.end = index.end()
        self.advance()
        return tree.name(f"{word}[{index[1]}]")

    def call(self, function: str) -> Node:
        args, wanted = self.arguments(")"), 2 if function == "atan2" else 1
        if function not in FUNCTIONS:
            return Node("call", args, function)
        if function not in REDUCTIONS and len(args) != wanted:
            advice = f" To round to a step, write {function}(x / 25 mm) * 25 mm." * (
                function in ("round", "ceil", "floor")
            )
            raise CalcError(f"{function} takes {wanted} argument{'s' * (wanted > 1)}.{advice}")
        return Node(function, args)

    def arguments(self, closing: str) -> tuple[Node, ...]:
        args: list[Node] = []
        while not args or self.token == ",":
            if args and re.match(r"\d,\d{3}(?!\d)", self.text[self.start - 1 :]):
                raise CalcError("a comma between digits is ambiguous: drop it, or add a space.")
            self.advance()
            args.append(self.conditional())
        self.expect(closing)
        return tuple(args)

    def quantity(self) -> Node:
        digits, start = self.token.lower(), self.end
        digits = re.sub(r"^\.", "0.", re.sub(r"\.(?!\d)", "", digits))
        if bracketed := _BRACKETED_UNIT.match(self.text, start):
            spelling, self.end = bracketed[1], bracketed.end()
        else:
            self.end = self.end_of_unit(start)
            spelling = self.text[start : self.end].strip()
        try:
            unit = parse_unit(spelling)
        except CalcError as error:
            raise CalcError(f"{error} To multiply, write {digits} * {spelling}.") from None
        node = tree.number(digits, unit)._replace(spelling="" if bracketed else spelling)
        if not math.isfinite(node.value):
            raise CalcError(f"{digits} is too large to hold.")
        self.advance()
        if spelling and self.token == "^":
            raise CalcError(f"write ({digits} {spelling})^… to raise the whole quantity.")
        return node

    def end_of_unit(self, position: int) -> int:
        first = _FIRST_UNIT_WORD.match(self.text, position)
        if not first or first[1] in KEYWORDS:
            return position
        position = first.end()
        while (part := _NEXT_UNIT_WORD.match(self.text, position)) and part[1] != "pi":
            if not spellings.words(part[1]):
                break
            position = part.end()
        return position
