"""The choices and optional inputs that shape a wall's calculation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from calcs.methods.theory.set_back_loads import SetBackLoad

BY_SAFETY_FACTORS = "factors_of_safety"


class Layer(NamedTuple):
    """Of the backfill. `tag` ends the names of its coefficients, and is empty for one backfill."""

    tag: str
    phi: str
    gamma: str
    bottom: str | None  # its depth below the top of the stem; the last goes on down


class TopLoad(NamedTuple):
    """A load on the top of the stem."""

    tag: str
    permanent: bool
    vertical: bool
    horizontal: bool
    eccentric: bool


@dataclass(frozen=True)
class Wall:
    kind: str
    theory: str
    code: str
    props: str
    use_passive: bool
    toe_soil: bool
    key_thrust: bool
    tapered: bool
    keyed: bool
    dug: bool
    layers: tuple[Layer, ...]
    sloping: bool
    broken: bool
    wet: bool
    front_water: bool
    loaded: bool
    set_back: tuple[SetBackLoad, ...]
    top_loads: tuple[TopLoad, ...]
    fence: bool
    compacted: bool
    seismic: bool

    @property
    def coulomb(self) -> bool:
        return self.theory == "coulomb"

    @property
    def layered(self) -> bool:
        return bool(self.layers[0].tag)

    @property
    def propped(self) -> bool:
        return self.props != "none"

    @property
    def slides(self) -> bool:
        return self.props != "top_and_base"

    @property
    def eurocode(self) -> bool:
        return self.code.startswith("EC7")

    @property
    def kinds(self) -> set[str]:
        """Of the loads that it has, and their leaders in a table of factors."""
        actions = {each.action for each in self.set_back}
        tops = {
            (each.permanent, way) for each in self.top_loads for way in ("vertical", "horizontal") if getattr(each, way)
        }
        variable = self.loaded or "variable" in actions
        has = {
            "DC": True, "EV": True, "EH": True, "TS": True, "WA": self.wet, "ES": "permanent" in actions,
            "LS": variable or any(not permanent for permanent, _ in tops), "LV": variable,
            "SG": (True, "horizontal") in tops, "SQ": (False, "horizontal") in tops, "SV": (False, "vertical") in tops,
            "WS": self.fence, "CP": self.compacted, "EQ": self.seismic, "IR": self.seismic,
        }  # fmt: skip
        return {kind for kind, present in has.items() if present}

    @property
    def unevenly_pushed(self) -> bool:
        """Whether the greatest pressure on the stem may lie above its foot."""
        return self.layered or self.compacted or bool(self.set_back)

    @property
    def bent_at_the_top(self) -> bool:
        return self.fence or any(top.horizontal or top.eccentric for top in self.top_loads)

    @property
    def may_be_tipped(self) -> bool:
        """By a variable weight on the stem, which then cannot be taken as holding it down."""
        return any(top.eccentric and not top.permanent for top in self.top_loads)

    @property
    def has_variable_weights(self) -> bool:
        return bool(self.kinds & {"LV", "SV"})

    @property
    def has_row_b(self) -> bool:
        """Whether any load holds it down only sometimes."""
        return self.toe_soil or self.has_variable_weights
