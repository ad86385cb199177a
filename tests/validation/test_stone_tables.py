"""The tables of Etezad (2007), Geotechnical performance of group of stone columns."""

import numpy as np
import pytest
from validation.published import MODE_OF_TABLE, stone_group, table

import calcs

ROW = {
    "footing_width": 3, "surcharge": 14, "area_ratio": 0.2, "soil_cohesion": 10, "soil_phi": 15,
    "column_phi": 40, "soil_unit_weight": 14, "column_unit_weight": 19,
}  # fmt: skip


def worst(ours, printed):
    return np.nanmax(abs(ours / printed - 1))


def test_bulging_tables_4_4_to_4_6():
    rows = table("stone-bulging")
    units = {"pressure": "kPa", "column_length": "m", "soil_constrained_modulus": "kPa"}
    units |= {"column_phi": "deg", "column_phi_cv": "deg", "column_unit_weight": "kN/m^3"}
    inputs = {k: calcs.Q(v, units.get(k, "")) for k, v in rows.items() if k not in ("table", "n")}
    result = calcs.run(
        "stone_column_cell", **inputs, column_diameter="1 m", soil_cohesion="10 kPa", soil_unit_weight="15 kN/m^3"
    )
    assert worst(result.si("n"), rows["n"]) < 0.004


def test_uniform_soil_tables_4_8_to_4_10():
    rows, result = table("stone-uniform-soil"), stone_group(ROW)
    phi = np.radians(rows["phi"])
    uniform = {"phi_c": phi, "phi_comp": phi, "gamma_comp": result.si("gamma_c")}
    n_c, n_gamma, psi = result.trace("q_qc_general", "N_gamma_general", "psi_general", q=0, c=1, c_comp=1, **uniform)
    (n_q,) = result.trace("q_qc_general", q=1, c=0, c_comp=0, **uniform)
    assert worst(n_c, rows["N_c"]) < 0.002
    assert worst(n_q, rows["N_q"]) < 0.005
    assert worst(n_gamma[2:], rows["N_gamma"][2:]) < 0.003
    assert n_gamma[:2] / rows["N_gamma"][:2] == pytest.approx([1.035, 1.015], abs=0.003)
    assert np.nanmax(abs(np.degrees(psi) - rows["psi_gamma"])) < 0.5


def punching(rows, *names, column_phi):
    angles = {"phi_c": np.radians(rows["soil_phi"]), "phi_s": np.radians(column_phi)}
    return stone_group(ROW).trace(*names, A_s=rows["area_ratio"], **angles)


def test_punching_factors_of_the_stone_tables_4_15_and_4_16():
    rows = table("stone-punching-stone")
    n_gamma, n_q = punching(rows, "N_gamma_stone", "N_q_stone", column_phi=rows["column_phi"])
    large = rows["N_gamma"] >= 0.3  # the smaller ones have one figure
    assert worst(n_gamma[large], rows["N_gamma"][large]) < 0.046
    assert worst(n_q, rows["N_q"]) < 0.037


def test_punching_factors_of_the_soil_tables_4_17_to_4_19():
    rows, limits = table("stone-punching-soil"), {"N_gamma": 0.095, "N_q": 0.025, "N_c": 0.035}
    for name, limit in limits.items():
        assert worst(*punching(rows, f"{name}_soil", column_phi=40), rows[name]) < limit


def test_capacities_of_tables_4_11_4_14_and_4_20():
    rows = table("stone-capacities")
    result = stone_group(rows)
    ours = np.array([result.si(f"q_u_{MODE_OF_TABLE[t]}")[i] for i, t in enumerate(rows["table"])])
    ratio, agrees = ours / 1e3 / rows["q_u_thesis"], rows["reproduces"] == "yes"
    assert ratio[agrees] == pytest.approx(1, abs=0.021)
    assert (abs(ratio[~agrees] - 1) > 0.04).all()  # the docs list these as not reproducing


def test_the_rule_for_the_mode_against_appendix_1():
    rows, order = table("stone-modes"), ["general", "local", "punching", "bulging"]
    (ours,) = stone_group(ROW).trace("mode", A_s=rows["area_ratio"], d_B=rows["d_over_B"], T=rows["T"], Y=rows["Y"])
    seen = np.array([order.index(mode) for mode in rows["mode"]])
    assert np.mean(ours == seen) == pytest.approx(0.77, abs=0.005)
    assert np.mean(ours < seen) == pytest.approx(0.021, abs=0.001)
