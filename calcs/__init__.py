"""Unit-aware engineering calculations that print their own derivations.

The names in `__all__` are the public API. Submodules are private and may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from calcs.api import load, run
    from calcs.core.errors import CalcError
    from calcs.core.method import method
    from calcs.core.quantities import Q
    from calcs.core.result import Result
    from calcs.core.sheet import Sheet
    from calcs.document.report import Report
    from calcs.drawing.chart import Chart
    from calcs.drawing.sketch import Sketch

__version__ = "0.1.0"
__all__ = ["CalcError", "Chart", "Q", "Report", "Result", "Sheet", "Sketch", "load", "method", "run"]

_HOMES = {
    "CalcError": "core.errors",
    "Chart": "drawing.chart",
    "Q": "core.quantities",
    "Report": "document.report",
    "Result": "core.result",
    "Sheet": "core.sheet",
    "Sketch": "drawing.sketch",
    "load": "api",
    "method": "core.method",
    "run": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'calcs' has no attribute {name!r}")
    return getattr(import_module(f"calcs.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _result_html(result: Result) -> str:
    """Here, so that `core` need know no page."""
    from calcs.render.notebook import result_html

    return result_html(result)
