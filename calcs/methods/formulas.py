"""Formulas over the rows of a table."""

from __future__ import annotations

from collections.abc import Iterable

from calcs import Sheet


def total(name: str, suffixes: Iterable[str | int]) -> str:
    """The formula name_1 + name_2 + …"""
    terms = [f"{name}_{suffix}" for suffix in suffixes]
    return " + ".join(terms) if len(terms) <= 12 else f"sum({', '.join(terms)})"


def over(function: str, name: str, suffixes: Iterable[str | int]) -> str:
    """The formula max(name_1, name_2, …), or the like."""
    terms = [f"{name}_{suffix}" for suffix in suffixes]
    return terms[0] if len(terms) == 1 else f"{function}({', '.join(terms)})"


def per_layer(sheet: Sheet, key: str, symbol: str, number: int) -> str:
    """For `sheet.using`: one layer's item of an input that may be a list or a single value."""
    return f"{symbol}[{min(number, sheet.count(key))}]" if sheet.count(key) else symbol
