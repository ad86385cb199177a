"""A design profile from one or more cone penetration tests."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.items import Verbatim
from calcs.core.sheet.user_inputs import Context
from calcs.ground.profile import LONGEST_GAP, blend
from calcs.ground.reading import pick, soundings_in
from calcs.ground.sounding import Sounding, Unread
from calcs.methods.cpt import figures

_Opened = dict[tuple[object, ...], list[Unread]]  # by the file and what was said of it
_TABLE_KEYS = {
    "sheet": "The workbook's sheet",
    "depth_column": "Heading or number of the depth column",
    "qc_column": "Heading or number of the cone resistance column",
    "fs_column": "Heading or number of the sleeve friction column",
    "depth_unit": "Unit of the depths, if the header has none",
    "qc_unit": "Unit of the cone resistance, if the header has none",
    "fs_unit": "Unit of the sleeve friction, if the header has none",
    "void": "A number that marks a missing value",
}
_EXAMPLE = [{"name": "CPT1", "table": "depth (m),qc (MPa),fs (kPa)\n0.5,8,50\n1,10,70\n1.5,12,90\n2,13,100"}]
_RESULTS = {
    "readings": ("", "Readings in the profile"),
    "z_first": ("m", "First depth"),
    "z_last": ("m", "Last depth"),
    "q_c_max": ("MPa", "Greatest cone resistance"),
    "q_c_mean": ("MPa", "Mean cone resistance"),
}


@method("Cone penetration profile")
def cpt_profile(sheet: Sheet) -> None:
    """Reads GEF, BRO-XML, AGS 3 and 4, SGF, CSV, TSV and xlsx files, and weights soundings by 1/distance."""
    several, opened = sheet.count("soundings") > 1, _Opened()
    soundings: dict[int, Sounding] = {}
    for number in sheet.records("soundings", "Soundings", example=_EXAMPLE):
        if sounding := _sounding(sheet, opened):
            soundings[number] = sounding
        sheet.input("distance", "d", "m", "Distance to the footing", at_least=0, optional=not several)
    sheet.assume(
        "A reading is a row with a depth and a cone resistance. Depth is the penetration length "
        "below each sounding's own ground level, and the cone resistance is q_c, uncorrected."
    )
    sheet.not_checked("differences in ground level", "the calibration and inclination of the cone")
    for sounding in soundings.values():
        if sounding.notes:
            sheet.warn(None, Verbatim(f"Sounding {sounding.name}: {'; '.join(sounding.notes)}."))
    sheet.figure(partial(figures.list_soundings, soundings=[*soundings.values()]), "The soundings as read")
    how = "From the readings of the sounding, in order of depth."
    if several:
        _weights(sheet, soundings)
        how = (
            "Each sounding is interpolated to the depths of the most closely read one, over the "
            "range that all cover, and the values are added with the weights w."
        )
    weights = [f"w_{number}" for number in soundings] if several else []
    outputs = _RESULTS | {"gap": ("m", "Widest gap between readings")}
    sheet.compute(partial(_profile, [*soundings.values()]), weights, outputs, how)
    sheet.warn(f"gap > {LONGEST_GAP:g} m", "The profile has a gap of {gap} with no readings.")
    if several:
        sheet.warn(
            f"z_last < {max((s.depth[-1] for s in soundings.values()), default=0):.6f} m - 0.1 m"
            f" or z_first > {min((s.depth[0] for s in soundings.values()), default=0):.6f} m + 0.1 m",
            "The profile runs from {z_first} to {z_last}; readings beyond that are not used.",
        )
    sheet.figure(
        partial(figures.draw_profile, soundings=[*soundings.values()]),
        "Cone resistance, sleeve friction and friction ratio, and soil behaviour type after Robertson (2010)",
    )
    sheet.key_result("Cone resistance", "mean {q_c_mean} and greatest {q_c_max}, from {z_first} to {z_last}")


def _text(raw: object, context: Context) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float | Decimal):
        raise CalcError("expected text in quotation marks.")
    return str(raw)


def _sounding(sheet: Sheet, opened: _Opened) -> Sounding | None:
    name = sheet.data("name", "Which sounding, where the file holds several", _text) or ""
    stated = {key: text for key, note in _TABLE_KEYS.items() if (text := sheet.data(key, note, _text))}

    def read(raw: object, context: Context, inline: bool = False) -> Sounding:
        source, key = "the table" if inline else str(raw), (str(raw), *stated.items())
        data = str(raw).encode() if inline else context.read_file(source)
        try:
            if key not in opened:
                opened[key] = soundings_in(data, stated, context.decimal)
            found = pick(opened[key], name)
        except CalcError as error:
            raise CalcError(f"{source}: {error}") from None
        return replace(found, name=name or found.name or source, source=source)

    from_file = sheet.data("file", "The file, relative to the report file", read)
    typed = sheet.data("table", "The readings as CSV text, in place of a file", partial(read, inline=True))
    if bool(from_file) == bool(typed) and sheet.count("soundings"):
        sheet.reject("file", "give either file or table.")
    return from_file or typed


def _weights(sheet: Sheet, soundings: dict[int, Sounding]) -> None:
    numbers = range(1, sheet.count("soundings") + 1)
    with sheet.over(numbers):
        sheet.step("d_min", "min(d)", "m", "Distance to the nearest sounding")
    with sheet.table("Nearness: in proportion to 1/distance"):
        for number in numbers:
            with sheet.row(number, soundings[number].name if number in soundings else ""):
                sheet.step("r", "d_min / d if d > 0 m else 1", "", "Nearness")
    with sheet.over(numbers):
        sheet.step("r_sum", "sum(r)", "", "Sum")
    with sheet.table("Weights"):
        for number in numbers:
            with sheet.row(number, soundings[number].name if number in soundings else ""):
                sheet.step("w", "r / r_sum", "", "Weight")


def _profile(soundings: list[Sounding], *weights: float) -> dict[str, object]:
    if not soundings:
        raise CalcError("there is no sounding.", "soundings")
    profile = blend(soundings, weights or [1])
    return {
        "readings": profile.depth.size,
        "z_first": profile.depth[0],
        "z_last": profile.depth[-1],
        "q_c_max": profile.q_c.max(),
        "q_c_mean": profile.q_c.mean(),
        "gap": np.diff(profile.depth).max(initial=0),
        "profile": profile,
    }
