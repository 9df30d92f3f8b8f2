import csv
import io
from dataclasses import replace

import pytest

from dashboard.features.check.dispatch_file import read_dispatch_text
from dashboard.features.solve.downloads import dispatch_csv
from edcore import InputError, load, solve
from edcore.formats.table_file import write_workbook
from edcore.report import check_rounded, split_outputs

SIX = load("six")
NAMES = ["=1+1", "North, old", 'the "new"', "7", "Süd; 2", "G6"]
CASE = replace(SIX, units=[replace(u, name=n) for u, n in zip(SIX.units, NAMES, strict=True)])
RESULT = solve(CASE)
SAVED = dispatch_csv(CASE, RESULT)
HEADING, *ROWS = csv.reader(io.StringIO(SAVED.decode("utf-8-sig")))


def saved_again(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([HEADING, *rows])
    return text.getvalue().encode("cp1252")


@pytest.mark.parametrize(
    "data",
    [
        SAVED,
        saved_again(ROWS[::-1], "\t"),
        saved_again([[row[0], row[1].replace(".", ","), *row[2:]] for row in ROWS], ";"),
        SAVED.replace(b"unit,output (MW),", b" Unit , Output (MW) ,").replace(b"\r\n", b"\n \n"),
        write_workbook({"Sheet1": [HEADING, *([u.name, u.output] for u in RESULT.units)]}),
    ],
    ids=["as saved", "sorted, with tabs", "decimal commas", "spaced", "workbook"],
)
def test_our_own_dispatch_file_is_checked_with_all_its_digits(data):
    audit = check_rounded(CASE, split_outputs(read_dispatch_text(data), CASE)).audit
    assert (audit.dispatch, audit.feasible) == (RESULT.dispatch, True)


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        (ROWS[:-1], "has no row for G6"),
        ([*ROWS, ROWS[-1]], "more than one row for G6"),
        ([*ROWS, ["G7", "0"]], "this case lacks: G7"),
    ],
)
def test_another_cases_dispatch_is_refused(rows, error):
    with pytest.raises(InputError, match=error):
        split_outputs(read_dispatch_text(saved_again(rows)), CASE)
