"""Queries on what a workbook's layout hides: a typed-over cell, a short total, a blank, and Excel's order of operations."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from calcs.core.formula import tree
from calcs.core.units.rounding import figures
from calcs.importing import bare
from calcs.importing.book import Book, Place
from calcs.importing.excel_formula import Parsed, UntranslatableError, cells_named_in, parsed, reads_as_a_pass
from calcs.importing.labels import Label, Labels

Query = tuple[str, str]  # its kind and its text

_FARTHEST_TOTAL = 60  # rows below its range


def stored_numbers(book: Book, formula: Parsed) -> dict[str, float]:
    return {name: book[formula.places[name]].number or 0.0 for name in tree.names_in(formula.formula, formula.when)}


def worked(book: Book, formula: Parsed) -> float:
    """On the stored values of its cells."""
    return bare.value_of(bare.on_bare_numbers(formula.formula), stored_numbers(book, formula))


def queries_on(book: Book, labels: Labels, place: Place, formula: Parsed, value: float) -> Iterator[Query]:
    """`value` is what it gives on the stored values of its cells."""
    cell = book[place]
    if formula.is_check:
        if bool(value) != reads_as_a_pass(str(cell.value)):
            yield (
                "stale",
                f'It reads "{cell.value}", but its test {"holds" if value else "fails"}: recalculate the workbook.',
            )
    elif cell.number is not None and not book.rounds_as_shown:
        largest = max(map(abs, (cell.number, *stored_numbers(book, formula).values())))
        if abs(value - cell.number) > 1e-9 * largest:
            theirs, ours = _told_apart(cell.number, value)
            yield "stale", f"It holds {theirs}, but its formula gives {ours}: recalculate the workbook."
    if formula.may_be_misread:
        other = worked(book, parsed(book, place, cell.formula, as_in_a_textbook=True))
        if not math.isnan(other) and not math.isclose(other, value, rel_tol=1e-9):
            theirs, ours = _told_apart(value, other)
            yield (
                "precedence",
                f"Excel reads -x^2 as (-x)^2, and a^b^c as (a^b)^c. That gives {theirs}, where a textbook's reading gives {ours}.",
            )
    factors = {
        arg.text for part in tree.walk(formula.formula) if part.op in "*/" for arg in part.args if arg.op == "name"
    }
    for other_place in (formula.places[name] for name in sorted(factors)):
        if other_place not in book.cells and labels[other_place] == Label():
            yield "blank", f"{other_place.address} is empty and has no label, and counts as 0."
    yield from _short_total(book, labels, place, formula)


def _told_apart(one: float, other: float) -> tuple[str, str]:
    count = next((count for count in range(4, 15) if f"{one:.{count}g}" != f"{other:.{count}g}"), 15)
    return figures(one, count), figures(other, count)


def _moved_formula(book: Book, place: Place, to: Place) -> str:
    try:
        return str(Translator(book[place].formula, place.address).translate_formula(to.address))
    except (TranslatorError, TokenizerError, IndexError):
        return ""


def _is_a_total(book: Book, place: Place) -> bool:
    return bool(re.search(r"\b(SUM|SUBTOTAL)\(", book[place].formula, re.IGNORECASE))


def _short_total(book: Book, labels: Labels, place: Place, formula: Parsed) -> Iterator[Query]:
    if len(formula.ranges) != 1 or not re.fullmatch(r"=\+?SUM\([^(),]+\)", book[place].formula, re.IGNORECASE):
        return
    first, last = formula.ranges[0]
    in_its_column = first._replace(row=place.row) == last._replace(row=place.row) == place
    if not (in_its_column and 0 < place.row - last.row <= _FARTHEST_TOTAL):
        return
    between = [each for each in book.within(last.moved(down=1), place.moved(down=-1)) if book[each].number is not None]
    if any(_is_a_total(book, each) for each in between):
        return
    above = first.moved(down=-1)
    filled_down = (
        book[above].formula and _moved_formula(book, above, first) == book[first].formula != book[above].formula
    )
    for omitted in (*[above] * bool(filled_down and not _is_a_total(book, above)), *between):
        number, inside = book[omitted].number, set(book.within(first, last))
        derived = book[omitted].formula and inside.intersection(cells_named_in(book, omitted, book[omitted].formula))
        if number and not derived and labels[omitted].unit == labels[last].unit:
            total = book[place].number or 0.0
            yield (
                "range",
                f"The total omits {omitted.address}: with it, it would be {total + number:.6g}, not {total:.6g}.",
            )


def typed_over(book: Book, place: Place) -> Query | None:
    """For a cell that holds a typed number."""
    above, below = place.moved(down=-1), place.moved(down=1)
    if not book[above].formula or book[above].formula == book[below].formula:
        return None
    if not book[below].formula or _moved_formula(book, above, below) != book[below].formula:
        return None
    text = _moved_formula(book, above, place)
    try:
        formula = parsed(book, place, text)
    except UntranslatableError:
        return "typed", f"{book[place].number:.6g} is typed where the column's formula would be {text}."
    if formula.is_check or any(book[formula.places[name]].number is None for name in tree.names_in(formula.formula)):
        return None  # a row of another kind
    return (
        "typed",
        f"{book[place].number:.6g} is typed where the column's formula, {text}, gives {worked(book, formula):.6g}.",
    )
