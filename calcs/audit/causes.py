"""Likely causes of an error. Each one, carried out, gives the claimed number."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcs.audit.claims import Claim, last_place
from calcs.audit.reworking import Reworking, span_of
from calcs.audit.slips import slips_in
from calcs.core.formula import tree
from calcs.core.formula.evaluate import Evaluator, strict_arithmetic
from calcs.core.formula.tree import Node, quantity_text
from calcs.core.units.quantities import Given
from calcs.core.units.rounding import figures
from calcs.core.units.unit import NO_UNIT, Unit, Value
from calcs.core.words import capitalised

# The lower, the sooner a checker would think of it.
_RANK = {"arm": 0.5, "angle": 1, "scale": 1, "function": 1.5, "digits": 1.5, "sign": 2, "power": 2, "omitted": 2, "unit": 2.5, "input": 3}  # fmt: skip
_OF_AN_OPERAND, _UPSTREAM = 2.0, 2.5
_NEARBY, _MOST_CHANCE = 0.03, 0.12
_NEAREST_STEPS = 8  # unclaimed steps that are searched for the slip
_MISTAKEN_UNITS = (
    ("m", "mm"), ("m", "cm"), ("cm", "mm"), ("ft", "in"), ("m", "ft"), ("mm", "in"), ("kN", "N"),
    ("kip", "lbf"), ("kN", "kip"), ("kPa", "MPa"), ("kPa", "Pa"), ("MPa", "GPa"), ("psi", "psf"),
    ("psi", "ksi"), ("psf", "ksf"), ("kg", "lb"), ("kg", "t"), ("year", "day"), ("h", "s"),
)  # fmt: skip


class Cause(NamedTuple):
    rank: float
    kind: str
    text: str


class _Trial(NamedTuple):
    """A slip, and the least and greatest result that it would give."""

    cause: Cause
    low: float
    high: float


def likely_causes(working: Reworking, claim: Claim, claims: Mapping[str, Claim]) -> list[Cause]:
    """Up to three, best first, and of different kinds as far as may be."""
    if np.isnan(working.values).all():
        return []
    trials = [*_of_the_result(working, claim), *_of_the_formulas(working)]
    trials += _of_the_operands(working, claim, claims)
    hits = (trial for trial in trials if claim.meets(trial.low, trial.high))
    ranked = sorted({hit.cause for hit in hits if _chance(hit, trials, claim) < _MOST_CHANCE})
    firsts = {cause.kind: cause for cause in reversed(ranked)}.values()
    ranked.sort(key=lambda cause: cause.rank + 2 * (cause not in firsts))
    plausible = [cause for cause in ranked[:3] if cause.rank <= ranked[0].rank + 2]
    return [cause._replace(text=f"{_capitalised(cause.text)}.") for cause in plausible]


def _chance(hit: _Trial, trials: list[_Trial], claim: Claim) -> float:
    """How many slips as likely as this one would fit by luck, going by how many come close."""
    reach = _NEARBY * abs(claim.value) + 5 * claim.slack
    close = {
        trial.low
        for trial in trials
        if trial.cause.rank <= hit.cause.rank
        and abs(trial.low - claim.value) < reach
        and not claim.meets(trial.low, trial.high)
    }
    unlikely = max(hit.cause.rank - 3, 0) ** 2
    return (len(close) + unlikely) * (2 * claim.slack + hit.high - hit.low) / (2 * reach)


def _capitalised(text: str) -> str:
    first = text.partition(" ")[0]
    return capitalised(text) if first in ("the", "two", "this", "in", "degrees") else text


def _swaps(digits: str) -> set[str]:
    """The same number with two neighbouring figures changed over."""
    places = [i for i, character in enumerate(digits.partition("e")[0]) if character.isdigit()]
    swapped = (digits[:a] + digits[b] + digits[a + 1 : b] + digits[a] + digits[b + 1 :] for a, b in pairwise(places))
    return set(swapped) - {digits}


def _other_units(unit: Unit) -> Iterator[Unit]:
    if unit.text == "percent":
        yield NO_UNIT
    for pair in _MISTAKEN_UNITS:
        for one, other in (pair, pair[::-1]):
            if (changed := unit.respelt({one: other})).factor != unit.factor:
                yield changed


def _of_the_result(working: Reworking, claim: Claim) -> Iterator[_Trial]:
    given, (low, high) = claim.given, working.span

    def trial(kind: str, text: str, factor: float = 1, shift: float = 0) -> _Trial:
        ends = sorted((low * factor + shift, high * factor + shift))
        return _Trial(Cause(_RANK[kind] - (kind == "sign"), kind, text), *ends)

    for power in range(1, 10):
        for factor, word in ((10.0**power, "large"), (10.0**-power, "small")):
            yield trial("scale", f"the decimal point has slipped: it is {10**power} times too {word}", factor)
    yield trial("sign", "the sign is reversed", -1)
    for other in _other_units(given.unit):
        text = f"this is the value in {other.text or 'no unit'}, written as {given.unit.text}"
        yield trial("unit", text, given.unit.factor / other.factor)
    for digits in _swaps(given.figures):
        shift = claim.value - given.unit.to_si(float(digits))
        yield trial("digits", f"two figures are swapped: {given.figures} for {digits}", shift=shift)


def _of_the_formulas(working: Reworking) -> Iterator[_Trial]:
    run = working.run
    for name in working.steps[: 1 + _NEAREST_STEPS]:
        formula, own = run.program.steps[name].rule, name == working.name
        if not isinstance(formula, Node) or name in run.program.texts:
            continue
        operands = {operand: working.worked({}, operand) for operand in tree.names_in(formula)}
        evaluate = Evaluator(operands, lambda rows, reason: None)
        evaluate.has_gaps = True
        for slip in slips_in(run, formula, run.program.units[name]):
            with strict_arithmetic():
                values = np.atleast_1d(evaluate(slip.formula))
            rank = _RANK[slip.kind] + _UPSTREAM * (not own) + slip.text.endswith("was squared")
            cause = Cause(rank, slip.kind, slip.text if own else f"in {name}, {slip.text}")
            yield _Trial(cause, *span_of(values if own else working.worked({name: values})))


def _of_the_operands(working: Reworking, claim: Claim, claims: Mapping[str, Claim]) -> Iterator[_Trial]:
    run = working.run
    direct = run.program.steps[working.name].needs
    for name in (*working.inputs, *working.earlier):
        given = run.givens.get(name) or claims[name].given
        if not given.magnitude or name in run.program.texts:
            continue
        magnitude, unit, remote = float(given.magnitude), given.unit, 1.5 * (name not in direct)
        true = quantity_text(given.figures or figures(magnitude), unit)
        misread = [("scale", figures(magnitude * factor), unit) for factor in (10, 0.1, 100, 0.01)]
        misread += [("digits", digits, unit) for digits in sorted(_swaps(given.figures))]
        misread += [("unit", figures(magnitude), other) for other in _other_units(unit)]
        spans = _spans(working, name, np.array([u.to_si(float(digits)) for _, digits, u in misread]))
        for (kind, digits, other), low, high in zip(misread, *spans, strict=True):
            rank = _RANK[kind] + remote + (0.2 if kind == "unit" else _OF_AN_OPERAND)
            text = f"{name} was taken as {quantity_text(digits, other)}, not {true}"
            yield _Trial(Cause(rank, kind, text), low, high)
        for text, rank in _round_inputs(working, claim, name, given) if name in run.givens else ():
            cause = Cause(_RANK["input"] + rank + remote, "input", f"this follows if {name} is {text}, not {true}")
            yield _Trial(cause, claim.value, claim.value)


def _spans(working: Reworking, name: str, trials: Value) -> tuple[Value, Value]:
    """The least and greatest result for each trial value of one operand."""
    count = len(working.values)
    changes = {other: np.tile(samples, len(trials)) for other, samples in working.samples.items()}
    values = working.worked(changes | {name: np.repeat(trials, count)}).reshape(-1, count)
    return np.fmin.reduce(values, 1), np.fmax.reduce(values, 1)


def _round_inputs(working: Reworking, claim: Claim, name: str, given: Given) -> Iterator[tuple[str, float]]:
    """Some value of an input explains any result; only a round one, hit squarely, is a cause."""
    magnitude = float(given.magnitude)
    decade = 10.0 ** np.floor(np.log10(abs(magnitude)))
    typed = last_place(given.figures) if given.figures else decade
    grids = [np.concatenate([np.arange(n, 10 * n) * decade * 10.0**p / n for p in (-1, 0, 1)]) for n in (1, 10)]
    grids.append(abs(magnitude) + min(typed, decade / 100) * np.arange(-60, 61))
    for rank, grid in enumerate(grids):
        trials = np.sign(magnitude) * grid[(grid > abs(magnitude) / 5) & (grid < abs(magnitude) * 5)]
        low, high = _spans(working, name, given.unit.to_si(trials))
        hits = np.flatnonzero(claim.meets(low, high))
        if len(hits) == 1 and len(trials) > 2:
            chance = (2 * claim.slack + high - low) / np.maximum(np.abs(np.gradient(low)), 1e-300)
            if chance[hits[0]] < (0.5, 0.15, 0.03)[rank]:
                yield quantity_text(figures(trials[hits[0]], 6), given.unit), float(rank) / 2
                return
