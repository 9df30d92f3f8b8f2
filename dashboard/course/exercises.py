"""Individual variants of a case, as sheets for students and a separate key for their teacher."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from dashboard.exports.markup import html_page, paragraphs, to_html
from dashboard.words import hourly
from edcore.case import Case
from edcore.case.equipment import Fuel, Unit
from edcore.case.model import Model
from edcore.case.reach import feasible_box
from edcore.errors import DemandError
from edcore.files import case_file, numbers
from edcore.files.export import sections
from edcore.files.safe_csv import to_csv
from edcore.method.result import Result
from edcore.report import gap
from edcore.report.dispatch_rows import dispatch_rows, lambda_rows
from edcore.run import solve
from edcore.text import number

Curve = TypeVar("Curve", Unit, Fuel)

SPREAD = 0.1
"""Costs and the demand vary by up to this share."""


class Exercise(NamedTuple):
    seed: int
    number: int
    case: Case
    optimum: Result
    by_lambda: Result


def exercise(case: Case, seed: int, number: int) -> Exercise:
    """Depends only on its arguments, so asking for more variants leaves the first unchanged."""
    rng = np.random.default_rng([seed, number])
    varied = replace(
        case,
        name=f"Variant {number}",
        source="",
        description="",
        units=tuple(_varied_unit(unit, rng) for unit in case.units),
    )
    varied = _with_another_demand(varied, rng)
    optimum = solve(varied, "exact", time_limit=10)
    return Exercise(seed, number, varied, optimum, solve(varied, "lambda"))


def student_sheets(exercises: Sequence[Exercise]) -> bytes:
    """A ZIP file with a sheet and a case file for each variant, and no answers."""
    files: dict[str, str | bytes] = {}
    for own in exercises:
        files[f"variant-{own.number:03}.html"] = _sheet(own.case)
        files[f"variant-{own.number:03}.json"] = case_file.dumps(own.case)
    return _zipped(files)


def answer_key(exercises: Sequence[Exercise]) -> bytes:
    """A ZIP file with the worked answers, and a table of them for marking."""
    first = exercises[0].case
    heading = [
        "variant",
        "demand (MW)",
        f"cost ({first.currency}/h)",
        "loss (MW)",
        "proven optimal",
    ]
    rows: list[list[object]] = [[*heading, *(f"{unit.name} (MW)" for unit in first.units)]]
    rows += [
        [
            e.number,
            e.case.demand,
            e.optimum.cost,
            e.optimum.loss,
            e.optimum.proven,
            *e.optimum.dispatch,
        ]
        for e in exercises
    ]
    return _zipped(
        {
            "answers.html": html_page(
                f"Answer key, seed {exercises[0].seed}", *map(_answer, exercises)
            ),
            "answers.csv": to_csv(rows),
        }
    )


def _varied_unit(unit: Unit, rng: Generator) -> Unit:
    """One factor for all of a unit's fuels, so that their curves still meet as they did."""
    if not unit.fuels:
        return _scaled(unit, rng.uniform(1 - SPREAD, 1 + SPREAD, 3).tolist())
    factors = [float(rng.uniform(1 - SPREAD, 1 + SPREAD))] * 3
    return replace(unit, fuels=tuple(_scaled(fuel, factors, digits=8) for fuel in unit.fuels))


def _scaled(curve: Curve, factors: list[float], digits: int = 3) -> Curve:
    a, b, c = (
        float(f"{v * k:.{digits}g}")
        for v, k in zip((curve.a, curve.b, curve.c), factors, strict=True)
    )
    return replace(curve, a=a, b=b, c=c)


def _with_another_demand(case: Case, rng: Generator) -> Case:
    """Costs do not bear on feasibility, so the original demand is always there to fall back on."""
    for demand in case.demand * rng.uniform(1 - SPREAD, 1 + SPREAD, 30):
        other = replace(case, demand=float(round(demand) if demand > 100 else f"{demand:.3g}"))
        try:
            feasible_box(Model(other))
        except DemandError:
            continue
        return other
    return case


def _sheet(case: Case) -> str:
    tables = sections(case)
    del tables["Case"]
    ripple = any(curve.has_ripple for unit in case.units for curve in unit.curves)
    fuelled = any(unit.fuels for unit in case.units)
    start = "the unit's" if case.ripple_origin == "unit" else "the segment's"
    text = paragraphs(
        f"Share a demand of {number(case.demand)} MW among these units at least cost. Give each "
        f"unit's output and the total cost{', and the loss' * bool(case.losses)}.",
        f"A unit's cost is a·P² + b·P + c{' + |e·sin(f·(pmin − P))|' * ripple}, with P in MW.",
        f"With several fuels, each segment has its own coefficients.{f' pmin is {start}.' * ripple}"
        * fuelled,
        "A unit may run at the edge of a zone, but not inside it."
        * any(u.zones for u in case.units),
        "An output may be at most ramp_up above p0, and ramp_down below it."
        * any(u.p0 is not None for u in case.units),
        "The loss in MW is PᵀBP/base + B0·P + B00·base, where the base is 1 unless one is given."
        * bool(case.losses),
    )
    parts = []
    for title, rows in tables.items():
        cells = [
            [numbers.typed(c) if isinstance(c, float) else c or "" for c in row] for row in rows
        ]
        if title == "Losses":
            parts.append(f"<h2>{cells[0][0]}</h2>{to_html(cells[1:])}")
        else:
            used = [
                column
                for column in zip(*cells, strict=True)
                if set(column[1:]) - {"", "0"} or str(column[0])[:2] in ("pm", "a ", "b ", "c ")
            ]
            parts.append(f"<h2>{title}</h2>{to_html(list(zip(*used, strict=True)))}")
    return html_page(case.name, text, *parts)


def _answer(own: Exercise) -> str:
    case, best, textbook = own.case, own.optimum, own.by_lambda
    summary = (
        f"Demand {number(case.demand)} MW. {'Proven optimum' if best.proven else 'Best found'}: "
        f"{hourly(best.cost, case)}, with a loss of {case.scale.power(best.loss)} MW."
    )
    if textbook.feasible and gap.reaches(textbook.cost, best):
        working = paragraphs("By lambda iteration:") + to_html(lambda_rows(case, textbook.steps))
    else:
        standing = gap.describe(textbook, best, case.currency)
        working = paragraphs(
            f"Lambda iteration does not solve this one: its dispatch is {standing}.",
            *textbook.notes,
        )
    table = to_html(dispatch_rows(case, best))
    about = paragraphs(summary, *best.notes)
    return f"<section><h2>{case.name}</h2>{about}{table}{working}</section>\n"


def _zipped(files: Mapping[str, str | bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
