"""The names that a statement sets or changes."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from edcore.importer.scripts.tokens import CLOSING, OPENING, Token, keys_at, outermost

_CHANGING = re.compile(
    "append|extend|insert|remove|pop|popitem|sort|reverse|clear|update|fill|resize|put|itemset"
    "|setdefault|drop|dropna|fillna|rename|replace"
)
_CHANGING_ARGUMENTS = re.compile(r"\w+!|shuffle|fill_diagonal|copyto|put|place|setattr|del|clear")


class Target(NamedTuple):
    keys: list[str]
    """A name and its fields, as far as they are spelt out."""
    steps: list[Token]
    """Any indexes after those."""
    exact: bool = True
    """Whether this was all that stood left of the equals sign."""

    @property
    def is_part(self) -> bool:
        return bool(self.steps) or len(self.keys) > 1

    @property
    def last_key(self) -> str:
        """The field that is set, if it ends in one."""
        before, last = [Token("", "")] * 2 if len(self.steps) < 2 else self.steps[-2:]
        if self.steps:
            named = len(self.steps) > 2 and self.steps[-3].text == "[" and before.kind == "text"
            return last.text if before.text == "." else before.text[1:-1] * named
        return self.keys[-1] * (len(self.keys) > 1)


def without_declaration(tokens: list[Token], outer: set[str]) -> list[Token]:
    """Less any word such as const, and any type. Names said to be global are added to `outer`."""
    if tokens[0].text in ("global", "nonlocal"):
        outer.update(token.text for token in tokens[1:] if token.kind == "name")
    if tokens[0].text in ("global", "nonlocal", "const", "local"):
        tokens = tokens[1:]
    if len(tokens) > 2 and tokens[1].text == ":" and tokens[0].text not in ("else", "try"):
        signs = [k for k, token in outermost(tokens) if token.text == "="]
        if signs or tokens[2].kind in ("number", "list"):  # Papers write B00: 0.056.
            return [tokens[0], Token("sign", "="), *tokens[signs[0] + 1 if signs else 2 :]]
    return tokens


def left_of(tokens: list[Token]) -> list[Target]:
    """The targets of an equals sign that follows these tokens."""
    outer = [k for k, _ in outermost(tokens)]
    if len(outer) == 2 and outer[0] == 0 and tokens[0].text in OPENING:
        tokens = tokens[1:-1]
        if not any(token.text == "," for token in tokens):  # MATLAB's [m n] = ...
            return [Target([t.text], [], t.text == "B") for t in tokens if t.kind == "name"]
    commas = [k for k, token in outermost(tokens) if token.text == ","]
    pieces = [tokens[start + 1 : end] for start, end in pairwise([-1, *commas, len(tokens)])]
    found = [_ending(piece) for piece in pieces]
    anyone = [Target([token.text], [], exact=False) for token in tokens if token.kind == "name"]
    return list(filter(None, found)) if all(found) else anyone


def meddled_with(tokens: list[Token], meddlers: Collection[str]) -> Iterator[Target]:
    """What the statement's calls change in place. `meddlers` are the script's own that do."""
    names = [token.text for token in tokens if token.kind == "name"]
    changed: set[str] = set()
    for k, token in enumerate(tokens):
        if token.kind != "name":
            continue
        is_method = k > 1 and tokens[k - 1].text == "."
        if (
            is_method
            and _CHANGING.fullmatch(token.text)
            and (own := _ending(tokens[max(k - 60, 0) : k - 1]))
        ):
            yield own
        if (
            token.text in meddlers
            or token.text == "out"
            or _CHANGING_ARGUMENTS.fullmatch(token.text)
        ):
            changed.update(names)
    yield from (Target([name], []) for name in changed)


def runs_text(tokens: list[Token]) -> bool:
    return (
        tokens[0].text in ("eval", "exec", "load", "run", "include")
        and tokens[1:2] != []
        and tokens[1].text != "="
    )


def merely_named(tokens: list[Token]) -> list[str]:
    """The name, if the expression is only that or a part of it, and so is no copy."""
    outer = [token for _, token in outermost(tokens)]
    plain = all(t.kind == "name" or t.text in ("[", "]", ".") for t in outer)
    return [tokens[0].text] if outer and plain and tokens[0].kind == "name" else []


def is_accessor(target: Target) -> bool:
    """Such as units.loc[0], which is no field of units."""
    return len(target.keys) > 1 and target.keys[-1] in (
        "loc",
        "iloc",
        "at",
        "iat",
        "values",
        "T",
        "flat",
    )


def _ending(tokens: list[Token]) -> Target | None:
    """The name, with its fields and indexes, that the tokens end in."""
    outer = list(outermost(tokens))
    while outer and (
        outer[-1][1].text in OPENING | CLOSING or (outer[-2:-1] and outer[-2][1].text == ".")
    ):
        del outer[-2:]
    if not outer or outer[-1][1].kind != "name":
        return None
    start = outer[-1][0]
    keys, ends = keys_at(tokens, start)
    return Target(keys, tokens[ends[-1] :], start == 0)
