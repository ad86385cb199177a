"""What changed between two revisions, from their records."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TypeVar

import numpy as np

from calcs.core.engine.plain_data import CalcData, CheckData, Json, ValueData
from calcs.core.formula.tree import quantity_text
from calcs.core.units.rounding import ALL_FIGURES, USUAL_FIGURES, figures, utilisation_text
from calcs.core.units.unit import parse_unit
from calcs.document.changes import ABSENT, Change
from calcs.issuing.record import Record

T = TypeVar("T")


def changes_between(old: Record, new: Record) -> list[Change]:
    changes = [
        Change("", "project", key, a or ABSENT, b or ABSENT)
        for key, a, b in _pairs(old["project"], new["project"])
        if (a or "") != (b or "") and key != "detail"
    ]
    changes += (
        Change("", "file", path, (a or ABSENT)[:8], (b or ABSENT)[:8])
        for path, a, b in _pairs(old["digests"], new["digests"])
        if a != b
    )
    for calc, before, after in _pairs(old["results"]["calcs"], new["results"]["calcs"]):
        methods = [side["method"] if side else ABSENT for side in (before, after)]
        if methods[0] != methods[1]:
            changes.append(Change(calc, "calc", "method", *methods))
        if before and after:
            changes += calc_changes(calc, before, after)
            texts = _pairs(old["texts"][calc], new["texts"][calc])
            changes += (Change(calc, "text", key, a or ABSENT, b or ABSENT) for key, a, b in texts if a != b)
    return changes


def with_sizes_named(change: Change, *records: Record) -> Change:
    """An input that was sized, or a size that a method chose, is of the kind "size"."""
    for record in records:
        calc: Mapping[str, Json] = record["results"]["calcs"].get(change.calc) or {}
        sizes = (calc.get("sizing", {}).get("key"), *record.get("chosen", {}).get(change.calc, ()))
        if change.kind in ("input", "result") and change.name in sizes:
            return change._replace(kind="size")
    return change


def _pairs(old: dict[str, T], new: dict[str, T]) -> Iterator[tuple[str, T | None, T | None]]:
    return ((key, old.get(key), new.get(key)) for key in {**new, **old})


def calc_changes(calc: str, old: CalcData, new: CalcData, tolerance: float = 1e-9) -> Iterator[Change]:
    steps = [{step["name"]: step for step in side["steps"]} for side in (old, new)]
    checks, moved = [*_pairs(old["checks"], new["checks"])], []
    for name, was, now in _pairs(old["values"], new["values"]):
        if not _same(was, now, tolerance):
            is_input = any(value and name not in known for value, known in zip((was, now), steps, strict=True))
            moved.append(Change(calc, "input" if is_input else "result", name, *_told_apart(was, now)))
    yield from (change for change in moved if change.kind == "input")
    for name, before, after in _pairs(*steps):
        if (
            before
            and after
            and (before["substituted"] or after["substituted"])
            and before["formula"] != after["formula"]
        ):
            yield Change(calc, "formula", name, before["formula"], after["formula"])
    for name, issued, current in checks:
        if issued and current and issued["formula"] != current["formula"]:
            yield Change(calc, "formula", name, issued["formula"], current["formula"])
    for name, issued, current in checks:
        if not (issued and current) or any(
            issued.get(key, True) != current.get(key, True) for key in ("ok", "applies")
        ):
            yield Change(calc, "check", name, _verdict(issued), _verdict(current))
    yield from (change for change in moved if change.kind == "result")


def _verdict(check: CheckData | None) -> str:
    if check is None:
        return ABSENT
    if not check.get("applies", True):
        return "does not apply"
    usage = check["utilisation"]
    ratio = "" if usage is None else f" ({utilisation_text(usage, check['ok'])})"
    return ("pass" if check["ok"] else "FAIL") + ratio


def _same(a: ValueData | None, b: ValueData | None, tolerance: float) -> bool:
    if not (a and b) or any(isinstance(side["value"], str | bool) for side in (a, b)):
        return a == b
    units = [parse_unit(side["unit"]) for side in (a, b)]
    x, y = (unit.to_si(np.array(side["value"], float)) for unit, side in zip(units, (a, b), strict=True))
    alike = units[0].dimension.matches(units[1].dimension) and x.shape == y.shape
    return alike and bool(np.allclose(x, y, rtol=tolerance, atol=0, equal_nan=True))


def _told_apart(a: ValueData | None, b: ValueData | None) -> tuple[str, str]:
    for count in range(USUAL_FIGURES, ALL_FIGURES):
        if _text(a, count) != _text(b, count):
            break
    return _text(a, count), _text(b, count)


def _text(entry: ValueData | None, count: int) -> str:
    value = entry["value"] if entry else None
    if entry is None or value is None:
        return "no value" if entry else ABSENT
    if isinstance(value, str | bool):
        return str(value).lower() if isinstance(value, bool) else value
    if isinstance(value, list):
        return "; ".join(_text(entry | {"value": item}, count) for item in value)
    return quantity_text(figures(value, count), parse_unit(entry["unit"]))
