"""The keys of a calc that ask for studies of it."""

from __future__ import annotations

from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError, Faults
from calcs.core.sheet.user_inputs import Raw
from calcs.document.table_checks import as_table
from calcs.study import design_chart, distributions, reliability, tornado

KEYS = ("study", "sensitivity", "uncertain", "samples")


def add_studies(calculation: Calculation, table: dict[str, Raw], decimal: str) -> None:
    faults, variables = Faults(), []
    studies = table.get("study", [])
    for index, study in enumerate(studies if isinstance(studies, list) else [studies]):
        with faults.at("study", *[index] * isinstance(studies, list)):
            design_chart.add_study(calculation, as_table(study, design_chart.KEYS), decimal)
    with faults.at("uncertain"):
        for key, raw in as_table(table.get("uncertain", {})).items():
            with faults.at("uncertain", key):
                variables.append(
                    distributions.read_variable(calculation, key, as_table(raw, distributions.KEYS), decimal)
                )
    samples = table.get("samples")
    if samples is not None and (type(samples) is not int or not 100 <= samples <= reliability.MAX_SAMPLES):
        faults.add(f"must be a whole number from 100 to {reliability.MAX_SAMPLES}.", "samples")
    elif "samples" in table and "uncertain" not in table:
        faults.add("this is used only with a table of uncertain inputs.", "samples")
    if not isinstance(table.get("sensitivity", False), bool):
        faults.add("must be true or false.", "sensitivity")
    faults.raise_any()
    if table.get("sensitivity"):
        if not calculation.checks:
            raise CalcError("sensitivity is that of the checks, and this calc has none.", "sensitivity")
        tornado.add_sensitivity(calculation)
    if variables:
        with faults.at("uncertain"):
            reliability.add_reliability(calculation, variables, samples)
        faults.raise_any()
