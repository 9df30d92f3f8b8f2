"""What is known of a script's names, and which statements that rests on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Union

from edcore.importer.scripts.tokens import Statement
from edcore.importer.scripts.values import Value


@dataclass(frozen=True, eq=False)
class Binding:
    value: Value
    """The last that could be followed, if any."""
    statement: Statement
    sources: tuple["Binding", ...] = ()
    doubt: Statement | None = None
    """A statement that made or changed it, or a source, in a way that was not followed."""
    derived: bool = False
    """Worked out from other lists, rather than written down."""


Tree = dict[str, Union["Tree", Binding]]
"""Names, and the fields of those that are structs or dicts."""


@dataclass
class Script:
    statements: list[Statement]
    scopes: list[Tree] = field(default_factory=lambda: [{}])
    """The top level's names, then each function's."""
    doubts: list[tuple[Statement, str]] = field(default_factory=list)
    """Statements that bear on the answer without touching a name, and how."""


def bound(like: Binding) -> Tree | Binding:
    """A dict becomes a branch, so that each of its fields has a fate of its own."""
    if isinstance(like.value, dict):
        return {key: bound(replace(like, value=inner)) for key, inner in like.value.items()}
    return like


def doubted(node: Tree | Binding | None, statement: Statement) -> Tree | Binding:
    if isinstance(node, dict) and node:
        return {key: doubted(inner, statement) for key, inner in node.items()}
    if not isinstance(node, Binding):
        return Binding(None, statement, doubt=statement)
    return node if node.doubt else replace(node, doubt=statement)


def value_of(node: Tree | Binding) -> Value:
    return (
        {k: value_of(inner) for k, inner in node.items()} if isinstance(node, dict) else node.value
    )


def leaves(node: Tree | Binding) -> Iterator[Binding]:
    waiting = [node]
    while waiting:
        if isinstance(node := waiting.pop(), Binding):
            yield node
        else:
            waiting += reversed(node.values())


def lineage(bindings: Iterable[Binding]) -> Iterator[Binding]:
    """These, and all that they were worked out from, nearest first."""
    found = list(dict.fromkeys(bindings))
    seen = set(found)
    for binding in found:
        yield binding
        fresh = [source for source in binding.sources if source not in seen]
        seen.update(fresh)
        found += fresh
