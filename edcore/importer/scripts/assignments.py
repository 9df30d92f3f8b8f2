"""Following a script's assignments. A name changed in any other way is marked as doubtful."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from itertools import pairwise

import numpy as np

from edcore.errors import InputError
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.layout.leftovers import bears_on_units
from edcore.importer.scripts import targets, values
from edcore.importer.scripts.blocks import KEYWORDS, Scope, placed
from edcore.importer.scripts.expressions import Expression
from edcore.importer.scripts.names import Binding, Script, Tree, bound, doubted, leaves, value_of
from edcore.importer.scripts.targets import Target
from edcore.importer.scripts.tokens import Language, Statement, Token, outermost
from edcore.importer.scripts.values import Budget, ExhaustedError, NotConstantError, Value, require
from edcore.limits import MAX_NESTING

_ASSIGNS = re.compile(r"\.?(?:\*\*|//|[-+*/^])?=")
# NumPy and Python refuse a wrong shape, index or type in these ways.
_UNFOLLOWED = (NotConstantError, ValueError, LookupError, TypeError, AttributeError)
_LONGEST_CHAIN, _WORK_OF_A_DOUBT = 4, 20


def interpret(statements: list[Statement], language: Language, ledger: Diagnostics) -> Script:
    follower = _Follower(language)
    scopes = {follower.top: None}
    for statement, scope, certain in placed(statements, language, follower.top):
        scopes[scope] = None
        follower.waived = ledger.is_acknowledged(statement.passage)
        try:
            follower.take(statement, scope, certain)
        except ExhaustedError:
            raise InputError(
                f"Line {statement.line}: the script works out over {Budget.MOST:,} numbers, which "
                "is the most. Keep only its data."
            ) from None
    return Script(statements, [scope.names for scope in scopes])


class _Follower:
    def __init__(self, language: Language) -> None:
        self.top = self._scope = Scope()
        self.waived = False
        """Whether someone has said that what is not followed on this line changes nothing."""
        self._language = language
        self._statement = Statement(0, "")
        self._read: list[Binding] = []
        self._shared: dict[str, set[str]] = {}
        """In Python and Julia, the names that may be one list, or parts of one."""
        self._meddlers: set[str] = set()
        """The script's functions that change what they are given."""
        self._budget = Budget()

    def take(self, statement: Statement, scope: Scope, certain: bool) -> None:
        self._statement, self._scope, self._read = statement, scope, []
        tokens = targets.without_declaration(statement.tokens, scope.outer)
        signs = [k for k, token in outermost(tokens) if _ASSIGNS.fullmatch(token.text)]
        word = tokens[0].text if tokens and signs[:1] != [1] else ""
        if not tokens or word in ("function", "def"):
            return
        if certain and not signs and self._appends(tokens):
            return
        changed = list(targets.meddled_with(tokens, self._meddlers))
        if targets.runs_text(tokens):
            changed += [Target([name], []) for name in (*self.top.names, *scope.names)]
        for target in changed:
            self._doubt(target, in_place=True)
        if word == "for":
            self._loop(tokens)
        if certain and not signs:
            returns = word == "return"
            self._keep_nameless(tokens[returns:], scope.name if returns else "")
        plain = certain and word not in KEYWORDS and len(signs) <= _LONGEST_CHAIN
        for start, sign in pairwise([-1, *signs[:MAX_NESTING]]):
            own = targets.left_of(tokens[start + 1 : sign])
            exact = plain and all(target.exact for target in own)
            self._assign(own, tokens[sign].text, tokens[signs[-1] + 1 :], exact)

    def _assign(self, own: list[Target], sign: str, right: list[Token], certain: bool) -> None:
        for target in own:
            if sign == "=" and not target.steps:
                self._share(target.keys[0], targets.merely_named(right))
        try:
            require(certain)
            value = self._expression(right).whole()
            parts = [value] if len(own) == 1 else list(value)
            require(len(parts) == len(own) and (len(own) == 1 or self._language != "matlab"))
            for target, part in zip(own, parts, strict=True):
                self._bind(target, sign, float(part) if isinstance(part, float) else part)
        except _UNFOLLOWED:
            for target in own:
                self._doubt(target, in_place=sign != "=" or target.is_part)

    def _bind(self, target: Target, sign: str, value: Value) -> None:
        in_place = sign != "=" or target.is_part
        home = self._home(target.keys[0], in_place)
        tree, key, rest = _reach(home.names, target.keys)
        old = tree.get(key)
        before = None if old is None else value_of(old)
        lists = [own for own in self._read if isinstance(own.value, list | np.ndarray)]
        olds = [] if old is None else list(leaves(old))
        derived = any(own.derived for own in lists) or not set(lists) <= set(olds)
        require(not targets.is_accessor(target) and (home is self._scope or old is None))
        if sign != "=" or target.steps or rest:
            path = rest + self._expression(target.steps).path(before)
            require(sign in ("=", ".=") or old is not None)
            if sign != "=":
                part: Value = reduce(values.taken, path, before)
                require(sign != ".=" or np.size(value) == np.size(part))
                if sign != ".=":
                    value = values.operate(sign[:-1], part, value, self._language)
            value, self._read = values.with_part(before, path, value), self._read + olds
            derived = any(own.derived for own in olds)
        elif _is_data(before) and not set(olds) & set(self._read):
            require(_outline(before) == _outline(value))  # Or the name now means something else.
        doubt = next((own.doubt for own in self._read if own.doubt), None)
        sources = tuple(dict.fromkeys(self._read))
        tree[key] = bound(
            Binding(self._budget.weighed(value), self._statement, sources, doubt, derived)
        )
        if in_place:
            self._doubt_sharers(target)

    def _appends(self, tokens: list[Token]) -> bool:
        """Follows x.append(y) as x += [y]."""
        name, *call = (token.text for token in tokens[:4])
        if call != [".", "append", "("] or self._language != "python":
            return False
        item = [Token("sign", "["), *tokens[4:-1], Token("sign", "]")]
        self._assign([Target([name], [])], "+=", item, name in self._scope.names)
        return True

    def _loop(self, tokens: list[Token]) -> None:
        """A loop's names may be the parts of what it goes through."""
        names = [token.text for token in tokens if token.kind == "name"]
        for name in names[1 : names.index("in")] if "in" in names else ():
            self._share(name, names[names.index("in") + 1 :][:MAX_NESTING])
            node = self._scope.names.get(name)
            if isinstance(node, Binding) and not _is_data(node.value):
                self._doubt(Target([name], []), in_place=False)

    def _keep_nameless(self, tokens: list[Token], name: str) -> None:
        """A list on its own, or returned."""
        if any(token.text[0] in "[{" for token in tokens[:8]):
            with suppress(*_UNFOLLOWED):
                value = self._budget.weighed(self._expression(tokens).whole())
                require(not self._read)
                key = name or f"line {self._statement.line}"
                self._scope.names[key] = bound(Binding(value, self._statement))

    def _doubt(self, target: Target, *, in_place: bool) -> None:
        self._budget.charge(_WORK_OF_A_DOUBT)
        if self.waived:
            return
        if in_place and target.last_key and not bears_on_units(target.last_key) and target.steps:
            return  # A result, stored beside each unit's data.
        keys = target.keys[:-1] if targets.is_accessor(target) else target.keys
        tree, key, rest = _reach(self._home(keys[0], in_place).names, keys)
        if not rest or bears_on_units(rest[-1]):
            self._mark(tree, key)
        if in_place:
            self._doubt_sharers(target)

    def _doubt_sharers(self, target: Target) -> None:
        name = target.keys[0]
        if self._language == "matlab" or (target.last_key and not bears_on_units(target.last_key)):
            return
        sharers = self._shared.get(name, set())
        if self._scope.parameters & {name, *sharers}:
            self._meddlers.add(self._scope.name)
        for other in () if self.waived else sharers:
            names = self._home(other, True).names
            if other in names:
                self._mark(names, other)

    def _mark(self, tree: Tree, key: str) -> None:
        tree[key] = doubted(tree.get(key), self._statement)
        self._budget.charge(_WORK_OF_A_DOUBT * sum(1 for _ in leaves(tree[key])))

    def _share(self, name: str, others: Sequence[str]) -> None:
        for other in self._shared.pop(name, ()):
            self._shared[other].discard(name)
        group = {own for other in others for own in (other, *self._shared.get(other, ()))} - {name}
        self._budget.charge(5 * len(group))
        for other in group:
            self._shared.setdefault(other, set()).add(name)
        self._shared[name] = group

    def _home(self, name: str, in_place: bool) -> Scope:
        scope = self._scope
        own = name in scope.names or name in scope.parameters or self._language == "matlab"
        outer = scope.name and in_place and not own and name in self.top.names
        return self.top if name in scope.outer or outer else scope

    def _expression(self, tokens: Sequence[Token]) -> Expression:
        return Expression(tokens, self._language, self._look_up, self._budget.weighed)

    def _look_up(self, keys: list[str]) -> tuple[Value, int]:
        require(keys[0] in self._scope.names or keys[0] not in self._scope.parameters)
        node: Tree | Binding = self._home(keys[0], True).names
        taken = 0
        while isinstance(node, dict) and taken < len(keys) and keys[taken] in node:
            node, taken = node[keys[taken]], taken + 1
        if not taken:
            return None, 0
        self._read += (found := list(leaves(node)))
        require(all(own.value is not None or not own.doubt for own in found))
        return self._budget.weighed(value_of(node)), taken


def _reach(tree: Tree, keys: list[str]) -> tuple[Tree, str, list[Value]]:
    """The branch and the key at which a name and its fields are kept, and any fields left over."""
    for k, key in enumerate(keys[:-1]):
        node = tree.get(key)
        if isinstance(node, Binding) and node.value is not None:
            return tree, key, list(keys[k + 1 :])
        if not isinstance(node, dict):
            node = tree[key] = {}
        tree = node
    return tree, keys[-1], []


def _is_data(value: Value) -> bool:
    """A list that holds more than zeros."""
    if isinstance(value, list):
        return any(not isinstance(own, float) or own for own in value)
    return isinstance(value, np.ndarray) and bool(value.any())


def _outline(value: Value) -> int:
    return len(own) if isinstance(own := values.plain(value), list) else -1
