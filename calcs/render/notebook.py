"""Results as typeset derivations in Jupyter."""

from __future__ import annotations

from html import escape

from calcs.core.result import Result
from calcs.render.html import render, with_fonts
from calcs.render.outline import chapter


def result_html(result: Result) -> str:
    if result._run.shape:
        rows = "".join(
            f"<tr><td>{escape(name)}</td><td>{int(check.ok.sum())} of {check.ok.size} pass</td></tr>"
            for name, check in result.checks.items()
        )
        return f"<b>{escape(repr(result)[1:-1])}</b><table>{rows}</table>"
    return framed(with_fonts(render("notebook.html", chapter=chapter(1, result.title, "", result))))


def framed(page: str) -> str:
    """In a frame of its own, so that its style sheet and the notebook's leave each other alone."""
    return f'<iframe sandbox srcdoc="{escape(page)}" style="width:100%;height:40em;border:0;background:#fff"></iframe>'
