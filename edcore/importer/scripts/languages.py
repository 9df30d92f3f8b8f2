"""Whether a text is a script, and its names if so."""

import re
from types import ModuleType

from edcore.errors import InputError
from edcore.formats import case_file, numbers
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import require_size_within_limits, textbook_curves
from edcore.importer.scripts import ampl, gams
from edcore.importer.scripts.assignments import interpret
from edcore.importer.scripts.blocks import KEYWORDS
from edcore.importer.scripts.names import Binding, Script, bound
from edcore.importer.scripts.tokens import Statement, language_of, outermost, statements
from edcore.importer.scripts.values import NotConstantError, Value, weight
from edcore.importer.vocabulary.headers import role_of
from edcore.limits import MAX_LINES, MAX_STATEMENTS

_JSON = re.compile(r'\s*[\[{]\s*[\[{"]')
_LIST = re.compile(
    r"(?:=|\A|\n)[^\n\[{,;|]{0,60}[\[{]\s*+(?:[-+−.0-9\[{(%#'\"]|\w+\()"
    r"|= ?\(\s*[-.0-9(]|(?:zeros|ones|eye|Dict|dict|struct)\("
    r"|max_?1 ?=|1_?max ?=|\(1\)(?:\.\w+)? ?="
)
_SETS = re.compile(r"^[^\n%#=]{1,80}=(?!=)|\A\s*[\[{]", re.MULTILINE)
_LONG_COMMENT = re.compile(
    r"""(?s)("{3}|'{3})(?:.*?\1|.*)|[%#]\{\s(?:.*?[%#]\}|.*)|#=(?:.*?=#|.*)"""
)
_COMMANDS = {
    *KEYWORDS,
    "import",
    "from",
    "using",
    "end",
    "return",
    "global",
    "syms",
    "clear",
    "print",
}
_OPENING = 500_000


def script_in(
    text: str, suffix: str, ledger: Diagnostics, *, of_losses: bool = False
) -> Script | None:
    """None for a table, even one with a line of code beneath it."""
    if _JSON.match(text):
        try:
            return _of_json(case_file.parse(text), ledger)
        except InputError:
            only_json = re.match(r'[\s\[]*\{\s*"', text) and "'" not in text
            if only_json or suffix.lower() in (".json", ".ipynb"):
                raise
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The file is too large a table or script, with over {MAX_LINES:,} lines.")
    if ampl.SIGN.search(text):
        return _of_declarations(text, ampl, ledger)
    if gams.SIGN.search(text) or (
        suffix.lower() == ".gms" and re.search(r"(?im)^\s*table\b", text)
    ):
        return _of_declarations(text, gams, ledger)
    has_lists = _LIST.search(text, 0, _OPENING) and (of_losses or _SETS.search(text, 0, _OPENING))
    if not has_lists or textbook_curves(text) or _has_a_table(text):
        return None
    language = language_of(text, suffix)
    return interpret(statements(text, language), language, ledger)


def is_prose(statement: Statement) -> bool:
    """A label or a sentence, such as a paper puts between its lists."""
    tokens = [token for _, token in outermost(statement.tokens)]
    called = len(tokens) > 1 and tokens[1].text in ("(", ".") and not tokens[1].spaced
    sets = any(token.text.endswith("=") or token.text[0] == "[" for token in tokens)
    return bool(tokens) and tokens[0].text not in _COMMANDS and not (called or sets)


def _has_a_table(text: str) -> bool:
    """Outside all brackets and comments: a header, or two rows of numbers, with no code."""
    rows = depth = 0
    for whole in _LONG_COMMENT.sub("", text).split("\n"):
        line = re.split("[%#]", whole[:100_000], maxsplit=1)[0].strip()
        words = [] if depth else re.split(r"\s*[,;|\t]\s*|  +", line[:2000])
        if words and "=" not in line and re.split(r"\W", line, maxsplit=1)[0] not in _COMMANDS:
            figures = re.findall(r"(?<![\w.:-])-?[0-9]*\.?[0-9]+", line[:500])
            rows += len(figures) > 1 and not re.search(r"^[\[{@]|\w\(", line)
            roles = set(map(role_of, words)) if len(words) > 2 and "(" not in words[0] else set()
            if rows > 1 or roles & {"pmax", "cost"}:
                return True
        depth = max(depth + sum(map(line.count, "([{")) - sum(map(line.count, ")]}")), 0)
    return False


def _of_declarations(text: str, language: ModuleType, ledger: Diagnostics) -> Script:
    """`language` is `gams` or `ampl`."""
    require_size_within_limits(text.count("\n"), len(text) // 2)
    # Comments are blanked, not removed: a table's cells are placed by their columns.
    code = numbers.ordinary(text).expandtabs()
    code = language.COMMENT.sub(lambda comment: re.sub(".", " ", comment[0]), code)
    script, line, position = Script([]), 1, 0
    for match in language.STATEMENT.finditer(code):
        line, position = line + code.count("\n", position, match.start()), match.start()
        script.statements.append(statement := Statement(line, match[0].strip()))
        if len(script.statements) > MAX_STATEMENTS // 10:
            raise InputError(
                f"The model has over {MAX_STATEMENTS // 10:,} statements. Keep its data."
            )
        try:
            found = dict(language.declared(statement.text))
        except InputError as error:
            ledger.ask(statement.passage, f"is not read: {error}")
            continue
        script.scopes[0] |= {
            name: bound(Binding(value, statement)) for name, value in found.items()
        }
        if not found and not ledger.is_acknowledged(statement.passage):
            language.note_changes(statement, script)
    return script


def _of_json(data: Value, ledger: Diagnostics) -> Script:
    try:
        weight(data)
        if isinstance(data, dict) and "nbformat" in data:
            cells = [own["source"] for own in data["cells"] if own["cell_type"] == "code"]
            code = "\n".join(map("".join, cells))
            language = language_of(code) or "python"
            return interpret(statements(code, language), language, ledger)
    except (NotConstantError, LookupError, TypeError):
        raise InputError(
            "The JSON is too large, too deeply nested or a damaged notebook."
        ) from None
    statement = Statement(1, "the JSON")
    return Script([statement], [{"": bound(Binding(_as_value(data), statement))}])


def _as_value(data: Value) -> Value:
    if isinstance(data, dict):
        return {key: _as_value(inner) for key, inner in data.items()}
    if isinstance(data, list):
        return [_as_value(inner) for inner in data]
    if isinstance(data, bool):
        return str(data).lower()
    return float(str(data)) if isinstance(data, int) else data
