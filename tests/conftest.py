import os
from types import SimpleNamespace

import pytest
from hypothesis import settings

from edcore.cli.command import main
from edcore.trials import SINGLE_THREAD_ENV

# Hundreds of processes are started, and each would compile the project afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# For pytest's own workers, which have a core each.
os.environ.update(SINGLE_THREAD_ENV)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def cluttered(tmp_path, monkeypatch):
    """A student's folder, whose files have the names of modules that workers need."""
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)
    folder = tmp_path / "homework"
    folder.mkdir()
    for name in ("random", "signal", "numpy", "edcore", "dashboard"):
        (folder / f"{name}.py").write_text(f"raise SystemExit('Ran my own {name}.py')")
    return folder


@pytest.fixture
def edcore_command(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return SimpleNamespace(status=status, out=printed.out, err=printed.err)

    return run
