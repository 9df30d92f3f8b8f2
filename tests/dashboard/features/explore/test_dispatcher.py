import pytest

from dashboard.features.explore import dispatcher
from dashboard.features.explore.dispatcher_chart import (
    HandDispatch,
    dispatcher_chart,
    preview_dispatch,
)
from edcore import InputError, load, solve
from tests.support import plain
from tests.support.cases import system


def test_one_unit_keeps_the_balance_with_losses():
    case = load("six")
    outputs = dispatcher.balance_with_slack(case, [0, 170, 260, 140, 160, 90], slack=0)
    assert sum(outputs) - plain.loss(case, outputs) == pytest.approx(1263)


def test_a_step_suits_its_units_range():
    case = system(400, (0, 500, 0, 8, 0), (0, 20, 0, 8, 0), (0.001, 0.003, 0, 8, 0))
    steps = [dispatcher.output_step(case, unit) for unit in case.units]
    assert steps == [(1, 1), (0.01, 2), (1e-5, 5)]


TWO_UNITS = system(100, (0, 80, 0, 10, 0), (0, 100, 0, 20, 0, {"zones": [(40, 60)]}))
BY_HAND = HandDispatch(TWO_UNITS, (30, 70), slack=0, shown=(0, 1))


def test_a_preview_gives_the_cost_the_gap_and_the_slack_units_dot():
    """By hand: the optimum is 80 × 10 + 20 × 20 = 1,200 $/h."""
    proof = solve(TWO_UNITS)
    frame = preview_dispatch(BY_HAND, proof, {"1": 30})
    assert frame["label"] == "1,300.00 $/h · 100.00 $/h (8.33%) above the proven optimum"
    assert [(dot["x"], dot["y"]) for dot in frame["data"]] == [([70], [700]), ([30], [600])]
    assert not frame["isOptimal"]
    assert preview_dispatch(BY_HAND, proof, {"1": 20})["isOptimal"]
    assert "not known yet" in preview_dispatch(BY_HAND, None, {"1": 20})["label"]


def test_a_preview_names_violations_and_keeps_an_overloaded_slack_unit_in_view():
    assert "prohibited zone" in preview_dispatch(BY_HAND, None, {"1": 50})["violations"]
    frame = preview_dispatch(BY_HAND, solve(TWO_UNITS), {"1": 5})
    assert "infeasible" in frame["label"]
    assert "95 MW is above its maximum" in frame["violations"]
    assert (frame["data"][0]["x"], frame["data"][0]["text"][0].strip()) == ([80], "95.0")


@pytest.mark.parametrize(
    "message",
    [
        None,
        [30],
        {"2": 30},
        {"-1": 30},
        *({"1": p} for p in ("30", True, None, 101, 10**400)),
        {"1": float("nan")},
    ],
)
def test_a_bad_message_is_refused(message):
    with pytest.raises(InputError):
        preview_dispatch(BY_HAND, None, message)


def test_the_slack_unit_and_a_fixed_unit_have_no_handle():
    case = system(100, (0, 80, 0, 10, 0), (20, 20, 0, 5, 0), (0, 90, 0, 20, 0))
    figure = dispatcher_chart(HandDispatch(case, (30, 20, 50), 0, (0, 1, 2)), None, None)
    (handle,) = figure["handles"]["items"]
    assert (handle["key"], handle["value"], handle["max"]) == (2, 50, 90)
    assert figure["data"][handle["points"][0][0]]["xaxis"] == "x3"
