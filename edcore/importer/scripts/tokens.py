"""MATLAB, Python or Julia as statements of tokens."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.diagnostics import SourceSpan
from edcore.limits import MAX_NESTING, MAX_STATEMENTS, MAX_TOKENS

Language = Literal["matlab", "python", "julia", ""]
"""Empty where the text does not say. Only what means the same in all three is then followed."""

OPENING, CLOSING = frozenset("([{"), frozenset(")]}")

_SIGNS: dict[Language, str] = {
    "julia": r"^[ \t]*(?:using \w|#=\s|const \w|@variable|function \w+\(.*\n *#)|println\(|\" ?=>",
    "python": r"^[ \t]*(?:import \w|from \S+ import|def \w+\(|(?:for|if) .{1,200}:$)|\bnp\.\w",
    "matlab": r"^[ \t]*(?:%|function\b|clc\b|clear\b)|;[ \t]*%|\bdisp\(|\bfprintf\(",
}
_COMMENT = {
    "python": r"#.*",
    "julia": r"#=[\s\S]*?(?:=#|\Z)|#.*",
    "": r"[%#]\{[ \t]*\n[\s\S]*?(?:^[ \t]*[%#]\}[ \t]*$|\Z)|(?:[%#]|(?<=; )//|^//).*",
}
_TOKEN = (
    r"(?P<space>[^\S\n]+|\\\n|\.\.\..*\n?)|(?P<comment>{comment})|(?P<newline>\n)"
    r"|(?P<number>(?:[0-9][0-9_]*+(?:\.(?![*/^'.])[0-9]*+)?|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?)"
    r"|(?P<name>[^\W\d]\w*+(?:!(?!=))?)"
    r"""|(?P<text>"{{3}}[\s\S]*?(?:"{{3}}|\Z)|'{{3}}[\s\S]*?(?:'{{3}}|\Z)"""
    r"""|"(?:{escape}[^"\n]){{0,2000}}+"|'(?:{escape}''|[^'\n]){{0,2000}}+')"""
    r"|(?P<sign>[=~!<>]=|=>|\.?(?:\*\*|//|[-+*/^])=?|\.=|\.'|.)"
)
_PLAIN_LIST = re.compile(r"\[(?:[-+0-9.eE,;\s]++|[%#](?![{=])[^\n]*+)*+\]")


class Token(NamedTuple):
    kind: str
    text: str
    spaced: bool = False
    """After a space, which within MATLAB's brackets starts a new element."""
    rows: tuple[list[float], ...] = ()
    """Of a bracket with only plain numbers in it, which is one token."""


@dataclass(eq=False)
class Statement:
    line: int
    text: str
    tokens: list[Token] = field(default_factory=list)
    indent: int = 0
    above: list[str] = field(default_factory=list)
    """The comments since the statement before."""
    within: list[str] = field(default_factory=list)

    @cached_property
    def words(self) -> set[str]:
        """Its names, and the words of its texts."""
        return set(re.findall(r"[^\W\d]\w*", self.text[:5000]))

    @property
    def passage(self) -> SourceSpan:
        return SourceSpan(str(self.line), f"Line {self.line}", self.text)


def language_of(text: str, suffix: str = "") -> Language:
    by_suffix: dict[str, Language] = {".m": "matlab", ".py": "python", ".jl": "julia"}
    signs = (name for name, sign in _SIGNS.items() if re.search(sign, text[:200_000], re.M))
    return by_suffix.get(suffix.lower()) or next(signs, "")


def statements(text: str, language: Language) -> list[Statement]:
    text = numbers.ordinary(text).replace("×", "*").replace("·", "*") + "\n"
    found: list[Statement] = []
    current, depth, start, ended, assigns = Statement(0, ""), 0, 0, 0, False
    for token, line, position in _tokens(text, language):
        if token.kind == "comment":
            trailing = not current.tokens and line == ended
            own = (
                found[-1].within
                if trailing
                else current.within
                if current.tokens
                else current.above
            )
            own += [line.strip("%#{} \t") for line in token.text.split("\n")]
            continue
        commas = language == "matlab" or (not language and assigns)
        if not depth and (token.text in ("\n", ";") or (token.text == "," and commas)):
            if current.tokens:
                current.text = text[start:position].strip()
                found.append(current)
                current, ended, assigns = Statement(0, ""), line, False
            continue
        if not current.tokens:
            start, current.line = position, line
            column = position - text.rfind("\n", max(position - 200, 0), position) - 1
            current.indent = found[-1].indent if line == ended else column
        current.tokens.append(token)
        assigns |= token.text == "="
        depth = max(depth + (token.text in OPENING) - (token.text in CLOSING), 0)
        if depth > MAX_NESTING:
            raise InputError(f"Line {line}: brackets may be {MAX_NESTING} deep at most.")
        if len(found) >= MAX_STATEMENTS:
            raise InputError(
                f"The script has over {MAX_STATEMENTS:,} statements, which is the most."
            )
    if current.tokens:
        raise InputError(f"Line {current.line} opens a bracket that is never closed.")
    return found


def outermost(tokens: list[Token]) -> Iterator[tuple[int, Token]]:
    """Those outside all brackets, and the outer brackets themselves, each with its place."""
    depth = 0
    for k, token in enumerate(tokens):
        depth -= token.text in CLOSING
        if depth <= 0:
            yield k, token
        depth += token.text in OPENING


def keys_at(tokens: Sequence[Token], start: int) -> tuple[list[str], list[int]]:
    """The name there and its fields, as in a.b["c"], and the place after each."""
    keys, ends = [tokens[start].text], [start + 1]
    while len(keys) < MAX_NESTING and ends[-1] + 1 < len(tokens):
        opener, key, *closer = tokens[ends[-1] : ends[-1] + 3]
        by_text = opener.text == "[" and key.kind == "text" and [t.text for t in closer] == ["]"]
        if not by_text and (opener.text, key.kind) != (".", "name"):
            break
        keys.append(key.text[1:-1] if by_text else key.text)
        ends.append(ends[-1] + 2 + by_text)
    return keys, ends


def _tokens(text: str, language: Language) -> Iterator[tuple[Token, int, int]]:
    """Each with its line and its place in the text."""
    escape = r"\\.|" if language in ("python", "julia") else ""
    source = _TOKEN.format(comment=_COMMENT.get(language, _COMMENT[""]), escape=escape)
    pattern = re.compile(source, re.MULTILINE)
    position, line, spaced, follows_value = 0, 1, False, False
    for _ in range(MAX_TOKENS):
        if not (match := pattern.match(text, position)):
            return
        token = Token(match.lastgroup or "", match[0], spaced)
        if follows_value and token.text[0] == "'" and language != "python":
            token = Token("sign", "'")
        elif token.text == "[" and not follows_value:
            token = _plain_list(text, position, language, spaced) or token
        if token.kind != "space":
            yield token, line, position
        for comment in re.findall("[%#].*", token.text) if token.rows else ():
            yield Token("comment", comment), line, position
        spaced = token.kind in ("space", "comment", "newline")
        follows_value = token.kind in ("name", "number", "list") or token.text in (*CLOSING, "'")
        position, line = position + len(token.text), line + token.text.count("\n")
    raise InputError(f"The script is too long: the most is {MAX_TOKENS:,} words and signs.")


def _plain_list(text: str, position: int, language: Language, spaced: bool) -> Token | None:
    """A network's tables have a million numbers, too many to take one at a time."""
    if not (match := _PLAIN_LIST.match(text, position)) or (
        "%" in match[0] and language in ("python", "julia")
    ):
        return None
    inner = re.sub("[%#].*", "", match[0][1:-1])
    if language == "python" and re.search(r"[0-9.]\s++[-+0-9.]", inner):
        return None
    inner = inner if language == "matlab" else re.sub(r",\s++", ",", inner)
    try:
        rows = [list(map(float, row.replace(",", " ").split())) for row in re.split("[;\n]", inner)]
    except ValueError:
        return None
    kept = tuple(filter(None, rows))
    return Token("list", match[0], spaced, kept) if kept else None
