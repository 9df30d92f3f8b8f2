"""Whatever is exported reads back unchanged, and any bytes give a case or a clear error."""

import io
import json
import zipfile
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from dashboard.features.solve.downloads import dispatch_csv
from edcore import InputError, load, sample_names, solve
from edcore.formats import case_file, run_file, table_file
from edcore.run import Setup
from tests.edcore.importer.scripts.test_matpower import MATPOWER
from tests.edcore.importer.test_unit_tables import LAYOUTS
from tests.support.cases import random_case
from tests.support.days import mix, random_day
from tests.support.reading import reading, refusal

EXPORTS = {
    "json": lambda case: case_file.dumps(case).encode(),
    "csv": table_file.case_csv,
    "xlsx": table_file.case_workbook,
}
AWKWARD = ["=1+1", "<b>x</b>", "$a$", "'=x", "Total", "-", "1", "0.5", "B", "B0", "B00", "pmax"]
AWKWARD += ["# x", "Demand", "format", "name", "Losses", 'a,"b";c', "MW", "x[1", "Load 850 MW"]
AWKWARD += ["gen = [", "<tr>", "¢", "kW"]
DAY_WORDS = st.sampled_from(["hour", "unit", "reserve", "demand (MW)", "Emissions", "t/h", "kg"])
TEXT = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=12)


@pytest.mark.parametrize("form", EXPORTS)
@pytest.mark.parametrize("name", sample_names())
def test_every_sample(name, form):
    assert reading(EXPORTS[form](load(name)), demand=None).case() == load(name)


@pytest.mark.parametrize("form", EXPORTS)
@settings(max_examples=80)
@given(st.integers(0, 10**6), st.lists(TEXT, min_size=9, max_size=9, unique=True))
def test_any_valid_case(form, seed, texts):
    case = random_case(seed)
    units = [
        replace(unit, name=name, fuels=[replace(fuel, fuel=texts[5]) for fuel in unit.fuels])
        for unit, name in zip(case.units, texts, strict=False)
    ]
    try:
        case = replace(case, units=units, name=texts[6], currency=texts[7], description=texts[8])
    except InputError:
        assume(False)
    assert reading(EXPORTS[form](case), demand=None).case() == case


@pytest.mark.parametrize("form", EXPORTS)
@settings(max_examples=60)
@given(st.integers(0, 10**6), st.lists(TEXT | DAY_WORDS, min_size=6, max_size=6, unique=True))
def test_any_valid_day(form, seed, texts):
    case = random_day(seed, mix(seed), hours=1 + seed % 3, awkward=True)
    units = [replace(unit, name=name) for unit, name in zip(case.units, texts, strict=False)]
    try:
        case = replace(case, units=units, name=texts[3], currency=texts[4], emission_unit=texts[5])
    except InputError:
        assume(False)
    assert reading(EXPORTS[form](case), demand=None).case() == case


def test_a_name_is_never_a_formula():
    case = load("six")
    case = replace(case, units=[replace(case.units[0], name="=1+1"), *case.units[1:]])
    cells = [
        c for s in load_workbook(io.BytesIO(table_file.case_workbook(case))) for r in s for c in r
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    for written in (table_file.case_csv(case), dispatch_csv(case, solve(case))):
        assert written.count(b"=1+1") == written.count(b"'=1+1") > 0


def saved_run(algorithm):
    setup = Setup.of(algorithm, iterations=3)
    result = solve(load("six"), algorithm, **setup.values())
    return run_file.SavedRun(load("six"), setup, result)


SEEDS = [text.encode() for text in (*LAYOUTS.values(), MATPOWER, run_file.dumps(saved_run("pso")))]
SEEDS += [
    write(load(name))
    for write in EXPORTS.values()
    for name in ("six", "ten-fuels", "day-five", "commit-four")
]
SPLICES = st.binary(max_size=4) | st.sampled_from(
    [
        s.encode()
        for s in (*',;\t\n"[]{}=-0 ', "1e308", "null", "\nB\n", "\npmax,b\n", "\nunit,from,to\n")
    ]
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(SPLICES) + data[at + draw(st.sampled_from([0, 1, 3, 40])) :]
    return data


@settings(max_examples=400)
@given(st.binary() | st.text().map(str.encode) | damaged())
def test_any_bytes_give_a_case_or_a_clear_error(data):
    units = "pmax,cost\n320,9\n180,8"
    text = data.decode(errors="replace")
    sides = [reading(units, **{side: text}) for side in ("losses", "zones", "fuels", "profile")]
    for result in (reading(data), *sides):
        assert len(str(result.error)) > 15 if result.error else result.case().units


def test_what_is_too_large_is_refused():
    assert "larger than 10 MB" in refusal(b"1" * 10_000_001)
    assert "2,000 units" in refusal("pmax,cost\n" + "10,9\n" * 2_001)
    assert "too large a table" in refusal("pmax,cost\n" + "10,9\n" * 1_000_000)
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 60_000_000)
    assert "unpacks to 60 MB" in refusal(bomb.getvalue())
    assert len(reading("pmax,cost\n" + "10,9\n" * 2_000).case().units) == 2_000


@pytest.mark.parametrize("algorithm", ["napso", "lambda"])
def test_a_saved_run_opens_whole(algorithm):
    saved = saved_run(algorithm)
    assert reading(run_file.dumps(saved), demand=None).state.run == saved


def test_a_saved_run_is_priced_afresh():
    saved = json.loads(run_file.dumps(saved_run("exact")))
    saved["result"] |= {"cost": 1, "dispatch": [0] * 6}
    result = reading(json.dumps(saved)).state.run.result
    assert (result.feasible, result.proven) == (False, False)
    assert result.cost > 1
