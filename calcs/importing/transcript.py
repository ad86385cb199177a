"""From a workbook's cells to givens, steps and checks. Every formula becomes one of these, or is listed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from calcs.core.engine.ordering import MAX_STEPS
from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.core.units.unit import NO_UNIT, Unit
from calcs.importing import patterns
from calcs.importing.book import Book, Place
from calcs.importing.excel_formula import Parsed, UntranslatableError, cells_named_in, parsed
from calcs.importing.judging import Judge, Judgement, Operand, unchecked
from calcs.importing.labels import Labels

_MOST_REFERENCES = 1_000_000


class Entry(NamedTuple):
    """A step or a check."""

    judgement: Judgement
    source: Parsed
    operands: dict[str, Operand]
    when: Node | None


@dataclass
class Transcript:
    book: Book
    labels: Labels
    entries: dict[Place, Entry] = field(default_factory=dict)
    untranslated: dict[Place, str] = field(default_factory=dict)  # to the reason
    queries: list[tuple[Place, str, str]] = field(default_factory=list)

    def unit_of(self, place: Place) -> Unit | None:
        return self.entries[place].judgement.unit if place in self.entries else self.labels[place].unit or NO_UNIT

    def operand(self, place: Place) -> Operand:
        unit = self.unit_of(place)
        is_labelled = self.labels[place].unit is not None or bool(unit and unit.terms)
        return Operand(self.book[place].number or 0.0, unit, is_labelled)

    def demote(self, place: Place, reason: str) -> None:
        """For a step that the engine refuses: first to bare numbers, and then to a given."""
        entry = self.entries[place]
        if entry.judgement.checked:
            formula = unchecked(entry.source.formula, entry.operands, entry.judgement.unit)
            self.entries[place] = entry._replace(judgement=entry.judgement._replace(formula=formula, checked=False))
        else:
            self.labels.settle(place, entry.judgement.unit)
            self.untranslated[place] = reason
            del self.entries[place]


def transcribe(book: Book, sheet: str | None) -> Transcript:
    transcript = Transcript(book, Labels(book))
    formulas, needs = _parse_all(transcript, _wanted(book, sheet))
    order, in_circles = _working_order({place: needs[place] for place in formulas})
    lost = _note_broken(transcript, needs, in_circles)
    for place in order:
        if place not in lost and place not in transcript.untranslated:
            _translate(transcript, place, formulas[place], lost)
    for place, cell in book.cells.items():
        in_scope = place.moved(down=-1) in needs and not cell.formula and cell.number is not None
        if in_scope and (query := patterns.typed_over(book, place)):
            transcript.queries.append((place, *query))
    return transcript


def _wanted(book: Book, sheet: str | None) -> list[Place]:
    if sheet is not None and sheet.lower() not in book.sheets:
        raise CalcError(f"there is no sheet {sheet}. Its sheets are {', '.join(book.sheets.values())}.")
    places = [
        place
        for place, cell in book.cells.items()
        if cell.formula and (sheet or place.sheet).lower() == place.sheet.lower()
    ]
    if not places:
        raise CalcError(f"the sheet {sheet} has no formula." if sheet else "this workbook has no formula.")
    return places


def _parse_all(transcript: Transcript, waiting: list[Place]) -> tuple[dict[Place, Parsed], dict[Place, list[Place]]]:
    """These cells and the formulas that they rest on: those that can be translated, and what each one names."""
    book, formulas, needs, references = transcript.book, dict[Place, Parsed](), dict[Place, list[Place]](), 0
    for place in waiting:
        if place in needs:
            continue
        try:
            formulas[place] = formula = parsed(book, place, book[place].formula)
            needs[place] = [formula.places[name] for name in tree.names_in(formula.formula, formula.when)]
            waiting += (other for other in needs[place] if book[other].formula)
        except UntranslatableError as error:
            transcript.untranslated[place] = str(error)
            needs[place] = cells_named_in(book, place, book[place].formula) if book[place].is_error else []
        if len(formulas) > MAX_STEPS or (references := references + len(needs[place])) > _MOST_REFERENCES:
            raise CalcError(
                f"it has over {MAX_STEPS} formulas, or over a million references: take one sheet at a time, with --sheet."
            )
    return formulas, needs


def _working_order(needs: dict[Place, list[Place]]) -> tuple[list[Place], set[Place]]:
    """Each after those that it uses; and those that go in a circle. This is Tarjan's method, without recursion."""
    order, in_circles, trail = list[Place](), set[Place](), list[Place]()
    number, earliest, finished = dict[Place, int](), dict[Place, int](), set[Place]()
    for start in needs:
        stack = [] if start in number else [(start, iter(needs[start]))]
        while stack:
            place, others = stack[-1]
            if place not in number:
                number[place] = earliest[place] = len(number)
                trail.append(place)
            other = next((each for each in others if each in needs and each not in finished), None)
            if other in number:
                earliest[place] = min(earliest[place], number[other])
            elif other:
                stack.append((other, iter(needs[other])))
            else:
                stack.pop()
                if earliest[place] < number[place]:
                    earliest[stack[-1][0]] = min(earliest[stack[-1][0]], earliest[place])
                    continue
                group = [trail.pop()]
                while group[-1] != place:
                    group.append(trail.pop())
                finished.update(group)
                order += group
                in_circles.update(group if len(group) > 1 or place in needs[place] else ())
    return order, in_circles


def _note_broken(transcript: Transcript, needs: dict[Place, list[Place]], in_circles: set[Place]) -> set[Place]:
    """Gives the cells that have no number to use. An error is queried only where it starts."""
    book, lost = transcript.book, set(in_circles)
    for place, others in needs.items():
        cell = book[place]
        if place in in_circles:
            transcript.queries.append((place, "broken", f"It goes in a circle, and is left out: {cell.formula}"))
        elif cell.is_error and (cell.value == "#N/A" and "NA()" in cell.formula.upper()):
            transcript.untranslated[place] = "it has no value"
        elif cell.is_error and (
            cause := next((each for each in others if book[each].is_error and book[each].formula), None)
        ):
            transcript.untranslated[place] = f"it rests on {cause}"
        elif cell.is_error:
            transcript.queries.append((place, "broken", f"It holds {cell.value}, and is left out: {cell.formula}"))
            transcript.untranslated.pop(place, None)
        lost |= {place} if cell.is_error else set()
    return lost


def _translate(transcript: Transcript, place: Place, formula: Parsed, lost: set[Place]) -> None:
    book, cell = transcript.book, transcript.book[place]
    places = {name: formula.places[name] for name in tree.names_in(formula.formula, formula.when)}
    value = patterns.worked(book, formula)
    if reason := next(_reasons_not_to(book, places.values(), lost), ""):
        transcript.untranslated[place] = reason
    elif (cell.value is None if formula.is_check else cell.number is None) or math.isnan(value):
        transcript.untranslated[place] = "it has no stored number" if cell.number is None else "it cannot be worked"
    else:
        operands = {name: transcript.operand(other) for name, other in places.items()}
        used = {name: operands[name] for name in tree.names_in(formula.formula)}
        label = None if formula.is_check else transcript.labels[place].unit
        judgement = Judge(formula.formula, used, label, formula.is_check).judgement()
        when = formula.when and unchecked(formula.when, operands, None)
        transcript.entries[place] = Entry(judgement, formula, operands, when)
        found = [
            *[judgement.query] * bool(judgement.query),
            *patterns.queries_on(book, transcript.labels, place, formula, value),
        ]
        transcript.queries += ((place, *query) for query in found if query)


def _reasons_not_to(book: Book, places: Iterable[Place], lost: set[Place]) -> Iterator[str]:
    for place in places:
        if place in lost or book[place].is_error:
            yield f"it rests on {place}"
        elif place in book.cells and book[place].number is None:
            yield f"{place.address} is no number"
