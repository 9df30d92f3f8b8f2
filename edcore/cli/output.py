"""Printing for the commands: results to standard output, notes to standard error."""

import ctypes
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from edcore.case import Audit, Case
from edcore.report import Section, as_text, dispatch_rows, is_figures, marginal_units
from edcore.text import number


def note(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Note: {message}", file=sys.stderr)


@contextmanager
def suppress_stdout() -> Iterator[None]:
    """Discard standard output meanwhile: some builds of HiGHS print to it even when told not to."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Rows in columns, with figures aligned right."""
    columns = list(zip(*rows, strict=True))
    formats = [
        f"{'>' if k and is_figures(c[1:]) else '<'}{max(map(len, c))}"
        for k, c in enumerate(columns)
    ]
    for row in rows:
        print("  ".join(map(format, row, formats)).rstrip())


def print_worked_solution(passages: Iterable[Section]) -> None:
    for title, lines in passages:
        print(title, *map(as_text, lines), sep="\n  ", end="\n\n")


def print_audit(case: Case, audit: Audit, marginal: Sequence[str] | None = None) -> None:
    print_table(dispatch_rows(case, audit))
    print()
    print_table(
        [
            ("Cost", f"{case.scale.cost(audit.cost)} {case.currency}/h"),
            ("Demand", f"{number(case.demand)} MW"),
            ("Loss", f"{case.scale.power(audit.loss, 4)} MW"),
            ("Imbalance", f"{case.scale.power(audit.mismatch, 6)} MW"),
            *([] if marginal is None else [("Marginal", marginal_units(marginal))]),
            ("Feasible", "yes" if audit.feasible else "NO"),
            *(("", violation) for violation in audit.violations),
        ]
    )
