"""What stands beside the verdict: what governs, what was not checked, and what was found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from calcs.render.page.blocks import Cell, Grid
from calcs.render.page.outline import Chapter

SUMMARY_NOTICE = "This is a summary: it leaves the working out. The same inputs print it in full."


class FirstPage(NamedTuple):
    governs: str
    not_checked: list[str]
    results: Grid | None
    summary_notice: str = SUMMARY_NOTICE


def first_page(chapters: Sequence[Chapter]) -> FirstPage:
    return FirstPage(_governs(chapters), _not_checked(chapters), _results(chapters))


def references_of(chapters: Sequence[Chapter]) -> list[str]:
    return sorted({work for chapter in chapters for work in chapter.references}, key=str.casefold)


def _governs(chapters: Sequence[Chapter]) -> str:
    worst = [(chapter, chapter.governing) for chapter in chapters if chapter.governing]
    if not worst:
        return ""
    chapter, check = max(worst, key=lambda pair: (not pair[1].ok, pair[1].usage))
    usage = f", at a utilisation of {check.utilisation}" * (check.utilisation != "–")
    return f"{check.name}{f' in calculation {chapter.number}' * (len(chapters) > 1)}{usage}{f' ({check.case})' * bool(check.case)}."


def _not_checked(chapters: Sequence[Chapter]) -> list[str]:
    """Calcs that leave out the same things share a sentence."""
    numbers: dict[str, list[str]] = {}
    for chapter in chapters:
        if chapter.not_checked:
            numbers.setdefault("; ".join(chapter.not_checked), []).append(str(chapter.number))
    return [f"In {', '.join(some)}: " * (len(chapters) > 1) + f"{topics}." for topics, some in numbers.items()]


def _results(chapters: Sequence[Chapter]) -> Grid | None:
    rows: list[list[Cell]] = []
    for chapter in chapters:
        for index, (label, text) in enumerate(chapter.results):
            calc = [f"{chapter.number}\u2002{chapter.title}" * (not index)] * (len(chapters) > 1)
            rows.append([*calc, label, text])
    return Grid("", [], rows, "l" * len(rows[0]), "results") if rows else None
