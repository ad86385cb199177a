"""What a picture's file must be, as a logo or a figure."""

from __future__ import annotations

import re

from calcs.core.errors import CalcError

SVG = "image/svg+xml"

_STARTS = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}
_ELSEWHERE = re.compile(
    rb"""<(?:\w+:)?(?:image|use|feImage)\b[^>]*?href\s*=\s*["']\s*(?!#|data:)|url\(\s*(?!["']?(?:#|data:))|@import|<!ENTITY[^>]*(?:SYSTEM|PUBLIC)"""
)


def media_type(data: bytes, what: str) -> str:
    kind = next((kind for start, kind in _STARTS.items() if data.startswith(start)), "")
    if not kind and b"<svg" not in data[:2000]:
        raise CalcError(f"the {what} must be a PNG, JPEG, GIF or SVG file.")
    if not kind and _ELSEWHERE.search(data):
        raise CalcError(
            f"the {what} refers to another file, and a report fetches nothing from outside itself: embed it."
        )
    return kind or SVG
