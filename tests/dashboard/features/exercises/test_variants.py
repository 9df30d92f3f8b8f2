import csv
import io
import zipfile
from dataclasses import replace

import pytest

from dashboard.features.exercises import handouts
from dashboard.features.exercises.variants import Recipe, make_variant
from edcore import InputError, load, solve
from edcore.formats import case_file
from tests.support.cases import homework, system


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name).decode("utf-8-sig") for name in archive.namelist()}


def set_of(recipe, variants=30):
    return [make_variant(recipe, k) for k in range(1, variants + 1)]


def test_an_exercise_set_is_individual_repeatable_and_keyed_apart():
    recipe = Recipe(load("three-smooth"), 5)
    exercises = set_of(recipe)
    assert len({variant.case.units for variant in exercises}) == 30
    assert make_variant(recipe, 7).case == exercises[6].case
    sheets = unzipped(handouts.sheets_zip(recipe, exercises, False))
    key = unzipped(handouts.answer_key_zip(recipe, exercises))
    answer = list(csv.DictReader(io.StringIO(key["answers.csv"])))[6]
    handed_out = case_file.loads(sheets["variant-007.json"])
    assert float(answer["cost ($/h)"]) == pytest.approx(solve(handed_out, "lambda").cost, abs=0.01)
    assert f"{exercises[6].optimum.cost:,.2f}" not in handouts.sheets_html(recipe, exercises, False)
    assert key["answers.html"].count("The closed form") == 30
    assert Recipe(case_file.loads(key["case.json"]), 5).code == recipe.code


def test_the_key_works_no_lambda_steps_where_they_would_mislead():
    recipe = Recipe(load("three-valve"), 1)
    key = handouts.answer_key_html(recipe, set_of(recipe, 1))
    assert "does not solve this variant" in key
    assert "By lambda iteration" not in key


def test_equally_hard_variants_have_as_many_units_at_a_limit_as_the_case():
    def at_limits(recipe):
        return {
            sum(
                min(p - u.pmin, u.pmax - p) < 1e-6
                for u, p in zip(case.units, by_lambda.dispatch, strict=True)
            )
            for _, case, _, by_lambda in set_of(recipe)
        }

    case = load("three-smooth", demand=1100)  # G2 is at its maximum.
    assert len(at_limits(Recipe(case, 1))) > 1
    assert at_limits(Recipe(case, 1, equally_hard=True)) == {1}


def test_a_case_on_an_edge_cannot_be_made_equally_hard():
    case = system(100.5, (0, 100.5, 0, 5, 0), (0, 100, 0, 9, 0))  # Both are just at a limit.
    with pytest.raises(InputError, match="had 2 units at a limit"):
        make_variant(Recipe(case, 1, equally_hard=True), 1)


def test_a_sets_code_follows_all_that_changes_its_variants_and_nothing_else():
    case = homework()
    others = [replace(case, demand=151), case.without(losses=True)]
    recipes = [Recipe(case, 1), Recipe(case, 2), Recipe(case, 1, True)]
    assert len({recipe.code for recipe in recipes + [Recipe(other, 1) for other in others]}) == 5
    assert Recipe(replace(case, name="Week 3"), 1).code == Recipe(case, 1).code == "CJHKD"


def test_a_sheet_writes_costs_in_the_teachers_order_and_keeps_names_as_text():
    recipe = Recipe(homework(), 1)
    first, *others = recipe.case.units
    case = replace(recipe.case, units=(replace(first, name="<b>x"), *others))
    variant = make_variant(recipe, 1)._replace(case=case)
    assert "200 + 7·P + 0.008·P²" in handouts.sheets_html(recipe, [variant], True)
    assert "0.008·P² + 7·P + 200" in handouts.sheets_html(recipe, [variant], False)
    assert "<b>" not in handouts.sheets_html(recipe, [variant], True) + handouts.answer_key_html(
        recipe, [variant]
    )
