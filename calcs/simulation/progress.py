"""A line that shows how a long run is going, on a terminal only."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(title: str) -> Iterator[Callable[[str], None]]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda state: None
        return
    from tqdm import tqdm

    with tqdm(desc=title, bar_format="{desc} [{elapsed}]", leave=False) as line:
        yield lambda state: line.set_description_str(f"{title}: {state}")
