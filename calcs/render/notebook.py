"""Results as typeset derivations in Jupyter."""

from __future__ import annotations

from html import escape

from calcs.core.engine.calculation import Calculation
from calcs.document.document import Document
from calcs.render.html import pictures_of, render, to_html, with_fonts
from calcs.render.page.outline import chapter


def calculation_html(calculation: Calculation) -> str:
    title, run = calculation.definition.title, calculation.run
    if not run.shape:
        return _framed(
            with_fonts(render("notebook.html", chapter=chapter(1, title, "", calculation), pictures=pictures_of))
        )
    rows = "".join(
        f"<tr><td>{escape(name)}</td><td>{int(passed.sum())} of {passed.size} pass</td></tr>"
        for name, passed in run.verdicts.items()
    )
    return (
        f"<b>{escape(title)}: {'pass' if calculation.ok.all() else 'fail'}, {run.size} cases</b><table>{rows}</table>"
    )


def document_html(document: Document) -> str:
    return _framed(to_html(document))


def _framed(page: str) -> str:
    """In a frame of its own, so that its style sheet and the notebook's leave each other alone."""
    return f'<iframe sandbox srcdoc="{escape(page)}" style="width:100%;height:40em;border:0;background:#fff"></iframe>'
