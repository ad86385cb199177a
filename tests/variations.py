"""The ways in which a method's first file can be changed, one key at a time."""

import re

from calcs.core.sheet.items import Setting
from calcs.document.starting.starter import every_key


def changes(method):
    for (key, *inner), declared in every_key(method).items():
        if inner or key in ("cross_check", "overall_stability") or key.startswith("gamma_"):
            continue
        if isinstance(declared, Setting):
            yield from ({key: choice} for choice in declared.choices if choice != declared.default)
        elif re.fullmatch(r"0 \S+", str(declared.default)):
            yield {key: f"10 {declared.unit.text}"}
        elif declared.example and (declared.optional or declared.condition):
            yield {key: declared.example}
