"""`calcs key`, `calcs sign`, `calcs verify` and `calcs extract`."""

from __future__ import annotations

import getpass
import os
import sys
from argparse import Namespace
from pathlib import Path

from calcs.cli.screen import show, working_on
from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.files.replacing import replace_file
from calcs.issuing import signing
from calcs.issuing.extract import extract
from calcs.issuing.record import IssuedPdf
from calcs.issuing.signatures import remarks_on_signers
from calcs.issuing.verify import verify, verify_contents
from calcs.render.pdf.report import signature_stamp
from calcs.render.terminal import Columns
from calcs.version import __version__


def _passphrase(confirm: bool = False) -> str:
    if "CALCS_PASSPHRASE" in os.environ:
        return os.environ["CALCS_PASSPHRASE"]
    if not sys.stdin.isatty():
        raise CalcError("there is no terminal to ask for the passphrase: set CALCS_PASSPHRASE.")
    passphrase = getpass.getpass("Passphrase: ")
    if confirm and passphrase != getpass.getpass("Again: "):
        raise CalcError("the two passphrases differ.")
    return passphrase


def run_key(arguments: Namespace) -> int:
    key = Path(arguments.output)
    certificate = key.with_suffix(".pem")
    if key.exists() or certificate.exists() or key == certificate:
        raise CalcError(f"{key} and {certificate} must be two new files: choose another name.")
    bundle, pem = signing.make_key(arguments.name, _passphrase(confirm=True))
    replace_file(key, bundle, private=True)
    replace_file(certificate, pem)
    print(f"Wrote {key}: keep it secret.\nWrote {certificate}: give it to whoever verifies your reports.")
    return 0


def run_sign(arguments: Namespace) -> int:
    pdf, key = IssuedPdf.from_path(arguments.pdf), read_bytes(arguments.key)
    with working_on(f"Checking {pdf.name}"):
        found = verify_contents(pdf)
    if found.failures or found.document is None:
        reasons = "; ".join(f"{outcome.part}: {outcome.text}" for outcome in found.failures)
        raise CalcError(f"{pdf.name} is not signed, because it does not verify ({reasons}).")
    if not found.document.fit_to_sign and not arguments.allow_failing:
        raise CalcError(f"{pdf.name} has failing checks or audit errors. To sign it all the same, add --allow-failing.")
    signed = IssuedPdf(pdf.name, signing.sign(pdf, arguments.role, key, _passphrase(), signature_stamp))
    replace_file(arguments.pdf, signed.data)
    print(f"Signed {pdf.name} as {arguments.role}.")
    for note in (
        *(outcome.text for outcome in found.outcomes if outcome.status == "note"),
        *remarks_on_signers(signed),
    ):
        print(f"Note: {note.rstrip('.')}.")
    return 0


def run_verify(arguments: Namespace) -> int:
    pdf = IssuedPdf.from_path(arguments.pdf)
    with working_on(f"Checking {pdf.name}"):
        found = verify(pdf, [*map(read_bytes, arguments.trust)], arguments.unsigned)
    show([Columns([(outcome.status, outcome.part, outcome.text) for outcome in found.outcomes], indent=0)])
    if found.intact_but_corrected:
        print(
            f"{pdf.name} is intact, but calcs {__version__} has corrected its results: review it, and issue it again."
        )
    else:
        show([f"{pdf.name} {'does NOT verify' if found.failures else 'verifies'}."])
    if not found.failures and pdf.record["results"]["status"] != "pass":
        print("The design that it reports has failing checks.")
    return int(bool(found.failures))


def run_extract(arguments: Namespace) -> int:
    for line in extract(IssuedPdf.from_path(arguments.pdf), Path(arguments.output)):
        print(f"Wrote {line}")
    return 0
