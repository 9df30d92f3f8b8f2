"""The numbers behind the lessons' pictures, against values worked by hand."""

from dataclasses import replace

import pytest

from dashboard.features.learn.figures import incremental_cost, losses, merit_order, price_response
from dashboard.features.learn.figures.slider_stops import round_values
from dashboard.features.learn.figures.trade import sample_trade
from edcore import Losses, load, solve
from tests.support.cases import system

PAIR = system(100, (10, 100, 0.01, 8, 50), (10, 100, 0.02, 7, 0))


def test_a_trade_is_cheapest_where_the_slopes_cross():
    moves = {move.moved: move for move in sample_trade(PAIR, (70, 30), 0, 1).stops}
    assert (min(moves), max(moves)) == (-20, 60)
    assert min(moves.values(), key=lambda move: move.cost_change).moved == 20
    assert (moves[20].cost_change, *moves[20].incremental_costs) == pytest.approx((-12, 9, 9))


def test_a_trade_into_a_zone_is_infeasible():
    zoned = system(100, (10, 100, 0.01, 8, 50), (10, 100, 0.02, 7, 0, {"zones": [(45, 55)]}))
    feasible = {move.moved: move.feasible for move in sample_trade(zoned, (70, 30), 0, 1).stops}
    assert (feasible[15], feasible[20], feasible[25]) == (True, False, True)


def test_a_price_is_met_where_the_slope_equals_it_or_at_a_limit():
    assert price_response.respond_to_price(PAIR, 9).dispatch == pytest.approx((50, 50), abs=1e-3)
    assert price_response.respond_to_price(PAIR, 7.8).dispatch == pytest.approx((10, 20), abs=1e-3)
    assert price_response.bracket_demand(PAIR)[1].price == pytest.approx(9)


def test_with_valve_points_no_price_meets_the_demand():
    below, above = price_response.bracket_demand(load("three-valve"))
    assert below.total + 1 < 850 < above.total - 1


def test_the_average_and_the_slope():
    (at_50,) = (
        point for point in incremental_cost.sample_costs(PAIR, 0, None) if point.output == 50
    )
    assert at_50 == pytest.approx((50, 475, 9.5, 9))


def test_the_merit_order_is_the_optimum_and_the_last_unit_sets_the_price():
    plants = system(150, (0, 100, 0, 50, 0), (0, 100, 0, 10, 0), (0, 100, 0, 90, 0))
    clearing = merit_order.clear_market(merit_order.supply_curve(plants), 150)
    assert (clearing.marginal.unit, clearing.outputs) == (0, [100, 50, 0])
    assert clearing.surpluses == [4000, 0, 0]
    assert solve(plants).dispatch == pytest.approx((50, 100, 0))
    assert merit_order.has_merit_order(plants)
    assert not merit_order.has_merit_order(PAIR)


def test_the_loss_grows_as_the_square():
    lossy = replace(PAIR, losses=Losses([[0.01, 0], [0, 0.02]], [0, 0], 0, 100))
    generated, lost = losses.total_loss_curve(lossy, (100, 100))
    assert (generated[20], lost[20], generated[-1], lost[-1]) == pytest.approx((100, 0.75, 200, 3))


def test_a_slider_stops_at_round_values_and_both_ends():
    assert round_values(0.13, 0.52, 5) == [0.13, 0.2, 0.3, 0.4, 0.5, 0.52]
