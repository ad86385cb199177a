"""A subset of one of the report's fonts, as objects of a PDF. A letter's code is its Unicode number."""

from __future__ import annotations

import hashlib
import io
from collections.abc import Iterable
from typing import Any

from calcs.render.maths import fonts

_NEEDED_TABLES = {"head", "hhea", "maxp", "hmtx", "loca", "glyf", "cvt ", "fpgm", "prep", "GlyphOrder"}
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


def embed_font(pdf: Any, face: str, letters: Iterable[str]) -> bytes:
    """Gives the font's reference."""
    import pydyf

    def added(item: Any) -> bytes:
        pdf.add_object(item)
        return bytes(item.reference)

    def stream(data: bytes, **extra: int) -> bytes:
        return added(pydyf.Stream([data], extra, compress=True))

    codes = sorted(map(ord, letters))
    program, glyphs, box = _subset(face, codes)
    tag = "".join(chr(65 + byte % 26) for byte in hashlib.sha256(program).digest()[:6])
    name = f"/{tag}+{fonts.font_path(face).stem}"
    descriptor = {
        "Type": "/FontDescriptor", "FontName": name, "Flags": 6 + 64 * (face == "i"), "FontBBox": pydyf.Array(box),
        "ItalicAngle": -16 * (face == "i"), "Ascent": 750, "Descent": -250, "CapHeight": 662, "StemV": 80,
        "FontFile2": stream(program, Length1=len(program)),
    }  # fmt: skip
    widths = (part for code in codes for part in (code, pydyf.Array([round(1000 * fonts.advances(face)[chr(code)])])))
    descendant = {
        "Type": "/Font", "Subtype": "/CIDFontType2", "BaseFont": name, "W": pydyf.Array(widths),
        "CIDSystemInfo": "<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>",
        "CIDToGIDMap": stream(b"".join(glyphs.get(code, 0).to_bytes(2) for code in range(codes[-1] + 1))),
        "FontDescriptor": added(pydyf.Dictionary(descriptor)),
    }  # fmt: skip
    meanings = "\n".join(f"1 beginbfchar\n<{code:04x}> <{code:04x}>\nendbfchar" for code in codes)
    font = {
        "Type": "/Font", "Subtype": "/Type0", "BaseFont": name, "Encoding": "/Identity-H",
        "DescendantFonts": pydyf.Array([added(pydyf.Dictionary(descendant))]),
        "ToUnicode": stream(_TO_UNICODE.format(meanings).encode()),
    }  # fmt: skip
    return added(pydyf.Dictionary(font))


def _subset(face: str, codes: list[int]) -> tuple[bytes, dict[int, int], list[int]]:
    """The font file, each code's glyph in it, and its bounds in thousandths of an em."""
    from fontTools import subset

    with fonts.opened(face) as font:
        names, saved = {code: fonts.glyph_names(face)[code] for code in codes}, io.BytesIO()
        for tag in set(font.keys()) - _NEEDED_TABLES:
            del font[tag]
        subsetter = subset.Subsetter(subset.Options(notdef_outline=True, glyph_names=True, recalc_bounds=False))
        subsetter.populate(glyphs=names.values())
        subsetter.subset(font)
        font.save(saved)
        head = font["head"]
        box = [round(1000 * end / head.unitsPerEm) for end in (head.xMin, head.yMin, head.xMax, head.yMax)]
        return saved.getvalue(), {code: font.getGlyphID(name) for code, name in names.items()}, box
