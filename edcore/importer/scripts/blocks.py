"""Which function a statement is in, and whether it runs exactly once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from edcore.errors import InputError
from edcore.importer.scripts.names import Tree
from edcore.importer.scripts.tokens import Language, Statement, outermost
from edcore.limits import MAX_NESTING

_FUNCTIONS = {"function", "def", "macro"}
_ALWAYS = {"begin", "let", "module", "class", "with", "try", "struct", "mutable"}
_SOMETIMES = {"if", "for", "parfor", "while", "switch"}
_BRANCHES = {"else", "elseif", "elif", "case", "otherwise", "catch", "except", "finally", "match"}
KEYWORDS = _FUNCTIONS | _ALWAYS | _SOMETIMES | _BRANCHES


@dataclass(eq=False)
class Scope:
    name: str = ""
    parameters: frozenset[str] = frozenset()
    names: Tree = field(default_factory=dict)
    outer: set[str] = field(default_factory=lambda: {"self"})
    """The names that belong to the top level, even when assigned here."""


class _Block(NamedTuple):
    indent: int
    scope: Scope
    certain: bool


def placed(
    statements: Sequence[Statement], language: Language, top: Scope
) -> Iterator[tuple[Statement, Scope, bool]]:
    """Each statement with its scope, and whether it is outside every loop and condition there."""
    stack = [_Block(-1, top, True)]
    for statement in statements:
        words = [token.text for _, token in outermost(statement.tokens)]
        word = next((w for w in words[:3] if w in KEYWORDS), "") if words[0] == "@" else words[0]
        word = "" if words[1:2] == ["="] else word
        while language == "python" and statement.indent <= stack[-1].indent:
            stack.pop()
        if word == "function" and language != "julia":  # MATLAB's functions need no end.
            del stack[1:]
        _, scope, certain = stack[-1]
        if word in _FUNCTIONS:
            stack.append(_Block(statement.indent, _function(statement), True))
        elif word in _BRANCHES and language != "python" and len(stack) > 1:
            stack[-1] = stack[-1]._replace(certain=False)
        elif word in KEYWORDS or (language == "julia" and {"do", "begin"} & set(words)):
            always = word in _ALWAYS or "__name__" in words
            stack.append(_Block(statement.indent, scope, certain and always))
        elif word in ("clear", "clearvars") and certain and set(words[1:]) <= {"all"}:
            stack[-1] = stack[-1]._replace(scope=Scope() if scope.names else scope)
        if len(stack) > MAX_NESTING:
            raise InputError(f"Line {statement.line}: blocks may be {MAX_NESTING} deep at most.")
        yield statement, *stack[-1][1:]
        if word == "return" and certain:  # What follows is never reached.
            stack[-1] = stack[-1]._replace(scope=Scope(), certain=False)
        closes = words[-1] in ("end", *(f"end{name}" for name in (*_SOMETIMES, "function")))
        if closes and language != "python" and len(stack) > 1:
            stack.pop()


def _function(statement: Statement) -> Scope:
    texts = [token.text for token in statement.tokens]
    opened = texts.index("(") if "(" in texts else len(texts)
    parameters = [token.text for token in statement.tokens[opened:] if token.kind == "name"]
    return Scope(texts[opened - 1], frozenset(parameters) - {"self"})
