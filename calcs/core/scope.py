"""Which name a formula means, inside a case, a table row or a shared block of steps."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from calcs.core import tree
from calcs.core.errors import KeyPath
from calcs.core.items import Row, Table
from calcs.core.tree import Node


@dataclass(frozen=True)
class Scope:
    suffixes: tuple[str, ...] = ()  # of the cases entered, innermost first, as ("_2_C1", "_C1")
    aliases: Mapping[str, str] = field(default_factory=dict)
    defined: set[tuple[str, str]] = field(default_factory=set)  # shared by a sheet's scopes
    table: Table | None = None
    row: Row | None = None
    record: KeyPath = ()
    applies: bool = True
    condition: str = ""

    @property
    def suffix(self) -> str:
        return self.suffixes[0] if self.suffixes else ""

    def entered(self, suffix: str) -> Scope:
        return replace(self, suffixes=(f"_{suffix}{self.suffix}", *self.suffixes))

    def suffixed(self, name: str) -> str:
        return name + self.suffix

    def define(self, name: str) -> str:
        self.defined.add((name, self.suffix))
        return self.suffixed(name)

    def resolve(self, name: str) -> str:
        if name in self.aliases:
            return self.aliases[name]
        return name + next((end for end in self.suffixes if (name, end) in self.defined), "")

    def resolved(self, node: Node) -> Node:
        if not self.suffixes and not self.aliases:
            return node
        return tree.replace_names(node, lambda name: tree.name(self.resolve(name)))
