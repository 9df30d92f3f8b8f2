import json

import pytest

from edcore import load
from edcore.formats import case_file, table_file
from tests.support.cases import system

UNITS = """name,pmin,pmax,marginal cost,CO2 (t/MWh),min up,min down,start cost,initial status
Coal,20,100,10,1,1,1,0,5
Gas,10,100,30,0.2,1,1,50,-5
"""


def test_the_table_gives_outputs_prices_and_the_proof(edcore_command):
    done = edcore_command("schedule", "commit-four")
    assert done.status == 0
    for phrase in (
        "74,004.64 $, proven optimal",
        "What sets the price",
        "Price λ ($/MWh)",
        "Start-up cost",
    ):
        assert phrase in done.out


def test_units_and_a_profile_from_two_files_under_a_cap(edcore_command, tmp_path):
    """Uncapped it emits 180 + 10 t for 3,350 $. Each tonne less costs 25 $."""
    (tmp_path / "units.csv").write_text(UNITS)
    (tmp_path / "day.csv").write_text("hour,demand\n1,80\n2,150\n")
    files = (tmp_path / "units.csv", "--profile", tmp_path / "day.csv")
    result = json.loads(edcore_command("schedule", *files, "--emission-cap", 170, "--json").out)
    assert (result["cost"], result["emission"]) == pytest.approx((3850, 170))
    assert (result["proven"], result["emission_price"]) == (True, pytest.approx(25))


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [("emission-six --emission-cap 0.19", "0.194"), ("three-smooth --demand 5000", "hour 1")],
)
def test_what_cannot_be_met_ends_as_solve_does(arguments, phrase, edcore_command):
    done = edcore_command("schedule", *arguments.split())
    assert (done.status, done.out) == (edcore_command("solve", "six", "--demand", 5000).status, "")
    assert phrase in done.err


@pytest.mark.parametrize(
    "arguments",
    [
        "solve commit-four",
        "check commit-four --dispatch 25,215,300,60",
        "compare commit-four --algorithms pso --trials 1 --iterations 2 --jobs 1",
    ],
)
def test_the_other_commands_say_that_they_use_one_hour(arguments, edcore_command):
    done = edcore_command(*arguments.split())
    assert (done.out + done.err).count("which only a schedule uses") == 1


@pytest.mark.parametrize("write", [case_file.dumps, table_file.case_csv, table_file.case_workbook])
def test_ramp_limits_without_p0_are_saved_with_no_profile(write, edcore_command, tmp_path):
    case = system(500, (0, 900, 0.01, 8, 0, {"ramp_up": 40}))
    content = write(case)
    (tmp_path / "case").write_bytes(content.encode() if isinstance(content, str) else content)
    assert load(tmp_path / "case") == case
    result = json.loads(
        edcore_command("schedule", tmp_path / "case", "--demand", 700, "--json").out
    )
    assert result["dispatch"] == [[700]]
