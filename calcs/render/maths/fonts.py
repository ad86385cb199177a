"""The report's fonts, which come with matplotlib, and the width of text set in them."""

from __future__ import annotations

import importlib.util
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple


class Face(NamedTuple):
    file: str
    family: str
    style: str = "normal"
    weight: str = "normal"


# Private family names, so that no font of the system can stand in.
FACES = {
    "r": Face("STIXGeneral.ttf", "CalcsSerif"),
    "i": Face("STIXGeneralItalic.ttf", "CalcsSerif", "italic"),
    "b": Face("STIXGeneralBol.ttf", "CalcsSerif", weight="bold"),
    "s": Face("DejaVuSans.ttf", "CalcsSans"),
    "sb": Face("DejaVuSans-Bold.ttf", "CalcsSans", weight="bold"),
}
OWN_FACE = "u"  # whatever font the project supplies; its glyphs are taken to be an em wide


@cache
def font_path(face: str) -> Path:
    package = importlib.util.find_spec("matplotlib")  # found, not imported
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / FACES[face].file


def opened(face: str) -> Any:
    """As fontTools reads it. Its glyphs go by their numbers, for their names are slow to read."""
    from fontTools.ttLib import TTFont

    font = TTFont(font_path(face), lazy=True, recalcBBoxes=False, recalcTimestamp=False)
    font.setGlyphOrder([str(index) for index in range(font["maxp"].numGlyphs)])
    return font


@cache
def glyph_names(face: str) -> dict[int, str]:
    with opened(face) as font:
        return dict(font.getBestCmap())


@cache
def advances(face: str) -> dict[str, float]:
    """The width of each character that a face has, in ems."""
    with opened(face) as font:
        widths, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {chr(code): widths[glyph][0] / em for code, glyph in glyph_names(face).items()}


@lru_cache(maxsize=8192)
def runs(text: str, face: str) -> tuple[tuple[str, str, float], ...]:
    """Text split by the face that can show it, with each part's width in ems."""
    found: list[tuple[str, str, float]] = []
    for character in text:
        used = next((f for f in (face, "r", "s") if character in advances(f)), OWN_FACE)
        width = 1.0 if used == OWN_FACE else advances(used)[character]
        if found and found[-1][1] == used:
            found[-1] = (found[-1][0] + character, used, found[-1][2] + width)
        else:
            found.append((character, used, width))
    return tuple(found)
