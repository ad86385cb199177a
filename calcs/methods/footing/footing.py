"""What a footing's keys say of its shape, its loads and its soil. The fields that are text are names on the sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from calcs.ground.strata import Strata
from calcs.methods.theory.eurocode7 import APPROACHES, SetsOfFactors

Code = Literal["EC7-DA1", "EC7-DA2", "EC7-DA2*", "EC7-DA3", "ASCE7"]
SIDES = {"B": "width", "L": "length"}
ACROSS = {"B": "L", "L": "B"}


@dataclass(frozen=True)
class Action:
    """One load. Its `parts` are those of V, H_B, M_B, H_L and M_L that it has; its factor is gamma_ and its `kind`."""

    kind: str
    name: str
    action: str
    parts: Mapping[str, str]
    psi_0: str = ""  # 1, if there is none
    group: str = ""

    @property
    def permanent(self) -> bool:
        return self.action == "permanent"


@dataclass(frozen=True)
class Loads:
    each: Sequence[Action]
    named: bool  # and so signed

    def has(self, *parts: str) -> bool:
        return any(part in action.parts for action in self.each for part in parts)

    @property
    def pushed(self) -> list[str]:
        """The sides, B and L, along which there is a horizontal load."""
        return [axis for axis in SIDES if self.has(f"H_{axis}")]

    @property
    def axes(self) -> list[str]:
        """Those along which the load is off centre."""
        return [axis for axis in SIDES if self.has(f"H_{axis}", f"M_{axis}")]

    @property
    def first_permanent(self) -> Action:
        """The footing's own weight joins it."""
        return next((action for action in self.each if action.permanent), self.each[0])


@dataclass(frozen=True)
class TypedLayer:
    """Which of its keys were given."""

    number: int
    last: bool
    drained: bool
    cohesive: bool
    undrained: bool
    stiffness: Literal["", "modulus", "normal", "overconsolidated"]


@dataclass(frozen=True)
class Soil:
    """One soil, typed layers or a cone profile."""

    wet: bool
    settles: bool
    drained: bool  # whether any of it may have such a strength
    undrained: bool
    cohesive: bool
    layers: Sequence[TypedLayer] = ()
    strata: Strata | None = None

    @property
    def has_strength(self) -> bool:
        return self.drained or self.undrained

    @property
    def one_clay(self) -> bool:
        """Its G, V and q_0 are then total, where all others' are effective."""
        return self.undrained and not (self.drained or self.layers or self.strata)


@dataclass(frozen=True)
class Footing:
    code: Code
    pad: bool
    tilted: bool
    loads: Loads
    soil: Soil
    reinforced: bool

    @property
    def eurocode(self) -> bool:
        return self.code != "ASCE7"

    @property
    def approach(self) -> Sequence[SetsOfFactors]:
        return APPROACHES[self.code.rstrip("*")]

    @property
    def bears(self) -> bool:
        """Whether the bearing resistance is checked."""
        return self.eurocode and self.soil.has_strength

    @property
    def force(self) -> str:
        return "kN" if self.pad else "kN/m"

    @property
    def moment(self) -> str:
        return "kN*m" if self.pad else "kN*m/m"
