"""What the text round a cell says of it: its name, its note and its unit."""

from __future__ import annotations

import re
from typing import NamedTuple

from calcs.core.formula.parser import KEYWORDS
from calcs.core.units.unit import Unit, plain
from calcs.core.words import greek_name
from calcs.importing.book import Book, Place
from calcs.importing.unit_labels import unit_in

_SYMBOL = re.compile(r"[^\W\d_][^\W_]*(?:_[^\W_]+)*'?")
_IN_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]+)[)\]]\s*[=:]?", re.DOTALL)
_FARTHEST = 40  # cells to the left


class Label(NamedTuple):
    symbol: str = ""
    note: str = ""
    unit: Unit | None = None


class Labels:
    def __init__(self, book: Book) -> None:
        self._book, self._headings = book, dict[Place, str]()
        self._found: dict[Place, Label] = {}

    def __getitem__(self, place: Place) -> Label:
        if place not in self._found:
            self._found[place] = self._read(place)
        return self._found[place]

    def settle(self, place: Place, unit: Unit | None) -> None:
        """Give a cell the unit that its formula was found to have."""
        self._found[place] = self[place]._replace(unit=unit)

    def _read(self, place: Place) -> Label:
        book, left, heading = self._book, self._texts_to_the_left(place), self._heading(place)
        right = book[place.moved(right=1)].text
        is_a_gradient = right.lower() == "in" and book[place.moved(right=2)].number is not None  # 1 IN 250
        on_the_right = None if is_a_gradient else unit_in(right)
        bracketed = (unit_in(found[2]) for text in (*left, heading) if (found := _IN_BRACKETS.fullmatch(text)))
        unit = None if book[place].is_percent else on_the_right or next(filter(None, bracketed), None)
        symbol = _symbol_in(left[0]) if left else ""
        words = [text for text in left if text.strip("=:x ") and text.rstrip("=: ") != symbol]
        remark = book[place.moved(right=2)].text if on_the_right or book[place.moved(right=1)].value is None else right
        note = max(words, key=len, default="") or heading or remark
        return Label(_spelt(symbol), " ".join(note.rstrip("=: ").split())[:200], unit)

    def _texts_to_the_left(self, place: Place) -> list[str]:
        """The nearest first, as far as the next number, whose own unit is left out."""
        texts: list[str] = []
        for distance in range(1, min(place.column, _FARTHEST)):
            cell = self._book[place.moved(right=-distance)]
            if cell.number is not None:
                beside = self._book[place.moved(right=1 - distance)].text
                return texts[:-1] if beside and unit_in(beside) else texts
            texts += [cell.text] * bool(cell.text)
        return texts

    def _heading(self, place: Place) -> str:
        passed = []
        while place not in self._headings:
            passed.append(place)
            place = place.moved(down=-1)
            if (cell := self._book[place]).text or (cell.value is None and not cell.formula):
                heading = cell.text
                break
        else:
            heading = self._headings[place]
        self._headings |= dict.fromkeys(passed, heading)
        return heading


def _symbol_in(text: str) -> str:
    """One short word, or the last word before "="."""
    word = (text.rstrip("= ").split() or [""])[-1] if text.endswith("=") else text
    short = len(re.sub(r"[\d']", "", word.partition("_")[0])) <= 4
    return word if short and _SYMBOL.fullmatch(plain(word)) and text not in ("x", "X") else ""


def _spelt(symbol: str) -> str:
    """With its Greek letters in words: γs is gamma_s."""
    parts = []
    for piece in filter(None, re.split("([Α-Ωα-ω])", plain(symbol))):
        if re.fullmatch("[Α-Ωα-ω]", piece):
            piece = greek_name(piece)
        parts.append(piece.strip("_"))
    name = "_".join(filter(None, parts)).replace("_'", "'")
    return "" if name in (*KEYWORDS, "pi") else name
