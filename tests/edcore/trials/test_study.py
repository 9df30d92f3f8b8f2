import pytest

from edcore import InputError, load
from edcore.run import Setup, parse_settings
from edcore.trials import Study, label_setups


def labels(entries):
    split = [(text, text.split(":")) for text in entries.split()]
    return list(
        label_setups(
            [(text, Setup.of(a, **parse_settings(settings))) for text, (a, *settings) in split]
        )
    )


def test_labels_name_only_what_differs():
    assert labels("pso:c1=1:c2=3 pso:c2=3 de:cr=0.9") == ["pso c1=1", "pso c1=1.5", "de"]
    assert labels("de ga pso:constraints=repair") == ["de", "ga", "pso constraints=repair"]
    with pytest.raises(InputError, match="listed twice"):
        labels("de de")


def test_a_list_still_runs_when_one_of_its_settings_has_become_the_default():
    assert labels("pso pso:c1=1.5") == ["pso", "pso c1=1.5 (the same)"]


def test_a_study_refuses_at_once_what_a_trial_would():
    with pytest.raises(InputError, match="can serve"):
        Study(load("six", demand=9), {"pso": Setup.of("pso")}, 3)
    with pytest.raises(InputError, match="from 1 to 10,000"):
        Study(load("six"), {"pso": Setup.of("pso")}, 10**9)
