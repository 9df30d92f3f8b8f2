import pytest

from edcore import load
from edcore.report import check_rounded, split_outputs


@pytest.mark.parametrize(
    "text",
    [
        "393.2,334.6,122.2",
        "[393.2, 334.6, 122.2]",
        "393.2\t334.6\t122.2",
        "393,2; 334,6; 122,2",
        "393,2\n334,6\n122,2\n",
        "393.2 MW\n334.6 MW\n122.2 MW",
        "G3: 122.2\nG1 = 393.2 MW\nG2,334.6",
        "Pg1\t393.2\nPg2\t334.6\nPg3\t122.2",
        "1 393.2\n2 334.6\n3 122.2",
    ],
)
def test_the_ways_a_dispatch_is_typed(text):
    case = load("three-smooth")
    assert check_rounded(case, split_outputs(text, case)).audit.dispatch == (393.2, 334.6, 122.2)


@pytest.mark.parametrize(
    ("outputs", "feasible"),
    [
        ("393.17 334.60 122.22", True),
        ("393.17 334.60 122.21", False),
        ("393.170 334.600 122.220", False),
        ("400 300 149", False),
    ],
)
def test_the_tolerance_follows_the_digits(outputs, feasible):
    assert check_rounded(load("three-smooth"), outputs.split()).audit.feasible == feasible
