"""Text for whoever reads it: fitted and coloured on a terminal, and plain in a pipe."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from calcs.render.terminal import Columns, Output, Title

_COLOURS = {
    r"\bFAIL\b|\bERROR\b|\bREFUSED\b|does NOT verify|\bchecks? fails?\b": "bold red",
    r"^(pass|ok|PASS)$|All \d+ checks pass|The one check passes": "green",
    r"^\s*(Warning|Not checked|Note):|^(carried|note)$": "yellow",
}
_WIDTH_IN_A_PIPE = 120


def show(parts: Iterable[Output], always_fitted: bool = False) -> None:
    """In a pipe a row stays on one line, for grep, unless it is `always_fitted`."""
    if not (sys.stdout.isatty() or always_fitted):
        print(*parts, sep="\n")
        return
    from rich.console import Console
    from rich.padding import Padding

    is_terminal = sys.stdout.isatty()
    console = Console(
        width=None if is_terminal or "COLUMNS" in os.environ else _WIDTH_IN_A_PIPE,
        color_system="auto" if is_terminal and not os.environ.get("NO_COLOR") else None,
    )
    with console.capture() as captured:
        for part in parts:
            indent = part.indent if isinstance(part, Columns) else len(part) - len(part.lstrip(" "))
            shown = (
                _table(part, console.width)
                if isinstance(part, Columns)
                else _text(part[indent:], "bold" * isinstance(part, Title))
            )
            console.print(Padding(shown, (0, 0, 0, indent), expand=False))
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")


def _text(words: str, style: str = "") -> Any:
    from rich.text import Text

    text = Text(words, style)
    for pattern, colour in _COLOURS.items():
        text.highlight_regex(pattern, colour)
    return text


def _table(columns: Columns, width: int) -> Any:
    from rich.table import Table

    table = Table.grid(padding=(0, 2, 0, 0))
    for cells in zip(*columns.rows, strict=True):  # a name is never broken, if there is room for it
        longest = max(len(word) for cell in cells for word in cell.split() or [""])
        table.add_column(overflow="fold", no_wrap=longest == max(map(len, cells)) <= width // 3)
    for index, row in enumerate(columns.rows):
        table.add_row(*(_text(cell, "dim" * (columns.has_header and not index)) for cell in row))
    return table


@contextmanager
def working_on(title: str) -> Iterator[None]:
    """On a terminal, a line that follows the pages as they are laid out, once that has taken a second."""
    if not sys.stderr.isatty():
        yield
        return
    from tqdm import tqdm

    class Follower(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            *_, stage = record.getMessage().split(" - ")
            line.set_description_str(f"{title}: {stage.lower()}", refresh=False)
            line.update()

    logger, follower = logging.getLogger("weasyprint.progress"), Follower()
    level = logger.level
    with tqdm(desc=title, bar_format="{desc} [{elapsed}]", leave=False, delay=1) as line:
        logger.setLevel(logging.INFO)
        logger.addHandler(follower)
        try:
            yield
        finally:
            logger.removeHandler(follower)
            logger.setLevel(level)
