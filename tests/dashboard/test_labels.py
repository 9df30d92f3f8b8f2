import pytest

from dashboard.features.compare.entries import entry_in_words, read_entry
from dashboard.labels import HANDLINGS, distinct_labels
from edcore.method import Options


@pytest.mark.parametrize(
    ("entries", "labels"),
    [
        ("pso", ["Particle swarm"]),
        ("pso pso:c2=0.5", ["c2 = 1.5", "c2 = 0.5"]),
        (
            "pso pso:w_end=0.9 pso:constraints=valve",
            [
                "last inertia = 0.4, whichever suits the case",
                "last inertia = 0.9",
                "move to valve points",
            ],
        ),
        ("napso napso:fuzzy=off", ["fuzzy inertia on", "fuzzy inertia off"]),
        ("pso pso:stall=5", ["stall limit not set", "stall limit = 5"]),
        (
            "exact:seed=9 pso de:seed=3",
            ["Exact method", "Particle swarm, seed = 1", "Differential evolution, seed = 3"],
        ),
    ],
)
def test_runs_are_labelled_by_what_differs(entries, labels):
    assert distinct_labels([read_entry(text, {}) for text in entries.split()]) == labels


def test_a_variant_in_words():
    assert (
        entry_in_words("pso:inertia=constant:w=0.5")
        == "Particle swarm, inertia = constant, w = 0.5"
    )


def test_every_handling_has_a_plain_name():
    (declared,) = (own for own in Options.parameters() if own.name == "constraints")
    assert tuple(HANDLINGS) == declared.choices
