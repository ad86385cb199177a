"""Which name a formula means, inside a case, a table row or a shared block of steps."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial, reduce

from calcs.core.errors import CalcError, KeyPath
from calcs.core.formula import absent, tree
from calcs.core.formula.parser import NAME, parse
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Row, Table
from calcs.core.sheet.presence import Presence

Suffix = str | int
Meaning = str | float  # of an alias: a name, a formula, 0 or 1 for what is absent, or the outcome of a test
_LONGEST_PLAIN_SUM = 12  # more terms stay inside sum(), which the page can cut short


@dataclass(frozen=True)
class Scope:
    suffixes: tuple[str, ...] = ()  # of the cases entered, innermost first, as ("_2_C1", "_C1")
    aliases: Mapping[str, Node] = field(default_factory=dict)
    defined: set[tuple[str, str]] = field(default_factory=set)  # shared by a sheet's scopes
    stand_ins: dict[str, Node] = field(default_factory=dict)  # for absent names; shared likewise
    table: Table | None = None
    rows_made: list[Suffix] = field(default_factory=list)  # of that table
    row: Row | None = None
    rows_summed: tuple[Scope, ...] | None = None
    record: KeyPath = ()
    applies: bool = True
    condition: str = ""
    group: str = ""

    @property
    def suffix(self) -> str:
        return self.suffixes[0] if self.suffixes else ""

    def entered(self, suffix: Suffix) -> Scope:
        return replace(self, suffixes=(f"_{suffix}{self.suffix}", *self.suffixes))

    def with_aliases(self, meanings: Mapping[str, Meaning]) -> Scope:
        """Each meaning is read as this scope reads it."""
        nodes = {name: self.resolved(_as_node(meaning)) for name, meaning in meanings.items()}
        return replace(self, aliases={**self.aliases, **nodes})

    def summing(self, rows: Iterable[Suffix | Mapping[str, Meaning]]) -> Scope:
        scopes = (self.with_aliases(row) if isinstance(row, Mapping) else self.entered(row) for row in rows)
        return replace(self, rows_summed=tuple(replace(scope, rows_summed=None) for scope in scopes))

    def suffixed(self, name: str) -> str:
        return name + self.suffix

    def define(self, name: str) -> str:
        if self.suffixed(name) in self.stand_ins:
            raise CalcError(f"{self.suffixed(name)} was declared absent, and cannot also be defined.")
        self.defined.add((name, self.suffix))
        return self.suffixed(name)

    def resolve(self, name: str) -> str:
        if name in self.aliases:
            return self.aliases[name].text if self.aliases[name].op == "name" else name
        if "[" in name:
            listed, bracket, index = name.partition("[")
            return self.resolve(listed) + bracket + index
        return name + next((end for end in self.suffixes if (name, end) in self.defined), "")

    def resolved(self, node: Node) -> Node:
        """With full names, sums over rows written out, and absent terms left out."""
        if self.rows_summed is None and not (self.suffixes or self.aliases or self.stand_ins):
            return node
        return absent.pruned(self._in_full(node))

    def as_written(self, node: Node) -> Node:
        """The formula without its suffixes: the same in any two rows that are worked alike."""
        if self.rows_summed is not None:
            return absent.written_out(self.resolved(node))
        if not (self.aliases or self.stand_ins):
            return node

        def unless_absent(name: str) -> Node:
            meaning = self._meaning(name)
            return meaning if meaning.op == "absent" else tree.name(name)

        return absent.written_out(absent.pruned(tree.replace_names(node, unless_absent)))

    def _meaning(self, name: str) -> Node:
        if name in self.aliases:
            return self.aliases[name]
        full_name = self.resolve(name)
        return self.stand_ins.get(full_name) or tree.name(full_name)

    def _in_full(self, node: Node) -> Node:
        if node.op == "name":
            return self._meaning(node.text)
        if not node.args:
            return node
        if self.rows_summed is not None and node.op in tree.REDUCTIONS and len(node.args) == 1:
            return _reduced(node.op, [row.resolved(node.args[0]) for row in self.rows_summed])
        args = tuple([self._in_full(arg) for arg in node.args])
        if node.op in ("*", "+") and node.args[1].op in ("name", "sum"):
            return _run_on(node.op, *args)
        return node._replace(args=args)


def _as_node(meaning: Meaning) -> Node:
    if isinstance(meaning, Presence):
        meaning = meaning.value
    if isinstance(meaning, bool):
        return absent.TRUE if meaning else absent.FALSE
    if not isinstance(meaning, str):
        if meaning not in absent.STAND_INS:
            raise CalcError("an absent name stands for 0, 1 or math.inf.")
        return absent.STAND_INS[meaning]
    return tree.name(meaning) if re.fullmatch(rf"{NAME}(\[\d+\])?", meaning) else parse(meaning)


def _run_on(op: str, left: Node, right: Node) -> Node:
    """A formula put in place of a name needs no brackets in a * (b / c), a + (b - c) or a + (-b)."""
    if right.op == "neg" and op == "+":
        return Node("-", (left, right.args[0]))
    if right.op == "neg":
        return Node("neg", (_run_on(op, left, right.args[0]),))
    if right.op in (("*", "/") if op == "*" else ("+", "-")):
        return Node(right.op, (_run_on(op, left, right.args[0]), right.args[1]))
    return Node(op, (left, right))


def _reduced(op: str, terms: list[Node]) -> Node:
    if op == "sum":
        terms = [term for term in terms if term != absent.ZERO] or [absent.ZERO]
    if not terms:
        raise CalcError(f"there is no row to take the {op} of.")
    if len(terms) == 1:
        return terms[0]
    if op == "sum" and len(terms) <= _LONGEST_PLAIN_SUM:
        return reduce(partial(_run_on, "+"), terms)
    return Node(op, tuple(terms))
