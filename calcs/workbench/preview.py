"""One page, which the browser follows as it changes."""

from __future__ import annotations

from calcs.render.html import render
from calcs.workbench.server import Reply


class Preview:
    def __init__(self) -> None:
        self._shown = (0, b"")
        self.show(render("refusal.html", message=""))

    def show(self, page: str) -> None:
        version = self._shown[0] + 1
        self._shown = version, (page + render("follow.html", version=version)).encode()

    def answer(self, path: str, body: bytes | None) -> Reply | None:
        version, page = self._shown
        if path == "follow.js":
            return Reply(render(path).encode(), "text/javascript")
        return {"": Reply(page), "version": Reply(str(version).encode())}.get(path)
