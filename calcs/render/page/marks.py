"""An audit's findings and a revision's changes, in words and as marks on the page."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from calcs.audit.findings import Audit, Finding
from calcs.core.formula.tree import quantity_text
from calcs.core.units.rounding import figures
from calcs.document.changes import Change
from calcs.render.maths import notation
from calcs.render.page.blocks import Block, Cell, Grid, Heading, Paragraph, Working

_FLAGS = {"error": "ERROR", "carried": "carried", "ok": "agrees"}


def _in_claimed_unit(finding: Finding, value: float) -> str:
    unit = finding.claim.given.unit
    return quantity_text(figures(unit.from_si(value)), unit) if math.isfinite(value) else "no value"


def _shortened(text: str) -> str:
    """A workbook's values are claimed to twelve figures, of which a reader wants few."""
    return re.sub(
        r"(?<![\d.])(?=[\d.]{12})\d+\.\d+(?![\d.e])", lambda long: f"{Decimal(f'{float(long[0]):.7g}'):f}", text
    )


def finding_row(finding: Finding) -> list[str]:
    values = (_in_claimed_unit(finding, value) for value in (finding.from_claimed, finding.correct))
    return [finding.name, _shortened(finding.claim.given.typed), *values, finding.verdict.replace("error", "ERROR")]


def finding_remarks(finding: Finding, titles: Mapping[str, str] | None = None) -> list[str]:
    claimed, follows = _shortened(finding.claim.given.typed), _in_claimed_unit(finding, finding.from_claimed)
    if finding.verdict == "ok":
        exact = finding.claim.meets(finding.correct, finding.correct)
        return [f"Claimed {claimed}, which agrees{'' if exact else ' within the rounding of the earlier numbers'}."]
    if finding.verdict == "carried":
        return [f"Claimed {claimed}, which follows, but carries the error in {' and '.join(finding.origins)}."]
    remarks = [f"Claimed {claimed}, but the author's own numbers give {follows}."]
    if finding.claim.meets(finding.correct, finding.correct):
        remarks.append("It is the right value all the same: an earlier number may have been miscopied.")
    remarks += (
        f"{'Possible' if cause.kind == 'input' else 'Likely'} cause: {_shortened(cause.text)}"
        for cause in finding.causes
    )
    if finding.flatters:
        flattered = (f"“{titles[name]}”" if titles else name for name in finding.flatters)
        remarks.append(f"Unsafe: it makes {', '.join(flattered)} look safer than it is.")
    return remarks


def audit_summary(audit: Audit, in_words: bool = False) -> list[str]:
    """The page names a check by its title, and the terminal by its key."""
    titles = {name: f"“{check.title}”" if in_words else name for name, check in audit.calculation.checks.items()}
    verdicts = [finding.verdict for finding in audit.findings.values()]
    lines = [
        f"Claimed numbers: {verdicts.count('error')} in error, "
        f"{verdicts.count('carried')} moved by an earlier error and {verdicts.count('ok')} in agreement."
    ]
    if unsafe := [finding.name for finding in audit.errors if finding.flatters]:
        lines.append(f"On the unsafe side: {', '.join(unsafe)}.")
    lines += (
        f"Put right, {titles[name]} changes from {'fail to pass' if ok else 'pass to FAIL'}."
        for name, ok in audit.flipped.items()
    )
    return lines


def audit_blocks(audit: Audit) -> Iterator[Block]:
    yield Heading("Audit of the claimed numbers")
    yield Paragraph(notation.prose(" ".join(audit_summary(audit, in_words=True))))
    rows: list[list[Cell]] = [
        [notation.symbol(name), *map(notation.label, cells)]
        for name, *cells in map(finding_row, audit.findings.values())
    ]
    yield Grid("The findings", [["Step", "Claimed", "From the claimed", "Correct", "Verdict"]], rows, "lrrrr")


def mark_findings(block: Working, audit: Audit) -> None:
    found = [f for name, f in audit.findings.items() if name.partition("[")[0] == block.name]
    if found and not block.verdict:
        block.flag = _FLAGS[min((finding.verdict for finding in found), key=[*_FLAGS].index)]
        titles = {name: check.title for name, check in audit.calculation.checks.items()}
        block.findings += (notation.prose(remark) for finding in found for remark in finding_remarks(finding, titles))


def mark_changes(block: Block, changes: Sequence[Change]) -> None:
    if isinstance(block, Grid):
        changed = {change.name for change in changes if change.kind in ("input", "result")}
        block.marked = {index for index, names in enumerate(block.names) if changed.intersection(names)}
    elif isinstance(block, Working):
        kinds = ("check", "formula") if block.verdict else ("result", "formula")
        for change in changes:
            if change.name == block.name and change.kind in kinds:
                block.flag = block.flag or ("new" if change.old == "(none)" else "revised")
                block.findings += [f"Was {change.old}."] * (change.old != "(none)")


def changes_grid(changes: Sequence[Change]) -> Grid:
    rows = [[c.calc, c.kind, c.name, c.old, c.new] for c in changes if c.kind != "result"]
    return Grid("", [["Calc", "What", "Name", "Was", "Now"]], rows, "lllll", "wordy")
