"""Units as workbooks label them. A label is matched whole, in any case, against a closed list."""

from __future__ import annotations

import re
from functools import lru_cache

from calcs.core.units.unit import Unit, parse_unit, plain

_LENGTHS = {
    "mm": "mm", "cm": "cm", "m": "m", "km": "km", "metre": "m", "meter": "m", "mtr": "m",
    "in": "in", "inch": "in", "inche": "in", "ft": "ft", "feet": "ft", "foot": "ft", "yd": "yd",
}  # fmt: skip
_WORDS = _LENGTHS | {word.lower(): word for word in "N kN MN Pa kPa MPa GPa psi ksi psf ksf tsf pcf kcf plf klf kip lbf kg t s deg rad day year".split()} | {
    "lb": "lbf", "tonne": "t", "sec": "s", "hr": "h", "hour": "h", "yr": "year", "degree": "deg", "°": "deg", "radian": "rad",
    "%": "percent", "percent": "percent", "knm": "kN*m", "mnm": "MN*m", "nm": "N*m", "nmm": "N*mm", "knmm": "kN*mm",
    "kipft": "kip*ft", "kipin": "kip*in", "lbft": "lbf*ft", "lbin": "lbf*in",
    "sqm": "m^2", "sqmm": "mm^2", "sqft": "ft^2", "cum": "m^3",
}  # fmt: skip
_POWERS = {"sq": "2", "square": "2", "cu": "3", "cubic": "3"}
_TERM = re.compile(r"(?:(square|cubic|sq|cu)[. ]+)?([a-z]+|[°%])(?:\^?([2346]))?(?:[-.* ]+|$)")


@lru_cache(maxsize=4096)
def unit_in(label: str) -> Unit | None:
    text = plain(label.replace("º", "°")).lower().strip()
    text = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text)
    text = re.sub(r"\s*\bper\s+", "/", re.sub(r"\s+(run|width)\.?$", "", text))
    parts = [_product(part.strip().strip("()")) for part in text.split("/")] if 0 < len(text) < 30 else []
    if len(parts) > 1 and text.partition("/")[0].strip() in ("", "1"):
        parts[0] = ["1"]
    if not (parts and all(parts)):
        return None
    return parse_unit(
        "*".join(parts[0]) + "".join(f"/{term}" for part in parts[1:] for term in "*".join(part).split("*"))
    )


def _product(text: str) -> list[str]:
    """Empty unless it is all units."""
    terms, position = [], 0
    while position < len(text):
        if not (found := _TERM.match(text, position)):
            return []
        word = found[2] if found[2] in _WORDS or len(found[2]) < 3 else found[2].removesuffix("s")
        power, position = found[3] or _POWERS.get(found[1], ""), found.end()
        if word not in _WORDS or (power and word not in (*_LENGTHS, "s", "sec")):
            return []
        terms.append(_WORDS[word] + f"^{power}" * bool(power))
    return terms
