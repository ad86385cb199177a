"""The built-in design methods. Each is imported when it is first asked for."""

from __future__ import annotations

from importlib import import_module

from calcs.core.errors import CalcError, nearest
from calcs.core.method import REGISTERED, Method

BUILT_IN = {
    "retaining_wall": "wall.method",
    "earth_pressure": "earth_pressure",
    "bearing_capacity": "bearing_capacity",
    "consolidation_settlement": "consolidation",
    "rc_section": "rc_section",
    "cpt_profile": "cpt_profile",
    "spread_footing": "footing.method",
}


def method_names() -> list[str]:
    return list(dict.fromkeys([*BUILT_IN, *REGISTERED]))


def find_method(name: object) -> Method:
    if isinstance(name, str) and name in BUILT_IN:
        found: Method = getattr(import_module(f"calcs.methods.{BUILT_IN[name]}"), name)
        return found
    if isinstance(name, str) and name in REGISTERED:
        return REGISTERED[name]
    advice = nearest(str(name), [*method_names(), "sheet"]) or " `calcs list` shows them."
    raise CalcError(f'there is no method "{name}".{advice}', "method")
