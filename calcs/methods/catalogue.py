"""The built-in design methods. Each is imported when it is first asked for."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError, nearest
from calcs.core.public.method import REGISTERED, Method, Recipe, recipe_of

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

SCRIPTED = "script"  # stands in a report file for a method that only its script has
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
        raise CalcError(f'there is no method "{name}".{_advice(name)}', "method")
    if not isinstance(found, Method):
        raise CalcError(f"{name} is not a function made with @calcs.method.", "method")
    return recipe_of(found)


def _advice(name: str) -> str:
    if name.lower().endswith(".py"):
        return f" A report file never runs code: name the method here, and give the command --methods {name}."
    if name == SCRIPTED:
        return " This calc was a Python script's own, so only that script can run it again."
    names = [*method_names(), "sheet"]
    word = {"pad": "footing pad", "foundation": "footing"}.get(name.lower(), name.lower()).split()
    if len(alike := [each for each in names if set(word) & set(each.split("_"))]) > 1:
        return f" Did you mean {', '.join(alike[:-1])} or {alike[-1]}?"
    return nearest(name, names) or (f" Did you mean {alike[0]}?" if alike else " `calcs list` shows them.")


def load_methods(paths: Iterable[str]) -> None:
    """Run these Python files for the methods that they define. Only the command line may name them."""
    import runpy
    import traceback

    for path in paths:
        read_bytes(path)
        before = dict(REGISTERED)
        try:
            runpy.run_path(path, run_name="methods_of_the_user")
        except Exception as error:
            lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
            raise CalcError(f"{path}{f':{lines[-1]}' if lines else ''}: {type(error).__name__}: {error}") from None
        new = [name for name, method in REGISTERED.items() if before.get(name) is not method]
        if not new:
            raise CalcError(f"{path} defines no method: mark a function with @calcs.method.")
        if taken := [name for name in new if name in (*BUILT_IN, "sheet", SCRIPTED)]:
            raise CalcError(f"{path}: {taken[0]} is the name of a built-in method: choose another.")
