"""The combinations of a footing's loads, to EN 1990 and to ASCE 7-16."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from calcs.core.errors import CalcError
from calcs.core.public.sheet import Sheet
from calcs.methods.footing.footing import Action, Footing, Loads
from calcs.methods.footing.inputs import ground_factors
from calcs.methods.theory.combinations import Factor
from calcs.methods.theory.eurocode7 import FACTORS, SetsOfFactors

MOST_COMBINATIONS = 2000
Case = tuple[str, Mapping[str, Factor]]  # a label, and the factors by their names

# The factors on the permanent, imposed, snow and wind loads, with the factor of safety against movement.
ASCE_SERVICE = {
    (1, 1, 0, 0): 1.5,
    (1, 0, 1, 0): 1.5,
    (1, 0, 0, 0.6): 1.5,
    (1, 0.75, 0.75, 0.45): 1.5,
    (0.6, 0, 0, 0.6): 1,
}
ASCE_STRENGTH = (
    (1.4, 0, 0, 0),
    (1.2, 1.6, 0.5, 0),
    (1.2, 1, 1.6, 0),
    (1.2, 0, 1.6, 0.5),
    (1.2, 1, 0.5, 1),
    (0.9, 0, 0, 1),
)
_ASCE_ACTIONS = ("permanent", "imposed", "snow", "wind")


@dataclass(frozen=True)
class Combinations:
    service: list[Case]
    ground: list[Case]  # to EC7, with the factors on strength and resistance
    concrete: list[Case]


def combinations(sheet: Sheet, footing: Footing) -> Combinations:
    loads = footing.loads

    def listed(rows: Iterable[dict[str, Factor]], prefix: str = "") -> list[Case]:
        distinct: dict[Hashable, Case] = {}
        for factors in rows:
            terms = (f"{{gamma_{each.kind}}} {each.name}" for each in loads.each if factors[f"gamma_{each.kind}"])
            distinct.setdefault(tuple(factors.values()), (prefix + " + ".join(terms), factors))
            if len(distinct) > MOST_COMBINATIONS:
                break
        return [*distinct.values()]

    if footing.eurocode:
        ground: list[Case] = []
        for sets in footing.approach:
            others = {f"gamma_{kind}": factor_key(kind, sets) for kind in ground_factors(sheet, footing)}
            rows = (factors | others for factors in _en_1990(loads, *_action_factors(sheet, sets.actions)))
            ground += listed(rows, f"{sets.name}: " * (len(footing.approach) > 1))
        found = Combinations(
            listed(_en_1990(loads, [1], 1)), ground, listed(_en_1990(loads, *_action_factors(sheet, "A1")))
        )
    else:
        service = (row | {"F": safety} for factors, safety in ASCE_SERVICE.items() for row in _asce(loads, factors))
        found = Combinations(
            listed(service), [], listed(row for factors in ASCE_STRENGTH for row in _asce(loads, factors))
        )
    if max(map(len, (found.service, found.ground, found.concrete))) > MOST_COMBINATIONS:
        raise CalcError(
            f"these make over {MOST_COMBINATIONS} combinations: add up loads that always act together, "
            "or give a group to those that never do.",
            "loads",
        )
    return found


def factor_key(kind: str, sets: SetsOfFactors) -> str:
    return f"gamma_{kind}_{sets.resistances if kind.startswith('R') else sets.materials}"


def _action_factors(sheet: Sheet, name: str) -> tuple[list[Factor], Factor]:
    """Those on a permanent load, and that on a variable one."""
    keys: list[Factor] = [f"gamma_G_{name}", f"gamma_G_fav_{name}"]
    alike = FACTORS[name]["G"] == FACTORS[name]["G_fav"] and not any(sheet.given(str(key)) for key in keys)
    return keys[:1] if alike else keys, f"gamma_Q_{name}"


def groups(loads: Loads) -> list[list[Action]]:
    """Of variable loads. No two of one group act together."""
    found: dict[tuple[str, str], list[Action]] = {}
    for action in loads.each:
        if not action.permanent:
            found.setdefault((action.group, "" if action.group else action.kind), []).append(action)
    return [*found.values()]


def _sets_acting(choices: Iterable[list[Action]]) -> Iterator[list[Action]]:
    for chosen in itertools.product(*([None, *group] for group in choices)):
        yield [action for action in chosen if action]


def _en_1990(loads: Loads, on_permanent: Sequence[Factor], on_variable: Factor) -> Iterator[dict[str, Factor]]:
    """Expression (6.10): each variable load leads in turn."""
    permanent = [f"gamma_{action.kind}" for action in loads.each if action.permanent]
    nothing: dict[str, Factor] = {f"gamma_{action.kind}": 0 for action in loads.each}
    for factors in itertools.product(on_permanent, repeat=len(permanent)):
        dead = nothing | dict(zip(permanent, factors, strict=True))
        for acting in _sets_acting(groups(loads)):
            accompanying = {
                f"gamma_{each.kind}": f"{each.psi_0} * {on_variable}" if each.psi_0 else on_variable for each in acting
            }
            if not acting:
                yield dead
            for leading in acting:
                yield dead | accompanying | {f"gamma_{leading.kind}": on_variable}


def _asce(loads: Loads, factors: Sequence[float]) -> Iterator[dict[str, Factor]]:
    by_action = dict(zip(_ASCE_ACTIONS, factors, strict=True))
    for acting in _sets_acting([each for each in group if by_action[each.action]] for group in groups(loads)):
        yield {
            f"gamma_{each.kind}": by_action[each.action] if each.permanent or each in acting else 0
            for each in loads.each
        }
