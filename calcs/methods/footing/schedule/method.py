"""`pad_schedule`: each pad of a table is run as a `spread_footing`, and the results are gathered."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from calcs.core.errors import CalcError, Fault
from calcs.core.formula.tree import quantity_text
from calcs.core.public.method import method, recipe_of
from calcs.core.public.result import Result, calculation_of
from calcs.core.public.sheet import Sheet, prepared_of, user_inputs_of
from calcs.core.sheet.items import Verbatim
from calcs.core.sheet.user_inputs import Context
from calcs.methods.footing.footing import Loads
from calcs.methods.footing.inputs import footing_inputs
from calcs.methods.footing.method import CodeOption, ShapeOption, spread_footing
from calcs.methods.footing.schedule import overview
from calcs.methods.footing.schedule.load_table import Pad, read_pads
from calcs.study.ranges import find_ranges
from calcs.study.sizing import run_sized

_EXAMPLE = "pad,name,action,vertical [kN]\nA1,Dead,permanent,600\nA1,Floors,imposed,250\nA2,Dead,permanent,900"
_OWN_KEYS = ("file", "table")
# What each pad gives to the schedule, where it has it.
_GATHERED = {
    "footing_width": "m",
    "footing_length": "m",
    "B": "m",
    "L": "m",
    "t": "m",
    "utilisation": "",
    "q_max": "kPa",
    "s": "mm",
    "s_bar_B": "mm",
    "s_bar_L": "mm",
}


@method("Schedule of pad footings")
def pad_schedule(sheet: Sheet, code: CodeOption, shape: ShapeOption = "pad") -> None:
    """Every pad of a table of column loads, sized and checked as a `spread_footing`, whose other keys it takes.

    A row is one load. The columns are `pad`, its mark, and the keys of a load, headed as `vertical [kN]`.
    A blank is the default. A range sizes each pad alone, and one that fails stops no other.
    """
    pads = _load_table(sheet)
    footing_inputs(sheet, code, shape == "pad", lambda *_: Loads((), named=True))
    results = _run_pads(sheet, pads)
    prepared_of(sheet).definition.worked_elsewhere = True
    _resolve_ranges(sheet, results)
    if not results:
        return
    _share_statements(sheet, results)
    sheet.figure(partial(overview.list_pads, pads=results), "The schedule", lead=True)
    sheet.heading("All the pads")
    for number, result in enumerate(results.values(), 1):
        values = {name: result.si(name) for name in _GATHERED if name in result} | {
            "u": overview.worst_check(result)[1]
        }
        outputs = {name: (_GATHERED.get(name, ""), "") for name in values}
        with sheet.case(number):
            sheet.compute(
                partial(dict, values),
                [],
                outputs,
                "",
                arrays=True,
                otherwise="a check of this pad has none",
                printed=False,
            )
    sheet.step("pads", len(results), "", "Number of pads")
    with sheet.over(range(1, len(results) + 1)):
        formula = "sum(B * L * t)" if shape == "pad" else "sum(B * t)"
        sheet.step("volume", formula, "m^3" if shape == "pad" else "m^3/m", "Volume of concrete")
    for number, mark in enumerate(results, 1):
        sheet.check(f"pad_{number}", f"u_{number} <= 1", Verbatim(f"Pad {mark}"))
    for mark, result in results.items():
        sheet.figure(partial(overview.working_of, pad=result), f"Pad {mark}")
    sheet.key_result("Pads", "{pads}, with {volume} of concrete")


recipe_of(pad_schedule).sizes_its_parts = True


def _load_table(sheet: Sheet) -> list[Pad]:
    def from_file(raw: object, context: Context) -> list[Pad]:
        return read_pads(context.read_file(str(raw)), context.decimal)

    def from_text(raw: object, context: Context) -> list[Pad]:
        return read_pads(str(raw).encode(), context.decimal)

    filed = sheet.data("file", "The table of loads, CSV or xlsx", from_file, example="column-loads.csv")
    with sheet.only(not sheet.given("file"), "in place of file"):
        typed = sheet.data(
            "table", "The same as CSV text", from_text, example=_EXAMPLE, required=not sheet.given("file")
        )
    return filed or typed or []


def _run_pads(sheet: Sheet, pads: Sequence[Pad]) -> dict[str, Result]:
    """By their marks; none, if any is refused."""
    given, source = user_inputs_of(sheet), "file" if sheet.given("file") else "table"
    shared = {key: value for key, value in given.raw.items() if key not in _OWN_KEYS}
    if strays := [key for key in shared if key == "loads" or re.match("permanent_|variable_", key)]:
        sheet.reject(strays[0], "a schedule takes its loads from the table.")
        return {}
    results, refused = {}, dict[Fault, list[Pad]]()
    for pad in pads:
        try:
            calculation = run_sized(
                recipe_of(spread_footing).calculate, replace(given, raw=shared | {"loads": pad.loads})
            )
        except CalcError as error:
            for fault in error.faults:
                refused.setdefault(_in_table(fault, pad, source), []).append(pad)
            continue
        if calculation.run.shape:
            raise CalcError("a schedule takes single values, and no arrays: study one pad as a spread_footing.")
        results[pad.mark] = Result(calculation)
    for fault, some in refused.items():
        of = f"pad {some[0].mark}: " * (len(some) < len(pads) and fault.path != (source,))
        prepared_of(sheet).definition.rejections.append(replace(fault, message=of + fault.message))
    return {} if refused else results


def _in_table(fault: Fault, pad: Pad, source: str) -> Fault:
    if fault.path[:1] != ("loads",):
        return fault
    _, *inner = fault.path
    place = f"line {pad.lines[int(inner[0])]}: {inner[-1]}" if inner else f"pad {pad.mark}, from line {pad.lines[0]}"
    return Fault(f"{place}: {fault.message}", (source,))


def _resolve_ranges(sheet: Sheet, results: Mapping[str, Result]) -> None:
    """The schedule's own value of a sized key is the greatest that a pad took."""
    given, definition = user_inputs_of(sheet), prepared_of(sheet).definition
    for path in find_ranges(given.raw):
        keys = (declared.key for declared in definition.inputs if declared.path == path)
        sizes = sorted(
            (calculation_of(result).given(key) for key in keys for result in results.values()),
            key=lambda size: size.magnitude,
        )
        if sizes:
            ends = dict.fromkeys(quantity_text(size.figures, size.unit) for size in (sizes[0], sizes[-1]))
            definition.sized[path] = replace(sizes[-1], typed=" to ".join(ends))
        else:
            definition.sized[path] = given.at((*path, "to"))


def _share_statements(sheet: Sheet, results: Mapping[str, Result]) -> None:
    """The pads' assumptions stand once, and their warnings reach the first page."""
    warned: dict[str, list[str]] = {}
    omitted: dict[str, None] = {}
    for mark, result in results.items():
        definition = calculation_of(result).definition
        sheet.assume(*definition.assumptions)
        omitted |= dict.fromkeys(definition.not_checked)
        for warning in result.warnings:
            warned.setdefault(warning, []).append(mark)
    sheet.not_checked(*omitted)
    for warning, marks in warned.items():
        some = f"Pad{'s' * (len(marks) > 1)} {', '.join(marks)}: "
        sheet.warn(None, Verbatim(some * (len(marks) < len(results)) + warning))
