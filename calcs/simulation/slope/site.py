"""A slope as its user describes it, in metres and newtons, and the factors of one combination."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from calcs.simulation.slope.lines import Array, mirrored

LINE_LOAD_WIDTH = 0.002  # a line load gets a slice of its own


class NoAnswerError(ValueError):
    """A surface that cannot exist, or a search that finds none. A place in the message reads {12.5 m}."""


class Layer(NamedTuple):
    """With no friction it is undrained. Its cohesion grows by `gradient` below `gradient_level`."""

    bottom: Array
    unit_weight: float
    phi: float = 0.0
    cohesion: float = 0.0
    gradient: float = 0.0
    gradient_level: float = 0.0
    r_u: float | None = None


class Load(NamedTuple):
    """Whole forces, spread from `start` to `end`. `push` is to the left, at `level`."""

    start: float
    end: float
    weight: float
    variable: bool = False
    push: float = 0.0
    level: float = 0.0


def line_load(x: float, weight: float, variable: bool, push: float = 0.0, level: float = 0.0) -> Load:
    return Load(x - LINE_LOAD_WIDTH / 2, x + LINE_LOAD_WIDTH / 2, weight, variable, push, level)


@dataclass(frozen=True)
class Site:
    """A point is in the first layer whose bottom is at or below it. The last bottom is a firm base."""

    ground: Array
    layers: Sequence[Layer]
    water: Array | None = None
    water_unit_weight: float = 9810.0
    loads: Sequence[Load] = ()
    crack_depth: float = 0.0
    crack_water: float = 0.0
    k_h: float = 0.0
    min_depth: float = 0.0
    structure: Array | None = None  # corners that every surface passes beneath; it then slides only to the left

    def mirrored(self) -> Site:
        return replace(
            self,
            ground=mirrored(self.ground),
            layers=[layer._replace(bottom=mirrored(layer.bottom)) for layer in self.layers],
            water=None if self.water is None else mirrored(self.water),
            loads=[load._replace(start=-load.end, end=-load.start, push=-load.push) for load in self.loads],
        )


class Factors(NamedTuple):
    permanent: float = 1.0  # on soil, water and permanent loads
    variable: float = 1.0
    friction: float = 1.0
    cohesion: float = 1.0
    undrained: float = 1.0
    gravity: float = 1.0  # on the soil's weight, in an earthquake
    required: float = 1.0  # the factor of safety to be reached, which decides where a variable load harms
