import pytest

from edcore import InputError, load
from edcore.run.settings import Setup
from edcore.trials.study import Study, labelled


def test_labels_name_only_what_differs():
    setups = [Setup.of("pso", c1=1, c2=3), Setup.of("pso", c2=3), Setup.of("de", cr=0.9)]
    assert list(labelled(setups)) == ["pso c1=1", "pso c1=2", "de"]
    mixed = [Setup.of("de"), Setup.of("ga"), Setup.of("pso", constraints="repair")]
    assert list(labelled(mixed)) == ["de", "ga", "pso constraints=repair"]
    with pytest.raises(InputError, match="listed twice"):
        labelled([Setup.of("de")] * 2)


def test_a_study_refuses_at_once_what_a_trial_would():
    with pytest.raises(InputError, match="can serve"):
        Study(load("six", demand=9), {"pso": Setup.of("pso")}, 3)
    with pytest.raises(InputError, match="from 1 to 10,000"):
        Study(load("six"), {"pso": Setup.of("pso")}, 10**9)
