import pytest

from dashboard.features.learn.facts import evaluate
from edcore import InputError


def test_expressions_pick_facts_and_run_nothing():
    facts = {"a": {"G 1": {"p": 3}, "zones": [(1, 2)]}}
    assert evaluate("-a['G 1'].p * 2 + a.zones[0][1]", facts) == -4
    assert evaluate("1 < a['G 1'].p <= 3", facts) is True
    for expression in ("print(1)", "a.__class__", "9**9**9", "b", "1/0", "a +"):
        with pytest.raises(InputError):
            evaluate(expression, facts)
