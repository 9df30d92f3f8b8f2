import pytest

from dashboard.features.exercises.answer_sheet import (
    MAX_ROWS,
    guess_columns,
    read_answers,
    read_sheet,
)
from dashboard.features.exercises.handouts import answer_template
from dashboard.features.exercises.variants import Recipe
from edcore import InputError
from edcore.formats.table_file import write_workbook
from tests.support.cases import homework

RECIPE = Recipe(homework(), 1)
TEMPLATE_HEADINGS = "Set,Variant,Name,G1 (MW),G2 (MW),G3 (MW),Total cost ($/h)\n"


def answers(data):
    sheet = read_sheet(data.encode() if isinstance(data, str) else data)
    return read_answers(sheet, guess_columns(sheet, RECIPE.case), RECIPE, 30)


@pytest.mark.parametrize(
    "data",
    [
        TEMPLATE_HEADINGS + f"{RECIPE.code},7,Student 7,35.1,64.1,52.5,1592\n",
        TEMPLATE_HEADINGS.replace(",", ";") + ";7;Student 7;35,1;64,1;52,5;1592\n",
        (
            "sep=;\r\nWeek 3\r\n\r\n"
            + TEMPLATE_HEADINGS.replace(",", ";")
            + ";007;Student 7;35.1;64.1;52.5;1592"
        ).encode("utf-16"),
        "Timestamp,Email Address,Your name,Which variant did you get?,"
        '"Output of G1, in MW","Output of G2, in MW","Output of G3, in MW",Total cost\n'
        '2026/03/02 10:15,s7@example.org,Student 7,Variant 7,35.1 MW,"64,1",52.5,1592\n',
        "Surname\tFirst name\tSheet\tP₁\tP₂\tP₃\tIncremental cost\tCost\n"
        "Student\t7\t7\t35.1\t64.1\t52.5\t7.7\t1592",
        'name,variant,outputs,cost\nStudent 7,#7,"35.1, 64.1, 52.5",1592',
        write_workbook(
            {
                "Notes": [["Marked on Monday"]],
                "Form": [
                    [
                        "ID",
                        "Name",
                        "Variant",
                        "Points - Variant",
                        "G1",
                        "Points - G1",
                        "G2",
                        "G3",
                        "Cost",
                    ],
                    [1, "Student 7", 7, 0, 35.1, 0, 64.1, 52.5, 1592],
                ],
            }
        ),
    ],
)
def test_the_forms_that_answers_come_in(data):
    (answer,) = answers(data)
    assert answer[1:] == ("Student 7", 7, (35.1, 64.1, 52.5), "1592", "")


def test_an_unfilled_template_is_all_missing():
    rows = answers(answer_template(RECIPE, 30))
    assert [(answer.variant, answer.outputs, answer.error) for answer in rows] == [
        (k, (), "") for k in range(1, 31)
    ]


@pytest.mark.parametrize(
    ("row", "error"),
    [
        (",,A,35,64,52,", "It has no variant."),
        (",seven,A,35,64,52,", "Its variant is 'seven'."),
        (",7 or 8,A,35,64,52,", "Its variant is '7 or 8'."),
        (",-7,A,35,64,52,", "Its variant is '-7'."),
        (",31,A,35,64,52,", "the set has 30 variants"),
        ("XXXXX,7,A,35,64,52,", "It is from set XXXXX"),
        (",7,A,35,,52,", "G2's output is empty."),
        (",7,A,35,about 64,52,", "G2's output is 'about 64', which is not a number."),
        (',7,A,"35,091",64,52,', "could be 35091 or 35.091"),
        (',7,A,"35,091",64.1,52.5,', "could be 35091 or 35.091"),
        (",7,A,35,1,64,1,52,5,1592", "more cells than there are headings"),
        (",7,A,1e99,64,52,", "too large for any unit"),
        ("---", "It has no variant."),
        ("# late,7,A,35,64,52,", "It is from set"),
    ],
)
def test_a_row_that_cannot_be_read_is_kept_with_its_error(row, error):
    bad, good = answers(f"{TEMPLATE_HEADINGS}{row}\n,8,B,35.1,64.1,52.5,\n")
    assert (bad.row, bad.outputs, good.row, good.error) == (2, (), 3, "")
    assert error in bad.error


def test_an_ambiguous_column_is_asked_for():
    with pytest.raises(InputError, match="Choose 3 columns of outputs"):
        answers("variant,G1 first try,G1 second try,G2,G3\n7,30,35,64,52")
    with pytest.raises(InputError, match="each student's variant"):
        answers("number,G1,G2,G3\n7,35,64,52")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (TEMPLATE_HEADINGS, "answers under it"),
        (TEMPLATE_HEADINGS + ',7,"A,35,64,52,\n,8,B,35,64,52,\n', "Row 2 has a quotation mark"),
        (TEMPLATE_HEADINGS + ",7,A,35,64,52,\n" * (MAX_ROWS + 1), "at most 10,000 answers"),
    ],
    ids=["no answers", "open quotation", "too many"],
)
def test_a_file_that_cannot_be_read_says_why(text, error):
    with pytest.raises(InputError, match=error):
        read_sheet(text.encode())
