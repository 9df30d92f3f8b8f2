"""What an install is made from."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from dashboard.server.launch import main as edlab
from edcore.cli.command import main as edcore
from tests.support.imports import ROOT, imported, modules

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PRIVATE_PARTS_OF_STREAMLIT = {
    "streamlit.delta_generator",
    "streamlit.navigation.page",
    "streamlit.runtime",
    "streamlit.runtime.scriptrunner",
    "streamlit.web.cli",
}


def declared(*extras):
    lines = PROJECT["dependencies"] + [
        line for extra in extras for line in PROJECT["optional-dependencies"][extra]
    ]
    return {
        canonicalize_name(requirement.name): requirement for requirement in map(Requirement, lines)
    }


def imports_in(*folders):
    return {name for tree in modules(*folders).values() for name in imported(tree)}


@pytest.mark.parametrize(
    ("folders", "extras"),
    [(["edcore", "dashboard"], ["dask"]), (["tests"], ["dask", "test", "bench"])],
)
def test_every_package_that_is_imported_is_declared(folders, extras):
    packages = {name.partition(".")[0] for name in imports_in(*folders)}
    packages -= {*sys.stdlib_module_names, "edcore", "dashboard", "tests"}
    providers, ours = packages_distributions(), set(declared(*extras))
    assert packages
    assert [
        name
        for name in packages
        if ours.isdisjoint(map(canonicalize_name, providers.get(name, [name])))
    ] == []


def test_streamlit_is_held_to_one_minor_release_while_private_parts_are_used():
    used = {name for name in imports_in("dashboard") if name.startswith("streamlit.")}
    assert used == PRIVATE_PARTS_OF_STREAMLIT
    bounds = {bound.operator: bound.version for bound in declared()["streamlit"].specifier}
    major, minor = bounds[">="].split(".")[:2]
    assert bounds["<"] == f"{major}.{int(minor) + 1}"


@pytest.mark.parametrize(("name", "main"), [("edcore", edcore), ("edlab", edlab)])
def test_both_commands_give_the_version(name, main, capsys):
    with pytest.raises(SystemExit) as ended:
        main(["--version"])
    assert (ended.value.code, capsys.readouterr().out) == (0, f"{name} {PROJECT['version']}\n")


def test_the_readmes_commands_need_nothing_of_any_one_shell():
    """PowerShell 5.1 has no &&, and cmd and an interactive zsh have no comments."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    lines = "".join(re.findall(r"```sh\n(.*?)```", readme, re.DOTALL)).splitlines()
    assert "python -m pytest" in lines
    assert lines[:2] == ["uv run edlab", "uv run --extra test pytest"]
    assert f"\n{lines[1]}\n" in (ROOT / ".ci" / "run").read_text(encoding="utf-8")
    assert [line for line in lines if not re.fullmatch(r'([\w .=/-]|"[\w.\[\]]+")+', line)] == []
