"""What several test modules share."""

import io
import math
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest

import calcs
from calcs.api import document_of
from calcs.cli.main import main
from calcs.document.own_sheet import build_sheet
from calcs.files.toml_writer import toml_value
from calcs.render.html import to_html

ROOT = Path(__file__).parent.parent
REPORTS = ROOT / "reports"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--no-proxy-server"]

# The worked example after Das that reports/cantilever-wall.toml holds.
WALL = {
    "stem_height": "6 m", "stem_top": "0.5 m", "stem_bottom": "0.7 m", "toe": "0.7 m",
    "heel": "2.6 m", "base_thickness": "0.7 m", "depth": "1.5 m", "backfill_slope": "10 deg",
    "backfill_unit_weight": "18 kN/m^3", "backfill_phi": "30 deg", "soil_phi": "20 deg",
    "soil_unit_weight": "19 kN/m^3", "soil_cohesion": "40 kPa",
    "concrete_unit_weight": "23.58 kN/m^3",
}  # fmt: skip
BARS = {
    "concrete_strength": "28 MPa", "steel_yield": "420 MPa", "cover": "75 mm",
    "bar_diameter": "20 mm",
}  # fmt: skip


def sheet(given=None, checks=None, **steps):
    built, values = build_sheet({"given": given or {}, "steps": steps, "checks": checks or {}}, "")
    return built.run(**values)


def value(formula, **given):
    return sheet(given, result=formula).si("result")


def assert_printed_lines_are_true(result):
    for name, step in result.steps.items():
        if step.substituted is not None and not step.substituted.startswith(("'", "[")):
            assert value(step.substituted) == pytest.approx(result.si(name), rel=1e-3), step


def toml(method, inputs, calc="c"):
    lines = (f"{key} = {toml_value(item)}" for key, item in inputs.items())
    return "\n".join([f"[calc.{calc}]", f'method = "{method}"', *lines, ""])


def refusal(method, **inputs):
    with pytest.raises(calcs.CalcError) as raised:
        calcs.run(method, **inputs)
    return str(raised.value)


def command(*words):
    return main([str(word) for word in words])


def python(code, **options):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def pdf_pages(data):
    """Each page's text, without white space."""
    done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=data, capture_output=True, check=True)
    return ["".join(page.split()) for page in done.stdout.decode().split("\f")[:-1]]


def pdf_reader(data):
    return pypdf.PdfReader(io.BytesIO(data))


def tan(degrees):
    return math.tan(math.radians(degrees))


def html_of(report):
    """Without the fonts, which are slow to embed."""
    return to_html(document_of(report), str)


def empty_parts(path):
    """The share of each page's room for text that lies below its last word."""
    boxes = subprocess.run(["pdftotext", "-bbox", path, "-"], capture_output=True, text=True, check=True).stdout
    shares = []
    for page in boxes.split("<page ")[1:]:
        foot = float(re.search(r'height="([\d.]+)', page)[1]) - 45
        shares.append(
            (foot - max(y for y in map(float, re.findall(r'yMax="([\d.]+)', page)) if y < foot + 3)) / (foot - 79)
        )
    return shares
