from pathlib import Path

import numpy as np
import pytest

import calcs

DATA = Path(__file__).parent / "data"


def test_rankines_active_coefficient():
    table = np.loadtxt(DATA / "rankine-active.csv", delimiter=",")
    result = calcs.run(
        "earth_pressure", height="1 m", soil_unit_weight="18 kN/m^3",
        soil_phi=calcs.Q(np.arange(28, 41), "deg"), backfill_slope=calcs.Q(table[:, :1], "deg"),
    )  # fmt: skip
    assert result.si("K_a") == pytest.approx(table[:, 1:], abs=0.51e-4)


def test_terzaghis_local_factors():
    phi, *factors = np.loadtxt(DATA / "terzaghi-local.csv", delimiter=",").T
    result = calcs.run(
        "bearing_capacity", theory="terzaghi_local", footing_width="1 m", depth="1 m",
        soil_unit_weight="18 kN/m^3", soil_phi=calcs.Q(phi, "deg"),
    )  # fmt: skip
    assert factors[1][47] == 44.45
    factors[1][47] = 44.54  # two digits are swapped in print: the table's own N_c gives 44.54
    for name, printed in zip(("N_c", "N_q", "N_gamma"), factors, strict=True):
        assert result.si(name) == pytest.approx(printed, abs=0.013)
