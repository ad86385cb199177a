"""What is asked of the solver: a section, and how its surface is to be found. All quantities are names on the sheet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calcs.core.errors import CalcError
from calcs.methods.slope.combinations import Rules
from calcs.methods.slope.soils import Soil, Values
from calcs.simulation.slope.equilibrium import Theory
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING, Array
from calcs.simulation.slope.site import Site

Points = Sequence[tuple[str, str]]
Term = Literal["water", "crack", "permanent", "variable", "permanent_push", "variable_push", "shaken"]

THEORY_NAMES: dict[Theory, str] = {
    "ordinary": "the ordinary method",
    "bishop": "Bishop's method",
    "spencer": "Spencer's method",
    "morgenstern_price": "the Morgenstern–Price method",
}


@dataclass(frozen=True)
class Terrain:
    site: Callable[[Values], Site]
    needs: Sequence[str]
    soils: Sequence[Soil]
    terms: frozenset[Term]  # what it has besides dry soil
    key: str  # that a search with no answer is put down to


@dataclass(frozen=True)
class Problem:
    terrain: Terrain
    rules: Rules
    theory: Theory
    surface: Literal["circular", "non_circular", "block", "given_circle", "given_line"]
    given: Points = ()
    suffix: str = ""  # of its names on the sheet
    all_theories: bool = False

    @property
    def circular(self) -> bool:
        return self.surface in ("circular", "given_circle")

    @property
    def searched(self) -> bool:
        return not self.surface.startswith("given")

    @property
    def interslice(self) -> bool:
        return self.theory in ("spencer", "morgenstern_price")

    @property
    def theories(self) -> list[Theory]:
        """That are worked on its final surface."""
        return [*THEORY_NAMES][0 if self.circular else 2 :] if self.all_theories else [self.theory]

    @property
    def needs(self) -> list[str]:
        circle = ("x_c", "y_c", "R") if self.surface == "given_circle" else ()
        soils = (name for soil in self.terrain.soils for name in soil.names)
        given = (name for point in self.given for name in point)
        return [*dict.fromkeys((*self.terrain.needs, *soils, *self.rules.names, *given, *circle))]

    def full_name(self, name: str) -> str:
        return f"{name}_{self.suffix}" if self.suffix else name


def line_of(points: Points, values: Values, *path: str | int) -> Array:
    line = np.array([(values[x], values[y]) for x, y in points])
    run = np.diff(line[:, 0])
    if len(back := np.flatnonzero(run < -SAME_PLACE)):
        raise CalcError(f"the line turns back at x = {{{line[back[0], 0]} m}}: give it from left to right.", *path)
    if run.sum() <= TOUCHING:
        raise CalcError("the line has no width.", *path)
    line[:, 0] = np.maximum.accumulate(line[:, 0])
    return line
