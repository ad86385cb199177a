"""The `calcs` command. Exit 0: all passes; 1: something fails; 2: bad input."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from calcs.core.errors import CalcError
from calcs.version import __version__


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="calcs",
        description="Turn a short text file into a design report.",
        epilog="Exit status: 0 if all passes, 1 if something fails, 2 for bad input.",
    )
    parser.add_argument("--version", action="version", version=f"calcs {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, text: str, *arguments: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(module=module)
        for argument in arguments:
            sub.add_argument(argument, metavar=argument.upper())
        return sub

    sub = command("report", "reporting", "write the design report", "file")
    sub.add_argument("-o", "--output", metavar="OUT", help=".pdf (beside FILE by default), .html, .docx or .xlsx")
    sub.add_argument("--watch", action="store_true", help="rebuild on every change, and follow in a browser")
    sub.add_argument("--since", metavar="OLD", help="mark what has changed from this file or PDF")
    sub.add_argument("--templates", metavar="FOLDER", help="your office's templates and logo (or set CALCS_TEMPLATES)")

    sub = command("check", "reporting", "print the verdicts, and write no document", "file")
    sub.add_argument("--json", action="store_true", help="print every value and step as JSON")

    sub = command("audit", "reviewing", "hold claimed numbers against the right ones", "file")
    sub.add_argument("--json", action="store_true", help="print the findings as JSON")

    sub = command("import", "importing", "read a workbook as a sheet, with queries", "workbook")
    sub.add_argument("-o", "--output", metavar="OUT", help="the report file to write (beside WORKBOOK by default)")
    sub.add_argument("--sheet", metavar="NAME", help="take only this sheet, and the cells that it rests on")

    sub = command("sweep", "sweeping", "run one calc on many rows of inputs", "file")
    sub.add_argument("--calc", metavar="ID", help="which calc, if the file has several")
    rows = sub.add_mutually_exclusive_group(required=True)
    rows.add_argument("--cases", metavar="ROWS", help='a CSV or xlsx table with headers such as "heel [m]"')
    rows.add_argument(
        "--grid", metavar="AXIS", nargs="+", action="extend", help='such as "heel=2 m:4 m:0.1 m" or "toe=0.5 m;1 m"'
    )
    sub.add_argument("-o", "--output", metavar="OUT", required=True, help=".csv or .xlsx")
    sub.add_argument("--columns", metavar="NAME", nargs="+", default=[], help="write only these results and checks")
    sub.add_argument("--reports", metavar="FOLDER", help="also issue a PDF for each row")
    workers = sub.add_mutually_exclusive_group()
    workers.add_argument("--jobs", metavar="N", type=int, default=1, help="use N processes")
    workers.add_argument("--scheduler", metavar="ADDRESS", help="use a Dask cluster")

    sub = command("diff", "reviewing", "compare two report files or issued PDFs", "old", "new")
    sub.add_argument("--json", action="store_true", help="print the changes as JSON")

    sub = command("key", "sign_off", "make a self-signed key for a first try at signing", "name")
    sub.add_argument("-o", "--output", metavar="FILE.p12", required=True)

    sub = command("sign", "sign_off", "add a signature to an issued PDF", "pdf")
    sub.add_argument("--as", dest="role", required=True, choices=("prepared", "checked", "approved"))
    sub.add_argument(
        "--key", metavar="FILE.p12", required=True, help="its passphrase is asked for, or read from CALCS_PASSPHRASE"
    )
    sub.add_argument("--allow-failing", action="store_true", help="sign although checks fail")

    sub = command("verify", "sign_off", "check a PDF's signatures, results and pages", "pdf")
    sub.add_argument(
        "--trust",
        metavar="CERT",
        nargs="+",
        action="extend",
        default=[],
        help="certificates of signers or their issuers",
    )
    sub.add_argument("--unsigned", action="store_true", help="let a PDF with no signature pass")

    sub = command("extract", "sign_off", "write out the inputs attached to a PDF", "pdf")
    sub.add_argument("-o", "--output", metavar="FOLDER", required=True, help="a new folder")

    command("list", "catalogue", "list the methods")
    sub = command("explain", "catalogue", "show a method's keys, formulas and limits", "method")
    sub.add_argument("options", nargs="*", metavar="KEY=VALUE", help="choose among its variants")

    sub = command("new", "catalogue", "print a report file that runs, to start from", "method")
    sub.add_argument("options", nargs="*", metavar="KEY=VALUE", help="such as kind=gravity")
    sub.add_argument("--height", help='propose a first section for this height, such as "5 m"')
    sub.add_argument("-o", "--output", metavar="OUT", help="write it to this new file")

    sub = command("schema", "catalogue", "print a JSON Schema of the report file, for your editor")
    sub.add_argument("-o", "--output", metavar="OUT", help="write it to this file")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a console that is not UTF-8
    arguments = build_parser().parse_args(argv)
    try:
        run = getattr(import_module(f"calcs.cli.{arguments.module}"), f"run_{arguments.command}")
        status: int = run(arguments)
        sys.stdout.flush()
    except CalcError as error:
        print(error, file=sys.stderr)
        return 2
    except MemoryError:  # a traceback would exit with 1, which means that a check fails
        print("there is not enough memory for this input: split it, or use a larger machine.", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    return status
