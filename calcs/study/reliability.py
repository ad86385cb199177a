"""The reliability index of each check by FORM, and its probability of failure by sampling."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from statistics import NormalDist

import numpy as np

from calcs.core.engine.calculation import Calculation
from calcs.core.engine.printed_lines import result_of, result_text
from calcs.core.errors import CalcError
from calcs.core.formula.tree import quantity_text
from calcs.core.public.result import Result, calculation_of
from calcs.core.sheet.items import Annex, Figure, Heading, Procedure, Prose
from calcs.core.units.quantities import Given
from calcs.core.units.rounding import figures
from calcs.core.words import capitalised
from calcs.drawing.listing import Listing
from calcs.study.distributions import Variable
from calcs.study.form import LimitState, design_point, nearest_design_point

DEFAULT_SAMPLES, MAX_SAMPLES = 100_000, 5_000_000
_SLOW_SAMPLES = 2000  # where Python must be called for each one
_ROUGH_SAMPLES = 200  # where each one is a search
_SEED = 1997
_SCOUTING_SPREADS = (1, 1, 2, 3)  # times the true one, so that a rare way of failing is met
_DISAGREEMENT = 0.5  # between the index by FORM and that of the samples


@dataclass
class Estimate:
    beta: float
    design_point: dict[str, Given]
    alphas: dict[str, float]
    p_f: float
    interval: tuple[float, float]  # 95 %
    refused: float  # the probability of inputs that the calc refuses

    @property
    def sampled_index(self) -> float:
        return -NormalDist().inv_cdf(self.p_f) if 0 < self.p_f < 1 else math.nan


def _estimate(calculation: Calculation, variables: list[Variable], check: str, samples: int) -> Estimate:
    g, count = LimitState(calculation, variables, check), len(variables)
    safe_at_median = g(np.zeros((1, count)))[0] > 0
    points = np.random.default_rng(_SEED).standard_normal((samples, count))
    if safe_at_median:
        scouts = points[: max(samples // 5, 0 if g.rough else 100)]
        point = nearest_design_point(g, scouts * np.resize(_SCOUTING_SPREADS, len(scouts))[:, None])
    else:
        point = design_point(g, np.zeros(count))
    # Half the samples lie round the design point, so that rare failures are seen; the other half,
    # round the origin, catch any other way of failing.
    centre = point if point is not None and safe_at_median else np.zeros(count)
    points[1::2] += centre
    weights = 2 / (1 + np.exp(np.minimum(points @ centre - centre @ centre / 2, 700)))
    sampled = g.run(points)
    failures = weights * ~sampled.passes(check)
    p_f, error = float(failures.mean()), 1.96 * float(failures.std()) / math.sqrt(samples)
    interval = (
        (max(p_f - error, 0), min(p_f + error, 1)) if error else (max(p_f - 3 / samples, 0), min(p_f + 3 / samples, 1))
    )
    refused = float((weights * (sampled.errors != "")).mean())
    if point is None:
        return Estimate(math.nan, {}, {}, p_f, interval, refused)
    beta = float(np.linalg.norm(point)) * (1 if safe_at_median else -1)
    design = {v.key: v.at(point[i]) for i, v in enumerate(variables)}
    alphas = {v.key: float(-point[i] / beta) if beta else math.nan for i, v in enumerate(variables)}
    return Estimate(beta, design, alphas, p_f, interval, refused)


def _default_samples(calculation: Calculation, variables: list[Variable], check: str) -> int:
    program = calculation.program
    if program.rests_on_a_rough_search(program.checks[check].needs):
        return _ROUGH_SAMPLES
    moved, slow = {calculation.symbol(variable.key) for variable in variables}, False
    for name, step in program.steps.items():
        if moved & program.needs(name):
            moved.add(name)
            slow |= isinstance(step.rule, Procedure) and not (step.rule.arrays or step.rule.rough)
    return _SLOW_SAMPLES if slow else DEFAULT_SAMPLES


def add_reliability(calculation: Calculation, variables: list[Variable], samples: int | None) -> None:
    if not calculation.checks:
        raise CalcError("reliability is that of the checks, and this calc has none.")
    counts = {check: samples or _default_samples(calculation, variables, check) for check in calculation.checks}
    estimates = {check: _estimate(calculation, variables, check, count) for check, count in counts.items()}
    values, data = dict[str, float](), dict[str, object]()
    for check, found in estimates.items():
        values |= {f"beta_{check}": found.beta, f"p_f_{check}": found.p_f}
        point = {key: {"value": float(x.magnitude), "unit": x.unit.text} for key, x in found.design_point.items()}
        data[check] = {
            "beta": found.beta,
            "p_f": found.p_f,
            "interval": [*found.interval],
            "design_point": point,
            "alpha": found.alphas,
        }
        if math.isnan(found.beta):
            reason = "the uncertain inputs may be unable to change its verdict"
            if 0 < found.p_f < 1:
                reason = f"it may not be smooth. The samples answer to an index of {found.sampled_index:.2f}"
            calculation.warnings.append(f"FORM found no design point for {check}: {reason}.")
        if found.sampled_index < found.beta - _DISAGREEMENT:
            calculation.warnings.append(
                f"FORM and the samples disagree on {check}: β is {found.beta:.2f}, but the samples answer to "
                f"{found.sampled_index:.2f}. It fails in more than one way: go by the probability of failure."
            )
        if found.refused > 0.01 * found.p_f:
            calculation.warnings.append(
                f"The distributions give inputs that cannot exist, with probability {found.refused:.2g}. "
                f"They count as failures of {check}: consider a lognormal distribution."
            )
    if clashes := [name for name in values if name in calculation]:
        raise CalcError(f"{clashes[0]} is the name of a step already: rename that step.")
    how = (
        "The inputs below are independent, and their given values are the means. β is by the "
        f"first-order reliability method. The probability of failure is from {max(counts.values())} seeded "
        "samples, half of them round the design point. Failure means that the check does not pass "
        "as it is written, with its factors of safety."
    )
    if fewer := [check for check, count in counts.items() if count < max(counts.values())]:
        how += f" For {' and '.join(fewer)}, where each is a search, there are {min(counts.values())} samples."
    if sizes := [f"${name}$ = {result_text(result_of(calculation.run, name))}" for name in calculation.chosen_sizes]:
        how += f" What is built does not change from sample to sample: the sizes chosen for the means are held, {', '.join(sizes)}."
    items = (
        Heading("Reliability"),
        Prose(how),
        Figure(partial(_list_variables, variables=variables), "Uncertain inputs"),
        Figure(partial(_list_estimates, estimates=estimates), "Reliability of each check"),
        Figure(partial(_list_design_points, estimates=estimates), "Design points"),
    )
    calculation.add_annex(Annex("reliability", items, data, values=values))


def _text(given: Given) -> str:
    return quantity_text(figures(float(given.magnitude)), given.unit)


def _list_variables(result: Result, variables: list[Variable]) -> Listing:
    rows = [
        [
            capitalised(calculation_of(result).in_words(v.key)),
            v.distribution,
            _text(v.mean),
            _text(Given(v.sd, v.mean.unit)),
        ]
        for v in variables
    ]
    return Listing(["Input", "Distribution", "Mean", "Standard deviation"], rows, "llrr")


def _list_estimates(result: Result, estimates: dict[str, Estimate]) -> Listing:
    rows = [
        [
            calculation_of(result).checks[check].title,
            "–" if math.isnan(e.beta) else f"{e.beta:.2f}",
            f"{e.p_f:.3g}",
            f"{e.interval[0]:.3g} to {e.interval[1]:.3g}",
        ]
        for check, e in estimates.items()
    ]
    return Listing(["Check", "$beta$", "$p_f$", "95 % confidence"], rows)


def _list_design_points(result: Result, estimates: dict[str, Estimate]) -> Listing | None:
    rows = [
        [
            calculation_of(result).checks[check].title,
            capitalised(calculation_of(result).in_words(key)),
            _text(value),
            f"{e.alphas[key] + 0:.2f}",
        ]
        for check, e in estimates.items()
        for key, value in e.design_point.items()
        if abs(e.alphas[key]) >= 0.005
    ]
    return Listing(["Check", "Input", "Value", "Influence $alpha$"], rows, "llrr") if rows else None
