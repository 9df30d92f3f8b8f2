from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from dashboard.features.system import spans
from dashboard.features.system.drawing import describe_units
from edcore import Case, Unit, load, sample_names, solve


def described(case):
    return describe_units(case, list(map(str, range(len(case.units)))), constant_first=False)


def test_identical_units_share_their_curves():
    groups = defaultdict(list)
    for unit in described(load("thirteen"))["units"]:
        groups[unit["shape"]].append(unit["name"])
    assert [names for names in groups.values() if len(names) > 1] == [
        ["G4", "G5", "G6", "G7", "G8", "G9"],
        ["G10", "G11"],
        ["G12", "G13"],
    ]


def test_a_curve_is_split_at_its_zones_and_ramp_limits():
    unit = Unit("G", 100, 500, 0.01, 7, 200, zones=[(250, 350)], p0=400, ramp_down=100)
    (shape,) = described(Case("", 400, [unit]))["shapes"].values()
    assert [(part["kind"], part["x"][0], part["x"][-1]) for part in shape["cost"]] == [
        ("ramp", 100, 250),
        ("zone", 250, 300),
        ("zone", 300, 350),
        ("allowed", 350, 500),
    ]
    assert (shape["cost"][0]["y"][0], shape["incremental"][-1]["y"][-1]) == (1000, 17)


@pytest.mark.parametrize(("e", "f"), [(100, 0.05), (-100, 0.05), (100, -0.05)])
def test_the_incremental_cost_jumps_by_2ef_at_a_valve_point(e, f):
    (shape,) = described(Case("", 50, [Unit("G", 0, 100, 0, 8, 0, e, f)]))["shapes"].values()
    x, y = (np.array(shape["incremental"][0][axis]) for axis in "xy")
    assert y[np.isclose(x, np.pi / 0.05, rtol=1e-5)] == pytest.approx([3, 13])
    assert y[0] == 13


def test_valve_points_too_close_to_draw_are_averaged_out_of_the_slope_only():
    unit = Unit("G", 0, 100, 0, 8, 0, e=1, f=5)
    (shape,) = described(Case("", 50, [unit]))["shapes"].values()
    assert (shape["isAveraged"], set(shape["incremental"][0]["y"])) == (True, {8})
    assert max(np.subtract(shape["cost"][0]["y"], 8 * np.array(shape["cost"][0]["x"]))) > 0.9


@pytest.mark.parametrize("name", sample_names())
def test_the_demands_slider_ends_where_the_units_do(name):
    case = load(name)
    span = spans.demand_span(case)
    assert 99 <= (span["max"] - span["min"]) / span["step"] <= 1000
    assert solve(replace(case, demand=span["max"])).feasible


def test_a_maximum_that_stands_for_no_limit_does_not_set_the_scale():
    case = Case("", 300, [Unit("A", 0, 1e6, b=8), Unit("B", 0, 200, b=9)])
    assert (spans.highest_output_shown(case), spans.demand_span(case)["max"]) == (600, 1200)


def test_a_new_zone_goes_in_the_middle_of_the_widest_allowed_range():
    assert spans.suggest_zone(Unit("G", 0, 300, zones=[(50, 100)])) == (180, 220)
    assert spans.suggest_zone(Unit("G", 0, 0.01)) == (0.004, 0.006)
    assert spans.suggest_zone(Unit("G", 5, 5)) is None
