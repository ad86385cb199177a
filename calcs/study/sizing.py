"""The smallest value of an input that passes every check."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from calcs.core.engine.calculation import Calculate, Calculation, Origin
from calcs.core.errors import CalcError, Fault, Faults, KeyPath
from calcs.core.formula.tree import quantity_text
from calcs.core.public.result import Result
from calcs.core.sheet.items import Annex, Figure, Heading, Prose
from calcs.core.sheet.user_inputs import UserInputs, with_value
from calcs.core.units.quantities import Given
from calcs.core.units.rounding import figures
from calcs.core.units.unit import Value
from calcs.core.words import capitalised
from calcs.drawing.chart import Chart
from calcs.drawing.shapes import SERIES
from calcs.study.ranges import find_ranges, read_range


def run_sized(run: Calculate, user_inputs: UserInputs) -> Calculation:
    """Every value is tried, for bigger is not always safer."""
    paths = [*find_ranges(user_inputs.raw)]
    if not paths:
        return run(user_inputs)
    if len(paths) > 1:
        raise CalcError(f"size one input at a time: {Fault('', paths[0]).key} is a range too.", *paths[1])
    path, faults = paths[0], Faults()
    with faults.at(*path):
        trials = read_range(user_inputs.at(path), user_inputs.context.decimal)
    faults.raise_any()

    def run_with(given: Given) -> Calculation:
        return run(replace(user_inputs, raw=with_value(user_inputs.raw, path, given)))

    tried = run_with(trials)
    if tried.run.shape != trials.magnitude.shape or any(
        np.ndim(given.magnitude) for given in tried.run.givens.values() if given.magnitude is not trials.magnitude
    ):
        raise CalcError("a range cannot be combined with arrays.", *path)
    if not tried.checks:
        raise CalcError("a range is sized by the checks, and this calc has none.", *path)
    passes, refused = _passing(tried), tried.errors != ""
    worst = np.nan_to_num(tried.greatest_utilisation(), nan=1e300, posinf=1e300)
    worst[tried.ok & ~passes] = 2e300  # a size at which no check applies is no near miss either
    index = int(np.argmax(passes) if passes.any() else np.argmin(np.where(refused, np.inf, worst)))
    magnitude = trials.magnitude[index]
    calculation = run_with(Given(magnitude, trials.unit, figures(magnitude, 12), origin="sized"))
    calculation.unsized_origin = Origin(partial(run_sized, run), user_inputs)
    _explain(calculation, path, trials, tried, index)
    return calculation


def _passing(tried: Calculation) -> Value:
    """A size at which no check applies has passed nothing."""
    return tried.ok & np.any([tried.run.applies(name) for name in tried.checks], 0)


def _explain(calculation: Calculation, path: KeyPath, trials: Given, tried: Calculation, index: int) -> None:
    key, passes, refused = Fault("", path).key, _passing(tried), tried.errors != ""

    def at(i: int) -> str:
        return quantity_text(figures(trials.magnitude[i], 6), trials.unit)

    # What governs is what stops the next size down.
    row = index - 1 if passes[index] and index and not refused[index - 1] else index
    usage = {name: tried.utilisation(name) for name in tried.checks}
    governing = max(usage, key=lambda name: (not tried.passes(name)[row], np.nan_to_num(usage[name][row])))
    declared = next((each for each in calculation.definition.inputs if each.path == path), None)
    words = calculation.in_words(declared.key) if declared else key
    titles = {name: check.title for name, check in calculation.checks.items()}

    def told(subject: str, check: str) -> str:
        text = f"{subject} was tried at {len(passes)} values from {at(0)} to {at(-1)}. "
        if passes[index]:
            text += f"The smallest that passes every check is {at(index)}, and {check} governs."
        else:
            text += f"None passes. The nearest miss, shown here, is {at(index)}, where {check} fails."
        if refused.any():
            first = int(np.argmax(refused))
            text += f" {refused.sum()} values could not be worked, the first being {at(first)} ({tried.errors[first].rstrip('.')})."
        return text

    summary, later = told(key, governing), np.flatnonzero(~tried.ok & ~refused)
    if not passes[index]:
        calculation.warnings.append(summary)
    elif (later > index).any():
        calculation.warnings.append(f"A larger {key} is not always safe: {at(later[later > index][0])} fails.")
    draw = partial(
        _chart,
        axis=capitalised(words),
        trials=trials,
        usage=usage,
        titles=titles,
        index=index,
        governing=governing,
        label=at(index),
    )
    prose = told(f"The {words},", f"“{titles[governing]}”")
    items = (Heading(f"Sizing of the {words}"), Prose(prose), Figure(draw, f"Utilisation against the {words}"))
    data = {"key": key, "passes": bool(passes[index]), "governing": governing, "summary": summary}
    calculation.add_annex(Annex("sizing", items, data, summary))


def _chart(
    result: Result,
    axis: str,
    trials: Given,
    usage: dict[str, Value],
    titles: dict[str, str],
    index: int,
    governing: str,
    label: str,
) -> Chart:
    marked = np.nan_to_num(usage[governing][index], posinf=0)
    chart = Chart(result, (axis, trials.unit), ("Utilisation", ""), 360, 120, y_limits=(0, max(2, 1.2 * marked)))
    ranked = sorted(usage, key=lambda name: (name != governing, -np.nan_to_num(usage[name][index])))
    for rank, name in enumerate(ranked):
        if rank < len(SERIES):
            chart.line(trials.value, usage[name], titles[name] + " (governs)" * (name == governing))
        else:
            chart.line(trials.value, usage[name], "Other checks", "thin")
    chart.rule("Limit", y=1, style="steel")
    chart.mark(trials.value[index], marked, label)
    return chart
