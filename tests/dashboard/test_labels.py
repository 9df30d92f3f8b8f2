from dataclasses import replace

import pytest

from dashboard.features.compare.entries import entry_label, read_entry
from dashboard.labels import (
    HANDLING_LABELS,
    NAMES,
    TITLES,
    algorithm_groups,
    describe_setting,
    distinct_labels,
)
from edcore.algorithms import METHODS
from edcore.method import Options


@pytest.mark.parametrize(
    ("entries", "labels"),
    [
        ("pso", ["PSO"]),
        ("pso pso:c2=0.5", ["c2 = 1.5", "c2 = 0.5"]),
        (
            "pso pso:w_end=0.9 pso:constraints=valve",
            [
                "inertia weight (end) = 0.4, automatic constraint handling",
                "inertia weight (end) = 0.9",
                "repair to valve points",
            ],
        ),
        ("napso napso:fuzzy=off", ["fuzzy inertia on", "fuzzy inertia off"]),
        (
            "pso pso:at_limit=stop:first_velocity=random",
            [
                "boundary handling = bounce back, initial velocity = at rest",
                "boundary handling = stop at the limit, initial velocity = random",
            ],
        ),
        ("pso pso:stall=5", ["stall limit not set", "stall limit = 5"]),
        (
            "exact:seed=9 pso de:seed=3",
            ["Branch and bound", "PSO, seed = 1", "DE, seed = 3"],
        ),
    ],
)
def test_runs_are_labelled_by_what_differs(entries, labels):
    assert distinct_labels([read_entry(text, {}) for text in entries.split()]) == labels


@pytest.mark.parametrize(
    ("name", "label", "text"),
    [
        ("c1", "Cognitive c1", "c1 = 2"),
        ("g0", "Gravitational constant G0", "G0 = 2"),
        ("cr", "Crossover rate CR", "CR = 2"),
        ("alpha", "Decay α", "decay α = 2"),
        ("w_start", "Inertia weight, start", "inertia weight (start) = 2"),
        ("c1_end", "c1, end", "c1 (end) = 2"),
        ("gaussian", "Gaussian probability", "Gaussian probability = 2"),
        ("size", "BLX interval", "BLX interval = 2"),
        ("step", "Δp limit", "Δp limit = 2"),
    ],
)
def test_a_setting_keeps_its_symbols_and_has_no_comma(name, label, text):
    parameter = replace(Options.parameters()[0], name=name, label=label)
    assert describe_setting(parameter, 2) == text


def test_every_algorithm_has_a_short_name_that_begins_its_title():
    assert list(NAMES) == list(TITLES) == list(METHODS)
    assert [name for name in METHODS if not TITLES[name].startswith(NAMES[name])] == []
    assert max(map(len, NAMES.values())) <= len("Branch and bound")


def test_a_variant_in_words():
    assert entry_label("pso:inertia=constant:w=0.5") == "PSO, inertia = constant, w = 0.5"


def test_every_handling_has_a_label():
    (parameter,) = (option for option in Options.parameters() if option.name == "constraints")
    assert tuple(HANDLING_LABELS) == parameter.choices


def test_every_algorithm_is_in_one_group_and_a_new_one_among_the_plugins(monkeypatch):
    monkeypatch.setitem(METHODS, "climb", METHODS["pso"])
    groups = algorithm_groups()
    assert sorted(name for names in groups.values() for name in names) == sorted(METHODS)
    assert (groups["Plugins"], "Other" in groups) == (["climb"], False)
