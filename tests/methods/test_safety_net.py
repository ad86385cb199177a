"""What must hold for every built-in method, on designs scattered round its examples.

A new method is caught up in this by itself. Its keys are sorted by their names: see DRIVING and RESISTING.
"""

import re
from functools import cache

import numpy as np
import pytest
from variations import changes

import calcs
from calcs.core.engine.plain_data import calc_data
from calcs.core.sheet.user_inputs import Context, UserInputs, with_value
from calcs.core.units.quantities import Given
from calcs.core.units.systems import in_system
from calcs.core.units.unit import parse_unit
from calcs.document.starting.starter import example_inputs
from calcs.files.toml_writer import toml_value
from calcs.methods.catalogue import BUILT_IN, find_method

# More of these is never safer; nor is less of those.
DRIVING = r"surcharge|(?<!allowable_)(?<!ballast_)(?<!subgrade_)pressure|.*load|.*moment.*|shear|.*horizontal(_along_length)?|speed|wind_force|k_h"
RESISTING = r".*phi|.*cohesion|undrained_strength|strip_friction|base_friction|friction_(ratio|coefficient)|.*modulus|suction|K_0|K_r"
# Where the mechanics say otherwise.
EXCEPTIONS = {
    ("track_loads", "track_modulus"): "a softer bed spreads the wheel over more sleepers",
    ("spread_footing", "permanent_load"): "it also holds the footing against sliding and tipping",
}
# Each run is a simulation or a search: these get one design, and few steps.
SIMULATED = {
    "limit_analysis": {"max_elements": 150, "bracket": "20 %"},
    "finite_element": {"bounds": False, "pressure": "250 kPa"},
    "slope_stability": {"water_level": "2 m", "k_h": 0.05},
}
DESIGNS = 14
METHODS = [name for name in BUILT_IN if name != "pad_schedule"]  # which only runs spread_footing for each pad


@cache
def designs(name):
    """Calculations that run, each with a few keys added and every value scattered."""
    rng, method = np.random.default_rng([*name.encode()]), find_method(name)
    if name in SIMULATED:
        return [method.calculate(UserInputs(example_inputs(method, SIMULATED[name])[0]))]
    options, found = [*changes(method)], []
    for _ in range(20 * DESIGNS):
        chosen = {}
        for index in rng.permutation(len(options))[: rng.integers(7)]:
            chosen |= options[index]
        try:
            base = method.calculate(UserInputs(example_inputs(method, chosen | CHECKED.get(name, {}))[0]))
            scattered = {key: scaled(given, rng.uniform(0.8, 1.25)) for key, given in typed(base).items()}
            found.append(base.recalculated(scattered))
        except calcs.CalcError:
            continue
        if len(found) == DESIGNS:
            return found
    raise AssertionError(f"only {len(found)} designs run")


# Keys without which a method makes no check.
CHECKED = {
    "bearing_capacity": {"pressure": "250 kPa"},
    "consolidation_settlement": {"settlement_limit": "25 mm"},
    "stone_column_group": {"pressure": "80 kPa"},
}


def typed(calculation):
    """The inputs that were given as single quantities."""
    givens = {d.key: calculation.run.givens.get(d.symbol) for d in calculation.definition.inputs if not d.whole}
    return {key: given for key, given in givens.items() if given and given.origin != "default"}


def described(design):
    return toml_value(
        {name: entry["value"] for name, entry in calc_data(design)["values"].items() if name not in design.steps}
    )


def scaled(given, factor):
    return Given(given.magnitude * factor, given.unit)


def role(name, key):
    """1 for a driving load, -1 for the strength of the ground, else 0."""
    bare = re.sub(r"_\d+$", "", key)
    if (name, bare) in EXCEPTIONS:
        return 0
    return 1 if re.fullmatch(DRIVING, bare) else -1 if re.fullmatch(RESISTING, bare) else 0


@pytest.mark.parametrize("name", METHODS)
def test_more_load_or_weaker_ground_never_turns_a_failure_into_a_pass(name):
    ladder, tried = np.geomspace(0.9, 1.1, 2) if name in SIMULATED else np.geomspace(0.4, 2.5, 40), 0
    for design in designs(name):
        for key, given in typed(design).items():
            if role(name, key) and given.magnitude:
                worse = design.as_built({key: scaled(given, ladder ** role(name, key))})
                passes = worse.ok[worse.errors == ""]
                assert not (passes[1:] > passes[:-1]).any(), (key, described(design))
                tried += 1
    assert tried or not designs(name)[0].checks


def greatest_jump(design, key, given, check, low, high):
    """Close in on where the utilisation moves most. If it is still moving, give the run that straddles it."""
    for _ in range(5):
        factors = np.linspace(low, high, 17)
        close = design.recalculated({key: scaled(given, factors)})
        moves = np.nan_to_num(np.abs(np.diff(np.minimum(close.utilisation(check), 3))))
        low, high = factors[moves.argmax() :][:2]
    return design.recalculated({key: scaled(given, np.array([low, high]))}) if moves.max() > 0.004 else None


@pytest.mark.parametrize("name", [name for name in METHODS if name not in SIMULATED])
def test_a_utilisation_jumps_only_at_a_declared_step(name):
    factors = 1.01 ** np.arange(-25, 26)
    for design in designs(name)[:4]:
        for key, given in typed(design).items():
            swept = design.recalculated({key: scaled(given, factors)})
            for check in swept.checks:
                moves = np.nan_to_num(np.abs(np.diff(np.minimum(swept.utilisation(check), 3))))
                # A jump stands out from the moves on both sides of it; a steep slope does not.
                excess = moves - 1.5 * np.minimum(np.r_[moves[1:], np.inf], np.r_[np.inf, moves[:-1]])
                for at in np.flatnonzero(excess > 0.004):
                    if declared_jump(swept, at):
                        continue
                    across = greatest_jump(design, key, given, check, *factors[at : at + 2])
                    assert across is None or declared_jump(across, 0), (key, check, factors[at], described(design))


def declared_jump(calculation, at):
    pairs = (calculation.si(name)[at : at + 2] for name, step in calculation.program.steps.items() if step.jumps)
    return any(not np.isclose(*pair, rtol=0.02, atol=0, equal_nan=True) for pair in pairs)


@pytest.mark.parametrize("name", METHODS)
def test_si_and_us_inputs_agree(name):
    for design in designs(name)[:6]:
        in_us = {}
        for key, given in typed(design).items():
            unit = parse_unit("in^4") if given.unit.text == "cm^4" else in_system(given.unit, "US")
            in_us[key] = Given(unit.from_si(given.value), unit)
        raw = design.origin.user_inputs.raw
        for key, given in in_us.items():
            raw = with_value(raw, design.declared(key).path, given)
        twin = find_method(name).calculate(UserInputs(raw, Context("US")))
        assert twin.run.verdicts == design.run.verdicts
        for step in design.steps:
            assert twin.si(step) == pytest.approx(design.si(step), rel=1e-4, abs=1e-9, nan_ok=True), step
