import json
import tomllib

import pytest
from jsonschema import Draft7Validator
from support import REPORTS, command

from calcs.document.loading import COMMON_KEYS
from calcs.document.starting.starter import starter
from calcs.methods.catalogue import BUILT_IN


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "calcs.json"
    assert command("schema", "-o", path) == 0
    return json.loads(path.read_text())


def faults(schema, text):
    document = json.loads(json.dumps(tomllib.loads(text), default=str))
    return [error.message for error in Draft7Validator(schema).iter_errors(document)]


def test_every_example_and_starter_is_valid(schema):
    Draft7Validator.check_schema(schema)
    assert set(schema["properties"]["calc"]["additionalProperties"]["properties"]) == set(COMMON_KEYS)
    texts = [path.read_text("utf-8") for path in REPORTS.rglob("*.toml")]
    for text in (*texts, *("".join(starter(name, {})[:2]) for name in BUILT_IN)):
        assert faults(schema, text) == []


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ('heigth = "4 m"', "heigth"),
        ("height = 4", "4"),
        ('theory = "rankin"', "rankin"),
        ('layers = [{ thikness = "1 m" }]', "thikness"),
        ('height = { from = "1 m", to = "2 m" }', "from"),
    ],
)
def test_a_wrong_key_or_value_is_flagged(schema, line, word):
    (fault,) = faults(schema, f'[calc.c]\nmethod = "earth_pressure"\n{line}')
    assert word in fault
