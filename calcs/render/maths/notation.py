"""How names, numbers and units are written, whatever the medium."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from calcs.core.formula.tree import Node, has_a_name, needs_brackets, ungrouped
from calcs.core.sheet.items import Verbatim
from calcs.core.units.unit import Unit, power_text

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon phi chi psi omega"
).split()
_GREEK = {
    spelt: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('mbda', 'mda').upper()}")
    for name in _LETTERS
    for spelt, case in ((name, "SMALL"), (name.capitalize(), "CAPITAL"))
}
_SYMBOL = re.compile(rf"(?<![\w$\"])(?:[^\W\d_]|FS|{'|'.join(_GREEK)})(?:_[^\W_]+)+(?![\w$])")
_UNIT_SIGNS = {"deg": "°", "percent": "%", "permille": "‰", "degC": "°C", "degF": "°F", "um": "µm"}
_UNIT_SIGNS |= {"delta_degC": "Δ°C", "delta_degF": "Δ°F"}
SIGNS = {"+": "+", "-": "−", "<=": "≤", ">=": "≥", "<": "<", ">": ">", "==": "=", "!=": "≠"}
SIGNS |= {"and": "and", "or": "or"}
FUNCTION_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "acot": "arccot", "sum": "Σ"}
TRIGONOMETRIC = ("sin", "cos", "tan", "cot")


class Span(NamedTuple):
    text: str
    italic: bool = False
    level: int = 0  # 1 is a superscript, -1 a subscript


def _is_word(part: str) -> bool:
    return len(part) > 3 and part.isalpha() and part.islower() and part not in _GREEK


@lru_cache(maxsize=4096)
def symbol(name: str) -> tuple[Span, ...]:
    """phi_k is φ with the subscript k, and A_s_min has "s,min"; stress_ratio is two words."""
    primes = "′" * name.count("'")
    parts = [part for part in re.split(r"[_\[\]]", name.replace("'", "")) if part] or [name]
    if len(parts) > 1 and all(_is_word(part) for part in (parts[0], parts[-1])):
        return (Span(" ".join(parts) + primes),)
    base, *subscripts = (_GREEK.get(part, part) for part in parts)
    spans = []
    if base == "Δ" and subscripts and not subscripts[0].isdigit() and len(subscripts[0]) == 1:
        spans, base = [Span(base)], subscripts.pop(0)
    spans.append(Span(base, len(base) == 1 and not "Α" <= base <= "Ω"))
    spans += [Span(primes)] if primes else []
    return (*spans, Span(",".join(subscripts), level=-1)) if subscripts else tuple(spans)


@lru_cache(maxsize=1024)
def unit_spans(unit: Unit) -> tuple[Span, ...]:
    def product(terms: list[tuple[str, float]]) -> list[Span]:
        spans = []
        for index, (word, power) in enumerate(terms):
            spans.append(Span("·" * bool(index) + _UNIT_SIGNS.get(word, word)))
            spans += [Span(power_text(power).strip("()").replace("-", "−"), level=1)] * (power != 1)
        return spans

    above = [(word.symbol, power) for word, power in unit.terms if power > 0]
    below = [(word.symbol, -power) for word, power in unit.terms if power < 0]
    if not above or not below:
        return tuple(product([(word.symbol, power) for word, power in unit.terms]))
    opening, closing = ("/(", [Span(")")]) if len(below) > 1 else ("/", [])
    return (*product(above), Span(opening), *product(below), *closing)


def number_spans(digits: str) -> tuple[Span, ...]:
    if digits == "pi":
        return (Span("π", True),)
    mantissa, _, exponent = digits.replace("-", "−").partition("e")
    if not exponent:
        return (Span(mantissa),)
    return Span(f"{mantissa}\u00a0×\u00a010"), Span(re.sub(r"^\+?(−?)0*(?=\d)", r"\1", exponent), level=1)


def quantity(node: Node) -> tuple[Span, ...]:
    gap = (Span("\u00a0"),) * (bool(node.unit.terms) and node.unit.text != "deg")
    return (*number_spans(node.text), *gap, *unit_spans(node.unit))


def label(text: str) -> tuple[Span, ...]:
    """A figure's text: $name$ is a symbol, and units are tidied."""
    if isinstance(text, Verbatim):
        return (Span(text),)
    spans: list[Span] = []
    for index, part in enumerate(re.split(r"\$([^\W\d][\w'\[\]]*)\$", text)):
        if index % 2:
            spans += symbol(part)
            continue
        part = re.sub(r"(?<=\d) deg\b|(?<=\()deg(?=\))", "°", part).replace("*", "·")
        part = re.sub(r"(?<![\w)])-(?=\d)", "−", part)
        part = re.sub(r"(?<=\d) (?=[a-zA-Z])", "\u00a0", part).replace("\u00a0percent", "\u00a0%")
        part = re.sub(r"(?<=[/\u00a0])(mm|cm|m|ft|in)([234])\b", r"\1^\2", part)
        pieces = re.split(r"\^(\d)", part)
        spans += (Span(piece, level=i % 2) for i, piece in enumerate(pieces) if piece)
    return tuple(spans)


def prose(text: str) -> str | tuple[Span, ...]:
    """A method's own sentence, with names such as K_0 set as symbols. Words like soil_phi stay."""
    if isinstance(text, Verbatim):
        return text
    marked = _SYMBOL.sub(r"$\g<0>$", text)
    return label(marked) if marked != text or re.search(r"\w[*^]\w", text) else text


def bracketed(parent: Node, index: int) -> bool:
    """Whether an operand is printed in brackets that its author did not type."""
    child = parent.args[index]
    under_division = child.op == "/" and parent.op == "*"  # a built-up fraction closes itself
    scientific = child.op == "number" and "e" in child.text and parent.op == "/" and index == 1
    return scientific or (needs_brackets(parent, index) and not under_division)


def takes_no_brackets(call: Node) -> bool:
    """As in cos α."""
    arg = ungrouped(call.args[0])
    simple = arg.op == "name" or (arg.op == "number" and not re.search("[-e]", arg.text))
    return call.op in TRIGONOMETRIC and simple


def times_sign(product: Node) -> str:
    """Nothing between symbols, a dot where that could mislead, and a cross beside numbers."""
    left, right = product.args
    while left.op in ("*", "neg"):
        left = left.args[-1]
    while right.op == "^":
        right = right.args[0]
    raised = left.args[0] if left.op == "^" else left
    least = "·" if product.args[0].op == "/" else ""  # it parts a fraction from what follows
    if right.op in ("number", "/", "neg") and right.text != "pi":
        return "×"
    if raised.unit.terms or not any(has_a_name(side) for side in (left, right)):
        return least if right.text == "pi" and not raised.unit.terms else "×"
    wordy = any(n.op == "name" and len(symbol(n.text)[0].text) > 1 for n in (raised, right))
    open_call = raised.op in TRIGONOMETRIC and takes_no_brackets(raised)
    return "·" if wordy or (open_call and right.op not in TRIGONOMETRIC) else least
