"""Writes the generated parts of the manual: python -m tools.write_docs [--pictures]"""

from __future__ import annotations

import re
import sys

from support import REPORTS, ROOT
from validation.published import EXAMPLES, compared

from calcs.document.starting.starter import example_inputs
from calcs.files.toml_writer import toml_value
from calcs.methods.catalogue import BUILT_IN, find_method
from calcs.render.reference import Section, as_markdown, key_sections, method_sections, references, working

DOCS = ROOT / "docs"
INDEX = """\
# Methods

These pages are generated. `calcs explain METHOD` prints the same, and takes options, as in
`calcs explain retaining_wall kind=gravity`. Steps that are worked alike in several rows share a line, which has the
first one's formula; the end of a name, as in `W_2` or `V_C1a`, is its row.

| Method | Does |
| --- | --- |
"""
_BARS = {"concrete_strength": "30 MPa", "steel_yield": "500 MPa", "cover": "50 mm", "bar_diameter": "16 mm"}
_PAD = {"column_width": "400 mm", "settlement_limit": "25 mm", "soil_modulus": "30 MPa"} | _BARS
# Keys that add much to a method, and are shown on its page after the plainest case.
FULLER = {
    "retaining_wall": {
        "With Eurocodes 7 and 2": {"code": "EC7-DA1", "concrete_code": "EC2", "surcharge": "10 kPa"} | _BARS,
        "With ACI 318": _BARS,
    },
    "spread_footing": {
        "With a moment, settlement and concrete": {"code": "EC7-DA1", "permanent_moment": "50 kN*m"} | _PAD,
        "With ASCE 7 and ACI 318": {"code": "ASCE7"} | _PAD,
    },
}


def method_page(name):
    method = find_method(name)
    inputs, definition = example_inputs(method, {})
    example = "".join(f"{key} = {toml_value(value)}\n" for key, value in inputs.items())
    sections, definitions = [*key_sections(definition), *method_sections(definition)], [definition]
    shown = {row[0].split(",")[0] for row in working(definition)}
    for title, keys in FULLER.get(name, {}).items():
        definitions.append(example_inputs(method, keys)[1])
        rows = [
            row
            for row in working(definitions[-1])
            if (row[0].split(",")[0] not in shown or "," in row[0]) and row not in sections[-1].rows
        ]
        shown |= {row[0].split(",")[0] for row in rows}
        sections.append(Section(f"{title}: further steps", ("Name", "Formula", "Meaning"), rows))
    return (
        f"# `{name}`: {method.title}\n\n{method.description}\n\n![A drawing from its report]({name}.svg)\n\n"
        f"## Example\n\n`calcs new {name}` gives this, and the steps below are for it.\n\n"
        f'```toml\n[calc.first]\nmethod = "{name}"\n{example}```\n\n{as_markdown([*sections, *references(*definitions)])}'
    )


def published_table():
    lines = ["| Example | Value | Published | `calcs` |", "| --- | --- | --- | --- |"]
    for example in EXAMPLES:
        source = f"{example.source}. {example.remark}".strip()
        for name, text, _, ours in compared(example):
            lines.append(f"| {source} | `{name}` | {text} | {ours:.4g} |".replace("|  |", "| |"))
            source = ""
    return "\n".join(lines)


def clauses_table():
    """From the source of the methods, so that every variant counts."""
    source = "".join(path.read_text("utf-8") for path in sorted(ROOT.glob("calcs/methods/**/*.py")))
    source = source.replace("{EC2}", "EN 1992-1-1").replace("{ACI}", "ACI 318-19")
    clause, found = r"(?:table |annex )?(?:[A-Z]?[\d.]*\d|[A-Z]\b)", {}
    for code, clauses in re.findall(rf"(ACI 318-19|ASCE 7-16|EN 199\d(?:-\d)*),? ({clause}(?:, {clause})*)", source):
        found.setdefault(code, set()).update(clauses.split(", "))

    def in_order(text):
        return [part.zfill(3) for part in re.split("[ .]", text)]

    rows = (f"| {code} | {', '.join(sorted(found[code], key=in_order))} |" for code in sorted(found))
    return "\n".join(["| Code | Clauses cited |", "| --- | --- |", *rows])


def generated():
    pages = {DOCS / "methods" / f"{name}.md": method_page(name) for name in BUILT_IN}
    rows = (f"| [`{name}`]({name}.md) | {find_method(name).description.splitlines()[0]} |\n" for name in BUILT_IN)
    validation = (DOCS / "validation.md").read_text("utf-8")
    for mark, table in (("generated", published_table()), ("clauses", clauses_table())):
        validation = re.sub(f"(?s)(?<=<!-- {mark} -->\n).*?(?=<!-- end -->)", table + "\n", validation)
    return pages | {DOCS / "methods" / "README.md": INDEX + "".join(rows), DOCS / "validation.md": validation}


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8")
    if "--pictures" in sys.argv:
        from tools.pictures import write_pictures

        write_pictures(DOCS, REPORTS / "cantilever-wall.toml")
