"""Nothing that a release offered is lost. Each folder holds the report files and names that a release added.

Never edit a folder: add one for a new release. In a signature, `*,a` is by keyword only, `/,a` by
position only, and `a=` has a default.
"""

import inspect
import json
from pathlib import Path

import pytest

import calcs
from calcs.cli.main import main
from calcs.document.loading import COMMON_KEYS
from calcs.document.project import Project
from calcs.document.starting.starter import every_key
from calcs.methods.catalogue import find_method

RELEASES = {path.parent: json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*/names.json"))}


def released(part):
    cases = [(folder, *entry) for folder, names in RELEASES.items() for entry in names[part].items()]
    return pytest.mark.parametrize(("folder", "name", "had"), cases, ids=[f"{c[0].name}-{c[1]}" for c in cases])


@pytest.fixture(scope="module")
def owners(tmp_path_factory):
    """An instance of each class whose attributes are not all on the class."""
    path = tmp_path_factory.mktemp("released") / "a.toml"
    path.write_text('[calc.a]\nmethod = "sheet"\nsteps = { x = 1 }\nchecks = { c = "x < 2" }')
    result = calcs.load(path)["a"]
    return {"Result": result, "Check": result.checks["c"], "Step": result.steps["x"], "CalcError": calcs.CalcError("")}


def spelt(parameter):
    marks = {parameter.KEYWORD_ONLY: "*,", parameter.POSITIONAL_ONLY: "/,"}
    marks |= {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}
    return marks.get(parameter.kind, "") + parameter.name + ("" if parameter.default is parameter.empty else "=")


@released("python")
def test_a_public_name_takes_what_it_took(folder, name, had, owners):
    owner, _, member = name.partition(".")
    found = (
        getattr(owners[owner] if owner in owners else getattr(calcs, owner), member)
        if member
        else getattr(calcs, owner)
    )
    if had is not None:
        now = [spelt(each) for each in inspect.signature(found).parameters.values() if each.name != "self"]
        by_position = [each for each in had.split() if not each.startswith("*")]
        assert now[: len(by_position)] == by_position
        assert set(had.split()) <= set(now)
        assert all(each.endswith("=") or each.startswith("**") for each in set(now) - set(had.split()))


@released("flags")
def test_a_command_keeps_its_flags(folder, name, had, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([name, "--help"])
    assert set(had.split()) <= set(capsys.readouterr().out.replace(",", " ").split())


@released("keys")
def test_a_table_keeps_its_keys(folder, name, had):
    now = {"[project]": set(vars(Project())), "[calc]": set(COMMON_KEYS)}.get(name, set())
    for path, declared in () if now else every_key(find_method(name)).items():
        key = ".".join(part for part in path if isinstance(part, str))
        now |= {key, *(f"{key}={choice}" for choice in getattr(declared, "choices", ()))}
    assert set(had.split()) <= now


@released("results")
def test_a_report_file_runs_and_keeps_its_values_and_checks(folder, name, had):
    now = calcs.load(folder / "reports" / name).to_dict()["calcs"]
    for calc, names in had.items():
        for kind in ("values", "checks"):
            assert set(names[kind].split()) - set(now[calc][kind]) == set(), calc
