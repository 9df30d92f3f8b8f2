"""The themed dashboard opens however the project got here, and from any folder."""

import shutil
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.support.imports import ROOT
from tests.support.server import serving


@pytest.fixture
def unlinked(tmp_path):
    """The project as Git for Windows checks it out: its one link is a plain file."""
    copy = tmp_path / "checkout"
    for folder in (".streamlit", "dashboard", "edcore", "sample_cases"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns(".streamlit"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    (copy / "dashboard" / ".streamlit").write_text("../.streamlit")
    return copy


def edlab_in(folder, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(folder))
    python = (sys.executable, "-P")
    where = subprocess.check_output([*python, "-c", "import dashboard; print(dashboard.__file__)"])
    assert where.decode().startswith(str(folder))
    return (*python, "-m", "dashboard", "--headless", "--port")


def assert_themed(user):
    user.sees("Optimum 17,963.83")
    colour = user.button("Run").evaluate("e => getComputedStyle(e).backgroundColor")
    assert colour == "rgb(0, 114, 178)"


def wheel_of(project, tmp_path):
    (wheel,) = WheelBuilder(str(project)).build(directory=str(tmp_path), versions=["standard"])
    return zipfile.ZipFile(wheel)


def test_a_built_wheel_has_its_pages_theme_lessons_and_samples(visit, tmp_path, monkeypatch):
    wheel_of(ROOT, tmp_path).extractall(tmp_path / "installed")
    with serving(tmp_path, edlab_in(tmp_path / "installed", monkeypatch)) as server:
        user = visit(server.url)
        assert_themed(user)
        user.go("Learn")
        user.sees("Predict (1 of 5)")
        user.go("System")
        user.press("Download")
        assert user.download("Template to fill in (CSV)").startswith(b"name,pmin")
    assert "mail" not in server.log.read_text().lower()


def test_a_wheel_is_the_same_with_or_without_the_link(unlinked, tmp_path):
    names = wheel_of(ROOT, tmp_path).namelist()
    assert wheel_of(unlinked, tmp_path / "other").namelist() == names
    assert [name for name in names if ".streamlit" in name] == ["dashboard/.streamlit/config.toml"]


def test_a_checkout_without_the_link_is_themed(visit, unlinked, tmp_path, monkeypatch):
    with serving(tmp_path, edlab_in(unlinked, monkeypatch)) as server:
        assert_themed(visit(server.url))


def test_streamlit_run_is_themed_or_says_why_not(visit, unlinked, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(unlinked))
    app = str(unlinked / "dashboard" / "app.py")
    flags = ("--server.headless=true", "--server.address=127.0.0.1", "--server.port")
    command = (sys.executable, "-m", "streamlit", "run", app, *flags)
    with serving(unlinked, command) as server:
        assert_themed(visit(server.url))
    with pytest.raises(RuntimeError, match="Start it with edlab"), serving(tmp_path, command):
        pass


def test_a_students_own_modules_in_the_working_folder_do_no_harm(visit, cluttered):
    with serving(cluttered) as server:
        assert_themed(visit(server.url))
    assert server.log.read_text().splitlines()[1:] == []
