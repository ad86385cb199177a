"""Lists are written out item by item, so that everything after this sees single values."""

from __future__ import annotations

from collections.abc import Mapping

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.tree import Node

MAX_ITEMS = 2000


def item_name(name: str, index: int) -> str:
    return f"{name}[{index + 1}]"


def expand(node: Node, lengths: Mapping[str, int]) -> Node | list[Node]:
    """One tree, or one for each item where the formula's value is a list."""
    if node.op == "name" and node.text in lengths:
        return [tree.name(item_name(node.text, i)) for i in range(lengths[node.text])]
    if node.op == "name" and "[" in node.text:
        name, _, index = node.text[:-1].partition("[")
        if int(index) > lengths.get(name, 0):
            reason = f"has {lengths[name]} item{'s' * (lengths[name] > 1)}" if name in lengths else "is no list"
            raise CalcError(f"there is no {node.text}: {name} {reason}.")
    if not node.args:
        return node
    args = [expand(arg, lengths) for arg in node.args]
    sizes = sorted({len(arg) for arg in args if isinstance(arg, list)})
    singles = [arg for arg in args if isinstance(arg, Node)]
    if not sizes:
        return singles if node.op == "[]" else Node(node.op, tuple(singles))
    if node.op == "[]":
        raise CalcError("a list cannot hold lists.")
    if len(sizes) > 1:
        raise CalcError(f"{tree.to_text(node)} pairs lists of unequal length: {sizes[0]} and {sizes[-1]} items.")
    if node.op in tree.REDUCTIONS and len(args) == 1 and isinstance(args[0], list):
        return Node(node.op, tuple(args[0]))
    return [Node(node.op, tuple(arg[i] if isinstance(arg, list) else arg for arg in args)) for i in range(sizes[0])]
