import json
import re
from dataclasses import replace

import pytest

from dashboard.analysis import emissions
from dashboard.charts.emissions import pareto_front_chart
from dashboard.features.day import plans
from dashboard.features.day.captions import describe_totals, problem_type, summarise_plan
from dashboard.features.day.downloads import schedule_csv, schedule_report
from dashboard.features.day.loads import TYPICAL_PROFILES, LoadProfile, apply_typical_profile
from dashboard.features.day.plans import ScheduleOptions
from dashboard.features.day.schedule_chart import day_chart
from edcore import Emission, load, schedule
from edcore.scheduling.engine import outer_approximation
from tests.support.cases import system
from tests.support.days import by_scip, mix, priced, random_day, rules
from tests.support.seeds import seeds

approx = pytest.approx
DIRTY = (0, 100, 0, 10, 0, {"emission": Emission(b=1)})
CLEAN = (0, 100, 0, 30, 0, {"emission": Emission(b=0.2)})


def day(profile, *units):
    return system(profile[0], *units, profile=profile)


@pytest.mark.parametrize(
    "name", ["three-smooth", "six", "fifteen", "forty", "day-ten", "commit-ten"]
)
@pytest.mark.slow
def test_a_typical_day_fits_any_kind_of_case(name):
    case, _ = apply_typical_profile(load(name), "workday")
    assert (len(case.profile), max(case.profile)) == (24, load(name).demand)
    assert plans.plan_optimally(case, ScheduleOptions(seconds=60)).complete_schedule


@pytest.mark.parametrize("shape", TYPICAL_PROFILES)
def test_a_typical_profile_is_flattened_only_as_far_as_the_units_need(shape):
    case, flattened = apply_typical_profile(system(100, (80, 100, 0, 10, 0)), shape)
    assert (flattened, max(case.profile)) == (shape != "hour", 100)
    assert min(case.profile) in (range(80, 86) if flattened else [100])


def test_sun_is_taken_off_the_demand_and_curtailed_below_the_minimum():
    """At 60% of 100 MW it gives 3.6, 14.4, 28.8 and 43.2 MW in hours 7 to 10."""
    sunny = LoadProfile.from_case(day([100] * 10, (60, 100, 0, 10, 0)), solar=60)
    assert sunny.case.profile[5:] == approx((100, 96.4, 85.6, 71.2, 60))
    assert (sunny.solar[-1], sum(sunny.curtailed), sunny.wind) == (approx(40), approx(3.2), ())
    assert plans.plan_optimally(sunny.case, ScheduleOptions()).with_curtailment_prices(
        sunny
    ).schedule.prices[-2:] == approx((10, 0))
    assert LoadProfile.from_case(day([50, 40, 90], DIRTY)).steepest_rise == (3, 50)


def test_hour_by_hour_pays_for_a_second_start_that_the_whole_day_avoids():
    peaker = (10, 100, 0, 30, 0, {"commitment": rules(hot=300)})
    case = day([150, 80, 150], DIRTY, peaker)
    best, hourly = (
        plans.plan_optimally(case, ScheduleOptions()),
        plans.plan_hour_by_hour(case, ScheduleOptions()),
    )
    assert summarise_plan(case, best, ScheduleOptions()) == ("6,000.00 $", "proven optimal")
    assert summarise_plan(case, hourly, ScheduleOptions(), best) == (
        "6,100.00 $",
        "100.00 $ (1.67%) more",
    )


def test_hour_by_hour_keeps_the_hours_before_it_fails():
    case = day([100, 150], DIRTY, (0, 100, 0, 30, 0, {"ramp_up": 20}))
    hourly = plans.plan_hour_by_hour(case, ScheduleOptions())
    assert (hourly.failed_hour, hourly.complete_schedule, len(hourly.schedule.hours)) == (
        2,
        None,
        1,
    )
    assert "because of ramp limits." in hourly.failures[0]
    assert hourly.failures[0].endswith(
        "Without looking ahead, the nearest that the units can supply is 120 MW."
    )
    assert plans.plan_optimally(case, ScheduleOptions()).complete_schedule.dispatch[0] == approx(
        (70, 30)
    )


def test_hour_by_hour_reports_a_time_out_as_one(monkeypatch):
    case = day([50, 150], DIRTY, CLEAN)
    real = outer_approximation.optimise

    def slow_in_hour_two(hour, deadline):
        return (
            outer_approximation.OptimisationResult(timed_out=True)
            if hour.demand[0] == 150
            else real(hour, deadline)
        )

    monkeypatch.setattr(outer_approximation, "optimise", slow_in_hour_two)
    hourly = plans.plan_hour_by_hour(case, ScheduleOptions())
    assert (hourly.failed_hour, hourly.failures) == (0, ("Time ran out in hour 2.",))
    assert summarise_plan(case, hourly, ScheduleOptions()) == ("no schedule", "out of time")


@pytest.mark.parametrize(
    "seed", seeds([*range(48, 128, 5), "commit-ten"], quick=range(48, 128, 20))
)
def test_no_simpler_plan_calls_a_possible_day_impossible(seed):
    case = load(seed) if isinstance(seed, str) else random_day(seed, mix(seed) | {"commitment"})
    unconstrained = plans.plan_optimally(case, ScheduleOptions(seconds=60))
    options = ScheduleOptions(
        0.97 * unconstrained.complete_schedule.emission
        if case.has_emissions and unconstrained.complete_schedule
        else None,
        None,
        60,
    )
    all_on = ((True,) * len(case.units),) * len(case.profile)
    hourly = plans.plan_hour_by_hour(
        case, options, plans.uncapped_emissions(unconstrained, options)
    )
    claims = "Lower the|Raise the|nearest that can be met|least that can be reached"
    for plan in (
        hourly,
        plans.plan_by_priority_list(case, options),
        plans.plan_optimally(case, options, all_on),
    ):
        assert not re.search(claims, " ".join(plan.failures))


def test_a_cap_that_only_these_switches_cannot_reach():
    """Coal alone emits 50 t, and with the clean unit the day can emit 10."""
    case = day([50], DIRTY, (*CLEAN[:5], CLEAN[5] | {"commitment": rules()}))
    (fault,) = plans.plan_optimally(case, ScheduleOptions(cap=20), ((True, False),)).failures
    assert "too low with these units running: the least that they can reach is 50 units" in fault
    assert plans.plan_optimally(case, ScheduleOptions(cap=20)).complete_schedule
    assert "Switch" in fault
    assert plans.plan_by_priority_list(case, ScheduleOptions(cap=20)).failures == (
        fault.partition(" Switch")[0],
    )


def test_under_a_price_plans_are_compared_with_their_charge():
    case, options = day([50], DIRTY, CLEAN), ScheduleOptions(price=26)
    plan = plans.plan_optimally(case, options)
    assert plan.objective_value(options) == approx(1500 + 260)
    assert "includes a charge of 260.00 $" in describe_totals(
        LoadProfile.from_case(case), plan, options
    )


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("commit-four", "Unit commitment"),
        ("day-ten", "Dynamic dispatch"),
        ("six", "Economic dispatch"),
    ],
)
def test_the_problem_is_named_after_what_the_case_has(name, problem):
    assert problem_type(load(name)).name == problem


def test_a_priority_list_worked_by_hand():
    """G3, G2, G1, G4 by cost at full output. G1 runs four hours; G2 cannot rest for only two."""
    on = plans.priority_list_commitment(load("commit-four"), ScheduleOptions())
    rows = ["".join(str(int(runs)) for runs in hours) for hours in zip(*on, strict=True)]
    assert rows == ["00111100", "11111111", "11111111", "00000000"]


@pytest.mark.parametrize("seed", range(17, 128, 4))
def test_no_simpler_plan_beats_scip_or_violates_a_constraint_and_each_can_be_drawn(seed):
    case, options = random_day(seed, mix(seed)), ScheduleOptions(seconds=60)
    for plan in (
        plans.plan_hour_by_hour(case, options),
        plans.plan_by_priority_list(case, options),
    ):
        assert bool(plan.failures) != bool(plan.complete_schedule)
        json.dumps(day_chart(LoadProfile.from_case(case), plan), allow_nan=False)
        if plan.complete_schedule:
            assert (
                by_scip(case).cost - 0.03
                <= plan.complete_schedule.cost
                == approx(priced(case, plan.complete_schedule))
            )


def test_the_ends_of_the_curve_and_its_stops():
    case = system(50, DIRTY, CLEAN)
    ends = emissions.find_pareto_ends(case)
    assert (ends.max_emission, ends.cheapest.cost, ends.min_emission, ends.cleanest.cost) == approx(
        (50, 500, 10, 1500), rel=1e-4
    )
    stops = {cap: emissions.solve_with_cap(case, cap) for cap in emissions.slider_caps(ends)[::6]}
    assert [point.cost for point in stops.values()] == approx([1750 - 25 * cap for cap in stops])
    labels = [
        frame["label"]
        for frame in pareto_front_chart(case, ends, stops, False, ends.min_emission)["frames"]
    ]
    assert labels[1].endswith("marginal abatement cost 25 $/units")
    assert min(emissions.slider_prices(ends)[1:]) < 25 < max(emissions.slider_prices(ends))
    assert not emissions.find_pareto_ends(system(50, DIRTY)).has_trade_off


def test_a_users_text_stays_text_in_the_chart_the_table_and_the_report():
    four = load("commit-four")
    units = [replace(four.units[0], name="=<b>x</b>"), *four.units[1:]]
    case = replace(four, units=units, name="<i>day", currency="<u>")
    by_strategy = {
        "best": plans.plan_optimally(case, ScheduleOptions()),
        "hourly": plans.plan_hour_by_hour(case, ScheduleOptions()),
    }
    figure = day_chart(LoadProfile.from_case(case), by_strategy["best"])
    shown = json.dumps([figure["data"], figure["layout"]])
    page = schedule_report(
        LoadProfile.from_case(case), ScheduleOptions(), by_strategy, "best"
    ).partition("<script>")[0]
    assert not any(tag in shown + page for tag in ("<b>", "<i>", "<u>"))
    assert b"'=<b>x</b> (MW)" in schedule_csv(
        LoadProfile.from_case(case), by_strategy["best"].complete_schedule
    )
    assert all(
        text in page
        for text in ("Unit commitment: choose", "74,004.64", "fails in hour 8", "Cold start")
    )


def test_the_reports_script_repeats_it(capsys):
    case, options = load("emission-six"), ScheduleOptions(cap=0.2)
    page = schedule_report(
        LoadProfile.from_case(case), options, {"best": plans.plan_optimally(case, options)}, "best"
    )
    exec(page.split("<pre>")[1].split("</pre>")[0].replace("&#x27;", "'"))
    assert capsys.readouterr().out.startswith(repr(schedule(case, emission_cap=0.2).cost))
