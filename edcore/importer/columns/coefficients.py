"""Matching of lettered columns to cost coefficients. Tables use a, b, c in both orders."""

from edcore.case import is_plausible_cost
from edcore.errors import QuestionError
from edcore.formats import numbers
from edcore.importer.columns.roles import column_question, find_column, unknown_column_error
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary import quantities
from edcore.importer.vocabulary.headers import (
    COEFFICIENT_BY_POWER,
    LETTER,
    UNRELATED,
    is_letter,
    letter_of,
)

# The middle letter is the linear coefficient. The quadratic one may be at either end.
_TRIPLES = (
    *(("a", "b", end) for end in "cdkg"),
    ("alpha", "beta", "gamma"),
    *((f"{letter}2", f"{letter}1", f"{letter}0") for letter in "cabk"),
    *((f"{letter}1", f"{letter}2", f"{letter}3") for letter in "cabk"),
)


def role_of_letter_column(table: Table, heading_roles: list[str], k: int) -> str:
    """Decide whether a column headed by a letter holds a coefficient or the units' names.

    Text, or row numbers, are not a coefficient unless the column is beside other coefficients.
    """
    role, cells = heading_roles[k], table.column(k)
    letter = letter_of(role) if is_letter(role) else "g"
    neighbours = heading_roles[max(k - 1, 0) : k] + heading_roles[k + 1 : k + 2]
    is_beside_letter = any(map(is_letter, neighbours))
    is_usual = is_beside_letter and letter not in "dkg" and heading_roles.count(role) == 1
    if table.is_row_index(k) and not is_usual:
        # With a question mark the letter matches no coefficient, so the column is asked about.
        return "name" if k == 0 or letter == "g" else f"{LETTER}:{letter}?"
    if any(cells) and not any(map(numbers.is_number, cells)) and not is_usual:
        has_digits = k > 0 and any(map(str.isdigit, "".join(cells)))
        return role if has_digits or all(map(numbers.is_empty, cells)) else "name"
    is_integer = not any(value % 1 for value in numbers.parse_roughly(cells))
    is_name = letter == "g" and is_integer and (k == 0 or not is_beside_letter)
    return "name" if is_name else f"{LETTER}:{letter}"


def resolve_letters(table: Table, roles: list[str]) -> tuple[dict[int, str], bool]:
    """Replace the letters in `roles` with coefficients, where possible.

    Return the reason to ask about each remaining column, and whether the headings state the order
    of the coefficients.
    """
    letters = {letter_of(role): roles.index(role) for role in roles if is_letter(role)}
    counts_from_zero = any(letter.endswith("0") for letter in letters)
    triple = max(
        (t for t in _TRIPLES if set(t) <= letters.keys()),
        key=lambda t: any(quantities.currency(table.headings[letters[letter]]) for letter in t),
        default=None,
    )
    is_order_stated = True
    if triple and "a" not in roles:
        # Beside all three coefficients, a "marginal cost" is a result computed from them.
        roles[:] = [UNRELATED if role in ("b", "c") else role for role in roles]
        columns = [letters.pop(letter) for letter in triple]
        powers = [quantities.power_of(table.headings[k]) for k in columns]
        if set(powers) != {0, 1, 2}:
            is_order_stated = triple[2].endswith("0") or powers[0] in (0, 2) or powers[2] in (0, 2)
            powers = [0, 1, 2] if powers[0] == 0 or powers[2] == 2 else [2, 1, 0]
        for k, power in zip(columns, powers, strict=True):
            roles[k] = COEFFICIENT_BY_POWER[power or 0]
    _resolve_single_letters(table, roles, letters, counts_from_zero=counts_from_zero)
    _resolve_letter_pair(table, roles, letters)
    reason = "It could be the quadratic, linear or constant coefficient, or a valve-point one"
    return {k: reason for k, role in enumerate(roles) if is_letter(role)}, is_order_stated


def set_quadratic(table: Table, roles: list[str], name: str) -> None:
    """Make the column of this heading, letter or number the quadratic coefficient."""
    if (k := find_column(table, name)) is None:
        raise unknown_column_error(table, name)
    if roles[k] not in ("a", "c"):
        raise column_question(table, k, "If it is quadratic, the other columns are in doubt too")
    if roles[k] == "c":
        _swap_a_and_c(roles)


def infer_order(table: Table, roles: list[str], *, is_order_stated: bool) -> list[str]:
    """Swap a and c if their sizes require it, and return any notes. Raise a question if unclear."""
    if not {"a", "b", "c"} <= set(roles):
        return []
    a, b, c, pmax = (_magnitudes(table, roles.index(role)) for role in ("a", "b", "c", "pmax"))
    a_heading, c_heading = (table.heading(roles.index(role)) for role in "ac")
    fits_as_read, fits_swapped = is_plausible_cost(a, b, c, pmax), is_plausible_cost(c, b, a, pmax)
    if not any(a + c) or (is_order_stated and (fits_as_read or not fits_swapped)):
        return []
    if is_order_stated or fits_as_read == fits_swapped:
        reason = (
            f"The headings say {a_heading}, but its numbers look like constants"
            if is_order_stated
            else "The numbers do not say"
        )
        raise QuestionError(
            f"Is the quadratic coefficient {a_heading} or {c_heading}? {reason}.",
            "quadratic",
            choices=(a_heading, c_heading),
        )
    if fits_swapped:
        _swap_a_and_c(roles)
    quadratic = a_heading if fits_as_read else c_heading
    return [f"{quadratic} is taken as the quadratic coefficient, from the size of its numbers."]


def _resolve_single_letters(
    table: Table, roles: list[str], letters: dict[str, int], *, counts_from_zero: bool
) -> None:
    """Resolve the valve-point pair, and each letter whose number or measure gives its power."""
    for pair in ("ef", "de"):
        if set(pair) <= letters.keys() and not set("def") <= letters.keys():
            roles[letters.pop(pair[0])], roles[letters.pop(pair[1])] = "e", "f"
    for letter, k in letters.items():
        power = quantities.power_of(table.headings[k])
        if counts_from_zero and letter[1:].isdigit():
            power = int(letter[1])
        elif letter in ("b", "beta") and (len(letters) == 1 or {"a", "c"} & set(roles)):
            power = 1
        role = COEFFICIENT_BY_POWER[power] if power in (0, 1, 2, 3) else None
        if role and role not in roles:
            roles[k] = role
        elif letter in ("alpha", "beta", "gamma") and {"a", "b", "c"} <= set(roles):
            roles[k] = UNRELATED  # Beside a, b and c, Greek letters are for emissions.


def _resolve_letter_pair(table: Table, roles: list[str], letters: dict[str, int]) -> None:
    """Resolve a triple that has only its middle letter and one end.

    That end is the only coefficient still missing, or else is quadratic if its size shows that.
    """
    for first, middle, last in (("a", "b", "c"), ("alpha", "beta", "gamma")):
        ends = [letters[end] for end in (first, last) if end in letters]
        if middle not in letters or len(ends) != 1 or not is_letter(roles[ends[0]]):
            continue
        k = letters[middle]
        missing = {"a", "b", "c"} - set(roles)
        if missing in ({"a"}, {"c"}):
            roles[ends[0]] = missing.pop()
        elif "pmax" in roles and missing >= {"a", "c"} and ("b" in missing or roles[k] == "b"):
            end, b, pmax = (_magnitudes(table, j) for j in (ends[0], k, roles.index("pmax")))
            zeros = [0.0] * len(b)
            in_mw = quantities.size_in_mw(table.headings[roles.index("pmax")]) in (None, 1)
            is_quadratic = is_plausible_cost(end, b, zeros, pmax) and not is_plausible_cost(
                zeros, b, end, pmax
            )
            if is_quadratic and in_mw and max(end) < 1:  # A larger number could be a price.
                roles[ends[0]], roles[k] = "a", "b"


def _swap_a_and_c(roles: list[str]) -> None:
    roles[:] = [{"a": "c", "c": "a"}.get(role, role) for role in roles]


def _magnitudes(table: Table, k: int) -> list[float]:
    factor = quantities.multiplier(table.headings[k])
    return [abs(value) * factor for value in numbers.parse_roughly(table.column(k))]
