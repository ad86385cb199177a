"""The commands and their arguments. Each is run by `run_NAME` in its module."""

from __future__ import annotations

import argparse
from typing import NamedTuple

from calcs.core.words import capitalised
from calcs.version import __version__


class Command(NamedTuple):
    module: str
    summary: str
    examples: str


GROUPS = {
    "Start a job": {
        "examples": Command("catalogue", "list the examples, or copy one", "calcs examples\ncalcs examples cantilever-wall"),
        "list": Command("catalogue", "list the methods", "calcs list"),
        "explain": Command("catalogue", "show a method's keys, formulas and limits", "calcs explain retaining_wall heel\ncalcs explain retaining_wall kind=gravity"),
        "new": Command("catalogue", "start a report file, or add a calc to one", 'calcs new retaining_wall --height "3 m" surcharge="10 kPa" -o job.toml\ncalcs new spread_footing --add job.toml --id P1'),
        "open": Command("opening", "design in the browser, with a form and a drawing", "calcs open job.toml"),
        "schema": Command("catalogue", "print a JSON Schema of the report file, for your editor", "calcs schema -o calcs.schema.json"),
    },
    "Design": {
        "check": Command("reporting", "print the verdicts, and write no document", "calcs check job.toml\ncalcs check walls/*.toml"),
        "report": Command("reporting", "write the design report", "calcs report job.toml -o job-A.pdf -o job-A.docx\ncalcs report job.toml --since job-A.pdf -o job-B.pdf\ncalcs report job.toml --detail summary"),
        "sweep": Command("sweeping", "run one calc on many rows of inputs", 'calcs sweep job.toml --cases rows.csv -o results.csv\ncalcs sweep job.toml --grid "heel=2 m:4 m:0.1 m" -o results.xlsx'),
    },
    "Check the work of others": {
        "audit": Command("reviewing", "hold claimed numbers against the right ones", "calcs audit hand.toml"),
        "import": Command("importing", "read a workbook as a sheet, with queries", "calcs import beam.xlsx -o beam.toml"),
        "diff": Command("reviewing", "compare two report files or issued PDFs", "calcs diff job-A.pdf job.toml"),
    },
    "Sign off": {
        "key": Command("sign_off", "make a self-signed key for a first try at signing", 'calcs key "Checking engineer" -o me.p12'),
        "sign": Command("sign_off", "add a signature to an issued PDF", "calcs sign job-B.pdf --as checked --key me.p12"),
        "verify": Command("sign_off", "check a PDF's signatures, results and pages", "calcs verify job-B.pdf --trust me.pem"),
        "extract": Command("sign_off", "write out the inputs attached to a PDF", "calcs extract job-B.pdf -o inputs"),
    },
}  # fmt: skip
COMMANDS = {name: command for group in GROUPS.values() for name, command in group.items()}
_RUN_NO_METHOD = ("examples", "import", "key", "extract")


def overview() -> str:
    lines = [
        "usage: calcs COMMAND [ARGUMENTS]",
        "",
        f"calcs {__version__} turns a short text file into a design report.",
    ]
    for title, group in GROUPS.items():
        lines += ["", title, *(f"  {name:10}{command.summary}" for name, command in group.items())]
    lines += ["", "To begin:", "  calcs examples cantilever-wall", "  calcs report cantilever-wall.toml", ""]
    lines += [
        "`calcs help COMMAND` gives its arguments and examples.",
        "Exit status: 0 if all passes, 1 if something fails, 2 for bad input.",
    ]
    return "\n".join(lines)


def parser_of(name: str) -> argparse.ArgumentParser:
    command = COMMANDS[name]
    parser = argparse.ArgumentParser(
        f"calcs {name}",
        description=capitalised(command.summary) + ".",
        epilog="examples:\n  " + command.examples.replace("\n", "\n  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command=name, methods=[])
    for add_arguments in (_to_start, _to_design, _to_review, _to_sign_off):
        add_arguments(name, parser)
    if name not in _RUN_NO_METHOD:
        parser.add_argument(
            "--methods",
            metavar="FILE.py",
            action="append",
            help="run this Python file, for the methods that it defines",
        )
    return parser


def _add_templates(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--templates", metavar="FOLDER", help="your office's name, logo and styles (or set CALCS_TEMPLATES)"
    )


def _to_start(name: str, parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    if name == "examples":
        add("names", nargs="*", metavar="NAME", help="copy these, with the files that they read")
        add("-o", "--output", metavar="FOLDER", default=".", help="to here (by default, this folder)")
    elif name == "explain":
        add("method", metavar="METHOD")
        add("options", nargs="*", metavar="KEY[=VALUE]", help="a key to explain, or a choice among its variants")
        add("--markdown", action="store_true", help="print it as Markdown")
    elif name == "new":
        add("method", metavar="METHOD", help="one from `calcs list`")
        add("options", nargs="*", metavar="KEY=VALUE", help="such as kind=gravity")
        add(
            "--height",
            help='propose a section that passes, for this height from the underside of the base, such as "5 m"',
        )
        add("--id", help="the calc's name in the file")
        place = parser.add_mutually_exclusive_group()
        place.add_argument("-o", "--output", metavar="OUT", help="write it to this new file, and not to the screen")
        place.add_argument("--add", metavar="FILE", help="add it to the end of this report file")
    elif name == "open":
        add("file", metavar="FILE", help="a report file; it need not exist yet")
        add("--no-browser", action="store_true", help="only print the address")
        _add_templates(parser)
    elif name == "schema":
        add("-o", "--output", metavar="OUT", help="write it to this file")


def _to_design(name: str, parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    if name == "check":
        add("files", nargs="+", metavar="FILE", help="report files, or issued PDFs")
        add(
            "--json",
            action="store_true",
            help="print every value and step as JSON; for several files, under each one's name",
        )
    elif name == "report":
        add("file", metavar="FILE", help="a report file, or an issued PDF")
        add(
            "-o",
            "--output",
            metavar="OUT",
            action="append",
            help=".pdf (beside FILE by default), .html, .docx or .xlsx; may be repeated",
        )
        add("--detail", choices=("full", "summary"), help="a summary leaves the working out")
        add("--watch", action="store_true", help="rebuild on every change, and follow in a browser")
        add("--since", metavar="OLD", help="mark what has changed from this file or PDF")
        _add_templates(parser)
    elif name == "sweep":
        add("file", metavar="FILE")
        add("--calc", metavar="ID", help="which calc, if the file has several")
        rows = parser.add_mutually_exclusive_group(required=True)
        rows.add_argument(
            "--cases", metavar="ROWS", help='a CSV, xlsx or Parquet table with headers such as "heel [m]"'
        )
        rows.add_argument(
            "--grid", metavar="AXIS", nargs="+", action="extend", help='such as "heel=2 m:4 m:0.1 m" or "toe=0.5 m;1 m"'
        )
        add("-o", "--output", metavar="OUT", required=True, help=".csv, .xlsx or .parquet")
        add("--columns", metavar="NAME", nargs="+", default=[], help="write only these results and checks")
        add("--reports", metavar="FOLDER", help="also issue a PDF for each row")
        workers = parser.add_mutually_exclusive_group()
        workers.add_argument("--jobs", metavar="N", type=int, default=1, help="use N processes")
        workers.add_argument("--scheduler", metavar="ADDRESS", help="use a Dask cluster")


def _to_review(name: str, parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    if name == "audit":
        add("file", metavar="FILE", help="a report file with claimed numbers")
        add("--json", action="store_true", help="print the findings as JSON")
    elif name == "import":
        add("workbook", metavar="WORKBOOK", help=".xlsx or .xlsm")
        add("-o", "--output", metavar="OUT", help="the report file to write (beside WORKBOOK by default)")
        add("--sheet", metavar="NAME", help="take only this sheet, and the cells that it rests on")
    elif name == "diff":
        add("old", metavar="OLD")
        add("new", metavar="NEW")
        add("--all", action="store_true", help="also list every result that has moved")
        add("--json", action="store_true", help="print all the changes as JSON")


def _to_sign_off(name: str, parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    if name == "key":
        add("name", metavar="NAME", help="the signer's, as it is to be shown")
        add("-o", "--output", metavar="FILE.p12", required=True, help="the key; its certificate is written beside it")
    elif name == "sign":
        add("pdf", metavar="PDF")
        add("--as", dest="role", required=True, choices=("prepared", "checked", "approved"))
        add(
            "--key",
            metavar="FILE.p12",
            required=True,
            help="its passphrase is asked for, or read from CALCS_PASSPHRASE",
        )
        add("--allow-failing", action="store_true", help="sign although checks fail")
    elif name == "verify":
        add("pdf", metavar="PDF")
        add(
            "--trust",
            metavar="CERT",
            nargs="+",
            action="extend",
            default=[],
            help="certificates of signers or their issuers",
        )
        add("--unsigned", action="store_true", help="let a PDF with no signature pass")
    elif name == "extract":
        add("pdf", metavar="PDF")
        add("-o", "--output", metavar="FOLDER", required=True, help="a new folder")
