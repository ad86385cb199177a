"""Of the sections that a method offers for a height, the first that passes for the keys given."""

from __future__ import annotations

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.public.method import Recipe
from calcs.core.sheet.user_inputs import Raw, UserInputs
from calcs.core.units.quantities import Given

REMARK = "#"  # in a proposal, the key of a sentence about it
SLOW_OPTIONS = ("overall_stability",)  # a search for each case: these are tried on a few sections only
_MOST_SLOW_TRIALS = 10


def proposed(
    method: Recipe, height: Given, inputs: dict[str, Raw], chosen: dict[str, Raw]
) -> tuple[dict[str, Raw], list[str]]:
    """The inputs, and what to say of them."""
    if method.propose is None:
        raise CalcError(f"{method.name} cannot propose a section from a height.")
    offered = method.propose(height, inputs)
    sections = [section | chosen for section in (offered if isinstance(offered, list) else [offered])]
    remarks = [section.pop(REMARK, "") for section in sections]
    index, passes = _first_that_passes(method, sections) if len(sections) > 1 else (0, True)
    failure = ["No section that was tried passes with these keys: this is the nearest miss."] * (not passes)
    return sections[index], [*filter(None, [remarks[index]]), *failure]


def _first_that_passes(method: Recipe, sections: list[dict[str, Raw]]) -> tuple[int, bool]:
    first = sections[0]
    varying = {
        key: [each[key] for each in sections] for key in first if any(each[key] != first[key] for each in sections)
    }
    slow = {key: False for key in SLOW_OPTIONS if first.get(key) is True}
    try:
        together = method.calculate(UserInputs(first | varying | slow))
    except CalcError:  # a key may need the slow option; if it is at fault, it is refused again below
        passing, worst = np.arange(len(sections)), np.zeros(len(sections))
    else:
        passing, worst = np.flatnonzero(together.ok), np.nan_to_num(together.greatest_utilisation(), nan=np.inf)
    if not passing.size:
        return int(np.argmin(worst)), False
    # Ever further down the list, where the sections are heavier and deeper.
    places = np.unique(np.geomspace(1, passing.size, _MOST_SLOW_TRIALS).round().astype(int)) - 1
    found = next((int(index) for index in passing[places] if method.calculate(UserInputs(sections[index])).ok), None)
    return (int(passing[0]), False) if found is None else (found, True)
