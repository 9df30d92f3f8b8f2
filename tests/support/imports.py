"""What each module of the project imports, wherever in the file it does so."""

import ast
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]


@cache
def modules(*folders):
    """Each module's syntax tree, by its dotted name."""
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
            path.read_text(encoding="utf-8")
        )
        for folder in folders
        for path in sorted((ROOT / folder).rglob("*.py"))
    }


def imported(tree):
    """Modules by their dotted names, also where one is imported from its package."""
    ours, found = modules("edcore", "dashboard"), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "Import by the full name."
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in ours else node.module for name in names}
    return found


def imported_names(tree):
    """Everything that is imported, by its full dotted name, such as edcore.case.Model."""
    found = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            found |= {f"{node.module}.{alias.name}" for alias in node.names}
    return found


def reached_from(*names, stop_at="-"):
    """These modules and those of ours that they import, however indirectly, outside `stop_at`."""
    ours, reached, waiting = modules("edcore", "dashboard"), set(names), list(names)
    while waiting:
        for other in _imported_by(waiting.pop()) - reached:
            if other in ours and not within(other, stop_at):
                reached.add(other)
                waiting.append(other)
    return reached


@cache
def _imported_by(name):
    return imported(modules("edcore", "dashboard")[name])


def within(name, package):
    return f"{name}.".startswith(f"{package}.")
