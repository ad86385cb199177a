"""Find the input that gives a step a wanted value."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from calcs.core.engine.calculation import Calculation
from calcs.core.engine.rules import scanning
from calcs.core.errors import CalcError, Faults
from calcs.core.units.quantities import Given, read_as
from calcs.core.units.unit import Value


def goal_seek(
    calculation: Calculation, key: str, between: tuple[object, object] | None, target: Mapping[str, object]
) -> Calculation:
    if len(target) != 1 or calculation.run.shape:
        raise CalcError("solve takes one case and one target, as solve('heel', FS_sliding=1.5).")
    ((name, raw),), start, faults = target.items(), calculation.given(key), Faults()
    with faults.at(name):
        wanted = read_as(raw, calculation.run.program.units[calculation.symbol(name)]).value
    faults.raise_any()

    def miss(magnitudes: Value) -> Value:
        return calculation.recalculated({key: Given(magnitudes, start.unit)}).si(name) - wanted

    if between:
        low, high = (start.unit.from_si(read_as(end, start.unit).value) for end in between)
        trials = np.linspace(low, high, 201)
    else:
        outward = np.geomspace(1e-3, 1e2, 200) * (abs(start.magnitude) or 1)
        trials = np.concatenate([-outward[::-1], [0], outward])
    misses = miss(trials)
    crossings = np.flatnonzero(np.sign(misses[:-1]) * np.sign(misses[1:]) <= 0)
    for index in sorted(crossings, key=lambda i: abs(trials[i] - start.magnitude)):
        root = scanning.find("root", miss, trials[index], trials[index + 1], 33)
        scale = abs(wanted) or np.abs(misses[index : index + 2]).max()
        if np.isfinite(root) and abs(miss(np.array([root]))[0]) <= 1e-7 * scale:  # not a jump
            return calculation.recalculated({key: Given(root, start.unit, origin="solved")})
    span = f"{trials[0]:.4g} to {trials[-1]:.4g} {start.unit.text}".strip()
    raise CalcError(f"no value from {span} makes {name} equal {raw}.", key)
