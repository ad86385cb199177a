"""The keys of a calc that ask for studies of it."""

from __future__ import annotations

from typing import Any

from calcs.core.errors import CalcError, Faults
from calcs.core.result import Result
from calcs.document.tables import as_table
from calcs.study import design_chart, distributions, reliability, tornado

KEYS = ("study", "sensitivity", "uncertain", "samples")


def add_studies(result: Result, table: dict[str, Any], decimal: str) -> None:
    faults, variables = Faults(), []
    studies = table.get("study", [])
    for index, study in enumerate(studies if isinstance(studies, list) else [studies]):
        with faults.at("study", *[index] * isinstance(studies, list)):
            design_chart.add_study(result, as_table(study, design_chart.KEYS), decimal)
    with faults.at("uncertain"):
        for key, raw in as_table(table.get("uncertain", {})).items():
            with faults.at("uncertain", key):
                variables.append(distributions.read_variable(result, key, as_table(raw, distributions.KEYS), decimal))
    samples = table.get("samples", reliability.default_samples(result, variables))
    if type(samples) is not int or not 100 <= samples <= reliability.MAX_SAMPLES:
        faults.add(f"must be a whole number from 100 to {reliability.MAX_SAMPLES}.", "samples")
    elif "samples" in table and "uncertain" not in table:
        faults.add("this is used only with a table of uncertain inputs.", "samples")
    if not isinstance(table.get("sensitivity", False), bool):
        faults.add("must be true or false.", "sensitivity")
    faults.raise_any()
    if table.get("sensitivity"):
        if not result.checks:
            raise CalcError("sensitivity is that of the checks, and this calc has none.", "sensitivity")
        tornado.add_sensitivity(result)
    if variables:
        with faults.at("uncertain"):
            reliability.add_reliability(result, variables, samples)
        faults.raise_any()
