"""The keys of a wall's shape and ground, and the geometries that cannot exist."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.methods.theory.earthquake import earthquake_inputs
from calcs.methods.theory.set_back_loads import compaction_input, set_back_inputs
from calcs.methods.theory.soil import groundwater, refuse_floating, slope_height_input, soil_inputs
from calcs.methods.wall.wall import BY_SAFETY_FACTORS, Layer, TopLoad, Wall


def wall_inputs(sheet: Sheet, kind: str, theory: str, code: str, props: str, use_passive: bool, toe_soil: bool) -> Wall:
    with sheet.group("Shape"):
        tapered, keyed, dug = _shape(sheet, kind)
    with sheet.group("Backfill and water"):
        layers = _backfill(sheet, theory)
        sloping, broken = _slope(sheet, theory, layers)
        wet, front_water = _water(sheet, layers)
    with sheet.group("Foundation soil"):
        _foundation(sheet, wet)
    with sheet.group("Loads"):
        loaded = sheet.input(
            "surcharge", "q_s", "kPa", "Surcharge on the backfill", at_least=0, optional=True, example="10 kPa"
        )
        set_back, top_loads = tuple(set_back_inputs(sheet, with_action=True)), _top_load_inputs(sheet)
        fence, compacted, seismic = _fence_inputs(sheet), compaction_input(sheet), earthquake_inputs(sheet, theory)
    if props != "none" and (theory != "at_rest" or kind != "cantilever"):
        sheet.reject("props", 'a propped wall does not yield: it needs theory = "at_rest", and kind = "cantilever".')
    sheet.applies("key_thrust", keyed, "with key_depth")
    key_thrust = bool(sheet.unless_given("key_thrust", code != BY_SAFETY_FACTORS)) if keyed else False
    return Wall(
        kind, theory, code, props, use_passive, toe_soil, key_thrust, tapered, keyed, dug, layers, sloping, broken,
        wet, front_water, loaded, set_back, top_loads, fence, compacted, seismic,
    )  # fmt: skip


def _shape(sheet: Sheet, kind: str) -> tuple[bool, bool, bool]:
    """Whether it has a back taper, a key, and an allowance for excavation."""
    sheet.input("stem_height", "H_s", "m", "Height of the stem above the base", above=0, example="5 m")
    sheet.input("stem_top", "t_top", "m", "Thickness of the stem at the top", above=0, example="0.3 m")
    sheet.input("stem_bottom", "t_foot", "m", "Thickness of the stem at the foot", above=0, example="0.55 m")
    tapered = sheet.input(
        "back_taper", "t_back", "m", "Part of the taper on the back face", at_least=0, optional=True, example="0.1 m"
    )
    sheet.input("toe", "L_toe", "m", "Length of the toe", at_least=0, example="0.9 m")
    sheet.input("heel", "L_heel", "m", "Length of the heel", at_least=0, example="2.3 m")
    sheet.input("base_thickness", "t_base", "m", "Thickness of the base", above=0, example="0.6 m")
    sheet.input("depth", "D", "m", "Depth of the underside below the ground in front", at_least=0, example="1.2 m")
    dug = sheet.input(
        "unplanned_excavation",
        "Delta_a",
        "m",
        "Allowance for excavation in front",
        at_least=0,
        optional=True,
        example="0.3 m",
    )
    keyed = sheet.input("key_depth", "D_key", "m", "Depth of the shear key", at_least=0, optional=True, example="0.5 m")
    with sheet.only(kind == "counterfort", 'with kind = "counterfort"'):
        sheet.input("counterfort_spacing", "s_cf", "m", "Counterforts, centre to centre", above=0, example="3 m")
        sheet.input("counterfort_thickness", "t_cf", "m", "Thickness of a counterfort", above=0, example="0.35 m")
        sheet.refuse(
            "t_cf >= s_cf", "counterfort_thickness", "counterforts {t_cf} thick leave no gap at {s_cf} centres."
        )
        sheet.refuse("L_heel <= 0 m", "heel", "counterforts need a heel to stand on.")
    sheet.input(
        "concrete_unit_weight",
        "gamma_c",
        "kN/m^3",
        "Unit weight of the concrete",
        above=0,
        usual=(3, 27),
        example="24 kN/m^3",
    )

    sheet.refuse(
        "t_foot < t_top", "stem_bottom", "the stem cannot be thinner at its foot, {t_foot}, than at its top, {t_top}."
    )
    sheet.refuse(
        "D >= H_s + t_base", "depth", "the ground in front would reach the top of the wall, leaving nothing to retain."
    )
    for symbol, given in (("t_back", tapered), ("D_key", keyed), ("Delta_a", dug)):
        if not given:
            sheet.absent(symbol)
    if tapered:
        sheet.refuse(
            "t_top + t_back > t_foot and t_foot >= t_top", "back_taper", "it cannot exceed stem_bottom less stem_top."
        )
    if dug:
        sheet.refuse(
            "Delta_a > D", "unplanned_excavation", "it cannot exceed the depth, {D}: the base would be undermined."
        )
    return tapered, keyed, dug


def _backfill(sheet: Sheet, theory: str) -> tuple[Layer, ...]:
    count = sheet.count("backfill_layers")
    with sheet.only(not sheet.given("backfill_layers"), "without backfill_layers"):
        sheet.input(
            "backfill_unit_weight",
            "gamma_1",
            "kN/m^3",
            "Unit weight of the backfill",
            above=0,
            usual=(3, 27),
            example="18 kN/m^3",
        )
        sheet.input(
            "backfill_phi", "phi_1", "deg", "Friction angle of the backfill", above=0, below=60, example="32 deg"
        )
    example = [
        {"thickness": "2 m", "soil_unit_weight": "18 kN/m^3", "soil_phi": "30 deg"},
        {"soil_unit_weight": "20 kN/m^3", "soil_phi": "35 deg"},
    ]
    with sheet.only(sheet.given("backfill_layers"), "in place of one backfill"):
        note = "Layers of backfill, from the top of the stem; the last goes on down"
        for number in sheet.records("backfill_layers", note, example=example, tag="L"):
            sheet.input("thickness", "h", "m", "Thickness", above=0, optional=number == count)
            sheet.input("soil_unit_weight", "gamma", "kN/m^3", "Unit weight", above=0, usual=(3, 27))
            sheet.input("soil_phi", "phi", "deg", "Friction angle", above=0, below=60)
    layers = tuple(
        Layer(f"_L{i}", f"phi_L{i}", f"gamma_L{i}", f"z_L{i}" if i < count else None) for i in range(1, count + 1)
    )
    layers = layers or (Layer("", "phi_1", "gamma_1", None),)
    with sheet.only(theory == "coulomb" or sheet.given("wall_friction"), 'with theory = "coulomb"'):
        sheet.input("wall_friction", "delta", "deg", "Wall friction", at_least=0, default="0 deg")
        for layer in layers if theory == "coulomb" else ():
            with sheet.using(phi=layer.phi):
                sheet.refuse("delta > phi", "wall_friction", "it cannot exceed the backfill's friction angle, {phi}.")
        if theory != "coulomb":
            sheet.refuse("delta > 0 deg", "wall_friction", 'only theory = "coulomb" takes this.')
    with sheet.only(theory == "at_rest", 'with theory = "at_rest"'):
        sheet.input("OCR", "OCR", "", "Overconsolidation ratio", at_least=1, default=1)
    return layers


def _slope(sheet: Sheet, theory: str, layers: tuple[Layer, ...]) -> tuple[bool, bool]:
    """Whether the backfill slopes, and whether it levels off."""
    sheet.input("backfill_slope", "alpha", "deg", "Slope of the backfill", at_least=0, default="0 deg")
    broken = slope_height_input(sheet)
    for layer in layers:
        with sheet.using(phi=layer.phi):
            if broken and theory != "at_rest":
                sheet.warn(
                    "alpha > phi",
                    "The slope, at {alpha}, is steeper than a friction angle of {phi}: it will not stand by itself.",
                )
            else:
                sheet.refuse(
                    "alpha > phi",
                    "backfill_slope",
                    "backfill at {alpha} cannot stand on a friction angle of {phi}: there is no active state.",
                )
    return sheet.given("backfill_slope"), broken


def _water(sheet: Sheet, layers: tuple[Layer, ...]) -> tuple[bool, bool]:
    """Whether there is water behind, and a level of its own in front."""
    wet = groundwater(sheet, "the top of the stem")
    with sheet.only(wet, "with water_depth"):
        in_front = sheet.input(
            "front_water_depth",
            "z_wf",
            "m",
            "Water in front, below the top of the stem",
            at_least=0,
            optional=True,
            example="4.5 m",
        )
    if in_front:
        sheet.refuse(
            "z_wf < z_w", "front_water_depth", "the water in front cannot stand above that behind, {z_w} below the top."
        )
    for number, layer in enumerate(layers if wet else (), 1):
        with sheet.over(f"L{i}" for i in range(1, number + 1)):
            key = "backfill_layers" if layer.tag else "backfill_unit_weight"
            refuse_floating(sheet, layer.gamma, key, "z_w < sum(h)" if layer.bottom else None)
    return wet, in_front


def _foundation(sheet: Sheet, wet: bool) -> None:
    soil_inputs(sheet, "_2", "the soil under and in front")
    if wet:
        refuse_floating(sheet, "gamma_2", "soil_unit_weight")
    note = "Coefficient of friction under the base"
    by_coefficient = sheet.input(
        "friction_coefficient", "mu", "", note, above=0, at_most=1.2, optional=True, example=0.45
    )
    with sheet.only(not by_coefficient, "without friction_coefficient"):
        sheet.input(
            "friction_ratio",
            "k_1",
            "",
            "Base friction over the soil's friction angle",
            at_least=0,
            at_most=1,
            default="2/3",
        )
    if by_coefficient:
        sheet.warn(
            "mu > tan(phi_2)",
            "friction_coefficient, {mu}, is more than the tangent of the soil's friction angle: the wall may slide within the soil.",
        )


def _top_load_inputs(sheet: Sheet) -> tuple[TopLoad, ...]:
    found, example = [], [{"vertical": "20 kN/m", "horizontal": "1 kN/m", "height": "1.1 m", "action": "variable"}]
    given = sheet.given("stem_loads")
    with sheet.only(given, "where there are any"):
        for number in sheet.records("stem_loads", "Loads on the top of the stem", example=example, tag="top"):
            sheet.input("vertical", "N", "kN/m", "Downwards", at_least=0, default="0 kN/m")
            sheet.input("eccentricity", "e", "m", "From the middle, towards the toe", default="0 m")
            sheet.input("horizontal", "F", "kN/m", "Outwards", at_least=0, default="0 kN/m")
            sheet.input("height", "h", "m", "Above the top", at_least=0, default="0 m")
            action = sheet.choice("action", "Action", ("permanent", "variable"))
            has = map(sheet.given, ("vertical", "horizontal", "eccentricity"))
            found.append(TopLoad(f"top{number}", action == "permanent", *has))
            for place, force in (("eccentricity", "vertical"), ("height", "horizontal")):
                if sheet.given(place) and not sheet.given(force):
                    sheet.reject(place, f"this is used only with {force}.")
            if given and not (found[-1].vertical or found[-1].horizontal):
                sheet.reject("vertical", "give a vertical load, a horizontal one, or both.")
    return tuple(found) if given else ()


def _fence_inputs(sheet: Sheet) -> bool:
    with sheet.only(sheet.given("fence_height") or sheet.given("wind_pressure"), "for a fence"):
        fence = sheet.input("fence_height", "h_fence", "m", "Height of the fence on the stem", above=0, example="1.8 m")
        sheet.input("wind_pressure", "p_wind", "kPa", "Wind pressure on the fence", at_least=0, example="1 kPa")
    return fence
