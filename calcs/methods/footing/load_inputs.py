"""The keys of the loads: a list of named ones, or the short keys."""

from __future__ import annotations

from collections import Counter

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.footing import SIDES, Action, Code, Loads

ACTIONS = ("permanent", "imposed", "variable", "snow", "wind")
PSI_0 = {"imposed": 0.7, "snow": 0.5, "wind": 0.6}  # EN 1990 table A1.1, for most buildings
PARTS = {
    "vertical": ("V", "Vertical, down"),
    "horizontal": ("H_B", "Horizontal"),
    "moment": ("M_B", "Moment"),
    "horizontal_along_length": ("H_L", "Horizontal, lengthwise"),
    "moment_along_length": ("M_L", "Moment, lengthwise"),
}
_EXAMPLE = [{"name": "Dead", "action": "permanent", "vertical": "800 kN"}]


def load_inputs(sheet: Sheet, code: Code, pad: bool) -> Loads:
    named = sheet.given("loads")
    with sheet.only(not named, "without loads"):
        short = _short_keys(sheet, pad)
    with sheet.only(named, "in place of permanent_load and the like"):
        numbers = sheet.records("loads", "Characteristic loads", example=_EXAMPLE, tag="F")
        listed = [_named_load(sheet, code, pad, number) for number in numbers]
    if not named:
        return Loads(short, named=False)
    if not any(action.permanent for action in listed):
        sheet.reject("loads", 'there must be a load with action = "permanent": the footing\'s own weight joins it.')
    for name, count in Counter(action.name for action in listed).items():
        if name and count > 1:
            sheet.reject("loads", f'the name "{name}" is used twice: give each load its own.')
    return Loads(listed, named=True)


def unit_of(symbol: str, pad: bool) -> str:
    return ("kN*m" if symbol.startswith("M") else "kN") + ("" if pad else "/m")


def _named_load(sheet: Sheet, code: Code, pad: bool, number: int) -> Action:
    kind, name = f"F{number}", sheet.word("name", "Name", required=True)
    action = sheet.choice("action", "Action", ACTIONS).replace("variable", "imposed")
    parts = {}
    for key, (symbol, note) in PARTS.items():
        with sheet.only(pad or not symbol.endswith("L"), "for a pad"):
            if sheet.input(key, symbol, unit_of(symbol, pad), note, optional=True):
                parts[symbol] = f"{symbol}_{kind}"
    variable, eurocode = action != "permanent", code != "ASCE7"
    with sheet.only(
        variable and eurocode, "for a variable load to EC7; its default is 0.7, 0.5 for snow and 0.6 for wind"
    ):
        sheet.input("psi_0", "psi_0", "", "Combination factor", at_least=0, at_most=1, default=PSI_0.get(action, 0.7))
    with sheet.only(variable, "for a variable load"):
        group = sheet.word("group", "Group, of which one acts at a time")
    return Action(kind, name, action, parts, f"psi_0_{kind}", group or ("wind" if action == "wind" else ""))


def _short_keys(sheet: Sheet, pad: bool) -> list[Action]:
    force = unit_of("V", pad)
    example = f"{800 if pad else 300} {force}"
    sheet.input("permanent_load", "G_k", force, "Permanent vertical load", at_least=0, example=example)
    sheet.input("variable_load", "Q_k", force, "Variable vertical load", at_least=0, default=f"0 {force}")
    sideways: dict[str, dict[str, str]] = {"G": {}, "Q": {}}
    for axis, ending in (("B", ""), ("L", "_along_length")):
        for letter, action in (("G", "permanent"), ("Q", "variable")):
            for part, word, meaning in (("H", "horizontal", "horizontal load"), ("M", "moment", "moment")):
                symbol, unit = f"{part}_{letter}{axis}", unit_of(part, pad)
                note = f"{action.capitalize()} {meaning}, along the {SIDES[axis]}"
                with sheet.only(pad or axis == "B", "for a pad"):
                    if sheet.input(
                        f"{action}_{word}{ending}", symbol, unit, note, at_least=0, optional=True, example=f"50 {unit}"
                    ):
                        sideways[letter][f"{part}_{axis}"] = symbol
    actions = [
        Action("VG", "permanent", "permanent", {"V": "G_k"}),
        Action("VQ", "variable", "imposed", {"V": "Q_k"}),
        Action("HG", "permanent sideways", "permanent", sideways["G"]),
        Action("HQ", "variable sideways", "imposed", sideways["Q"]),
    ]
    return [action for action in actions if action.parts]
