"""Unit-aware engineering calculations that print their own derivations.

The names in `__all__` are the public API. Submodules are private and may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from calcs.core.public import printing as _printing
from calcs.version import __version__ as __version__

if TYPE_CHECKING:
    from calcs.api import Report, explain, list_methods, load, run
    from calcs.core.errors import CalcError
    from calcs.core.public.method import method
    from calcs.core.public.result import Result
    from calcs.core.public.sheet import Sheet
    from calcs.core.units.quantities import Q
    from calcs.drawing.chart import Chart
    from calcs.drawing.sketch import Sketch

__all__ = [
    "CalcError",
    "Chart",
    "Q",
    "Report",
    "Result",
    "Sheet",
    "Sketch",
    "explain",
    "list_methods",
    "load",
    "method",
    "run",
]

_HOMES = {
    "CalcError": "core.errors",
    "Chart": "drawing.chart",
    "Q": "core.units.quantities",
    "Report": "api",
    "Result": "core.public.result",
    "Sheet": "core.public.sheet",
    "Sketch": "drawing.sketch",
    "explain": "api",
    "list_methods": "api",
    "load": "api",
    "method": "core.public.method",
    "run": "api",
}


def _load_printer() -> _printing.Printer:
    from calcs import display

    return display


_printing.load_printer = _load_printer


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'calcs' has no attribute {name!r}")
    return getattr(import_module(f"calcs.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
