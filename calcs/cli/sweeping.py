"""`calcs sweep`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

from tqdm import tqdm

from calcs.core.errors import CalcError
from calcs.document.sweeping import document_for_row, sweep_report
from calcs.files.replacing import make_folder
from calcs.issuing.record import open_document
from calcs.methods.catalogue import load_methods
from calcs.study.cases import from_grid, from_table
from calcs.study.sweep import Chunk


@contextmanager
def _executor(jobs: int, scheduler: str | None, method_files: list[str]) -> Iterator[Executor | None]:
    if scheduler:
        try:
            from distributed import Client

            client = Client(scheduler, timeout=10)
        except ImportError:
            raise CalcError('a cluster needs an extra: run pip install ".[cluster]" in the folder of calcs.') from None
        except (OSError, ValueError) as error:
            raise CalcError(f"cannot reach the scheduler at {scheduler}: {error}") from None
        with client:
            yield client.get_executor(pure=False)
    elif not 1 <= jobs <= 61:
        raise CalcError("--jobs must be from 1 to 61.")
    elif jobs > 1:  # polars has threads, which a fork would not survive
        with ProcessPoolExecutor(jobs, get_context("spawn"), load_methods, (method_files,)) as pool:
            yield pool
    else:
        yield None


def run_sweep(arguments: Namespace) -> int:
    document = open_document(arguments.file)
    if not arguments.calc and len(document.calcs) > 1:
        raise CalcError(f"choose a calc with --calc: {', '.join(document.calcs)}.")
    if arguments.cases and Path(arguments.cases).resolve() == Path(arguments.output).resolve():
        raise CalcError(f"{arguments.output} holds the cases: write the results to another file.")
    calc_id, decimal = arguments.calc or next(iter(document.calcs)), document.project.decimal_mark
    if arguments.cases:
        cases = from_table(document.calculation(calc_id), arguments.cases, decimal)
    else:
        cases = from_grid(document.calculation(calc_id), arguments.grid, decimal)
    done = 0

    def each_chunk(chunk: Chunk) -> None:
        nonlocal done
        for row in range(len(chunk)) if arguments.reports else ():
            if chunk.columns["status"][row] != "error":
                from calcs.issuing.output import write_report

                path = Path(arguments.reports, f"{Path(arguments.file).stem}-{done + row + 1:04}.pdf")
                write_report(document_for_row(document, calc_id, chunk, row), path)
            bar.update()
        done += len(chunk)
        bar.update(0 if arguments.reports else len(chunk))

    if arguments.reports:
        make_folder(arguments.reports)
    with (
        _executor(arguments.jobs, arguments.scheduler, arguments.methods) as executor,
        tqdm(total=cases.total, unit=" rows", disable=None, leave=False) as bar,
    ):
        counts = sweep_report(document, calc_id, cases, arguments.output, arguments.columns, executor, each_chunk)
    for note in cases.notes:
        print(f"Warning: {arguments.cases}: {note}.")
    print(f"Wrote {arguments.output}: {counts['pass']} pass, {counts['fail']} fail, {counts['error']} in error.")
    return int(counts["pass"] < done)
