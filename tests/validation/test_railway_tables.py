"""The odd runs of appendices 3 and 4 of Li (2020), Simulation of progressive shear failure in
railway foundation."""

import pytest
from validation.published import table

import calcs


@pytest.mark.parametrize(("shape", "peak"), [("point", "420 kPa"), ("spread", "207 kPa")])
def test_every_run_exactly(shape, peak):
    rows = table(f"railway-{shape}")
    result = calcs.run(
        "progressive_shear", load_shape=shape, peak_pressure=peak, K_0=rows["K_0"], K_r=rows["K_r"],
        soil_phi=calcs.Q(rows["soil_phi [deg]"], "deg"),
        soil_cohesion=calcs.Q(rows["soil_cohesion [kPa]"], "kPa"),
    )  # fmt: skip
    for name in ("failed_elements", "load_percent"):
        assert result.si(name).tolist() == rows[name].tolist()
