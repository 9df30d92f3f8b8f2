import pytest

from dashboard.features.solve.downloads import python_script
from edcore import Run, load
from edcore.formats import case_file
from edcore.run import Setup


@pytest.mark.parametrize("demand", [1263, 1100])
@pytest.mark.parametrize("progress", [0.5, 1])
def test_the_python_lines_repeat_a_run(demand, progress, tmp_path, monkeypatch):
    case, setup = load("six", demand=demand), Setup.of("pso", iterations=8, c1=1.5, seed=4)
    run = Run(case, "pso", **setup.values())
    run.advance(progress=progress)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.json").write_text(case_file.dumps(case))
    exec(python_script(case, setup, run.result()), names := {})
    assert names["result"].dispatch == run.result().dispatch
