"""A long run of one character, wherever it stands, is read or refused.

A pattern that tried every division of such a run would take minutes on each of these.
"""

import pytest

from edcore.limits import MAX_LIST_LENGTH
from tests.support.reading import reading, refusal

PLACES = {
    "zones": "name,pmax,cost,zones\nA,200,9,{}",
    "points": "name,pmax,points\nA,200,{}",
    "limits": "name,limits,cost\nA,{},9",
    "cost": "name,pmax,cost\nA,200,{}",
    "name": "name,pmax,cost\n{},200,9",
    "heading": "name,pmax,cost,{}\nA,200,9,1",
    "hour": "name,pmax,cost\nA,200,9\n\nhour,demand\n{},50",
    "json": '{{"units": [{{"pmax": 200, "cost": 9, "zones": "{}"}}]}}',
}


@pytest.mark.parametrize("run", ["1", "1.", "1 ", "1-", "[1", "a"])
@pytest.mark.parametrize("place", PLACES)
def test_a_case_or_a_short_message(place, run):
    read = reading(PLACES[place].format(run * ((MAX_LIST_LENGTH - 2) // len(run)) + "x"))
    assert read.preview or read.error


def test_a_list_beyond_the_limit_is_refused_by_its_length():
    message = refusal(PLACES["zones"].format("1" * 32_000))
    assert "has 32,000 characters, and the most for a list of zones is 20,000" in message


def test_a_cell_too_long_for_csv_is_not_blamed_on_a_quotation_mark_alone():
    rows = "name,pmax,cost,zones\n" + "A,200,9,\n" * 70
    assert "Row 72 has a cell of over 131,072 characters" in refusal(
        rows + "B,9,9," + "1" * 200_000
    )
