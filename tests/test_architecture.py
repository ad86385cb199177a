import ast
import graphlib
import re
import tomllib
from collections import Counter

import pytest
from support import REPORTS, ROOT, python

# Each room, and the rooms that it may import. A package's own modules count as one room.
MAY_IMPORT = {
    "core": "",
    "files": "core",
    "simulation": "",
    "drawing": "core",
    "ground": "core files",
    "methods": "core files drawing ground simulation study",
    "study": "core files drawing",
    "audit": "core",
    "document": "core files methods study audit",
    "render": "version core files drawing audit document",
    "issuing": "version core files document render",
    "importing": "core files document",
    "workbench": "core files drawing methods document render issuing",
    "display": "core document render issuing",
    "api": "core methods study document render issuing",
    "cli": "version core files methods study document render issuing importing workbench",
}
INNER_ROOMS = {
    "core": ["errors", "disk", "words", "units", "formula", "sheet", "engine", "public"],
    "render": [
        "maths",
        "figures",
        "page",
        "house_style",
        "steps",
        "html",
        "pdf",
        "word",
        "excel",
        "terminal",
        "notebook",
        "reference",
    ],
}
# A family of methods uses `theory`, and of the other families only these.
MAY_BORROW = {
    "bearing": "numerical",
    "earth_pressure": "numerical",
    "stone_columns": "numerical",
    "footing": "cpt",
    "wall": "slope",
    "reinforced_earth": "slope",
}

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text("utf-8"))
    for path in ROOT.glob("calcs/**/*.py")
}


def imports(tree):
    """Those inside functions, and those for type checking, too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in TREES else node.module for name in names)


ARROWS = {(module, other) for module, tree in TREES.items() for other in imports(tree) if other in TREES}


def arrows_between_rooms(package):
    depth = package.count(".") + 1
    inside = [arrow for arrow in ARROWS if all(module.startswith(f"{package}.") for module in arrow)]
    rooms = {tuple(module.split(".")[depth] for module in arrow) for arrow in inside}
    return {(room, other) for room, other in rooms if room != other and not room.startswith("__")}


def test_data_goes_one_way():
    allowed = {(room, other) for room, others in MAY_IMPORT.items() for other in others.split()}
    assert arrows_between_rooms("calcs") == allowed
    assert not [module for module, other in ARROWS if other == "calcs"]


@pytest.mark.parametrize("package", INNER_ROOMS)
def test_an_inner_room_imports_only_those_before_it(package):
    place = INNER_ROOMS[package].index
    assert [
        (room, other) for room, other in arrows_between_rooms(f"calcs.{package}") if place(other) > place(room)
    ] == []


def test_families_share_only_theory():
    borrowed = {arrow for arrow in arrows_between_rooms("calcs.methods") if arrow[1] != "theory"}
    assert borrowed == {(family, other) for family, others in MAY_BORROW.items() for other in others.split()}
    families = {path.parent.name for path in ROOT.glob("calcs/simulation/*/__init__.py")}
    assert not families & {other for _, other in arrows_between_rooms("calcs.simulation")}


def test_there_is_no_circle_of_imports():
    sorter = graphlib.TopologicalSorter()
    for module, other in ARROWS:
        sorter.add(module, other)
    assert len([*sorter.static_order()]) > 100  # it raises on a circle


def test_the_manual_shows_every_arrow():
    table = re.findall(r"(?m)^\| `(\w+)` \|.*\| ([^|]*) \|$", (ROOT / "docs/architecture.md").read_text("utf-8"))
    shown = {room: set(re.findall(r"`(\w+)`", others)) for room, others in table}
    assert {room: shown[room] for room in MAY_IMPORT} == {
        room: set(others.split()) - {"version"} for room, others in MAY_IMPORT.items()
    }


def test_no_module_reaches_into_the_private_parts_of_another():
    allowed = {"_replace", "_asdict"}  # public, on a named tuple
    allowed |= {"_p", "_tc", "_tr", "_tbl", "_element", "_inline"}  # python-docx offers no other way
    for module, tree in TREES.items():
        attributes = [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
        own = {node.attr for node in attributes if getattr(node.value, "id", "") == "self"}
        own |= {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        names = {node.attr for node in attributes} - own
        names |= {alias.name for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) for alias in node.names}
        assert {name for name in names if re.match("_[^_]", name)} <= allowed, module


def test_no_folder_is_crowded():
    assert max(Counter(path.parent for path in ROOT.glob("calcs/**/[!_]*.py")).values()) <= 15


def test_check_imports_nothing_heavy():
    loaded = python(
        "import sys; from calcs.cli.main import main;"
        f"main(['check', {str(REPORTS / 'cantilever-wall.toml')!r}, '--json']); print(*sys.modules)"
    ).split()
    assert "numpy" in loaded
    assert not {"sympy", "weasyprint", "matplotlib", "pint", "scipy", "jinja2"} & set(loaded)


def test_the_extra_named_all_holds_every_other():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    assert set(extras.pop("all")) == {name for names in extras.values() for name in names}
