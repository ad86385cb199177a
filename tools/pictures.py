"""The manual's sketches, its sample report, and the pictures of that report and of its form."""

from __future__ import annotations

import io
import subprocess

from PIL import Image, ImageOps
from support import CHROMIUM, QUIET

import calcs
from calcs.core.public.result import calculation_of
from calcs.document.starting.starter import example_inputs
from calcs.methods.catalogue import BUILT_IN, find_method
from calcs.render.figures.vector import figure_svg
from calcs.render.maths.marks import elements
from calcs.render.page.blocks import Illustration
from calcs.render.page.outline import drawing_of
from calcs.workbench.app import Workbench
from calcs.workbench.server import LoopbackServer


def ballast(sketch, top, thickness, symbol):
    """With its shoulders at 2 to 1, on the subgrade."""
    foot = top / 2 + 2 * thickness
    sketch.box(-foot - 0.3, -0.5, foot + 0.3, 0, "ground")
    sketch.polygon([(-foot, 0), (-top / 2, thickness), (top / 2, thickness), (foot, 0)], "stone")
    sketch.dimension((foot, 0), (foot, thickness), 12, sketch.named(symbol))


def track(result):
    sketch, (sleeper, rails, depth) = calcs.Sketch(result), map(result.si, ("l_s", "s", "h"))
    ballast(sketch, sleeper + 0.8, depth, "h")
    sketch.box(-sleeper / 2, depth, sleeper / 2, depth + 0.2)
    for x in (-rails / 2, rails / 2):
        sketch.box(x - 0.04, depth + 0.2, x + 0.04, depth + 0.36, "line")
        sketch.force((x, depth + 0.36), -1.571, sketch.named("Q"))
    sketch.dimension((-rails / 2, depth + 0.36), (rails / 2, depth + 0.36), 8, sketch.named("s"))
    sketch.dimension((-sleeper / 2, depth), (sleeper / 2, depth), -10, sketch.named("l_s"))
    return [sketch]


def subgrade(result):
    sketch, (width, depth) = calcs.Sketch(result), map(result.si, ("w", "h_b"))
    ballast(sketch, width, depth, "h_b")
    sketch.dimension((-width / 2, depth), (width / 2, depth), 10, sketch.named("w"))
    sketch.force((result.si("x_0"), 0), -1.571, sketch.named("p"), 20, backed=True)
    return [sketch]


# These methods' reports have charts, but no section.
SECTIONS = {"track_loads": track, "progressive_shear": subgrade}


def sketch_of(name):
    name = {"pad_schedule": "spread_footing"}.get(name, name)
    loaded = {"footing_width": "2 m", "pressure": "50 kPa"} if name == "consolidation_settlement" else {}
    result = calcs.run(name, **example_inputs(find_method(name), loaded)[0])
    if name in SECTIONS:
        panels = SECTIONS[name](result)
    else:
        panels = next(block.panels for block in drawing_of(calculation_of(result)) if isinstance(block, Illustration))
    svg = figure_svg(panels, 493, elements).replace("CalcsSerif", "STIXGeneral, Times New Roman, serif")
    return svg.replace(">", '><rect width="100%" height="100%" fill="#fff"/>', 1) + "\n"


def write_pictures(docs, example):
    from playwright.sync_api import sync_playwright

    for name in BUILT_IN:
        (docs / "methods" / f"{name}.svg").write_text(sketch_of(name), "utf-8")
    for suffix in ("pdf", "docx"):
        calcs.load(example).write(docs / f"sample.{suffix}")
    pages = []
    for number in "123":
        words = ["pdftoppm", "-r", "55", "-png", "-f", number, "-l", number, docs / "sample.pdf"]
        pages.append(ImageOps.expand(Image.open(io.BytesIO(subprocess.check_output(words))), 1, "#8b95a7"))
    width, height = pages[0].size
    together = Image.new("RGB", (3 * width + 16, height), "white")
    for place, page in enumerate(pages):
        together.paste(page, (place * (width + 8), 0))
    together.quantize(128).save(docs / "pages.png")
    with LoopbackServer(Workbench(example, None).answer) as server, sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page(
            viewport={"width": 1280, "height": 720}
        )
        page.goto(server.address)
        page.wait_for_selector("#verdict.pass")
        page.wait_for_timeout(500)  # for the fonts
        Image.open(io.BytesIO(page.screenshot())).quantize(128).save(docs / "workbench.png")
