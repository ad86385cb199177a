"""A picture that a user supplies, made fit for each format."""

from __future__ import annotations

import io

from calcs.core.errors import CalcError
from calcs.core.sheet.pictures import SVG
from calcs.render.maths import fonts

_PIXELS_ACROSS = 1600


def for_print(data: bytes, media_type: str) -> bytes:
    """A JPEG made for print may be in CMYK, which the PDF/A's colour profile does not allow."""
    if media_type != "image/jpeg":
        return data
    from PIL import Image

    try:
        with Image.open(io.BytesIO(data)) as image:
            if image.mode != "CMYK":
                return data
            image.convert("RGB").save(converted := io.BytesIO(), "JPEG", quality=95)
    except OSError:
        raise CalcError("a picture is a damaged JPEG file.") from None
    return converted.getvalue()


def for_word(data: bytes, media_type: str) -> tuple[bytes, float, float]:
    """As pixels, with its own width and height in points."""
    from PIL import Image

    try:
        natural = _drawn(data, None) if media_type == SVG else data
        with Image.open(io.BytesIO(natural)) as image:
            width, height = image.size
            image.load()
        pixels = _drawn(data, _PIXELS_ACROSS / max(width, height)) if media_type == SVG else for_print(data, media_type)
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise CalcError(f"a picture is damaged, and cannot be put in Word ({error}).") from None
    return pixels, 0.75 * width, 0.75 * height


def _drawn(svg: bytes, zoom: float | None) -> bytes:
    import resvg_py

    files = [str(fonts.font_path(face)) for face in fonts.FACES]
    text, sans = svg.decode("utf-8-sig", "replace"), "DejaVu Sans"
    return bytes(
        resvg_py.svg_to_bytes(
            text,
            zoom=zoom,
            dpi=96,
            font_files=files,
            font_family=sans,
            sans_serif_family=sans,
            serif_family="STIXGeneral",
        )
    )
