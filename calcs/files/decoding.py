"""Bytes to text, however the file was saved, and back."""

from __future__ import annotations

import codecs
import io
from collections import deque
from typing import BinaryIO, TextIO

from calcs.core.errors import CalcError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _marked_encoding(start: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if not encoding and start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return encoding


def _encoding_of(file: BinaryIO) -> str:
    """By its byte-order mark, else UTF-8, else Windows-1252."""
    marked = _marked_encoding(file.read(2000))
    file.seek(0)
    try:
        deque(codecs.iterdecode(iter(lambda: file.read(2**20), b""), marked or "utf-8"), maxlen=0)
    except UnicodeError:
        if marked:
            raise CalcError(f"the file starts as {marked} but is damaged: save it again.") from None
        return "cp1252"
    finally:
        file.seek(0)
    return marked or "utf-8"


def open_text(file: BinaryIO) -> TextIO:
    """Lines end in a line feed."""
    return io.TextIOWrapper(file, _encoding_of(file), "replace")


def as_saved(data: bytes) -> str:
    """With its own line ends, to be edited and given to `encoded_like`."""
    return data.decode(_encoding_of(io.BytesIO(data)), "surrogateescape").rstrip("\x1a")


def encoded_like(original: bytes, text: str) -> bytes:
    """In the original's encoding. If all its lines ended as on Windows, so do the new ones."""
    encoding, before = _encoding_of(io.BytesIO(original)), as_saved(original)
    if 0 < before.count("\r\n") == before.count("\n"):
        text = text.replace("\r\n", "\n").replace("\n", "\r\n")
    mark = next((mark for mark, _ in _MARKS if original.startswith(mark)), b"")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if mark.startswith(codecs.BOM_UTF16_LE) else "-be"
    try:
        return mark + text.encode(encoding.removesuffix("-sig"), "surrogateescape")
    except UnicodeEncodeError as error:
        raise CalcError(
            f"the file is in {encoding}, which has no {error.object[error.start]}: save it as UTF-8 first."
        ) from None


def decode(data: bytes) -> str:
    return open_text(io.BytesIO(data)).read().lstrip("\ufeff").rstrip("\x1a")
