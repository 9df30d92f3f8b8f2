import csv
import io
import zipfile

import pytest

from dashboard.course import exercises
from edcore import load, solve
from edcore.files import case_file


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name).decode("utf-8-sig") for name in archive.namelist()}


def test_an_exercise_set_is_individual_repeatable_and_keyed_apart():
    made = [exercises.exercise(load("three-smooth"), 5, k) for k in range(1, 31)]
    assert len({own.case.units for own in made}) == 30
    assert exercises.exercise(load("three-smooth"), 5, 7).case == made[6].case
    sheets, key = unzipped(exercises.student_sheets(made)), unzipped(exercises.answer_key(made))
    answer = list(csv.DictReader(io.StringIO(key["answers.csv"])))[6]
    handed_out = case_file.loads(sheets["variant-007.json"])
    assert float(answer["cost ($/h)"]) == pytest.approx(solve(handed_out, "lambda").cost, abs=0.01)
    assert f"{made[6].optimum.cost:,.2f}" not in sheets["variant-007.html"]
    assert key["answers.html"].count("By lambda iteration") == 30


def test_the_key_works_no_lambda_steps_where_they_would_mislead():
    key = unzipped(exercises.answer_key([exercises.exercise(load("three-valve"), 1, 1)]))
    assert "does not solve this one" in key["answers.html"]
    assert "By lambda iteration" not in key["answers.html"]
