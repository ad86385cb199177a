"""The text of a table's cells, as numbers and headings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.units.quantities import decimal_figures
from calcs.core.units.unit import Value, plain

BLANKS = frozenset(("", "-", "--", "—", "nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none"))
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")
_NUMBER_AND_UNIT = re.compile(_NUMERIC.pattern + r"(?: ?[^\W\d][^\s,;|]*)?")
_PLAIN_NUMBERS = re.compile(r"[-+\d.eE\n]*")
_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
Row = tuple[int, list[str]]  # its line, and its cells
UNSAVED_FORMULA = "=(no saved value)"


def is_number(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell))


def is_quantity(cell: str) -> bool:
    """A number, perhaps with its unit."""
    return bool(_NUMBER_AND_UNIT.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark that these cells show beyond doubt; "" if none does, and ",." if both do."""
    marks = set()
    for cell in set(cells):
        digits = cell.lstrip("+-−").replace(" ", "").replace("\u00a0", "")
        last = digits[max(digits.rfind(","), digits.rfind(".")) :][:1]
        if last in (",", ".") and _NUMERIC.fullmatch(digits) and not _THREE_DECIMALS.fullmatch(digits):
            marks.add(last if digits.count(last) == 1 else ".,".replace(last, ""))
    return "".join(sorted(marks))


def read_number(cell: str, mark: str) -> float:
    """NaN for a blank."""
    text = re.sub(r"(?<=\d)[ '](?=\d{3})", "", plain(cell).strip().removeprefix("'"))
    if text.lower() in BLANKS:
        return float("nan")
    if cell == UNSAVED_FORMULA:
        raise CalcError(
            "this is a formula with no saved value: open the workbook in a spreadsheet program, and save it."
        )
    if not _NUMERIC.fullmatch(text):
        raise CalcError(f'"{cell[:40]}" is not a number.')
    digits, _, exponent = text.lower().lstrip("+-").partition("e")
    if _THREE_DECIMALS.fullmatch(digits) and not exponent and mark:
        if len(mark) > 1:
            raise CalcError(f"{digits} is ambiguous, as both decimal marks are in use.")
        digits = digits.replace(".,".replace(mark, ""), "")
    figures = decimal_figures(digits, "," if exponent and "," in digits else mark if "," in digits else "")
    value = float(f"{'-' * text.startswith('-')}{figures}e{exponent or 0}")
    if not np.isfinite(value):
        raise CalcError(f"{text} is too large to hold.")
    return value


def quick_numbers(cells: Sequence[str], mark: str) -> Value | None:
    """A column at once, if it holds nothing but plain numbers and empty cells."""
    text = "\n".join(cells)
    if mark == "," and "." not in text:
        text = text.replace(",", ".")
    elif "," in mark:
        return None
    if not _PLAIN_NUMBERS.fullmatch(text):
        return None
    try:
        values = np.array([float(cell or "nan") for cell in text.split("\n")])
    except ValueError:
        return None
    return values if len(values) == len(cells) and not np.isinf(values).any() else None


def read_column(cells: Sequence[str], lines: Sequence[int], heading: str, mark: str = ".") -> Value:
    if (values := quick_numbers(cells, mark)) is not None:
        return values
    numbers = []
    for line, cell in zip(lines, cells, strict=True):
        try:
            numbers.append(read_number(cell, mark))
        except CalcError as error:
            raise CalcError(f"line {line}, column {heading}: {error}") from None
    return np.array(numbers, float)


def read_ungrouped(cells: Sequence[str], lines: Sequence[int], heading: str) -> Value:
    """For a format that has no thousands marks, so that a comma can only be a decimal one."""
    return read_column([cell.replace(",", ".") for cell in cells], lines, heading)
