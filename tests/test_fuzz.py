"""Whatever the parsers are fed, they give a finite result or a CalcError.

For a longer run: FUZZ_RUNS=100000 pytest tests/test_fuzz.py
"""

import contextlib
import os
import random
import re

import numpy as np
import pytest
from ground.samples import AGS, GEF, PLAIN, bro
from support import WALL, html_of, sheet, toml

import calcs
from calcs.document.loading import load_document
from calcs.document.source import Source
from calcs.ground.reading import soundings_in

RUNS = int(os.environ.get("FUZZ_RUNS", 1500))
ODDITIES = [
    *"()[]{},;:.^*/+-=<>!%'\"#_°²³·−′\t\n\r\0 eE0", "1e999", "1e-999", "nan", "inf", "9" * 400, "٣", "½",
    " if ", " else ", " and ", "**", "degC", "deg", "m^", "pi", "sqrt(", "min(", "\ufeff", "\u2028", "-1", "[]", "'a'", "[1]", "‰",
]  # fmt: skip


def mutations(*samples, runs=RUNS):
    rng = random.Random(0)
    for _ in range(runs):
        tokens = re.findall(r"\w+|\W", rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(tokens) + 1)
            tokens[start : start + rng.randint(0, 2)] = rng.choice(
                [[], [rng.choice(ODDITIES)], tokens and [rng.choice(tokens)]]
            )
        yield "".join(tokens)


def survivors(read, texts):
    """How many were read, so that a test shows it reached past the first refusal."""
    count = 0
    for text in texts:
        try:
            with contextlib.suppress(calcs.CalcError):
                read(text)
                count += 1
        except Exception as error:
            error.add_note(f"for {text!r}")
            raise
    return count


def test_formulas():
    def read(formula):
        result = sheet({"a": "2 m", "b": ["1 kN", "3 kN"], "phi": "30 deg"}, x=formula)
        assert np.isfinite(result.si("x")).all()
        assert result._repr_html_()

    samples = (
        "sqrt(a^2 + (3 ft)^2) * tan(45 deg - phi/2)", "sum(b) / a if a <= 2 m and phi > 0 deg else 10 [kN/m]",
        "max(b[1], 2 kN) * exp(-ln(2)) / 18 kN/m^3", "round(mean([1, 2.5e3]))^(1/3) * (20 degC - -5 degC)",
    )  # fmt: skip
    assert survivors(read, mutations(*samples)) > RUNS / 50


def test_quantities():
    def read(text):
        assert np.isfinite(sheet({"a": text}, x="a").si("x"))

    samples = (
        "18 kN/m3",
        "3'-0\"",
        "1 ft 6 1/2 in",
        "0,8 m",
        "1,250.5 kN*m/m",
        "-30°",
        "2.5e3 N/mm²",
        "2/3",
        "5 kg/(m*s^2)",
    )
    assert survivors(read, mutations(*samples)) > RUNS / 50


@pytest.mark.parametrize("sample", [GEF, AGS, PLAIN, bro()], ids=["GEF", "AGS4", "CSV", "BRO"])
def test_soundings(sample):
    def read(text):
        for unread in soundings_in(text.encode(), {}):
            assert np.isfinite(unread.read().depth).all()

    assert survivors(read, mutations(sample)) > RUNS / 50


def no_files(name):
    raise calcs.CalcError("there are none")


def test_report_files():
    def read(text):
        assert html_of(calcs.Report(load_document(Source("r.toml", text.encode(), no_files))))

    own = '[project]\ndate = 2024-01-02\n[calc.s]\nmethod = "sheet"\ngiven = { a = { from = 1, to = 3, step = 1 } }\n'
    own += 'steps.b = { formula = "a * 2 m", unit = "ft" }\nchecks.c = "b > 3 m"\nclaimed.b = "13 ft"\n'
    assert survivors(read, mutations(own, own, own, toml("retaining_wall", WALL), runs=RUNS // 2)) > RUNS / 200


def test_own_sheets():
    def read(text):
        assert html_of(calcs.Report(load_document(Source("r.toml", text.encode(), no_files))))

    start = '[calc.s]\nmethod = "sheet"\ngiven = { a = { value = "2 m", above = "0 m" }, v = [1, 2], r = { value = "p", choices = ["p", "q"] } }\n'
    samples = (
        'functions."f(x, y)" = "x * y[1] + a"\nsteps.b = "f(a, v) if r == \'p\' else f(1 m, v) * tanh(v[2])"\nsteps.c = "\'u\' if b > a else r"',
        'tables.t = { columns = ["r", "h [m]", "k"], rows = [["p", 1, 2], ["p", 3, 4]] }\nsteps.k = { table = "t", at = ["r", "a * v"], read = "linear", beyond = "hold" }',
        'functions."g(z)" = "z * (a - z)"\nsteps.x = { solve = "g(x) == y", between = ["0 m", "a"], heading = "H" }\nsteps.y = "x^2 / 2 + 0.1 m^2"\n'
        'steps.p = { maximise = "g(p)", between = [0, "a"], plot = { show = ["g"], between = [0, "a"] } }',
        'steps.b = { formula = "sqrt(a - 3 m)", when = "a > 3 m", otherwise = "no" }\nchecks.c = { formula = "v < 2", when = "r != \'q\' or a > 1 m" }\n'
        'warnings.w = { when = "v[1] > 0", text = "{b} {v} {r}" }',
    )
    assert survivors(read, (start + text for text in mutations(*samples))) > RUNS / 50
