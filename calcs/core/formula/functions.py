"""The user's own functions. A call stands for the body with its arguments put in: nothing is executed."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from calcs.core.errors import CalcError, nearest
from calcs.core.formula import tree
from calcs.core.formula.parser import MAX_DEPTH, MAX_LENGTH, MAX_NESTING, checked_name, parse
from calcs.core.formula.tree import Node
from calcs.core.units.unit import plain

MAX_PARTS = MAX_LENGTH // 2  # of a formula written out: as many as one that is typed can have

_OTHER_NAMES = {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arccot": "acot", "ceiling": "ceil", "average": "mean", "sqr": "sqrt"}  # fmt: skip


class Function(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    body: Node
    note: str = ""
    ref: str = ""

    @property
    def heading(self) -> Node:
        return Node("call", tuple(map(tree.name, self.parameters)), self.name)


def read_signature(signature: str) -> tuple[str, tuple[str, ...]]:
    name = plain(signature).partition("(")[0].strip()
    if name in tree.FUNCTIONS:
        raise CalcError(f"{name} is a built-in function: choose another name.")
    call = parse(signature) if signature.rstrip().endswith(")") else None
    if not call or call.op != "call" or any(arg.op != "name" for arg in call.args):
        raise CalcError('a function is named with its arguments, as "M_at(z)".')
    parameters = tuple(checked_name(arg.text) for arg in call.args)
    if len(set(parameters)) < len(parameters):
        raise CalcError("two arguments have one name.")
    return checked_name(name), parameters


class _Body(NamedTuple):
    """With no calls left in it. Its parameters are #0, #1 and so on, which no name of the sheet can be."""

    node: Node
    size: int
    depth: int
    uses: Counter[str]


@dataclass
class Functions:
    defined: dict[str, Function] = field(default_factory=dict)
    _bodies: dict[str, _Body] = field(default_factory=dict)

    def expanded(self, node: Node) -> Node:
        return self._expand(node, ())[0] if calls_in(node) else node

    def used_by(self, node: Node) -> list[Function]:
        """Each after those that it calls."""
        found: dict[str, Function] = {}

        def visit(formula: Node) -> None:
            for name in calls_in(formula):
                if name not in found:
                    visit(self.defined[name].body)
                    found[name] = self.defined[name]

        visit(node)
        return [*found.values()]

    def _expand(self, node: Node, trail: tuple[str, ...]) -> tuple[Node, int, int]:
        """With its size and its depth, which are counted before anything is built."""
        if not node.args:
            return node, 1, 1
        args, sizes, depths = zip(*[self._expand(arg, trail) for arg in node.args], strict=True)
        size, depth = 1 + sum(sizes), 1 + max(depths)
        if node.op == "call":
            body = self._body(node, trail)
            size = body.size + sum(body.uses[f"#{place}"] * (each - 1) for place, each in enumerate(sizes))
            depth = body.depth + max(depths) - 1
        if size > MAX_PARTS or depth > MAX_DEPTH:
            raise CalcError(
                "with its functions written out, this is beyond the limits of a formula: split it into steps."
            )
        return _filled(body.node, args) if node.op == "call" else node._replace(args=args), size, depth

    def _body(self, call: Node, trail: tuple[str, ...]) -> _Body:
        name = call.text
        if name not in self.defined:
            raise CalcError(self._unknown(name))
        function = self.defined[name]
        if len(call.args) != (wanted := len(function.parameters)):
            raise CalcError(
                f"{tree.to_text(function.heading)} takes {wanted} argument{'s' * (wanted > 1)}, not {len(call.args)}."
            )
        if name in trail:
            raise CalcError(f"a function may not reach itself: {' calls '.join((*trail[trail.index(name) :], name))}.")
        if len(trail) >= MAX_NESTING // 5:
            raise CalcError(
                f"functions may call one another {MAX_NESTING // 5} deep: beyond the limits, split them into steps."
            )
        if name not in self._bodies:
            places = {parameter: f"#{place}" for place, parameter in enumerate(function.parameters)}

            def numbered(text: str) -> Node:
                word, bracket, index = text.partition("[")
                return tree.name(places.get(word, word) + bracket + index)

            try:
                node, size, depth = self._expand(tree.replace_names(function.body, numbered), (*trail, name))
            except RecursionError:
                raise CalcError("these functions nest beyond the limits of a formula: split them into steps.") from None
            self._bodies[name] = _Body(
                node, size, depth, Counter(part.text for part in tree.walk(node) if part.op == "name")
            )
        return self._bodies[name]

    def _unknown(self, name: str) -> str:
        """One mathematical function is never offered for another."""
        if name.lower() == "log":
            return "log is ambiguous: write ln or log10."
        lower = _OTHER_NAMES.get(name.lower(), name.lower())
        same = next((f" Did you mean {known}?" for known in tree.FUNCTIONS if sorted(known) == sorted(lower)), "")
        listed = f" To multiply, write *. The functions are {', '.join((*self.defined, *tree.FUNCTIONS))}."
        return f"{name} is not a function.{same or nearest(name, self.defined) or listed}"


def calls_in(node: Node) -> list[str]:
    return [part.text for part in tree.walk(node) if part.op == "call"]


def _filled(body: Node, args: tuple[Node, ...]) -> Node:
    def argument(text: str) -> Node:
        if not text.startswith("#"):
            return tree.name(text)
        place, bracket, index = text[1:].partition("[")
        arg = tree.ungrouped(args[int(place)])  # the printers restore the brackets that are needed
        if bracket and (arg.op != "name" or "[" in arg.text):
            raise CalcError("an argument whose items are taken must be the name of a list.")
        return tree.name(arg.text + bracket + index) if bracket else arg

    return tree.replace_names(body, argument)
