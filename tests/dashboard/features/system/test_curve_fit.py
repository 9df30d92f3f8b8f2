import pytest

from dashboard.features.system.curve_fit import fit_cost_curve
from edcore import InputError


def points(text):
    return [tuple(pair.split(":")) for pair in text.split()]


def test_least_squares_by_hand():
    # P² + 2P + 3 at 1 to 4, with errors of −1, 3, −3 and 1, which no quadratic can follow.
    fit = fit_cost_curve([*points("1:5 2:14 3:15 4:28"), ("", "")], "cost", "")
    assert (fit.a, fit.b, fit.c) == (1, 2, 3)
    assert (fit.residuals, fit.warnings) == (pytest.approx([-1, 3, -3, 1]), [])


def test_heat_is_priced_as_wood_and_wollenberg_do():
    # H = 510 + 7.2P + 0.00142P² MBtu/h at 1.1 $/MBtu.
    heat = fit_cost_curve(points("200:2006.8 400:3617.2 500:4465"), "heat", "1.1")
    rate = fit_cost_curve(points("200:10034 400:9043 500:8930"), "rate", "1,1")
    assert (heat.a, heat.b, heat.c) == (rate.a, rate.b, rate.c) == (0.001562, 7.92, 561)
    assert "any three points" in heat.warnings[0]


def test_a_straight_line_has_no_trace_of_a_square():
    assert fit_cost_curve(points("10:70 20:140 30:210 70:490"), "cost", "").a == 0
    assert fit_cost_curve(points("10:80 20:150"), "cost", "").b == 7
    assert fit_cost_curve(points("10:80 10:90"), "cost", "") is None


def test_a_rate_taken_for_a_cost_is_queried():
    assert (
        "Is the second column a rate"
        in fit_cost_curve(points("1:9 2:8 3:7.5 4:7.4"), "cost", "").warnings[0]
    )


@pytest.mark.parametrize(
    ("text", "price", "error"),
    [
        ("1:5 2: 3:15", "1", "Row 2: the reading is empty"),
        ("1:5 2o:7 3:15", "1", "Row 2: the output is '2o'"),
        ("1:5 2:7 3:15", "", "The fuel's price is empty"),
        ("1:5 2:7 3:15", "0", "The fuel's price must be above zero"),
    ],
)
def test_no_point_is_ignored(text, price, error):
    with pytest.raises(InputError, match=error):
        fit_cost_curve(points(text), "heat", price)
