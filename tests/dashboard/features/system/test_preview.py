"""What System says of an optimum and of an edit. The small cases are worked by hand."""

import json
from dataclasses import replace

import pytest

from dashboard.features.system import preview as preview_module
from dashboard.features.system.optimum import Optimum
from dashboard.features.system.preview import PageState, preview
from dashboard.features.system.status import Baseline
from dashboard.session.draft import Draft
from edcore import Case, InputError, Losses, Unit, load, sample_names, solve
from tests.support.cases import random_case
from tests.support.seeds import seeds

# Incremental costs of 0.02·P + 8 and 0.04·P + 8 are equal at 200 and 100 MW, where λ = 12.
UNITS = (Unit("A", 50, 400, 0.01, 8, 100), Unit("B", 50, 300, 0.02, 8, 50))
TWO = Draft.from_case(Case("Two", 300, UNITS))


def optimum_of(draft):
    case = draft.parsed.case
    return Optimum.of(case, list(draft.unit_labels), solve(case, "exact"))


def answer(draft, *changes, before=None, is_pinned=False):
    baseline = Baseline(optimum_of(before), is_pinned) if before else None
    present = Baseline(optimum_of(draft), False) if draft.parsed.case else None
    page = PageState(draft, baseline, baseline or present, "units", True, False)
    return json.loads(json.dumps(preview(page, list(changes)), allow_nan=False))


def status(draft, *changes, **settings):
    return answer(draft, *changes, **settings)["status"]


def cells(table, unit, row=None, **values):
    return {"table": table, "unit": unit, "row": row, "cells": values}


def test_the_optimum_has_its_cost_its_lambda_and_each_output():
    shown = status(TWO)
    assert shown["headline"] == "Optimum 3,150.00 $/h"
    assert shown["facts"] == "λ = 12.0000 $/MWh · no losses"
    assert shown["sentence"] == "All units are marginal: they run at the same incremental cost, λ."
    assert [(u["outputText"], u["binding"]) for u in shown["units"].values()] == [
        ("200.0", "marginal"),
        ("100.0", "marginal"),
    ]
    assert "change" not in shown


def test_a_zone_over_the_optimum_pushes_its_unit_to_the_nearer_edge():
    shown = status(TWO, cells("zones", "0", 0, start=150, end=220))
    # Moving 20 MW costs (0.01 + 0.02) · 20² more, and B alone then sets λ.
    assert (shown["headline"], shown["change"]) == (
        "Optimum 3,162.00 $/h",
        "▲ 12.00 $/h more than before this edit",
    )
    assert shown["lambda"] == pytest.approx(11.2)
    assert shown["sentence"] == (
        "A would now be inside a prohibited zone, so its output rose 20.0 MW to the edge of a "
        "zone, while B fell 20.0 MW."
    )
    first = shown["units"]["0"]
    assert (first["changeText"], first["binding"]) == ("+20.0", "zone edge")
    assert first["ghost"] == pytest.approx({"output": 200, "cost": 2100, "incremental": 12})


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (
            cells("units", "0", b=8.6),
            "A's incremental cost is higher, so its output fell 10.0 MW, while B rose 10.0 MW.",
        ),
        (
            cells("units", "1", pmax=90),
            "B would now be above its maximum, so its output fell 10.0 MW to its maximum, while A "
            "rose 10.0 MW.",
        ),
        ({"demand": "330"}, "With 30 MW more demand, A rose 20.0 MW, while B rose 10.0 MW."),
        (cells("units", "0", pmax=390), "The optimum is the same as before."),
        (cells("units", "0", c=130), "No output moved by as much as 0.1 MW."),
    ],
)
def test_one_sentence_says_what_an_edit_did(change, sentence):
    assert status(TWO, change)["sentence"] == sentence


def test_added_and_removed_units_are_matched_by_their_rows():
    third = {("new", key): text for key, text in TWO.units[1].items() if key != "id"}
    three = TWO.with_cells(third | {("new", "name"): "C"})
    assert status(three, before=TWO)["sentence"] == (
        "With C at 75.0 MW, A fell 50.0 MW, while B fell 25.0 MW."
    )
    without_first = three.with_units(three.units[1:])
    shown = status(without_first, before=three, is_pinned=True)
    assert shown["sentence"].startswith("With A removed, ")
    assert shown["change"] == "▲ 350.00 $/h more than the pinned baseline"
    assert [unit["changeText"] for unit in shown["units"].values()] == ["+75.0", "+75.0"]


def test_losses_have_a_cost_and_penalty_factors():
    """100 MW lose 0.0005 · 100² = 5 MW, and the next MW loses a tenth of itself."""
    case = Case("One", 95, [Unit("G", 0, 200, b=8)], losses=Losses([[0.0005]]))
    shown = status(Draft.from_case(case), cells("losses", "0", B0=0))
    assert shown["facts"] == (
        "λ = 8.8889 $/MWh · loss 5.00 MW (5.26% of demand), which costs 40.00 $/h"
    )
    assert shown["units"]["0"]["factorText"] == "1.1111"


def test_a_first_loss_coefficient_moves_output_away_from_its_unit():
    sentence = status(TWO, cells("losses", "0", **{"0": 0.0005}))["sentence"]
    assert sentence.startswith("A's penalty factor is higher, so its output fell")


def test_no_one_unit_is_blamed_when_several_were_edited():
    six = Draft.from_sample("six")
    lossless = replace(six, disabled_features=frozenset({"losses"}))
    sentence = status(lossless, before=six)["sentence"]
    assert (sentence.startswith("With the losses left out, "), ", so " in sentence) == (True, False)
    both = status(TWO, cells("units", "0", b=8.01), cells("units", "1", b=7.41))
    assert ", so " not in both["sentence"]


def test_there_is_no_lambda_when_every_unit_is_held():
    shown = status(TWO, {"demand": "700"})
    assert (shown["lambda"], shown["facts"]) == (None, "No single λ · no losses")


def test_a_case_that_cannot_be_solved_says_why_and_has_no_figures():
    shown = answer(TWO, cells("units", "0", pmax=60), {"demand": "500"})
    assert set(shown["status"]) == {"headline", "errors"}
    assert "these units can serve 100 to 360 MW" in shown["status"]["errors"][0]
    assert [unit["pmax"] for unit in shown["units"]] == [60]
    assert status(Draft.blank("New"))["sentence"] == "Still to fill in: G1, G2, G3 and the demand."


def test_an_unproven_result_gives_its_gap_and_no_change_or_lambda(monkeypatch):
    monkeypatch.setattr(preview_module, "SOLVE_TIMEOUT", 0.0)
    shown = status(Draft.from_sample("thirteen"), {"demand": "1801"})
    assert shown["headline"].startswith("Best so far ")
    assert shown["sentence"].startswith("Not proven: the optimum may be up to ")
    assert (shown["lambda"], shown.get("change")) == (None, None)


def test_what_is_switched_off_is_named():
    draft = replace(Draft.from_sample("six"), disabled_features=frozenset({"zones", "losses"}))
    assert status(draft)["facts"].endswith(" · prohibited zones and losses switched off")


@pytest.mark.parametrize("message", [None, {}, [{"demand": "1"}] * 101, [5]])
def test_a_bad_message_is_refused(message):
    with pytest.raises(InputError):
        preview(PageState(TWO, None, None, "units", True, False), message)


@pytest.mark.parametrize("name", sample_names())
def test_lambda_is_the_slope_of_the_optimal_cost(name):
    case = load(name)
    price = optimum_of(Draft.from_sample(name)).lambda_
    low, high = (solve(replace(case, demand=case.demand + d)).cost for d in (-1e-3, 1e-3))
    assert price == pytest.approx((high - low) / 2e-3, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("seed", seeds(range(60), quick=range(12)))
def test_a_preview_is_the_librarys_optimum_of_the_changed_case(seed, monkeypatch):
    monkeypatch.setattr(preview_module, "SOLVE_TIMEOUT", 20.0)
    case = random_case(seed)
    first = case.units[0]
    linear = 1.3 * first.curves[0].b + 1
    if first.fuels:
        dearer = replace(first, fuels=[replace(first.fuels[0], b=linear), *first.fuels[1:]])
    else:
        dearer = replace(first, b=linear)
    expected = solve(replace(case, units=[dearer, *case.units[1:]]))
    change = cells("fuels" if first.fuels else "units", "0", 0, b=linear)
    shown = status(Draft.from_case(case), change)
    assert shown["headline"] == f"Optimum {expected.scale.format_cost(expected.cost)} $/h"
    assert [unit["output"] for unit in shown["units"].values()] == list(expected.dispatch)
