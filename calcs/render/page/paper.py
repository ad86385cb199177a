"""What every medium shares: the width of the text, and the characters that it can hold."""

from __future__ import annotations

import re

TEXT_WIDTH = 493.0  # points: 174 mm, on either paper
TOP_MARGIN, BOTTOM_MARGIN = 28, 16  # mm

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters, which XML cannot hold, show as the replacement sign."""
    return _CONTROL.sub("\ufffd", text)
