import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tests.support.server import serving


def test_a_built_wheel_has_its_pages_theme_lessons_and_samples(visit, tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[2])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    installed, elsewhere = tmp_path / "installed", tmp_path / "elsewhere"
    zipfile.ZipFile(wheel).extractall(installed)
    elsewhere.mkdir()
    first = f"import sys; sys.path.insert(0, {str(installed)!r}); "
    where = subprocess.check_output(
        [sys.executable, "-c", f"{first}import dashboard; print(dashboard.__file__)"],
        cwd=elsewhere,
        text=True,
    )
    assert where.startswith(str(installed))

    command = (
        sys.executable,
        "-c",
        f"{first}from dashboard.server.launch import main; main()",
        "--headless",
        "--port",
    )
    with serving(elsewhere, command) as server:
        me = visit(server.url)
        me.sees("Proven optimum: 15,449.90")
        assert (
            me.button("Run").evaluate("e => getComputedStyle(e).backgroundColor")
            == "rgb(0, 114, 178)"
        )
        me.go("Learn")
        me.sees("Predict (1 of 2)")
        me.go("System")
        me.press("Download")
        assert me.download("Template to fill in (CSV)").startswith(b"name,pmin")
    assert "mail" not in server.log.read_text().lower()
