"""The built-in design methods. Each is imported when it is first asked for."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from calcs.core.errors import CalcError, nearest
from calcs.core.public.method import REGISTERED, Method, Recipe, recipe_of

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

BUILT_IN = {
    "retaining_wall": "wall.method",
    "earth_pressure": "earth_pressure.method",
    "slope_stability": "slope.method",
    "bearing_capacity": "bearing.method",
    "consolidation_settlement": "consolidation.method",
    "rc_section": "rc_section.method",
    "cpt_profile": "cpt.method",
    "spread_footing": "footing.method",
    "pad_schedule": "footing.schedule.method",
    "reinforced_earth_wall": "reinforced_earth.classical",
    "mse_wall": "reinforced_earth.mse",
    "stone_column_group": "stone_columns.group",
    "stone_column_cell": "stone_columns.cell",
    "track_loads": "railway.track",
    "progressive_shear": "railway.subgrade",
    "limit_analysis": "numerical.limit_analysis",
    "finite_element": "numerical.finite_element",
}


def _installed() -> dict[str, EntryPoint]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group="calcs.methods")}


def method_names() -> list[str]:
    return list(dict.fromkeys([*BUILT_IN, *REGISTERED, *sorted(_installed())]))


def find_method(name: object) -> Recipe:
    """A built-in name always means the built-in method."""
    name = str(name)
    if name in BUILT_IN:
        found = getattr(import_module(f"calcs.methods.{BUILT_IN[name]}"), name)
    elif name in REGISTERED:
        found = REGISTERED[name]
    elif entry := _installed().get(name):
        try:
            found = entry.load()
        except (ImportError, AttributeError) as error:
            raise CalcError(f"{entry.value} cannot be loaded: {error}", "method") from None
    else:
        advice = nearest(name, [*method_names(), "sheet"]) or " `calcs list` shows them."
        raise CalcError(f'there is no method "{name}".{advice}', "method")
    if not isinstance(found, Method):
        raise CalcError(f"{name} is not a function made with @calcs.method.", "method")
    return recipe_of(found)
