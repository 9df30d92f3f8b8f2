from dashboard.analysis.parameter_sweep import spaced, swept
from edcore.run.settings import Setup


def test_a_sweep_switches_on_what_its_parameter_needs():
    setups = swept(Setup.of("pso"), {"w": spaced(0.1, 0.3, 3, whole=False), "population": [5, 9]})
    assert list(setups)[:3] == ["w=0.1 population=5", "w=0.1 population=9", "w=0.2 population=5"]
    assert {setup.method.inertia for setup in setups.values()} == {"constant"}
