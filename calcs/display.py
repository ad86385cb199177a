"""The `Printer` of a result: its page, its LaTeX and its report."""

from __future__ import annotations

import os
from collections.abc import Mapping

from calcs.core.engine.calculation import Calculation
from calcs.core.engine.run import Run
from calcs.core.sheet.items import Step
from calcs.document.scripted import document_from
from calcs.issuing.output import write_report
from calcs.render.maths.latex import equations_latex
from calcs.render.notebook import calculation_html
from calcs.render.page.working import step_block

__all__ = ["calculation_html", "step_latex", "write_calculation"]


def step_latex(run: Run, step: Step) -> str:
    return equations_latex(step_block(run, step, bare={}).equations)


def write_calculation(
    calculation: Calculation,
    path: str | os.PathLike[str],
    templates: str | os.PathLike[str] | None,
    project: Mapping[str, object],
) -> None:
    write_report(document_from([calculation], project), path, templates=templates)
