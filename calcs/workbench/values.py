"""A field's text as a value of the report file, and back."""

from __future__ import annotations

import re
import tomllib
from decimal import Decimal
from typing import Literal

from calcs.core.errors import CalcError
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import Given, read_quantity
from calcs.drawing.shapes import round_step
from calcs.files.toml_writer import toml_value

Kind = Literal["quantity", "line", "text", "prose", "choice", "switch"]


def as_text(raw: Raw) -> str:
    """A list reads "1 m; 2 m", and a line "0 m, 5 m; 12 m, 5 m"."""
    if raw is None or isinstance(raw, str):
        return raw or ""
    if isinstance(raw, list) and raw and all(isinstance(item, list) for item in raw):
        return "; ".join(", ".join(map(as_text, item)) for item in raw)
    if isinstance(raw, list) and raw and not any(isinstance(item, dict | list) for item in raw):
        return "; ".join(map(as_text, raw)) + ";" * (len(raw) == 1)
    return toml_value(raw)


def from_text(text: str, kind: Kind) -> Raw:
    """None for an empty field. What makes no sense is kept as text, for the engine to say why."""
    text = text.strip()
    if not text or kind in ("text", "prose", "choice"):
        return text or None
    if kind == "switch":
        return {"true": True, "false": False}.get(text, text)
    items = [item.strip() for item in re.split("[;\n]", text) if item.strip()]
    if text[0] in "[{" or re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d+)?", text):
        try:
            return tomllib.loads(f"value = {text}", parse_float=Decimal)["value"]
        except (ValueError, RecursionError):
            return text
    if kind == "line" and ", " in text:
        return [[from_text(part, "quantity") or "" for part in item.split(", ")] for item in items]
    return [from_text(item, "quantity") for item in items] if re.search("[;\n]", text) else text


def range_around(raw: Raw, decimal: str) -> dict[str, Raw]:
    """From about half of it to about twice it, in round steps."""
    given = read_quantity(raw, decimal)
    if not given.magnitude > 0:
        raise CalcError("give it a value above zero first: the range is made around that.")
    step = round_step(given.magnitude / 50)
    ends = {
        "from": max(round(given.magnitude / 2 / step), 1) * step,
        "to": round(2 * given.magnitude / step) * step,
        "step": step,
    }
    return {key: spelt(Given(value, given.unit)) for key, value in ends.items()}


def spelt(given: Given) -> str:
    digits = f"{given.magnitude:.10g}"
    return (
        f"{digits}{'0' * (digits[-4:-3] == '.')} {given.unit.text}".strip()
    )  # a fourth decimal shows that the point is no separator
