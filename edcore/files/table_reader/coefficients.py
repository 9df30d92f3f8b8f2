"""Which lettered column is which coefficient. Tables use a, b, c in both orders."""

from statistics import median

from edcore.errors import InputError, QuestionError
from edcore.files import numbers
from edcore.files.table_reader import headers, measures
from edcore.files.table_reader.layout import Table
from edcore.text import listed, suggest

# The middle letter is the linear coefficient. Which end is which varies.
_TRIPLES = (
    *(("a", "b", end) for end in "cdk"),
    ("alpha", "beta", "gamma"),
    *((f"{letter}2", f"{letter}1", f"{letter}0") for letter in "cabk"),
    *((f"{letter}1", f"{letter}2", f"{letter}3") for letter in "cabk"),
)
_BY_POWER = ("c", "b", "a", "cubic")


def settle_letters(table: Table, roles: list[str]) -> bool:
    """Give the lettered columns their roles. Returns whether the headings fix their order."""
    keys = [role.removeprefix("letter:") for role in roles if role.startswith("letter:")]
    if len(set(keys)) < len(keys):
        raise QuestionError("Two columns have the same letter.", "columns")
    letters = {key: roles.index(f"letter:{key}") for key in keys}
    triple = next((t for t in _TRIPLES if set(t) <= letters.keys()), None)
    stated = True
    if triple and "a" not in roles:
        # Beside all three coefficients, a "marginal cost" is something worked out from them.
        roles[:] = ["unrelated" if role in ("b", "c") else role for role in roles]
        columns = [letters.pop(letter) for letter in triple]
        powers = [measures.power_of(table.headings[k]) for k in columns]
        if set(powers) != {0, 1, 2}:
            stated = triple[2].endswith("0") or powers[0] in (0, 2) or powers[2] in (0, 2)
            powers = [0, 1, 2] if powers[0] == 0 or powers[2] == 2 else [2, 1, 0]
        for k, power in zip(columns, powers, strict=True):
            roles[k] = _BY_POWER[power or 0]
    _settle_strays(table, roles, letters, numbered=any(key.endswith("0") for key in keys))
    return stated


def put_quadratic(table: Table, roles: list[str], name: str) -> None:
    """Make the column of this heading, letter or number the quadratic coefficient."""
    wanted = name.strip().lower()
    for k, heading in enumerate(table.headings):
        if (
            wanted in (heading.lower(), str(k + 1))
            or headers.name_of(name) == headers.name_of(heading) != ""
        ):
            if roles[k] not in ("a", "c"):
                raise QuestionError(
                    f"If {heading} is quadratic, the other columns are in doubt too.", "columns"
                )
            if roles[k] == "c":
                _swap(roles)
            return
    raise InputError(
        f"There is no column {name!r:.40}. {suggest(name, filter(None, table.headings))}"
    )


def judge_by_numbers(table: Table, roles: list[str], *, stated: bool) -> list[str]:
    """Check the order of a and c against their sizes. Returns notes, or raises a question."""
    a, b, c, pmax = (_sizes(table, roles.index(role)) for role in ("a", "b", "c", "pmax"))
    one, other = (table.heading(roles.index(role)) for role in "ac")
    as_read, reversed_ = _plausible(a, b, c, pmax), _plausible(c, b, a, pmax)
    if not any(a + c) or (stated and (as_read or not reversed_)):
        return []
    if stated or as_read == reversed_:
        why = (
            f"The headings say {one}, but its numbers look like constants"
            if stated
            else "The numbers do not say"
        )
        raise QuestionError(
            f"Is the quadratic coefficient {one} or {other}? {why}.", "quadratic", (one, other)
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
        power = measures.power_of(table.headings[k])
        if numbered and letter[1:].isdigit():
            power = int(letter[1])
        elif letters.keys() == {"b"}:
            power = 1
        if power is not None and _BY_POWER[power] not in roles:
            roles[k] = _BY_POWER[power]
        elif len(letter) > 2 and {"a", "b", "c"} <= set(roles):
            roles[k] = "unrelated"  # Beside a, b and c, Greek letters are for emissions.
    if left := [table.heading(k) for k in letters.values() if roles[k].startswith("letter")]:
        raise QuestionError(
            f"It is not clear what {listed(left)} {'is' if len(left) == 1 else 'are'}: "
            "quadratic, linear, constant or part of a ripple.",
            "columns",
        )


def _swap(roles: list[str]) -> None:
    roles[:] = [{"a": "c", "c": "a"}.get(role, role) for role in roles]


def _plausible(a: list[float], b: list[float], c: list[float], pmax: list[float]) -> bool:
    """Whether real curves look like this: at full output neither does the square dwarf the
    linear term, nor is there a constant so small that nobody would have written it."""
    rows = [row for row in zip(a, b, c, pmax, strict=True) if row[1] * row[3]]
    bends = [square * top / slope for square, slope, _, top in rows if square]
    floors = [constant / (slope * top) for _, slope, constant, top in rows if constant]
    return median(bends or [0.0]) <= 100 and median(floors or [1.0]) >= 3e-4


def _sizes(table: Table, k: int) -> list[float]:
    factor = measures.multiplier(table.headings[k])
    return [abs(value) * factor for value in numbers.roughly(table.column(k))]
