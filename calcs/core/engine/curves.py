"""The points of a plot of the user's functions."""

from __future__ import annotations

import numpy as np

from calcs.core.engine.run import Run
from calcs.core.formula.evaluate import Evaluator, strict_arithmetic
from calcs.core.sheet.items import ABSCISSA, Plot
from calcs.core.units.unit import Value

POINTS = 201


def curves_of(run: Run, plot: Plot) -> tuple[Value, dict[str, Value]]:
    """In SI, with NaN where a function has no value. `plot` is compiled."""
    values = dict(run.values)
    evaluate = Evaluator(values, lambda rows, reason: None)
    evaluate.has_gaps = True
    with strict_arithmetic():
        along = values[ABSCISSA] = np.linspace(evaluate(plot.low), evaluate(plot.high), POINTS)
        return along, {name: np.broadcast_to(evaluate(curve), POINTS) for name, curve in plot.curves.items()}
