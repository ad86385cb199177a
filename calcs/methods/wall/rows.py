"""The rows of factors that each code asks of a wall.

Of a pair, row a has only the loads that are always there to hold the wall down. Row b adds those
that may be: variable loads over the heel and on the stem, and the soil over the toe.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from calcs.core.public.sheet import Sheet
from calcs.methods.theory import eurocode7
from calcs.methods.theory.combinations import Combination, Factor, FactorTable, Kind
from calcs.methods.wall.wall import BY_SAFETY_FACTORS, Wall

LOAD_KINDS = (
    Kind("DC", "concrete and other dead weight"),
    Kind("EV", "the soil over the heel", follows="DC"),
    Kind("ES", "permanent loads over the heel", follows="DC"),
    Kind("EH", "the thrust of the soil"),
    Kind("WA", "water", follows="EH"),
    Kind("SG", "a permanent push on the stem", follows="EH"),
    Kind("CP", "compaction", follows="EH"),
    Kind("LS", "the thrust of variable loads"),
    Kind("SQ", "a variable push on the stem", follows="LS"),
    Kind("WS", "wind", follows="LS"),
    Kind("LV", "variable loads over the heel"),
    Kind("SV", "variable loads on the stem", follows="LV"),
    Kind("TS", "the soil over the toe"),
    Kind("EQ", "the earthquake's extra thrust"),
    Kind("IR", "inertia", follows="EQ"),
)
_OTHER_KINDS = (
    Kind("phi", "tan φ′"),
    Kind("coh", "the cohesion, or the undrained strength"),
    Kind("Rh", "sliding resistance"),
    Kind("Re", "earth resistance"),
    Kind("Rv", "bearing resistance"),
    Kind("friction", "friction under the base", "phi_tau"),
    Kind("passive", "passive resistance", "phi_ep"),
    Kind("bearing", "bearing resistance", "phi_b"),
)
_EUROCODE_SYMBOLS = {"DC": "gamma_W", "EH": "gamma_G", "LS": "gamma_Q"}
_NOT_IN_ROW_A = ("LV", "SV", "TS", "CP", "EQ", "IR")


@dataclass(frozen=True)
class Row(Combination):
    shaking: Literal["", "up", "down"] = ""
    concurrent: bool = True  # whether the whole of the earthquake's thrust acts with its inertia

    def but(self, name: str = "", **factors: Factor) -> Row:
        return replace(self, name=name or self.name, factors={**self.factors, **factors})

    def with_variable_weights_of(self, other: Row, name: str) -> Row:
        return self.but(name, LV=other.factors["LV"], SV=other.factors["SV"])


def outside_the_rows(sheet: Sheet) -> None:
    """There the wall is under row a of the characteristic loads."""
    for kind in (*LOAD_KINDS, *_OTHER_KINDS):
        sheet.absent(f"gamma_{kind.name}", value=0 if kind.name in _NOT_IN_ROW_A else 1)


def factor_table(wall: Wall, rows: Sequence[Row], eurocode: bool = False) -> FactorTable:
    unused = set() if wall.use_passive else {"Re", "passive"}
    kinds = [kind for kind in LOAD_KINDS if kind.name in wall.kinds] + [k for k in _OTHER_KINDS if k.name not in unused]
    symbols = _EUROCODE_SYMBOLS if eurocode else {}
    return FactorTable(rows, (replace(kind, symbol=symbols.get(kind.name, kind.symbol)) for kind in kinds))


def shown_factors(table: FactorTable) -> list[str]:
    return table.symbols({"phi", *(kind.name for kind in LOAD_KINDS)})


def legend(rows: Iterable[Row]) -> str:
    meanings = {
        "q": "with the loads that hold it down only sometimes", "qt": "with those and the soil over the toe",
        "Su": "earthquake, upwards", "Sd": "earthquake, downwards", "E": "overturning (EQU)",
        "S1": "earthquake, with half the inertia", "S2": "earthquake, with half the thrust",
        "QPa": "lasting loads", "QPb": "the same, with those that hold it down",
    }  # fmt: skip
    by_letter = {
        "a": "least weight",
        "b": "most weight",
        "c": "a with the variable weights",
        "d": "b without the variable weights",
        "w": "b without the variable weights",
        "v": "least weight, and the variable load on the stem",
    }
    found = {}
    for row in rows:
        if row.name in meanings:
            found[row.name] = meanings[row.name]
        elif row.name[-1] in by_letter:
            found[row.name[-1]] = by_letter[row.name[-1]]
    return "; ".join(f"{name}: {meaning}" for name, meaning in found.items())


def _row_a(name: str, DC: Factor, EH: Factor, LS: Factor, WS: Factor, **others: Factor) -> Row:
    loads = {"DC": DC, "EV": DC, "ES": DC, "EH": EH, "WA": EH, "SG": EH, "LS": LS, "SQ": LS, "WS": WS}
    return Row(name, loads | {"LV": 0, "SV": 0, "TS": 0, "CP": 0} | others)


def _row_b(wall: Wall, a: Row, name: str, DC: Factor, **others: Factor) -> Row:
    b = a.but(name, **{"DC": DC, "EV": DC, "ES": DC, "LV": a.factors["LS"], "SV": a.factors["SQ"]} | others)
    return with_toe_soil(b, name) if wall.toe_soil else b


def with_toe_soil(row: Row, name: str) -> Row:
    return row.but(name, TS=row.factors["EV"])


def with_stem_load(a: Row, name: str) -> Row:
    """The least weight, and the variable weights on the stem."""
    return a.but(name, SV=a.factors["SQ"])


def characteristic_a() -> Row:
    return _row_a("0", 1, 1, 1, 1)


def characteristic_b(wall: Wall) -> Row:
    return _row_b(wall, characteristic_a(), "q", 1)


def eurocode_pairs(wall: Wall, code: str) -> list[tuple[Row, Row]]:
    pairs = []
    for name, structure, ground, materials, resistances in eurocode7.APPROACHES[code.rstrip("*")]:
        on_stem = {"SG": f"gamma_G_{structure}", "SQ": f"gamma_Q_{structure}"}
        against = {kind: f"gamma_{kind}_{resistances}" for kind in ("Rh", "Re", "Rv")}
        weight, wind = f"gamma_G_fav_{structure}", f"gamma_Q_{structure}"
        others = {**on_stem, **_strengths(materials), **against}
        a = _row_a(f"{name}a", weight, f"gamma_G_{ground}", f"gamma_Q_{ground}", wind, **others)
        pairs.append((a, _row_b(wall, a, f"{name}b", f"gamma_G_{structure}")))
    return pairs


def _strengths(materials: str) -> dict[str, Factor]:
    return {"phi": f"gamma_phi_{materials}", "coh": f"gamma_c_{materials} if phi_2 > 0 deg else gamma_cu_{materials}"}


def equilibrium_row() -> Row:
    return _row_a("E", "gamma_G_fav_EQU", "gamma_G_EQU", "gamma_Q_EQU", "gamma_Q_EQU", phi="gamma_phi_EQU")


def aashto_pairs(wall: Wall) -> list[tuple[Row, Row]]:
    """Strength I, and with wind Strength III."""
    pairs = []
    for name, live, wind in (("I", 1.75, 0), ("III", 0, 1))[: 1 + wall.fence]:
        a = _row_a(f"{name}a", 0.9, 1.5, live, wind, EV=1, ES=0.75, WA=1, friction=1, passive=0.5, bearing=0.55)
        pairs.append((a, _row_b(wall, a, f"{name}b", 1.25, EV=1.35, ES=1.5)))
    return pairs


def seismic_rows(wall: Wall, code: str) -> list[Row]:
    if not wall.seismic:
        return []
    up = replace(_row_a("Su", 1, 1, "r_live", 0, EQ=1, IR=1), shaking="up")
    if code == "AASHTO":
        up = up.but(friction=1, passive=1, bearing=0.8)
        return [up.but("S1", IR=0.5), replace(up.but("S2"), concurrent=False)]
    if code != BY_SAFETY_FACTORS:
        up = up.but("", **_strengths("M2"))
    return [up, replace(up.but("Sd"), shaking="down")]


def member_approach(wall: Wall, concrete_code: str) -> str:
    """The code whose combinations the members take."""
    if concrete_code == "EC2":
        return wall.code if wall.eurocode else "EC7-DA1"
    return "AASHTO" if wall.code == "AASHTO" else "ACI318"


def crossed(a: Row, b: Row) -> tuple[Row, Row]:
    """Rows c and d: each one's permanent weights, with the other's variable ones."""
    return a.with_variable_weights_of(b, f"{a.name[:-1]}c"), b.with_variable_weights_of(a, f"{a.name[:-1]}d")


def characteristic_d(wall: Wall) -> list[Row]:
    """The soil over the toe with no variable weight to balance it, if the wall has both."""
    has_both = wall.toe_soil and wall.has_variable_weights
    return [characteristic_b(wall).with_variable_weights_of(characteristic_a(), "qd")] if has_both else []


def member_rows(wall: Wall, approach: str) -> list[Row]:
    """Each static pair also crosses its weights with its variable loads, as rows c and d."""
    if approach == "ACI318":
        static, pairs, shaken = _aci_rows(wall)
    else:
        pairs = aashto_pairs(wall) if approach == "AASHTO" else eurocode_pairs(wall, approach)
        static, shaken = [], seismic_rows(wall, approach)
    for a, b in pairs:
        static += [a, b, *(crossed(a, b) if wall.has_variable_weights else ())]
    rows = [row.but(CP=row.factors["EH"]) for row in static] + shaken
    for_members = {"phi", *(kind.name for kind in LOAD_KINDS)}
    return [replace(row, factors={kind: f for kind, f in row.factors.items() if kind in for_members}) for row in rows]


def _aci_rows(wall: Wall) -> tuple[list[Row], list[tuple[Row, Row]], list[Row]]:
    """ACI 318's combinations: the one row of dead load, the static pairs, and the earthquake's rows."""

    def pair(name: str, live: float, wind: float, **others: Factor) -> tuple[Row, Row]:
        a = _row_a(f"{name}a", 0.9, 1.6, live, wind, **others)
        return a, _row_b(wall, a, f"{name}b", 1.2)

    pairs = [pair("U2", 1.6, 0), pair("U4", 1, 1)][: 1 + wall.fence]
    up, down = pair("U5", 1, 0, EQ=1, IR=1)
    shaken = [replace(up, shaking="up"), replace(down, shaking="down")] if wall.seismic else []
    return [_row_b(wall, _row_a("", 1.4, 1.6, 0, 0), "U1", 1.4)], pairs, shaken


def lasting_rows(wall: Wall) -> list[Row]:
    """The quasi-permanent loads, for cracks."""
    a = _row_a("QPa", 1, 1, "r_live", 0, CP=1)
    return [a, _row_b(wall, a, "QPb", 1)] if wall.has_row_b else [a]


def partial_factor_inputs(sheet: Sheet, wall: Wall, members: str, overall: bool) -> None:
    """`members` is the code of their combinations, if they are designed."""
    sets, kinds = set[str](), {"G", "G_fav", "phi"}
    for code in {wall.code, members}:
        if code.startswith("EC7"):
            for each in eurocode7.APPROACHES[code.rstrip("*")]:
                sets |= {*each[1:]} if code == wall.code else {each.actions, each.ground_actions, each.materials}
            sets |= {"M2"} if wall.seismic else set()
    if wall.eurocode:
        sets |= set() if wall.propped else {"EQU"}
        kinds |= {"c", "cu", "Rv", "Rh", "Re"} if wall.use_passive else {"c", "cu", "Rv", "Rh"}
    varies = wall.kinds & {"LS", "WS"} or (overall and wall.compacted and wall.eurocode)
    eurocode7.partial_factors(sheet, sets, kinds | {"Q"} if varies else kinds)
