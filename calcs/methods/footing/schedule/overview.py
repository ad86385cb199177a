"""The one table that a schedule opens with."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

from calcs.core.public.result import Result
from calcs.core.sheet.items import Verbatim
from calcs.core.units.rounding import utilisation_text
from calcs.drawing.listing import Listing
from calcs.methods.footing.concrete.figures import bars_in_words
from calcs.methods.footing.footing import SIDES


def worst_check(pad: Result) -> tuple[str, float]:
    """Its name and utilisation. That has no value if the check fails without a ratio to show for it."""

    def severity(name: str) -> float:
        check = pad.checks[name]
        return check.utilisation if check.ok or check.utilisation > 1 else math.inf

    # Bars are chosen to be only just enough, so they say nothing of a pad unless they fail.
    name = max((name for name, check in pad.checks.items() if not (name == "bars" and check.ok)), key=severity)
    return name, severity(name) if math.isfinite(severity(name)) else math.nan


def working_of(schedule: Result, pad: Result) -> Result:
    return pad


def list_pads(schedule: Result, pads: Mapping[str, Result]) -> Listing:
    first = next(iter(pads.values()))
    sizes = [symbol for symbol in ("B", "L", "t") if symbol in first]
    axes = [axis for axis in SIDES if f"s_bar_{axis}" in first]
    header = [
        "",
        "Pad",
        " × ".join(f"${size}$" for size in sizes) + f" ({first.text('B').split()[-1]})",
        *(f"Bars along ${axis}$" for axis in axes),
        "Worst check",
        "",
        "",
    ]
    rows: list[list[str]] = []
    for number, (mark, pad) in enumerate(pads.items(), 1):
        check, usage = worst_check(pad)
        faces = ", and top" * bool(axes and pad.si("M_top") > 0)
        size, bars = (
            " × ".join(re.sub(" .*", "", pad.text(each)) for each in sizes),
            (bars_in_words(pad, axis) + faces for axis in axes),
        )
        verdict = [check.replace("_", " "), utilisation_text(usage, pad.ok), "PASS" if pad.ok else "FAIL"]
        rows.append([str(number), Verbatim(mark), size, *bars, *verdict])
    return Listing(header, rows, "r" + "l" * (3 + len(axes)) + "rl")
