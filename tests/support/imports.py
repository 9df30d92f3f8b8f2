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


def within(name, package):
    return f"{name}.".startswith(f"{package}.")
