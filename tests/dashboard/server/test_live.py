import pytest

from dashboard.server import live
from edcore import load, solve
from edcore.run.settings import Setup


@pytest.mark.parametrize("duration", [0, 2, 20])
def test_the_pace_changes_the_frames_but_not_the_result(duration, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(live, "monotonic", lambda: clock[0])
    monkeypatch.setattr(live, "_SLICE", 60)
    run = live.LiveRun(load("three-valve"), Setup.of("pso", iterations=30))
    while run.playing:
        clock[0] += 0.1
        run.tick(duration)
    assert clock[0] == pytest.approx(duration or 0.1, rel=0.06)
    assert run.result.dispatch == solve(load("three-valve"), "pso", iterations=30).dispatch
