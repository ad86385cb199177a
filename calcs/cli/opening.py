"""`calcs open`."""

from __future__ import annotations

import threading
import webbrowser
from argparse import Namespace
from pathlib import Path

from calcs.render.house_style import templates_folder
from calcs.workbench.app import Workbench
from calcs.workbench.server import LoopbackServer


def run_open(arguments: Namespace) -> int:
    """Runs until it is interrupted."""
    workbench = Workbench(Path(arguments.file), templates_folder(arguments.templates))
    with LoopbackServer(workbench.answer) as server:
        print(server.address, f"{arguments.file} is open at that address. Ctrl-C stops.", sep="\n", flush=True)
        if not arguments.no_browser:
            webbrowser.open(server.address)
        while True:
            threading.Event().wait(0.5)  # in short waits, which Ctrl-C can end on Windows too
