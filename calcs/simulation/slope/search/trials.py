"""Trying surfaces in batches, and the record of what a search has tried and found."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from calcs.simulation.slope.equilibrium import Theory, solve
from calcs.simulation.slope.lines import TOUCHING, Array
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.site import Factors
from calcs.simulation.slope.slices import Slices
from calcs.simulation.slope.surfaces import Polylines, Surfaces

_BATCH = 12_000  # slices at a time: they stay in the processor's cache


class Found(NamedTuple):
    """One surface, and the section, perhaps mirrored, in which it slides to the left."""

    F: float
    section: Section
    surface: Surfaces


class Tried(NamedTuple):
    F: Array  # infinite where there is no answer
    side: int
    surfaces: Surfaces


@dataclass
class Trials:
    theory: Theory
    factors: Factors
    tried: list[Tried] = field(default_factory=list)

    def factors_of(self, section: Section, surfaces: Surfaces, count: int) -> Array:
        """With `count` slices before the further cuts."""
        size = max(_BATCH // (count + len(section.xs)), 16)
        batches = [self._batch(section, surfaces[at : at + size], count) for at in range(0, len(surfaces), size)]
        F = np.concatenate([[], *batches])
        F[np.isnan(F)] = np.inf
        self.tried.append(Tried(F, section.side, surfaces))
        return F

    @property
    def count(self) -> int:
        return sum(len(each.F) for each in self.tried)

    @property
    def without_answer(self) -> int:
        return sum(int(np.isinf(each.F).sum()) for each in self.tried)

    def _batch(self, section: Section, surfaces: Surfaces, count: int) -> Array:
        slices = Slices(section, surfaces, self.factors, count)
        F, ratio = solve(slices, self.theory)
        if isinstance(surfaces, Polylines):  # arcs are made to fit
            cuts = slices.uncracked
            misfit = (cuts.in_the_air | cuts.in_the_firm_base).any(1) | (ratio < 0)
            F[misfit | (cuts.greatest_depth < section.site.min_depth - TOUCHING)] = np.nan
        return F
