"""Formulas over the rows of a table."""

from __future__ import annotations

from collections.abc import Iterable


def total(name: str, suffixes: Iterable[str | int]) -> str:
    """The formula name_1 + name_2 + …"""
    terms = [f"{name}_{suffix}" for suffix in suffixes]
    return " + ".join(terms) if len(terms) <= 12 else f"sum({', '.join(terms)})"


def over(function: str, name: str, suffixes: Iterable[str | int]) -> str:
    """The formula max(name_1, name_2, …), or the like."""
    terms = [f"{name}_{suffix}" for suffix in suffixes]
    return terms[0] if len(terms) == 1 else f"{function}({', '.join(terms)})"
