from dataclasses import replace

import pytest

from dashboard.analysis.constraint_costs import FEATURES
from dashboard.session.draft import Draft
from edcore import load, sample_names
from tests.support.cases import random_case
from tests.support.days import mix, random_day

SIX = Draft.from_sample("six")


def with_unit_cells(draft, row, **cells):
    return draft.with_units(
        unit | cells if k == row else unit for k, unit in enumerate(draft.units)
    )


def messages(draft):
    return [problem.message for problem in draft.parsed.problems]


@pytest.mark.parametrize("case", [*map(load, sample_names()), *map(random_case, range(40))])
def test_an_untouched_draft_is_its_case(case):
    assert Draft.from_case(case).parsed.case == case


@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.parametrize("name", ["six", "ten-fuels"])
def test_a_feature_switched_off_is_left_out(name, feature):
    case = replace(Draft.from_case(load(name)), disabled_features=frozenset([feature])).parsed.case
    assert case == load(name).without(**{feature: True})


def test_what_is_switched_off_need_not_be_valid():
    draft = with_unit_cells(SIX, 0, p0="soon")
    assert messages(draft) == ["G1: previous output p0 is 'soon', which is not a number."]
    assert replace(draft, disabled_features=frozenset(["ramps"])).parsed.case


def test_a_half_typed_unit_is_not_taken_as_free():
    draft = SIX.with_units([*SIX.units, {"id": "x", "name": "New", "pmin": "0", "pmax": "50"}])
    assert messages(draft)[1] == "New: linear coefficient b is empty. Type a number."
    assert SIX.with_units([*SIX.units, {"id": "x"}]).parsed.case == load("six")


def test_zones_and_losses_follow_units_through_a_swap_of_names():
    case = with_unit_cells(with_unit_cells(SIX, 0, name="G2"), 1, name="G1").parsed.case
    assert (case.units[0].name, case.units[0].zones) == ("G2", ((210, 240), (350, 380)))
    assert case.losses == load("six").losses


def test_two_units_of_one_name_keep_their_own_labels():
    draft = with_unit_cells(SIX, 1, name="G1")
    assert list(draft.unit_labels.values())[:2] == ["G1", "G1 (row 2)"]
    assert "2 units are named G1" in messages(draft)[0]


def test_mirroring():
    cells = {("0", "1"): "0.001"}
    assert SIX.with_losses(cells, mirror=True).parsed.case.losses.B[1][0] == 0.001
    assert SIX.with_losses(cells, mirror=False).parsed.case.losses.B[1][0] == 0.0012


def test_a_bad_demand_still_leaves_a_case_to_draw():
    for demand in ("", "lots", "9000"):
        parsed = SIX.with_field("demand", demand).parsed
        assert (parsed.case, len(parsed.preview.units), len(parsed.problems)) == (None, 6, 1)


def test_an_edited_sample_does_not_pass_for_the_published_one():
    case = with_unit_cells(SIX, 0, b="7.5").parsed.case
    assert (case.name, case.description) == ("6 units, losses, ramps and zones (edited)", "")
    assert case.source == f"Adapted from {load('six').source}"
    assert SIX.with_field("demand", "1200").parsed.case.source == load("six").source


def test_an_overwritten_sample_keeps_only_what_the_user_typed_about_it():
    draft = SIX.with_units(row | {"b": "5"} for row in SIX.units)
    assert (draft.parsed.case.name, draft.parsed.case.source) == ("My case", "")
    assert draft.with_field("source", "Week 3").parsed.case.source == "Week 3"


def test_a_new_case_is_unfinished_rather_than_wrong():
    draft = with_unit_cells(Draft.blank("Mine"), 0, pmin="0", pmax="9", a="0", b="1", c="0")
    assert draft.parsed.unfinished == ("G2", "G3", "the demand")
    assert with_unit_cells(draft, 1, pmin="x").parsed.unfinished == ()


@pytest.mark.parametrize("name", sample_names())
def test_a_sample_is_questioned_only_once_swapped_and_is_then_put_right(name):
    def swapped(rows):
        return tuple(row | {"a": row["c"], "c": row["a"]} for row in rows)

    right = Draft.from_sample(name)
    wrong = replace(right, units=swapped(right.units), fuels=swapped(right.fuels))
    assert (right.parsed.swap_warning, wrong.with_swap_corrected()) == (None, right)


def test_one_swapped_row_is_questioned_alone():
    draft = with_unit_cells(SIX, 1, a="200", c="0.0095")
    assert "swapped for G2? G2 has 200·P² and a constant of 0.0095" in draft.parsed.swap_warning
    assert draft.with_swap_corrected() == SIX


@pytest.mark.parametrize("seed", range(0, 128, 3))
def test_an_untouched_draft_is_its_day(seed):
    case = replace(random_day(seed, mix(seed)), reserve=seed / 100)
    assert Draft.from_case(case).parsed.schedule_case == case


def test_a_gap_in_the_profile_is_not_closed_up():
    draft = SIX.with_hours({0: "900", 2: "1000"})
    assert messages(draft) == ["Hour 2: its demand is empty. Type a number."]
    assert draft.with_hours({2: ""}).parsed.case.profile == (900,)


def test_ramps_with_no_previous_output_wait_for_a_profile():
    draft = with_unit_cells(Draft.from_sample("three-smooth"), 0, ramp_up="50")
    case = draft.parsed.case
    assert case.schedule_features == ("ramp limits with no previous output",)
    assert (case.units[0].ramp_up, Draft.from_case(case).profile) == (50, ())


def test_a_day_does_not_need_the_single_demand():
    parsed = Draft.from_sample("commit-ten").with_field("demand", "").parsed
    assert (parsed.case, parsed.schedule_case.demand) == (None, 1500)
