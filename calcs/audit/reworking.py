"""One claimed step, worked from every set of earlier numbers that its author may have used."""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np

from calcs.audit.claims import Span
from calcs.core.engine.run import Run
from calcs.core.units.unit import Value

_ALL_CORNERS_UP_TO = 7


class Reworking:
    """Its arrays have one entry for the numbers as written, then one for each extreme of them."""

    def __init__(self, run: Run, name: str, spans: Mapping[str, Span], written: Mapping[str, float]) -> None:
        self.run, self.name = run, name
        program = run.program
        reached = program.with_all_needs(program.needs(name), known=spans)
        earlier = program.in_working_order(reached)
        # This one, then the unclaimed ones that it rests on.
        self.steps = [name, *(other for other in reversed(earlier) if other not in spans)]
        self.earlier = [other for other in earlier if other in spans]
        self.inputs = sorted(reached.difference(earlier))
        self.samples = self._samples(spans, written)
        self.values = self.worked({})

    def worked(self, changes: Mapping[str, Value], name: str = "") -> Value:
        changes, name = {**self.samples, **changes}, name or self.name
        return self.run.vary(changes, [name])[0] if changes else np.atleast_1d(self.run.values[name])

    @property
    def span(self) -> Span:
        return span_of(self.values)

    @property
    def clean_span(self) -> Span:
        """Without the numbers as written."""
        return span_of(self.values[1:] if self.earlier else self.values)

    def _samples(self, spans: Mapping[str, Span], written: Mapping[str, float]) -> dict[str, Value]:
        count = len(self.earlier)

        def at(corners: Value) -> dict[str, Value]:
            return {
                name: np.concatenate([[written[name]], np.where(corners[:, i], spans[name][1], spans[name][0])])
                for i, name in enumerate(self.earlier)
            }

        if count <= _ALL_CORNERS_UP_TO:
            return at(np.array([*itertools.product((False, True), repeat=count)]))
        # Too many corners: find which way each number pushes, and take the two extremes.
        probes = self.run.vary(at(np.vstack([np.zeros(count), np.eye(count)])), [self.name])[0]
        raises = probes[2:] > probes[1]
        return at(np.array([raises, ~raises]))


def span_of(values: Value) -> Span:
    return float(np.fmin.reduce(values)), float(np.fmax.reduce(values))
