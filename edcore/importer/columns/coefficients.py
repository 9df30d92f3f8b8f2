"""Which lettered column is which coefficient. Tables use a, b, c in both orders."""

from edcore.case import plausible
from edcore.errors import QuestionError
from edcore.formats import numbers
from edcore.importer.columns.roles import about, find_column, no_such_column
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary import quantities

# The middle letter is the linear coefficient. Which end is which varies.
_TRIPLES = (
    *(("a", "b", end) for end in "cdkg"),
    ("alpha", "beta", "gamma"),
    *((f"{letter}2", f"{letter}1", f"{letter}0") for letter in "cabk"),
    *((f"{letter}1", f"{letter}2", f"{letter}3") for letter in "cabk"),
)
_BY_POWER = ("c", "b", "a", "cubic")


def letter_or_label(table: Table, said: list[str], k: int) -> str:
    """Text, or a count of the rows, is no coefficient unless it stands among the others."""
    letter = said[k].removeprefix("letter:") if said[k].startswith("letter") else "g"
    beside = any(
        role.startswith("letter") for role in said[max(k - 1, 0) : k] + said[k + 1 : k + 2]
    )
    usual = beside and letter not in "dkg" and said.count(said[k]) == 1
    if table.is_count(k) and not usual:
        return "name" if k == 0 or letter == "g" else f"letter:{letter}?"
    if any(table.column(k)) and not any(map(numbers.is_number, table.column(k))) and not usual:
        figures = k > 0 and any(map(str.isdigit, "".join(table.column(k))))
        return said[k] if figures or all(map(numbers.is_empty, table.column(k))) else "name"
    whole = not any(value % 1 for value in numbers.roughly(table.column(k)))
    return "name" if letter == "g" and whole and (k == 0 or not beside) else f"letter:{letter}"


def settle_letters(table: Table, roles: list[str]) -> tuple[dict[int, str], bool]:
    """Give the lettered columns their roles. Returns why any is still in doubt, and whether the
    headings fix the order of the coefficients."""
    keys = [role.removeprefix("letter:") for role in roles if role.startswith("letter:")]
    letters = {key: roles.index(f"letter:{key}") for key in keys}
    triple = max(
        (t for t in _TRIPLES if set(t) <= letters.keys()),
        key=lambda t: any(quantities.currency(table.headings[letters[letter]]) for letter in t),
        default=None,
    )
    stated = True
    if triple and "a" not in roles:
        # Beside all three coefficients, a "marginal cost" is something worked out from them.
        roles[:] = ["unrelated" if role in ("b", "c") else role for role in roles]
        columns = [letters.pop(letter) for letter in triple]
        powers = [quantities.power_of(table.headings[k]) for k in columns]
        if set(powers) != {0, 1, 2}:
            stated = triple[2].endswith("0") or powers[0] in (0, 2) or powers[2] in (0, 2)
            powers = [0, 1, 2] if powers[0] == 0 or powers[2] == 2 else [2, 1, 0]
        for k, power in zip(columns, powers, strict=True):
            roles[k] = _BY_POWER[power or 0]
    _settle_strays(table, roles, letters, numbered=any(key.endswith("0") for key in keys))
    why = "It could be the quadratic, linear or constant coefficient, or part of a ripple"
    return {k: why for k, role in enumerate(roles) if role.startswith("letter")}, stated


def put_quadratic(table: Table, roles: list[str], name: str) -> None:
    """Make the column of this heading, letter or number the quadratic coefficient."""
    if (k := find_column(table, name)) is None:
        raise no_such_column(table, name)
    if roles[k] not in ("a", "c"):
        raise about(table, k, "If it is quadratic, the other columns are in doubt too")
    if roles[k] == "c":
        _swap(roles)


def judge_by_numbers(table: Table, roles: list[str], *, stated: bool) -> list[str]:
    """Check the order of a and c against their sizes. Returns notes, or raises a question."""
    if not {"a", "b", "c"} <= set(roles):
        return []
    a, b, c, pmax = (_sizes(table, roles.index(role)) for role in ("a", "b", "c", "pmax"))
    one, other = (table.heading(roles.index(role)) for role in "ac")
    as_read, reversed_ = plausible(a, b, c, pmax), plausible(c, b, a, pmax)
    if not any(a + c) or (stated and (as_read or not reversed_)):
        return []
    if stated or as_read == reversed_:
        why = (
            f"The headings say {one}, but its numbers look like constants"
            if stated
            else "The numbers do not say"
        )
        raise QuestionError(
            f"Is the quadratic coefficient {one} or {other}? {why}.",
            "quadratic",
            choices=(one, other),
        )
    if reversed_:
        _swap(roles)
    return [
        f"{one if as_read else other} is taken as the quadratic coefficient, from the size of "
        "its numbers."
    ]


def _settle_strays(
    table: Table, roles: list[str], letters: dict[str, int], *, numbered: bool
) -> None:
    for pair in ("ef", "de"):
        if set(pair) <= letters.keys() and not set("def") <= letters.keys():
            roles[letters.pop(pair[0])], roles[letters.pop(pair[1])] = "e", "f"
    for letter, k in letters.items():
        power = quantities.power_of(table.headings[k])
        if numbered and letter[1:].isdigit():
            power = int(letter[1])
        elif letter in ("b", "beta") and (len(letters) == 1 or {"a", "c"} & set(roles)):
            power = 1
        if power is not None and power < len(_BY_POWER) and _BY_POWER[power] not in roles:
            roles[k] = _BY_POWER[power]
        elif letter in ("alpha", "beta", "gamma") and {"a", "b", "c"} <= set(roles):
            roles[k] = "unrelated"  # Beside a, b and c, Greek letters are for emissions.
    _settle_pair(table, roles, letters)


def _settle_pair(table: Table, roles: list[str], letters: dict[str, int]) -> None:
    """The middle letter and one end: that end is whichever is left, or by its size quadratic."""
    for first, middle, last in (("a", "b", "c"), ("alpha", "beta", "gamma")):
        ends = [letters[end] for end in (first, last) if end in letters]
        if middle not in letters or len(ends) != 1 or not roles[ends[0]].startswith("letter"):
            continue
        k, missing = letters[middle], {"a", "b", "c"} - set(roles)
        if missing in ({"a"}, {"c"}):
            roles[ends[0]] = missing.pop()
        elif "pmax" in roles and missing >= {"a", "c"} and ("b" in missing or roles[k] == "b"):
            end, b, pmax = (_sizes(table, j) for j in (ends[0], k, roles.index("pmax")))
            none = [0.0] * len(b)
            in_mw = quantities.megawatts(table.headings[roles.index("pmax")]) in (None, 1)
            square = plausible(end, b, none, pmax) and not plausible(none, b, end, pmax)
            if square and in_mw and max(end) < 1:  # Any larger, and it could be a price.
                roles[ends[0]], roles[k] = "a", "b"


def _swap(roles: list[str]) -> None:
    roles[:] = [{"a": "c", "c": "a"}.get(role, role) for role in roles]


def _sizes(table: Table, k: int) -> list[float]:
    factor = quantities.multiplier(table.headings[k])
    return [abs(value) * factor for value in numbers.roughly(table.column(k))]
