"""The parameters of an AMPL data file."""

import re
from collections.abc import Iterator

from edcore.errors import InputError
from edcore.importer.scripts.names import Script, doubted
from edcore.importer.scripts.tokens import Statement
from edcore.importer.scripts.values import Value, written

SIGN = re.compile(r"^[ \t]{0,40}param\b[^;]{1,500}:=", re.MULTILINE)
COMMENT = re.compile(r"/\*[\s\S]*?(?:\*/|\Z)|#.*")
STATEMENT = re.compile(r"[^;\s][^;]*")


def declared(text: str) -> Iterator[tuple[str, Value]]:
    """From "param NAME := ...", "param: NAME NAME := ..." or "param NAME: COLUMNS := ..."."""
    left, sign, right = text.partition(":=")
    if not sign or not re.match(r"param\b", left):
        return
    if re.search(r"[\[{(:]", right) or re.search(r"\bdefault\b|[\[{]", left):
        raise InputError("only plain lists and tables of a parameter are read.")
    heads = [part.split() for part in re.sub(r"^param|,|\(tr\)", " ", left).split(":")]
    name, columns = "".join(heads[0][:1]), heads[-1]
    cells = [cell.strip("'\"") for cell in re.findall(r"""'[^']*'|"[^"]*"|[^\s,]+""", right)]
    if len(cells) == len(heads) == 1:
        yield name, written(cells[0])
        return
    width = len(columns) + 1
    labels = cells[::width]
    if not columns or len(cells) % width or len(set(labels)) < len(labels):
        raise InputError(f"each row should have a label of its own and {width - 1} values.")
    down = {
        column: dict(zip(labels, map(written, cells[k::width]), strict=True))
        for k, column in enumerate(columns, 1)
    }
    if not name or len(heads) == 1:
        yield from down.items()
    else:
        across = {label: {column: down[column][label] for column in columns} for label in labels}
        yield name, down if "(tr)" in left else across


def note_changes(statement: Statement, script: Script) -> None:
    names = script.scopes[0]
    for verb, name in re.findall(r"\b(let|fix)\s++(?:\{[^}]*\}\s*)?(\w+)", statement.text[:2000]):
        if verb == "fix":
            script.doubts.append((statement, "sets a limit in a way that is not followed."))
        names[name] = doubted(names.get(name), statement)
