"""A script's values, however they are nested, as a flat list of named fields."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from edcore.formats import numbers
from edcore.importer.grid.grids import require_size_within_limits
from edcore.importer.layout.leftovers import as_small_as_losses
from edcore.importer.scripts.names import Binding, Tree, leaves, lineage, value_of
from edcore.importer.scripts.tokens import Statement
from edcore.importer.scripts.values import Value, plain
from edcore.importer.values.records import scaled
from edcore.importer.vocabulary.headers import is_demand, name_of, role_of

_LOSS_MATRIX = re.compile(
    "(?:loss(?:es)?)?b(?:b|ij|mn|m|mat|matrix|loss\\w*|coef\\w*|pu)?|loss(?:es)?(?:mat|matrix|coef\\w*)?"
)
_CONTAINER = re.compile(
    "[ _]?(?:vec|vector|list|arr|array|values?|vals|data|all|mat|matrix)$", re.I
)


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    value: Value
    """Without arrays or dicts at the top. None if it could not be followed."""
    bindings: Sequence[Binding]
    group: str = ""
    """The struct, dict or list that it is part of."""
    labels: Sequence[str] = ()
    """Of its rows, where it was a dict."""
    columns: Sequence[str] = ()

    @cached_property
    def heading(self) -> str:
        bare = _CONTAINER.sub("", self.name)
        joined = f"{self.group.rpartition('.')[2]} {self.name}"
        return next(
            (own for own in (joined * bool(self.group), self.name, bare) if role_of(own)), self.name
        )

    @property
    def role(self) -> str:
        return role_of(self.heading)

    @property
    def statement(self) -> Statement:
        return self.bindings[0].statement

    @property
    def doubt(self) -> Statement | None:
        return next((own.doubt for own in self.bindings if own.doubt), None)

    @property
    def derived(self) -> bool:
        return any(own.derived for own in self.bindings)

    @property
    def path(self) -> tuple[str, str]:
        return self.group, self.name

    @cached_property
    def sources(self) -> list[Value]:
        """The written lists that it was worked out from."""
        written = (own.value for own in islice(lineage(self.bindings), 200) if not own.derived)
        return [value for value in written if not isinstance(value, float | str | None)]

    @property
    def from_a_matrix(self) -> bool:
        return any(
            isinstance(plain(own[:2])[0], list | dict) for own in self.sources if len(own) > 1
        )

    @property
    def length(self) -> int:
        return len(self.value) if isinstance(self.value, list) else 0

    @cached_property
    def width(self) -> int:
        """Of a matrix, or else 0."""
        rows = self.value if self.length else ()
        return max(map(len, rows)) if rows and all(isinstance(r, list) for r in rows) else 0

    @cached_property
    def figures(self) -> list[float]:
        """Its first numbers that are not zero."""
        return list(filter(None, _numbers_in(self.value)))

    @cached_property
    def sizes(self) -> list[float]:
        return list(map(abs, self.figures))

    @property
    def is_loss_matrix(self) -> bool:
        """By its name, or by being square and small."""
        small = self.width == self.length and as_small_as_losses(self.sizes)
        return self.width > 0 and (names_losses(self.name) or (small and self.role != "unrelated"))


def names_losses(name: str) -> bool:
    return _LOSS_MATRIX.fullmatch(name_of(name)) is not None


def fields_of(tree: Tree, group: str = "") -> Iterator[Field]:
    for name, node in tree.items():
        if isinstance(node, dict) and not _is_by_unit(name, plain(value_of(node))):
            yield from fields_of(node, f"{group}.{name}".lstrip("."))
        elif bindings := list(leaves(node)):
            yield from _unpacked(Field(name, plain(value_of(node)), bindings, group))


def gathered(fields: list[Field]) -> list[Field]:
    """With single numbers that are named for their units, such as Pmax1 and Pmax2, as lists."""
    stems: dict[str, dict[int, Field]] = {}
    for own in fields:
        if not own.length and (found := re.fullmatch(r"(\D+?)_?([0-9]{1,4})(\D*)", own.name)):
            stems.setdefault(found[1] + found[3], {})[int(found[2])] = own
    size = max((len(own) for stem, own in stems.items() if role_of(stem) == "pmax"), default=0)
    for stem, by_number in stems.items() if size > 1 else ():
        members = [by_number[k] for k in sorted(by_number)]
        if role_of(stem) and all(member.value is not None for member in members):
            bindings = [binding for member in members for binding in member.bindings]
            fields = [f for f in fields if f not in members]
            fields.append(Field(stem, [member.value for member in members], bindings))
    return fields


def cell(value: Value) -> str:
    """As it would stand in a table, less the stray digit that arithmetic leaves."""
    if isinstance(value, dict):  # A point has its output first.
        return cell([value[key] for key in sorted(value, key=lambda key: role_of(key) == "cost")])
    if isinstance(value, list):
        return f"[{', '.join(map(cell, value))}]" if value else ""
    if isinstance(value, float) and math.isnan(value):
        return "n/a"
    if isinstance(value, float):
        short = scaled(value, -1) * -1
        return numbers.typed(short if len(repr(short)) < 13 else value)
    return "" if value is None else str(value).strip()


def _is_by_unit(name: str, entries: dict[str, Value]) -> bool:
    """Whether a dict's keys are units, rather than the names of different things."""
    keys, inner, own = list(islice(entries, 200)), list(entries.values()), role_of(name)
    if not keys or "pmax" in map(role_of, keys) or any(map(is_demand, keys)):
        return False
    if all(isinstance(value, dict) for value in inner):
        return all(2 * len(value.keys() & inner[0].keys()) >= len(inner[0]) for value in inner)
    depths = set(map(_depth, inner))
    if own in ("zones", "points") or (depths == {0} and own not in ("", "name", "cost")):
        return True
    # Units are often called A, B and C.
    others = [key for key in keys if not (key in "ABCDEF" and "A" in keys)]
    named = any(
        role_of(key) not in ("", "name", "unrelated") or names_losses(key) for key in others
    )
    return len(keys) > 1 and depths in ({0}, {1}) and not named


def _depth(value: Value) -> int:
    if isinstance(value, list):
        return 1 + any(isinstance(inner, list | dict) for inner in value)
    return 2 * isinstance(value, dict)


def _unpacked(field: Field) -> Iterator[Field]:
    """A list of records, or of rows under a header, as a field for each column."""
    if isinstance(field.value, dict):
        field = replace(field, value=list(field.value.values()), labels=list(field.value))
    rows = field.value if field.length else []
    headed = field.width and len(rows) > 1 and all(isinstance(own, str) for own in rows[0])
    if headed and {*map(len, rows), len(set(rows[0]))} == {field.width}:
        rows = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    if set(map(type, rows)) - {type(None)} != {dict}:
        yield field
        return
    rows = [row or {} for row in rows]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    require_size_within_limits(len(rows), len(rows) * len(keys))
    if names_losses(field.name):
        yield replace(field, value=[[row.get(key) for key in keys] for row in rows], columns=keys)
        return
    group = f"{field.group}.{field.name}".lstrip(".")
    for key in keys:
        yield from _unpacked(
            replace(field, name=key, value=[r.get(key) for r in rows], group=group)
        )


def _numbers_in(value: Value) -> Iterator[float]:
    if isinstance(value, float):
        yield value
    elif isinstance(value, list | dict):
        for inner in islice(value.values() if isinstance(value, dict) else value, 60):
            yield from _numbers_in(inner)
