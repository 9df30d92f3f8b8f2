"""The rules of docs/architecture.md."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support.imports import ROOT, imported, modules, within

# A part imports only from itself and from the lines before its own.
ORDER = {
    "edcore": [
        "arrays errors text",
        "arguments",
        "case",
        "method",
        "parameters space",
        "constraints",
        "exact classical",
        "algorithms",
        "own",
        "run scheduling",
        "files",
        "report",
        "trials",
        "published cli",
    ],
    "dashboard": [
        "names samples words",
        "analysis",
        "charts",
        "exports",
        "course server",
        "visitor",
        "widgets navigation",
        "views",
        "frame app __main__",
    ],
}
NUMERICS = ["numpy", "scipy", "edcore.case.model", "edcore.constraints", "edcore.exact.tree"]
OPENS_FILES = "edcore.files.load"
FORBIDDEN = {
    "edcore": ["dashboard", "streamlit", "plotly", "pandas"],
    "edcore.algorithms": ["edcore.case", "edcore.constraints"],
    "dashboard.analysis": ["streamlit", OPENS_FILES],
    "dashboard.charts": ["streamlit", OPENS_FILES, *NUMERICS],
    "dashboard.exports": ["streamlit", OPENS_FILES, *NUMERICS],
    "dashboard.course": ["streamlit"],
    "dashboard.server": [OPENS_FILES, *NUMERICS],
    "dashboard.visitor": [OPENS_FILES, *(name for name in NUMERICS if name != "edcore.case.model")],
    "dashboard.visitor.links": ["streamlit", *NUMERICS],
    "dashboard.visitor.work": ["streamlit", *NUMERICS],
    "dashboard.visitor.state": NUMERICS,
    "dashboard.widgets": [OPENS_FILES, *NUMERICS],
    "dashboard.views": [OPENS_FILES, *NUMERICS],
} | {
    f"dashboard.{path.stem}": [OPENS_FILES, *NUMERICS]
    for path in (ROOT / "dashboard").glob("*.py")
    if path.stem != "__init__"
}


def lines_of(package):
    return {part: k for k, line in enumerate(ORDER[package]) for part in line.split()}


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


@pytest.mark.parametrize("package", ORDER)
def test_each_part_imports_only_from_those_before_it(package):
    line = lines_of(package) | {"": len(ORDER[package])}  # The package's own __init__ is last.

    def part(name):
        return f"{name}.".split(".")[1]

    assert {part(name) for name in modules(package)} == set(line)
    assert [
        (name, other)
        for name, tree in modules(package).items()
        for other in imported(tree)
        if within(other, package) and part(other) != part(name)
        if line[part(other)] >= line[part(name)]
    ] == []


@pytest.mark.parametrize("package", ORDER)
def test_the_architecture_page_gives_that_order(package):
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    listing = re.search(rf"^    {package}/\n((?: {{6}}.*\n)+)", page, re.MULTILINE)[1]
    names = re.findall(r"^ {6}(\S.*?)  ", listing, re.MULTILINE)
    assert [" ".join(re.findall(r"\w+", line)) for line in names] == ORDER[package]


def test_no_modules_import_each_other_in_a_circle():
    graph = {name: imported(tree) for name, tree in modules("edcore", "dashboard").items()}
    assert set(TopologicalSorter(graph).static_order()) >= set(graph)


@pytest.mark.parametrize("package", ORDER)
def test_there_are_few_loose_modules(package):
    assert len(list((ROOT / package).glob("*.py"))) <= 8


@pytest.mark.parametrize("part", FORBIDDEN)
def test_what_each_part_may_not_import(part):
    trees = {name: t for name, t in modules("edcore", "dashboard").items() if within(name, part)}
    assert trees
    assert [
        (name, other)
        for name, tree in trees.items()
        for other in imported(tree)
        if any(within(other, banned) for banned in FORBIDDEN[part])
    ] == []


def test_the_library_holds_nothing_that_only_the_dashboard_uses():
    """But for the papers' figures, and the writers that are kept beside their formats' readers."""
    trees = modules("edcore")
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    used = {node.id for node in nodes if isinstance(node, ast.Name)}
    used |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    used |= {node.name for node in nodes if isinstance(node, ast.alias)}
    assert {
        f"{name}.{node.name}"
        for name, tree in trees.items()
        for node in tree.body
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name not in used
        if not within(name, "edcore.published")
    } == {
        "edcore.files.export.case_csv",
        "edcore.files.export.case_workbook",
    }


@pytest.mark.parametrize("package", ORDER)
def test_the_tests_mirror_the_folders(package):
    tests = ROOT / "tests" / package
    folders = {path.parent.relative_to(tests) for path in tests.rglob("test_*.py")}
    assert folders
    assert [folder for folder in folders if not (ROOT / package / folder).is_dir()] == []


def test_the_dashboard_never_makes_an_algorithm_of_a_path():
    """`solve` and `Run` would run a file, so it gives them only names that are written out."""
    trees = modules("dashboard")
    assert [name for name, tree in trees.items() if "edcore.run.given" in imported(tree)] == []
    nodes = [(name, node) for name, tree in trees.items() for node in ast.walk(tree)]
    assert [
        name for name, node in nodes if isinstance(node, ast.alias) and node.name == "from_file"
    ] == ["dashboard.server.own_algorithms"]
    assert [
        (name, ast.unparse(node))
        for name, node in nodes
        if isinstance(node, ast.Call)
        if ast.unparse(node.func).removeprefix("edcore.") in ("solve", "Run")
        for given in (*node.args[1:], *(k.value for k in node.keywords if k.arg == "algorithm"))
        if not isinstance(given, ast.Constant)
    ] == []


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
