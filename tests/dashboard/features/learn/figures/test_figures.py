"""The numbers behind the lessons' pictures, against values worked by hand."""

from dataclasses import replace

import pytest

from dashboard.features.learn.figures import incremental_cost, losses, merit_order, price_response
from dashboard.features.learn.figures.slider_stops import round_values
from dashboard.features.learn.figures.trade import trade
from edcore import Losses, load, solve
from tests.support.cases import system

PAIR = system(100, (10, 100, 0.01, 8, 50), (10, 100, 0.02, 7, 0))


def test_a_trade_is_cheapest_where_the_slopes_cross():
    moves = {move.moved: move for move in trade(PAIR, (70, 30), 0, 1).stops}
    assert (min(moves), max(moves)) == (-20, 60)
    assert min(moves.values(), key=lambda move: move.change).moved == 20
    assert (moves[20].change, *moves[20].slopes) == pytest.approx((-12, 9, 9))


def test_a_trade_into_a_zone_is_not_allowed():
    zoned = system(100, (10, 100, 0.01, 8, 50), (10, 100, 0.02, 7, 0, {"zones": [(45, 55)]}))
    allowed = {move.moved: move.allowed for move in trade(zoned, (70, 30), 0, 1).stops}
    assert (allowed[15], allowed[20], allowed[25]) == (True, False, True)


def test_a_price_is_met_where_the_slope_equals_it_or_at_a_limit():
    assert price_response.offer(PAIR, 9).dispatch == pytest.approx((50, 50), abs=1e-3)
    assert price_response.offer(PAIR, 7.8).dispatch == pytest.approx((10, 20), abs=1e-3)
    assert price_response.crossing(PAIR)[1].price == pytest.approx(9)


def test_with_ripples_no_price_meets_the_demand():
    short, over = price_response.crossing(load("three-valve"))
    assert short.total + 1 < 850 < over.total - 1


def test_the_average_and_the_slope():
    (reading,) = (own for own in incremental_cost.readings(PAIR, 0, None) if own.output == 50)
    assert reading == pytest.approx((50, 475, 9.5, 9))


def test_the_merit_order_is_the_optimum_and_the_last_unit_sets_the_price():
    plants = system(150, (0, 100, 0, 50, 0), (0, 100, 0, 10, 0), (0, 100, 0, 90, 0))
    cleared = merit_order.cleared(merit_order.stack(plants), 150)
    assert (cleared.marginal.unit, cleared.outputs) == (0, [100, 50, 0])
    assert cleared.surpluses == [4000, 0, 0]
    assert solve(plants).dispatch == pytest.approx((50, 100, 0))
    assert merit_order.has_merit_order(plants)
    assert not merit_order.has_merit_order(PAIR)


def test_the_loss_grows_as_the_square():
    lossy = replace(PAIR, losses=Losses([[0.01, 0], [0, 0.02]], [0, 0], 0, 100))
    generated, lost = losses.in_proportion(lossy, (100, 100))
    assert (generated[20], lost[20], generated[-1], lost[-1]) == pytest.approx((100, 0.75, 200, 3))


def test_a_slider_stops_at_round_values_and_both_ends():
    assert round_values(0.13, 0.52, 5) == [0.13, 0.2, 0.3, 0.4, 0.5, 0.52]
