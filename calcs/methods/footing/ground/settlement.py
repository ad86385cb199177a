"""Settlement under the centre: of typed layers, or of a profile's sand and clay."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Suffix
from calcs.ground.strata import Strata
from calcs.methods.footing.combinations import groups
from calcs.methods.footing.footing import Footing, TypedLayer
from calcs.methods.footing.ground import figures
from calcs.methods.footing.ground.layers import layers_at, stresses_at, typed_meanings
from calcs.methods.footing.ground.schmertmann import sand_settlement
from calcs.methods.footing.resultant import with_own_weight
from calcs.methods.theory.compression import added_stress, consolidation

GROWTH = 1.12  # from one slice to the next: the sum is then within 1 % of the integral


def settlement(sheet: Sheet, footing: Footing) -> None:
    soil = footing.soil
    sheet.heading("Settlement")
    sheet.assume(
        "Settlement is under the centre, from the permanent loads with the imposed loads and snow in full, and no wind."
    )
    _net_pressure(sheet, footing)
    if soil.strata:
        sand_settlement(sheet, footing, soil.strata)
        sheet.figure(figures.draw_sand_settlement, "Strain influence, stiffness and settlement of the sand by layer")
        sheet.heading("Settlement of the clay, and the total")
    _depth_summed(sheet, footing)
    if soil.strata:
        rows = _cone_clay(sheet, footing, soil.strata)
        _with_sand(sheet)
    else:
        rows = _typed_layers(sheet, footing)
    if sheet.given("settlement_limit"):
        sheet.check("settlement", "s <= s_lim", "Settlement")
        _soft_ground_below(sheet, footing)
    else:
        sheet.warn(None, "The settlement, {s}, is checked against nothing: give settlement_limit.")
    if rows:
        sheet.figure(partial(figures.draw_slices, rows=rows), "Added stress and settlement against depth")


def _net_pressure(sheet: Sheet, footing: Footing) -> None:
    loads = footing.loads
    lasting = [{"V": load.parts.get("V", 0)} for load in with_own_weight(footing) if load.permanent]
    for group in groups(loads):
        parts = [action.parts["V"] for action in group if "V" in action.parts and action.action != "wind"]
        if parts:
            lasting.append({"V": f"max({', '.join(parts)}, 0)" if loads.named else parts[0]})
    with sheet.over(lasting):
        sheet.step("V_s", "sum(V)", footing.force, "Load that settles")
    sheet.step("q_n", "max(V_s / A - q_0, 0 kPa)", "kPa", "Net pressure")


def _depth_summed(sheet: Sheet, footing: Footing) -> None:
    note = "Depth below the base at which the added stress falls to a tenth of the effective stress"
    target, between = "abs(Delta_sigma_lim - 0.1 * sigma_0_lim)", ("1 mm", "100 m + 10 * B")
    with sheet.search("z_limit", "minimum", target, between, "m", note), sheet.case("lim"), sheet.using(z="z_limit"):
        _stresses(sheet, footing)
    sheet.step("z_0", "min(B_min / 2, D + B_min / 20)", "m", "Offset that keeps the top slices thin")


def _stresses(sheet: Sheet, footing: Footing, effective: bool = True, within: Sequence[TypedLayer] = ()) -> None:
    with sheet.using(q="q_n"):
        added_stress(sheet, footing.pad)
    if effective:
        with stresses_at(sheet, footing.soil, "D + z", within):
            sheet.step("sigma_0", "sigma_v - u_w", "kPa", "Effective stress before the load")


def _slice_counts(sheet: Sheet, spans: Sequence[str]) -> list[int]:
    """For the depths z_start to z_end with each of these suffixes."""
    count = f"ceil(ln((z_end{{0}} + z_0) / (z_start{{0}} + z_0)) / ln({GROWTH}))"
    return [*map(int, sheet.largest_of_each(map(count.format, spans)))]


def _slices(sheet: Sheet, tag: str, count: int, label: str = "") -> Iterator[None]:
    """Rows from z_start to z_end, each thicker than the last. Among many cases, some have empty ones at the end."""
    for number in range(1, count + 1):
        top = f"z_bot_{tag}{number - 1}" if number > 1 else "z_start"
        with sheet.using(z_above=top), sheet.row(f"{tag}{number}", f"{label}{number}"):
            sheet.step("z_top", "z_above", "m", "Top, below the base", listed=False)
            sheet.step(
                "z_bot",
                f"min({GROWTH} * (z_top + z_0) - z_0, z_end)",
                "m",
                "Bottom: each slice is 12 % thicker than the last",
            )
            yield


def _typed_layers(sheet: Sheet, footing: Footing) -> list[Suffix]:
    layers = footing.soil.layers[layers_at(sheet, footing.soil, "D")[0].number - 1 :]
    with sheet.table("The depths summed in each layer, below the base"):
        for layer in layers:
            with sheet.row(f"S{layer.number}", f"layer {layer.number}"), sheet.using(**typed_meanings(layer)):
                sheet.step("z_start", "min(max(z_top - D, 0 m), z_limit)", "m", "From")
                sheet.step("z_end", "z_limit" if layer.last else "min(max(z_bot - D, 0 m), z_limit)", "m", "To")
                if not layer.stiffness:
                    message = f"layer {layer.number} settles, and needs constrained_modulus, or e_0 and C_c."
                    sheet.refuse("z_end > z_start", "layers", message)
    counts = _slice_counts(sheet, [f"_S{layer.number}" for layer in layers])
    with sheet.table("Settlement by slice", governing="s") as rows:
        for layer, count in zip(layers, counts, strict=True):
            number = layer.number
            with sheet.using(z_start=f"z_start_S{number}", z_end=f"z_end_S{number}", **_stiffness(layer)):
                for _ in _slices(sheet, f"{number}s", count if layer.stiffness else 0, f"{number}."):
                    _typed_slice(sheet, footing, layer)
    with sheet.over(rows):
        sheet.step("s", "sum(s)", "mm", "Settlement")
    return rows


def _typed_slice(sheet: Sheet, footing: Footing, layer: TypedLayer) -> None:
    sheet.step("h", "z_bot - z_top", "m", "Thickness")
    sheet.step("z", "(z_top + z_bot) / 2", "m", "Middle", when="h > 0 m", listed=False)
    _stresses(sheet, footing, effective=layer.stiffness != "modulus", within=[layer])
    if layer.stiffness == "modulus":
        sheet.step("s", "Delta_sigma * h / E_oed if h > 0 m else 0", "mm", "Settlement")
        return
    if over := layer.stiffness == "overconsolidated":
        sheet.step("sigma_p", "OCR * sigma_0", "kPa", "Preconsolidation stress")
    consolidation(sheet, over, layer.number)
    sheet.step("s", "Delta_e / (1 + e_0) * h if h > 0 m else 0", "mm", "Settlement", "Terzaghi (1925)")


def _soft_ground_below(sheet: Sheet, footing: Footing) -> None:
    """A tenth of the effective stress is little to most ground, but not to peat."""
    title = "Left out of the sum: the ground from that depth to twice it"
    with sheet.table(title, columns=("z_top", "z_bot", "Delta_sigma", "s"), in_full=False) as rows:
        if footing.soil.strata:
            with sheet.row("Cdeep", "clay"):
                sheet.step("z_top", "z_limit", "m", "Top, below the base")
                sheet.step("z_bot", "2 * z_limit", "m", "Bottom, below the base")
                _cone_slice(sheet, footing, footing.soil.strata)
        for layer in _reaching_below_the_limit(sheet, footing):
            ends = {f"{name}_layer": meaning for name, meaning in typed_meanings(layer).items()}
            with sheet.using(**ends, **_stiffness(layer)), sheet.row(f"{layer.number}deep", f"layer {layer.number}"):
                sheet.step("z_top", "min(max(z_top_layer - D, z_limit), 2 * z_limit)", "m", "Top, below the base")
                bottom = "2 * z_limit" if layer.last else "min(max(z_bot_layer - D, z_limit), 2 * z_limit)"
                sheet.step("z_bot", bottom, "m", "Bottom, below the base")
                _typed_slice(sheet, footing, layer)
    if rows:
        with sheet.over(rows):
            sheet.step("s_deep", "sum(s)", "mm", "Settlement of that deeper ground")
        sheet.warn(
            "s <= s_lim < s + s_deep and s_deep > s / 5",
            "Soft ground lies below the depth that is summed. It would add {s_deep}, and take the settlement past its limit.",
        )


def _reaching_below_the_limit(sheet: Sheet, footing: Footing) -> list[TypedLayer]:
    if not footing.soil.layers:
        return []
    first = layers_at(sheet, footing.soil, "D + z_limit")[0].number
    last = layers_at(sheet, footing.soil, "D + 2 * z_limit")[-1].number
    return [layer for layer in footing.soil.layers[first - 1 : last] if layer.stiffness]


def _stiffness(layer: TypedLayer) -> dict[str, str]:
    return {name: f"{name}_{layer.number}" for name in ("E_oed", "e_0", "C_c", "C_r", "OCR")}


def _clay_span(strata: Strata, base: float, limit: float) -> dict[str, float]:
    within = strata.thickness_between(base, base + limit) > 0
    clay = np.flatnonzero(strata.clay & within)
    ends = np.clip([strata.top[clay[0]] - base, strata.depth[clay[-1]] - base], 0, limit) if clay.size else (0, 0)
    return {"z_start": ends[0], "z_end": ends[1], "z_last": strata.depth[-1] - base}


def _clay_slice(strata: Strata, base: float, top: float, bottom: float, unit_weight: float) -> dict[str, float]:
    thickness = strata.thickness_between(base + top, base + bottom) * strata.clay
    clay = np.flatnonzero(thickness)
    net = strata.q_c[clay] - unit_weight * strata.depth[clay]
    if not clay.size or net.min() <= 0:
        return {"h": thickness.sum(), "z": (top + bottom) / 2 if clay.size else math.nan, "q_net": math.nan}
    give = thickness[clay] / net
    middles = np.maximum(strata.top[clay] - base, top) + thickness[clay] / 2
    return {"h": thickness.sum(), "z": np.average(middles, weights=give), "q_net": thickness.sum() / give.sum()}


def _cone_clay(sheet: Sheet, footing: Footing, strata: Strata) -> list[Suffix]:
    outputs = {
        "z_start": ("m", "Top of the clay within that depth"),
        "z_end": ("m", "Its bottom"),
        "z_last": ("m", "End of the profile"),
    }
    sheet.compute(
        partial(_clay_span, strata), ["D", "z_limit"], outputs, "Below the base; both are 0 where there is no clay."
    )
    sheet.warn(
        "z_last < z_limit",
        "The profile is short of the depth that settles: it ends {z_last} below the base, not {z_limit}.",
    )
    sheet.warn(
        "z_end > z_seen",
        "There is clay in the depth that settles. Its stiffness comes from the cone alone: confirm it by samples.",
    )
    with sheet.table("Settlement of the clay by slice", governing="s") as rows:
        for _ in _slices(sheet, "C", _slice_counts(sheet, [""])[0]):
            _cone_slice(sheet, footing, strata)
    with sheet.over(rows):
        sheet.step("s_clay", "sum(s)", "mm", "Settlement of the clay")
    return rows


def _cone_slice(sheet: Sheet, footing: Footing, strata: Strata) -> None:
    outputs = {
        "h": ("m", "Thickness of the clay in the slice"),
        "q_net": ("kPa", "Its net cone resistance"),
        "z": ("m", "Depth of its centre"),
    }
    how = "q_net is the harmonic mean of q_c less the total overburden. The centre weights each reading by its thickness over that."
    otherwise = "a reading is no more than the overburden, or there is no clay"
    sheet.compute(partial(_clay_slice, strata), ["D", "z_top", "z_bot", "gamma"], outputs, how, otherwise=otherwise)
    _stresses(sheet, footing, effective=False)
    sheet.step("s", "Delta_sigma * h / (alpha_M * q_net) if h > 0 m else 0", "mm", "Settlement")


def _with_sand(sheet: Sheet) -> None:
    sheet.step("s", "s_sand + s_clay", "mm", "Settlement")
    sheet.step("s_seam", "s_sand_seam + s_clay", "mm", "The same with the sand taken reading by reading")
    sheet.warn(
        "s_seam > 1.1 * s or s <= s_lim < s_seam" if sheet.given("settlement_limit") else "s_seam > 1.1 * s",
        "The layers average out softer readings: one by one they settle {s_seam}, not {s}. Make layer_thickness smaller.",
    )
