import ast
import tomllib

import pytest
from support import REPORTS, ROOT, python

MAY_IMPORT = {
    "core": set(),
    "simulation": set(),
    "drawing": {"core"},
    "ground": {"core"},
    "methods": {"core", "drawing", "ground", "simulation"},
    "study": {"core", "drawing"},
}


@pytest.mark.parametrize("package", [name for name in MAY_IMPORT if (ROOT / "calcs" / name).exists()])
def test_data_goes_one_way(package):
    imported = {
        node.module.split(".")[1]
        for path in (ROOT / "calcs" / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("calcs.")
    }
    assert imported - {package} <= MAY_IMPORT[package]


def test_check_imports_nothing_heavy():
    loaded = python(
        "import sys; from calcs.cli.main import main;"
        f"main(['check', {str(REPORTS / 'cantilever-wall.toml')!r}, '--json']); print(*sys.modules)"
    ).split()
    assert "numpy" in loaded
    assert not {"sympy", "weasyprint", "matplotlib", "pint", "scipy", "jinja2"} & set(loaded)


def test_every_package_and_extra_is_shipped():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    found = {".".join(p.parent.relative_to(ROOT).parts) for p in ROOT.glob("calcs/**/__init__.py")}
    assert set(project["tool"]["setuptools"]["packages"]) == found | {"calcs.templates"}
    extras = project["project"]["optional-dependencies"]
    assert set(extras.pop("all")) == {name for names in extras.values() for name in names}
