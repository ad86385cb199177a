"""CPU-time benchmarks: python -m tools.benchmark [NAME ...]

`reading` needs this repository's history, and `workbench` Chromium.
`sheet` and `slope` also need: pip install handcalcs efficalc pyslope==1.4.0
"""

from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from methods import plain_loop
from support import CHROMIUM, QUIET, REPORTS, ROOT, WALL, empty_parts, python, toml
from validation.published import ACADS_GROUND, points, soil

import calcs
from calcs.document.starting.starter import example_inputs
from calcs.issuing.record import open_document
from calcs.methods.catalogue import find_method

FOLDER = Path(tempfile.mkdtemp())


def in_turn(*works, repeats=7):
    """The median of each, after one run to warm up. They take turns, so that all meet the same machine.

    A work is told which run it is.
    """

    def timed(work, index):
        start = time.process_time()
        work(index)
        return time.process_time() - start

    return np.median([[timed(work, index) for work in works] for index in range(repeats + 1)][1:], 0)


def cpu(work, repeats=7):
    return in_turn(work, repeats=repeats)[0]


def process(*words, repeats=5, folder=FOLDER):
    """Median CPU seconds, and peak megabytes, of a fresh Python."""
    usages = []
    for _ in range(repeats):
        child = subprocess.Popen([sys.executable, *map(str, words)], stdout=subprocess.DEVNULL, cwd=folder)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        assert child.returncode in (0, 1), words
        usages.append(usage)
    return statistics.median(u.ru_utime + u.ru_stime for u in usages), usages[-1].ru_maxrss / 1024


def formulas(count, seed):
    """Every run gets formulas of its own, so that no cache helps."""
    shapes = ("{p} * b / (c + {k})", "sqrt({p}**2 + {k} * a)", "({p} + {k}) * c**2 / (2 * b)", "{p} * sin(c / {k}) + a")
    return {
        f"x_{i}": shapes[i % 4].format(p=f"x_{i - 1}" if i else "a", k=f"{1.5 + i / 7 + seed / 100:.3f}")
        for i in range(count)
    }


def sheet_file(count, seed=0):
    path = FOLDER / f"sheet-{count}.toml"
    steps = "".join(f"{name} = {json.dumps(text)}\n" for name, text in formulas(count, seed).items())
    path.write_text(f'[calc.s]\nmethod = "sheet"\ngiven = {{ a = 2.5, b = 1.25, c = 0.8 }}\n[calc.s.steps]\n{steps}')
    return path


def sheet():
    import math

    import efficalc
    from efficalc.report_builder import ReportBuilder
    from handcalcs.global_config import _config
    from handcalcs.handcalcs import LatexRenderer

    from calcs.render.html import to_html

    def by_handcalcs(seed):
        source = "a = 2.5\nb = 1.25\nc = 0.8\n" + "\n".join(f"{n} = {f}" for n, f in formulas(40, seed).items())
        values = {"sqrt": math.sqrt, "sin": math.sin}
        exec(source, values)
        LatexRenderer(source, values, {"override": "", "precision": 3, "sci_not": False}).render(config_options=_config)

    def by_efficalc(seed):
        def calculation():
            values = {name: efficalc.Input(name, x) for name, x in (("a", 2.5), ("b", 1.25), ("c", 0.8))}
            values |= {"sqrt": efficalc.sqrt, "sin": efficalc.sin}
            for name, text in formulas(40, seed).items():
                values[name] = efficalc.Calculation(name, eval(text, values))

        ReportBuilder(calculation).get_html_as_str()

    ours, *others = in_turn(lambda seed: to_html(open_document(str(sheet_file(40, seed)))), by_handcalcs, by_efficalc)
    print(
        f"40 steps to HTML: {ours * 1e3:.1f} ms; {others[0] / ours:.1f} times as fast as handcalcs, {others[1] / ours:.1f} as efficalc"
    )


def walls_by_hand(heel, phi_1, phi_2, c):
    alpha, gamma_1, gamma_2, concrete, depth = np.radians(10), 18e3, 19e3, 23580, 1.5
    width, rise = 1.4 + heel, heel * np.tan(alpha)
    height, root = 6.7 + rise, np.sqrt(np.cos(alpha) ** 2 - np.cos(phi_1) ** 2)
    thrust = np.cos(alpha) * (np.cos(alpha) - root) / (np.cos(alpha) + root) * gamma_1 * height**2 / 2
    p_h, p_v = thrust * np.cos(alpha), thrust * np.sin(alpha)
    slab, soil, wedge = concrete * 0.7 * width, gamma_1 * 6 * heel, gamma_1 * heel * rise / 2
    v = concrete * 3.6 + slab + soil + wedge + p_v
    m_r = concrete * 3.95 + slab * width / 2 + soil * (width - heel / 2) + wedge * (width - heel / 3) + p_v * width
    m_o, k_p, tan = p_h * height / 3, np.tan(np.pi / 4 + phi_2 / 2) ** 2, np.tan(phi_2)
    passive = k_p * gamma_2 * depth**2 / 2 + 2 * c * np.sqrt(k_p) * depth
    sliding = (v * np.tan(2 / 3 * phi_2) + width * 2 / 3 * c + passive) / p_h
    e = np.abs(width / 2 - (m_r - m_o) / v)
    effective = width - 2 * e
    q_max = np.where(e <= width / 6, v / width * (1 + 6 * e / width), 4 * v / (3 * effective))
    n_q = np.exp(np.pi * tan) * k_p
    n_c, n_gamma, ratio = (n_q - 1) / tan, 2 * (n_q + 1) * tan, depth / effective
    d_q = 1 + 2 * tan * (1 - np.sin(phi_2)) ** 2 * np.where(ratio <= 1, ratio, np.arctan(ratio))
    d_c, psi = d_q - (1 - d_q) / (n_c * tan), np.arctan(p_h / v)
    i_q, i_gamma = (1 - psi / (np.pi / 2)) ** 2, np.where(psi < phi_2, (1 - psi / phi_2) ** 2, 0)
    q_u = (c * n_c * d_c + gamma_2 * depth * n_q * d_q) * i_q + 0.5 * gamma_2 * effective * n_gamma * i_gamma
    return m_r / m_o, sliding, q_u / q_max


def arrays():
    rng = np.random.default_rng(0)
    heel, phi_1, phi_2, c = (rng.uniform(*ends, 10**6) for ends in ((1.8, 4), (0.5, 0.65), (0.35, 0.6), (5e3, 4e4)))
    inputs = WALL | {"heel": calcs.Q(heel, "m"), "backfill_phi": calcs.Q(phi_1, "rad")}
    inputs |= {"soil_phi": calcs.Q(phi_2, "rad"), "soil_cohesion": calcs.Q(c, "Pa")}

    def ours(_):
        result = calcs.run("retaining_wall", **inputs)
        return [result[f"FS_{name}"].magnitude for name in ("overturning", "sliding", "bearing")]

    np.testing.assert_allclose(ours(0), walls_by_hand(heel, phi_1, phi_2, c), rtol=1e-8)
    times = cpu(ours), cpu(lambda _: walls_by_hand(heel, phi_1, phi_2, c))
    print(f"a million walls: {times[0]:.3f} s, {times[0] / times[1]:.2f} of the time of numpy by hand")


def start():
    ours, _ = process("-m", "calcs", "check", REPORTS / "cantilever-wall.toml")
    imports, _ = process("-c", "import numpy, sympy, pint; pint.UnitRegistry()")
    print(f"calcs check, cold: {ours:.2f} s, {ours / imports:.2f} of importing numpy, sympy and pint")


def report():
    seconds, peak = process("-m", "calcs", "report", REPORTS / "cantilever-wall.toml", "-o", "wall.pdf", repeats=3)
    print(f"the wall's PDF: {seconds:.1f} s, {peak:.0f} MB")
    few, many = (process("-m", "calcs", "report", sheet_file(n), repeats=3)[0] for n in (40, 400))
    print(f"a PDF of 400 steps: {many:.1f} s, {many / few:.1f} times one of 40")


def reading():
    """Beside the first release, on its own examples. The two take turns, so that both meet the same machine."""
    old = FOLDER / "first-release"
    subprocess.run(["git", "clone", "-q", ROOT, old], check=True)
    subprocess.run(["git", "-C", old, "checkout", "-q", "3786e38"], check=True)
    shutil.copytree(old / "templates", old / "calcs" / "templates")
    subprocess.run([sys.executable, "-m", "compileall", "-q", old / "calcs"], check=True)
    totals = np.zeros(2)
    for name, repeats in (("stone-column-group", 1), ("railway-subgrade", 5), ("mse-wall", 5), ("eurocode-wall", 1)):
        words = ("-m", "calcs", "report", old / "reports" / f"{name}.toml", "-o", "a.pdf")
        times = np.median(
            [[process(*words, repeats=1, folder=each)[0] for each in (old, FOLDER)] for _ in range(repeats)], 0
        )
        pages = [len(empty_parts(each / "a.pdf")) for each in (old, FOLDER)]
        totals += pages if name != "eurocode-wall" else 0
        emptiest = max(empty_parts(FOLDER / "a.pdf")[1:-1])
        print(
            f"{name}: {pages[1]} pages for {pages[0]}, at most {emptiest:.0%} empty; {times[1]:.1f} s, {times[1] / times[0]:.2f} of the time"
        )
    process(*words, "--detail", "summary", repeats=1)
    print(
        f"the first three: {totals[1] / totals[0]:.2f} of the pages; the last as a summary: {len(empty_parts(FOLDER / 'a.pdf'))} pages"
    )


def sweep():
    (FOLDER / "wall.toml").write_text(toml("retaining_wall", WALL))
    words = (
        "-m calcs sweep wall.toml --cases rows.csv -o out.csv --columns FS_overturning FS_sliding FS_bearing".split()
    )

    def write_rows(count):
        with open(FOLDER / "rows.csv", "w") as file:
            file.write("heel [m],soil_phi [deg]\n")
            file.writelines(f"{2 + i % 997 / 500:.3f},{20 + i % 151 / 10:.1f}\n" for i in range(count))

    write_rows(4 * 10**6)
    _, larger = process(*words, repeats=1)
    write_rows(10**6)
    # Only the reading of the rows and the writing of the results are timed, and not pandas's own start.
    by_pandas = (
        "import pandas, time; results = pandas.read_csv('out.csv'); start = time.process_time(); pandas.read_csv('rows.csv');"
        "results.to_csv('again.csv', index=False); print(time.process_time() - start)"
    )
    turns = [(*process(*words, repeats=1), float(python(by_pandas, cwd=FOLDER))) for _ in range(5)]
    seconds, peak, theirs = np.median(turns, 0)
    print(
        f"a sweep of a million rows: {seconds:.1f} s, {seconds / theirs:.2f} of pandas's reading and writing; {peak:.0f} MB, and {larger:.0f} MB for four million"
    )


def workbench():
    """By the clock, from the last keystroke to the new verdict."""
    from playwright.sync_api import sync_playwright

    timed = """async (heel) => {
        const input = document.getElementsByName("wall.heel")[0], start = performance.now();
        input.value = heel;
        input.dispatchEvent(new Event("input", { bubbles: true }));
        while (document.body.classList.contains("pending")) await new Promise((done) => setTimeout(done, 2));
        return performance.now() - start;
    }"""
    for name in ("cantilever-wall", "eurocode-wall"):
        words = [sys.executable, "-m", "calcs", "open", REPORTS / f"{name}.toml", "--no-browser"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as driver:
            page = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page()
            page.goto(server.stdout.readline().strip())
            page.wait_for_selector("#verdict.pass")
            times = [page.wait_for_timeout(300) or page.evaluate(timed, f"{1.5 + n / 10:.1f} m") for n in range(11)]
            server.kill()
        print(f"{name} in the form: the verdict follows in {statistics.median(times) / 1e3:.2f} s")


def soundings():
    measured = []
    for count in (20, 200):
        for n in range(count):
            rows = "".join(f"{i / 200:.3f},{10 + i / 900 + np.sin(i / 9 + n):.2f},{80 + i % 17}\n" for i in range(6000))
            (FOLDER / f"cpt{n}.csv").write_text("Depth (m),qc (MPa),fs (kPa)\n" + rows)
        listed = [{"file": f"cpt{n}.csv", "distance": f"{n + 1} m"} for n in range(count)]
        (FOLDER / "site.toml").write_text(toml("cpt_profile", {"soundings": listed}))
        measured.append(process("-m", "calcs", "report", "site.toml", repeats=1)[0])
    print(
        f"20 soundings of 6,000 rows to PDF: {measured[0]:.1f} s; 200 take {measured[1] / measured[0]:.1f} times as long"
    )


def stone():
    inputs, _ = example_inputs(find_method("stone_column_group"), {})
    seconds = cpu(lambda i: calcs.run("stone_column_group", **inputs | {"soil_phi": f"{10 + i} deg"}))
    print(f"one group of stone columns: {seconds * 1e3:.0f} ms")


def railway():
    axes = (np.arange(1, 8) / 20, np.arange(5, 9) / 20, np.arange(1, 11), np.radians(np.arange(17, 26, 2)))
    k_r, k_0, c, phi = (axis.ravel() for axis in np.meshgrid(*axes, indexing="ij"))
    soils = {"K_r": k_r, "K_0": k_0, "soil_cohesion": calcs.Q(c, "kPa"), "soil_phi": calcs.Q(phi, "rad")}
    sample = np.transpose([phi, c, k_0, k_r])[::13].tolist()
    for shape, peak in (("point", 420), ("spread", 207)):
        inputs = soils | {"load_shape": shape, "peak_pressure": f"{peak} kPa"}
        ours, began = (cpu(lambda _, inputs=inputs: calcs.run("progressive_shear", **inputs)), time.process_time())
        for row in sample:
            plain_loop.run(*row, peak, shape == "spread")
        plain = (time.process_time() - began) * len(phi) / len(sample)
        print(f"1,400 railway runs, {shape} load: {ours:.2f} s, {plain / ours:.0f} times as fast as a plain loop")


def simulation():
    """Each in a fresh process, start-up included."""
    strip = {"problem": "strip_footing", "footing_width": "2 m"}
    sand = strip | {"soil_phi": "30 deg"}
    cases = {
        "N_c at 0 deg": (strip | {"soil_cohesion": "1 kPa"}, 5.1416, "1 %"),
        "N_c at 30 deg": (sand | {"soil_cohesion": "1 kPa"}, 30.140, "1 %"),
        "N_q at 30 deg": (sand | {"surcharge": "1 kPa"}, 18.401, "1 %"),
        "N_gamma at 30 deg": (sand | {"soil_unit_weight": "1 kN/m^3"}, 14.754, "4 %"),
    }
    for name, (inputs, exact, bracket) in cases.items():
        for method, more, results in (
            ("limit_analysis", {"bracket": bracket}, ("q_lower", "q_upper")),
            ("finite_element", {"soil_modulus": "2 MPa", "bounds": False}, ("q_u",)),
        ):
            code = f"import calcs; r = calcs.run({method!r}, **{inputs | more}); "
            code += f"open('found', 'w').write(' to '.join(f'{{r.si(n) / 1e3:.3f}}' for n in {results}))"
            seconds, peak = process("-c", code, repeats=1)
            print(f"{name}, {method}: {(FOLDER / 'found').read_text()} for {exact}; {seconds:.1f} s, {peak:.0f} MB")


def schedule():
    """Reinforced pads under four loads each, to DA1, each sized among 15 widths."""
    keys = {
        "code": "EC7-DA1", "footing_width": {"from": "1.2 m", "to": "4 m", "step": "0.2 m"}, "depth": "1 m",
        "thickness": "0.7 m", "soil_unit_weight": "19 kN/m^3", "soil_phi": "31 deg", "column_width": "400 mm",
        "concrete_strength": "30 MPa", "steel_yield": "500 MPa", "cover": "50 mm", "bar_diameter": "16 mm",
    }  # fmt: skip
    times = []
    for count in (50, 500):
        rng, rows = np.random.default_rng(0), ["pad,name,action,vertical [kN],horizontal [kN],moment [kN*m]"]
        for pad in range(count):
            dead, floors, snow, wind = rng.integers((300, 100, 20, 10), (1200, 600, 120, 40))
            rows += [f"P{pad},Dead,permanent,{dead},,{dead // 40}", f"P{pad},Floors,imposed,{floors},,{floors // 30}"]
            rows += [f"P{pad},Snow,snow,{snow},,", f"P{pad},Wind,wind,{-2 * wind},{wind},{3 * wind}"]
        (FOLDER / "loads.csv").write_text("\n".join(rows))
        (FOLDER / "pads.toml").write_text(toml("pad_schedule", keys | {"file": "loads.csv"}))
        times.append(process("-m", "calcs", "check", "pads.toml", repeats=1))
    (few, _), (many, peak) = times
    print(f"50 pads: {few:.1f} s; 500 take {many / few:.1f} times that, in {peak:.0f} MB")


def slope():
    from pyslope import Material, Slope

    def by_pyslope(_):
        theirs = Slope(height=10, angle=None, length=20)
        theirs.set_materials(Material(20, 19.6, 3, 15))
        theirs.update_analysis_options(iterations=2500)
        theirs.analyse_slope()
        return theirs.get_min_FOS()

    def ours(ground, layers, **more):
        return calcs.run("slope_stability", ground=points(ground), layers=layers, **more).si("FS")

    clay = [soil(20, 19.6, 3, "20 m")]
    times = cpu(lambda _: ours(ACADS_GROUND, clay), 21), cpu(by_pyslope)
    factors = f"{ours(ACADS_GROUND, clay):.4f} against {by_pyslope(0):.4f}"
    print(f"ACADS 1(a): {times[0] * 1e3:.0f} ms, {times[1] / times[0]:.0f} times as fast as pySlope; {factors}")

    def surveyed(count):
        x = np.linspace(20, 70, count)
        ground = [*zip(x, np.interp(x, *zip(*ACADS_GROUND, strict=True)) + 0.1 * np.sin(x), strict=True)]
        return cpu(lambda _: ours(ground, clay), 3)

    few, many = surveyed(100), surveyed(1000)
    print(f"1,000 points of ground: {many:.2f} s, {many / few:.1f} times 100")


def workbook():
    from importing.books import book

    times = []
    for count in (1000, 10_000):
        rows = [
            [
                "Span (m)",
                "Load (kN/m)",
                "Depth (mm)",
                "Moment (kNm)",
                "Modulus (mm3)",
                "Stress (MPa)",
                "Ratio",
                "Shear (kN)",
            ]
        ]
        for row in range(2, count // 5 + 2):
            span, load, depth = 3 + row % 50 / 10, 5 + row % 17, 200 + row % 300
            moment, modulus = load * span**2 / 8, 150 * depth**2 / 6
            formulas = [
                (f"=B{row}*A{row}^2/8", moment),
                (f"=150*C{row}^2/6", modulus),
                (f"=D{row}*10^6/E{row}", moment * 1e6 / modulus),
            ]
            rows.append(
                [
                    span,
                    load,
                    depth,
                    *formulas,
                    (f"=A{row}/C{row}", span / depth),
                    (f"=MAX(B{row}*A{row}/2,4)", load * span / 2),
                ]
            )
        (FOLDER / "book.xlsx").write_bytes(book(*rows))
        times.append(process("-m", "calcs", "import", "book.xlsx", repeats=1))
    (few, _), (many, peak) = times
    print(f"importing 10,000 formulas: {many:.1f} s, {many / few:.1f} times 1,000, in {peak:.0f} MB")


def bowls():
    code = (
        "import tools; from validation.published import EXAMPLES; next(e for e in EXAMPLES if '3(a)' in e.source).run()"
    )
    seconds, peak = process("-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {code}", repeats=3)
    print(f"ACADS 3(a), non-circular, start-up included: {seconds:.1f} s, {peak:.0f} MB")


# A child inherits the peak memory of this process, so those that start children come first.
BENCHMARKS = [
    start,
    report,
    reading,
    sweep,
    workbench,
    soundings,
    schedule,
    simulation,
    workbook,
    bowls,
    slope,
    sheet,
    arrays,
    stone,
    railway,
]

if __name__ == "__main__":
    # Installed packages have their bytecode, and without it their compiling would be timed.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    process("-m", "calcs", "report", REPORTS / "railway-subgrade.toml", "-o", "a.pdf", repeats=1)
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            benchmark()
