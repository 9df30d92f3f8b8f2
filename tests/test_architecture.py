"""The rules of docs/architecture.md."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import edcore

ROOT = Path(__file__).parent.parent


def imports(path):
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    plain = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    return plain | {node.module for node in nodes if isinstance(node, ast.ImportFrom)}


def loaded_by(statement):
    script = (
        f"import sys; before = set(sys.modules); {statement}; print(*set(sys.modules) - before)"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    names = {name.partition(".")[0] for name in printed.stdout.split()}
    return {
        name for name in names - sys.stdlib_module_names if not name.startswith(("_", "cython"))
    }


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("edcore", ["dashboard", "streamlit", "plotly", "pandas"]),
        (
            "edcore/algorithms",
            ["edcore.case", "edcore.constraints", "edcore.samples", "edcore.run"],
        ),
        ("edcore/exact", ["edcore.samples", "edcore.published"]),
        ("edcore/constraints", ["edcore.samples", "edcore.published", "edcore.exact"]),
        ("dashboard/views", ["numpy", "scipy", "edcore.model", "edcore.constraints"]),
        ("dashboard/charts", ["streamlit", "dashboard.visitor", "dashboard.widgets"]),
        ("dashboard/views", ["edcore.files.load"]),
        ("dashboard/widgets", ["edcore.files.load", "dashboard.views"]),
        ("dashboard/exports", ["edcore.files.load", "streamlit"]),
    ],
)
def test_what_each_part_may_not_import(folder, forbidden):
    paths = list((ROOT / folder).rglob("*.py"))
    found = [
        (path.name, name)
        for path in paths
        for name in imports(path)
        if any(f"{name}.".startswith(f"{banned}.") for banned in forbidden)
    ]
    assert paths
    assert found == []


def test_the_library_and_its_command_import_only_numpy():
    assert loaded_by("import edcore.cli") == {"edcore", "numpy"}


def test_the_first_page_imports_nothing_heavy():
    heavy = {"scipy", "pandas", "openpyxl", "pyarrow", "distributed"}
    assert not heavy & loaded_by(
        "import dashboard.app, dashboard.widgets.keeper, dashboard.views.solve"
    )


def test_only_the_state_module_holds_a_visitors_state():
    paths = (ROOT / "dashboard").rglob("*.py")
    holders = [p.name for p in paths if "session_state.visitor" in p.read_text(encoding="utf-8")]
    assert holders == ["state.py"]


def test_the_public_names_are_these_few():
    assert set(edcore.__all__) == {
        *("Case", "Unit", "Fuel", "Losses", "Run", "Result", "InputError", "DemandError"),
        *("load", "sample_names", "solve", "check"),
    }
