"""Das's proportions: a first section from the height alone, and warnings where a wall departs from them."""

from __future__ import annotations

import itertools
import math

from calcs.core.errors import CalcError
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import Given
from calcs.methods.wall.wall import Wall

# Fractions of the overall height: the foot of the stem, the toe and the slab.
_PROPORTIONS = {
    "cantilever": (0.1, 0.15, 0.1),
    "counterfort": (0.04, 0.17, 0.08),
    "semi_gravity": (0.2, 0.17, 0.12),
    "gravity": (0.42, 0.15, 0.13),
}


# What is tried in turn, the last fastest: fractions of the height, and a multiple of the thicknesses.
_WIDTHS, _DEPTHS, _EXTRA_TOES = (
    (0.6, 0.65, 0.7, 0.8, 0.9, 1.0, 1.15, 1.3, 1.6, 2.0),
    (0.22, 0.28, 0.35),
    (0, 0.05, 0.12, 0.25),
)
_THICKER = (1, 1.3, 1.7)


def first_section(height: Given, inputs: dict[str, Raw]) -> list[dict[str, Raw]]:
    """The leanest first. `height` is from the underside of the base to the top of the stem."""
    if not 0.4 <= height.value <= 30:
        raise CalcError("a first section can be proposed for heights of 0.4 to 30 m.")
    trials = sorted(itertools.product(_WIDTHS, _DEPTHS, _EXTRA_TOES, _THICKER), key=_bulk)
    return [inputs | _section(height, inputs.get("kind", "cantilever"), *trial) for trial in trials]


def _bulk(trial: tuple[float, ...]) -> float:
    """A toe beyond the usual proportion counts as a little more."""
    width, depth, extra_toe, thicker = trial
    return width + 1.5 * depth + 0.6 * thicker + extra_toe


def _section(height: Given, kind: str, width: float, depth: float, extra_toe: float, thicker: float) -> dict[str, Raw]:
    total = float(height.value)
    step, unit, size = (0.0762, "ft", 0.3048) if height.unit.text in ("ft", "in") else (0.05, "m", 1)

    def up(length: float) -> float:
        return math.ceil(length / step - 1e-9) * step

    def down(length: float) -> float:
        return max(math.floor(length / step + 1e-9), 1) * step

    def spelt(length: float) -> str:
        return f"{length / size:.6g} {unit}"

    foot, toe, slab = _PROPORTIONS[kind]
    top, toe = up(0.3), down(total * (toe + extra_toe))
    foot, slab = max(up(total * foot * thicker), top), min(max(up(total * slab * thicker), up(0.25)), down(total / 2))
    buried = min(up(max(0.6, depth * total)), down(0.6 * total))
    lengths = {
        "stem_height": total - slab, "stem_top": top, "stem_bottom": foot, "toe": toe,
        "heel": max(down(width * total) - toe - foot, step), "base_thickness": slab, "depth": buried,
    }  # fmt: skip
    if kind == "gravity":
        lengths["back_taper"] = math.floor(0.7 * (foot - top) / step) * step
    if kind == "counterfort":
        lengths["counterfort_spacing"] = up(max(0.35 * total, 0.7))
        lengths["counterfort_thickness"] = up(max(0.3, 0.04 * total))
    remark = f"The height, {spelt(total)}, is from the underside of the base."
    retained = f" With depth = {spelt(buried)}, the wall retains {spelt(total - buried)}."
    return {"#": remark + retained} | {key: spelt(length) for key, length in lengths.items()}


def warn_of_proportions(sheet: Sheet, wall: Wall) -> None:
    """Das's proportions for a first trial, on the wall's own height."""
    sheet.warn("t_top < 0.3 m", "The stem is {t_top} thick at the top; under 0.3 m (12 in), concrete is hard to place.")
    sheet.warn(
        "D < 0.6 m", "The base is only {D} deep; it should be 0.6 m (2 ft) at least, and below the reach of frost."
    )
    usual = {"B": ("base width", 0.5, 0.7)}
    if wall.kind == "gravity":
        usual |= {"L_toe": ("toe", 0.12, 0.17), "t_base": ("base thickness", 0.12, 0.17)}
    elif wall.kind == "counterfort":
        usual |= {"s_cf": ("counterfort spacing", 0.3, 0.7)}
    elif wall.kind == "cantilever":  # Das has "about 0.1"
        usual |= {
            "L_toe": ("toe", 0.05, 0.2),
            "t_base": ("base thickness", 0.07, 0.14),
            "t_foot": ("foot of the stem", 0.07, 0.14),
        }
    for symbol, (name, low, high) in usual.items():
        sheet.warn(
            f"{symbol} < {low} * (H_s + t_base) or {symbol} > max({high} * (H_s + t_base), 0.31 m)",  # 0.3 m is the least to build
            f"The {name}, {{{symbol}}}, is outside the usual proportion of {low} to {high} of the wall's height.",
        )
