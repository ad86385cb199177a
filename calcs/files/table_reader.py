"""Tables as people and spreadsheets save them: CSV, TSV, spaced columns and xlsx, to rows of text."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TextIO

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.files.aligned_columns import aligned_rows, words_of
from calcs.files.cells import Row, is_number, is_quantity
from calcs.files.decoding import decode, open_text
from calcs.files.workbook import WORKBOOK_STARTS, workbook_rows

_SAMPLE_LINES, _STRETCH = 300, 2**20
_END = "\uffff"  # no text holds it: a cell that swallows it was opened by a quotation mark and never closed


class Stretch(NamedTuple):
    """Whole lines of a long file, to be taken either as text or as rows."""

    text: str  # empty where it must be taken as rows
    separator: str
    rows: Iterator[Row]


class Table(NamedTuple):
    sheet: str  # empty for a text file
    rows: Iterator[Row]  # those that are not empty
    notes: list[str]  # on what was odd in the rows taken so far
    stretches: Callable[[], Iterator[Stretch]] | None = None  # another way to take the rows that are left


def read_tables(data: bytes) -> list[Table]:
    if data.startswith(WORKBOOK_STARTS):
        return [Table(name, iter(rows), []) for name, rows in workbook_rows(data).items()]
    notes: list[str] = []
    lines = (found[0] for found in re.finditer(r".*\n|.+", decode(data)))
    return [Table("", _text_rows(lines, notes), notes)]


def open_table(path: str | Path) -> list[Table]:
    """A text file is read as its rows are taken, so it may be of any length."""
    if read_bytes(path, 4, whole=False).startswith(WORKBOOK_STARTS):
        return read_tables(read_bytes(path))
    text = _TextFile(path)
    return [Table("", text.rows, text.notes, text.stretches)]


class _TextFile:
    def __init__(self, path: str | Path) -> None:
        self.notes: list[str] = []
        self.rows = self._rows(path)
        self._lines_taken, self._separator = 0, " "
        self._text: TextIO

    def _rows(self, path: str | Path) -> Iterator[Row]:
        with open(path, "rb") as file:
            self._text = open_text(file)
            lines = self._counted()
            sample = list(islice(lines, _SAMPLE_LINES))
            self._separator = _separator_of(sample)
            yield from _split(sample, lines, self._separator, self.notes)

    def _counted(self) -> Iterator[str]:
        for line in self._text:
            self._lines_taken += 1
            yield line

    def stretches(self) -> Iterator[Stretch]:
        if self._separator == " " or self._lines_taken <= _SAMPLE_LINES or self._text.closed:
            yield Stretch("", self._separator, self.rows)
            return
        while text := self._text.read(_STRETCH) + self._text.readline():
            first, lines = self._lines_taken + 1, io.StringIO(text)
            if '"' in text:  # a cell may now run on over any number of lines
                yield Stretch(
                    "", self._separator, _separated_rows(chain(lines, self._text), self._separator, self.notes, first)
                )
                return
            self._lines_taken += text.count("\n")
            yield Stretch(
                text.removesuffix("\n") + "\n",
                self._separator,
                _separated_rows(lines, self._separator, self.notes, first),
            )


def split_line(line: str, separator: str) -> list[str]:
    """One line by itself, so that a stray quotation mark swallows no other."""
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    except csv.Error:
        return [line]


def _text_rows(lines: Iterator[str], notes: list[str]) -> Iterator[Row]:
    sample = list(islice(lines, _SAMPLE_LINES))
    return _split(sample, lines, _separator_of(sample), notes)


def _separator_of(sample: list[str]) -> str:
    """A line that declares it is blanked."""
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', sample[0] if sample else "", re.IGNORECASE):
        sample[0] = "\n"
        return declared[1]
    if _is_tabbed(sample):
        return " " if _tabs_only_line_up(sample) else "\t"
    return max("\t;,| ", key=lambda candidate: _fit(sample, candidate))


def _split(sample: list[str], lines: Iterator[str], separator: str, notes: list[str]) -> Iterator[Row]:
    return aligned_rows(sample, lines) if separator == " " else _separated_rows(chain(sample, lines), separator, notes)


def _separated_rows(lines: Iterable[str], separator: str, notes: list[str], first: int = 1) -> Iterator[Row]:
    reader, start = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True), first

    def last_line() -> int:
        return reader.line_num + first - 1

    unclosed = "opens a quotation mark that is never closed, and would swallow the rows under it."
    try:
        for cells in reader:
            if last_line() > start:
                if cells[-1].endswith(_END):
                    raise CalcError(f"line {start} {unclosed}")
                inner = (line for cell in cells for line in cell.split("\n")[1:])
                if any(separator in line and any(map(is_number, split_line(line, separator))) for line in inner):
                    notes.append(
                        f"quotation marks join lines {start} to {last_line()} into one row, so rows of numbers are left out"
                    )
            if any(cells := [cell.strip() for cell in cells]) and cells[0] != _END:
                yield start, cells
            start = last_line() + 1
    except csv.Error as error:
        raise CalcError(f"line {start} {unclosed if last_line() > start else f'cannot be read: {error}.'}") from None


def _is_tabbed(sample: list[str]) -> bool:
    """Whether tabs part most rows of numbers, and do not merely pad another separator."""
    rows = [split_line(line, "\t") for line in sample if re.search(r"(?:^|\s)[-+]?\d", line)]
    tabbed = [row for row in rows if sum(map(bool, row)) > 1 and any(map(is_quantity, row))]
    padded = [row for row in tabbed if any(re.search(r"\d[,;|]$|\d {2,}-?\d", cell) for cell in row)]
    return len(tabbed) - len(padded) > len(rows) / 2


def _tabs_only_line_up(sample: list[str]) -> bool:
    """As typed by hand: each row has a number for each heading, but never after as many tabs."""
    lines = [line for line in sample if line.strip()]
    numeric = [line for line in lines if all(map(is_number, line.split()))]
    if not numeric or numeric[0] == lines[0]:
        return False

    def places(line: str) -> list[int]:
        return [place for place, cell in enumerate(split_line(line, "\t")) if cell]

    # The fuller of the two lines above: in a row of units, a column may have none.
    header = max(reversed(lines[: lines.index(numeric[0])][-2:]), key=lambda line: len(places(line)))
    if header.startswith("\t"):  # the first column has no heading
        return False
    width = len(places(header) if "\t" in header else words_of(header))
    full = [line for line in numeric if len(line.split()) >= width]
    fits = all(len(line.split()) == width and places(line) != places(header) for line in full)
    return fits and len(full) > len(numeric) / 2


def _fit(sample: list[str], separator: str) -> tuple[int, int]:
    """How many rows split into the same number of cells, with numbers, under a heading as wide."""
    rows = [words_of(line) if separator == " " else split_line(line, separator) for line in sample]
    numeric = [row for row in rows if any(map(is_quantity, row))]
    widths = Counter(len(row) for row in numeric or rows if len(row) > 1)
    if not widths:
        return 0, 0
    width, count = widths.most_common(1)[0]
    worded = (row for row in rows if sum(any(map(str.isalpha, cell)) for cell in row) > 1)
    headed = bool(numeric) and any(abs(len(row) - width) <= 1 for row in worded)
    # Decimal commas part a spaced table too, but into cells that hold two numbers.
    torn = any(re.fullmatch(r"\d+\s+-?\d+", cell) for row in numeric for cell in row) and separator == ","
    return 1 + headed - torn, count
