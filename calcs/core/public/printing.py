"""What a result asks of the rooms above it. The package says who answers, so that the core need not know."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    import os
    from collections.abc import Mapping

    from calcs.core.engine.calculation import Calculation
    from calcs.core.engine.run import Run
    from calcs.core.sheet.items import Step


class Printer(Protocol):
    def step_latex(self, run: Run, step: Step) -> str: ...

    def calculation_html(self, calculation: Calculation) -> str: ...

    def write_calculation(
        self,
        calculation: Calculation,
        path: str | os.PathLike[str],
        templates: str | os.PathLike[str] | None,
        project: Mapping[str, object],
    ) -> None: ...


load_printer: Callable[[], Printer]  # set in `calcs/__init__.py`
