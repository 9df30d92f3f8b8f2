from edcore import load
from edcore.report import describe_unit_cost


def test_a_formula():
    assert describe_unit_cost(load("three-valve"), load("three-valve").units[2]) == (
        "0.00482·P² + 7.97·P + 78 + |150·sin(0.063·(50 − P))| $/h from 50 to 200 MW"
    )
