"""What changed between two revisions, from their records."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from calcs.core.rounding import ALL_FIGURES, USUAL_FIGURES, figures, utilisation_text
from calcs.core.tree import quantity_text
from calcs.core.units import parse_unit

ABSENT = "(none)"


class Change(NamedTuple):
    calc: str
    kind: str  # "project", "file", "calc", "input", "formula", "result" or "check"
    name: str
    old: str
    new: str


class Since(NamedTuple):
    """An earlier revision, and what has changed from it."""

    label: str
    changes: list[Change]


def changes_between(old: dict[str, Any], new: dict[str, Any]) -> list[Change]:
    changes = [
        Change("", "project", key, a or ABSENT, b or ABSENT)
        for key, a, b in _pairs(old["project"], new["project"])
        if (a or "") != (b or "")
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
    return changes


def _pairs(old: dict[str, Any], new: dict[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    return ((key, old.get(key), new.get(key)) for key in {**new, **old})


def calc_changes(calc: str, old: dict[str, Any], new: dict[str, Any], tolerance: float = 1e-9) -> Iterator[Change]:
    steps = [{step["name"]: step for step in side["steps"]} for side in (old, new)]
    moved = []
    for name, a, b in _pairs(old["values"], new["values"]):
        if not _same(a, b, tolerance):
            is_input = any(value and name not in known for value, known in zip((a, b), steps, strict=True))
            moved.append(Change(calc, "input" if is_input else "result", name, *_told_apart(a, b)))
    yield from (change for change in moved if change.kind == "input")
    for name, a, b in _pairs(*steps):
        closed = a and b and (a["substituted"] or b["substituted"])
        if closed and a["formula"] != b["formula"]:
            yield Change(calc, "formula", name, a["formula"], b["formula"])
    checks = [*_pairs(old["checks"], new["checks"])]
    for name, a, b in checks:
        if a and b and a["formula"] != b["formula"]:
            yield Change(calc, "formula", name, a["formula"], b["formula"])
    for name, a, b in checks:
        if not (a and b) or a["ok"] != b["ok"]:
            yield Change(calc, "check", name, _verdict(a), _verdict(b))
    yield from (change for change in moved if change.kind == "result")


def _verdict(check: dict[str, Any] | None) -> str:
    if check is None:
        return ABSENT
    usage = check["utilisation"]
    ratio = "" if usage is None else f" ({utilisation_text(usage, check['ok'])})"
    return ("pass" if check["ok"] else "FAIL") + ratio


def _same(a: dict[str, Any] | None, b: dict[str, Any] | None, tolerance: float) -> bool:
    if not (a and b) or any(isinstance(side["value"], str | bool) for side in (a, b)):
        return a == b
    units = [parse_unit(side["unit"]) for side in (a, b)]
    x, y = (unit.to_si(np.array(side["value"], float)) for unit, side in zip(units, (a, b), strict=True))
    alike = units[0].dimension.matches(units[1].dimension) and x.shape == y.shape
    return alike and bool(np.allclose(x, y, rtol=tolerance, atol=0, equal_nan=True))


def _told_apart(a: dict[str, Any] | None, b: dict[str, Any] | None) -> tuple[str, str]:
    for count in range(USUAL_FIGURES, ALL_FIGURES):
        if _text(a, count) != _text(b, count):
            break
    return _text(a, count), _text(b, count)


def _text(entry: dict[str, Any] | None, count: int) -> str:
    value = entry["value"] if entry else None
    if entry is None or value is None:
        return "no value" if entry else ABSENT
    if isinstance(value, str | bool):
        return str(value).lower() if isinstance(value, bool) else value
    if isinstance(value, list):
        return "; ".join(_text(entry | {"value": item}, count) for item in value)
    return quantity_text(figures(value, count), parse_unit(entry["unit"]))
