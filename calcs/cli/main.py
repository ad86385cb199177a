"""The `calcs` command. Exit 0: all passes; 1: something fails; 2: bad input."""

from __future__ import annotations

import argparse
import gc
import io
import itertools
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from calcs.cli.commands import COMMANDS, overview, parser_of
from calcs.core.errors import CalcError, nearest
from calcs.version import __version__


def _parsed(words: list[str]) -> argparse.Namespace | None:
    """None once it has printed all that was asked for."""
    if words == ["--version"]:
        print(f"calcs {__version__}")
        return None
    if words[:1] == ["help"]:
        words = [*words[1:], "--help"]
    if set(words) <= {"-h", "--help"}:
        print(overview())
        return None
    name = next((word for word in words if word in COMMANDS), words[0]) if words[0].startswith("-") else words[0]
    if name not in COMMANDS:
        advice = f" Did you mean `calcs report {name}`?" if name.endswith(".toml") else nearest(name, COMMANDS)
        raise CalcError(f"{name} is no command of calcs.{advice or ' `calcs help` lists them.'}")
    words.remove(name)
    parser = parser_of(name)
    if name in ("verify", "sweep"):
        words = _with_the_file_first(words)
    flags = re.findall(r"(?<![\w-])--[a-z-]+", parser.format_help())
    for word in itertools.takewhile("--".__ne__, words):
        if word.startswith("--") and word.partition("=")[0] not in flags:
            parser.error(f"{word} is no option of this command.{nearest(word.partition('=')[0], flags)}")
    return parser.parse_args(words) if "--" in words else parser.parse_intermixed_args(words)


def _with_the_file_first(words: list[str]) -> list[str]:
    """Or an option that takes a list would swallow it."""
    for index, word in enumerate(words):
        if (
            index
            and word.lower().endswith((".toml", ".pdf"))
            and not any(each.startswith("-") for each in words[index - 1 : index + 1])
        ):
            return [word, *words[:index], *words[index + 1 :]]
    return words


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a console that is not UTF-8
    try:
        if not (arguments := _parsed([*(sys.argv[1:] if argv is None else argv)])):
            return 0
        if arguments.methods:
            from calcs.methods.catalogue import load_methods

            load_methods(arguments.methods)
        run = getattr(import_module(f"calcs.cli.{COMMANDS[arguments.command].module}"), f"run_{arguments.command}")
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


def start() -> int:
    """The entry of a process that is the command's own, and so may be tuned for a short life."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its other threads would only spin
    gc.set_threshold(200_000)
    status = main()
    gc.freeze()  # or all that was imported is searched for garbage on the way out
    return status
