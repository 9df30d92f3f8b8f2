"""Inference of each column's role from its heading and numbers, with a question if in doubt."""

import re
from collections.abc import Mapping

from edcore.errors import QuestionError
from edcore.formats import numbers
from edcore.importer.columns import coefficients
from edcore.importer.columns.roles import (
    COST_ROLES,
    IGNORE,
    REPEATABLE_ROLES,
    ROLES,
    column_question,
    missing_role_question,
)
from edcore.importer.grid.table import Table
from edcore.importer.layout import leftovers
from edcore.importer.vocabulary import headers, points, quantities
from edcore.importer.vocabulary.glossary import translate_text
from edcore.importer.vocabulary.headers import UNKNOWN, UNRELATED, is_letter

_TYPE_HEADINGS = ("type", "technology", "tech", "carrier")
_DATA_VALUE = re.compile(r"[-+\[({$€£]*[.,]?[0-9]|(?:true|false|yes|no|y|n|on|off)$", re.IGNORECASE)
_NON_MW_POWER = re.compile(r"(?:\S{1,4}/)?[kg]wh?|p\.?u\.?", re.IGNORECASE)
_ZERO_VALUE = re.compile(r"[-0.,]*|false|nan", re.IGNORECASE)
_LARGE_UNIT_MW = 20
"""Beside maxima this large, minima that are all under 1 may be shares of the maximum."""


class ColumnRoles:
    """The roles from a table's headings and the user's answers, with the first open question."""

    def __init__(
        self,
        table: Table,
        answered: Mapping[int, str],
        quadratic: str | None = None,
        *,
        is_native_format: bool = False,
    ) -> None:
        self._table = table
        self._answered = answered
        self._is_native_format = is_native_format
        self._heading_roles = [headers.role_of(heading) for heading in table.headings]
        for k, role in (points.find_point_columns(table.headings) | dict(answered)).items():
            self._heading_roles[k] = role
        self._roles = [
            answered.get(k) or self._role_in_context(k) for k in range(len(table.headings))
        ]
        self._choose_name_column()
        self.notes: list[str] = []
        self.question: QuestionError | None = None
        ambiguities, is_order_stated = coefficients.resolve_letters(table, self._roles)
        self._apply_answers()
        ambiguities |= self._find_unknown_columns() | self._find_duplicate_roles()
        if not is_native_format:
            ambiguities |= self._find_unclear_measures()
        self.ambiguities = {k: ambiguities[k] for k in sorted(ambiguities) if k not in answered}
        """The reason for asking about each ambiguous column, by its index."""
        try:
            self._require_clear_columns()
            if quadratic is not None:
                coefficients.set_quadratic(table, self._roles, quadratic)
            elif not (is_native_format or {"a", "c"} & set(answered.values())):
                self.notes = coefficients.infer_order(
                    table, self._roles, is_order_stated=is_order_stated
                )
        except QuestionError as question:
            self.question = question
        self.roles = [role if role in ROLES else IGNORE for role in self._roles]

    def _role_in_context(self, k: int) -> str:
        """Return a column's role, where the other headings or its cells change its meaning."""
        table = self._table
        heading, role = table.headings[k], self._heading_roles[k]
        name = headers.name_of(heading)
        present = set(self._heading_roles)
        has_costs = bool(present & {"a", "b", "heat_rate"}) or any(map(is_letter, present))
        if is_letter(role) or name == "g":  # "g" may be a coefficient, or head the generators.
            return coefficients.role_of_letter_column(table, self._heading_roles, k)
        if role == "cost" and table.is_numeric(k):  # Beside coefficients, it is a computed result.
            return UNRELATED if has_costs else "b"
        if role == "cost" and points.has_points(table.column(k)):
            return "points"
        is_only_cost = not has_costs and not present & {"cost", "efficiency"}
        if role == "fuel_price" and is_only_cost and not quantities.size_in_gj(heading):
            return "b" if table.is_numeric(k) else "cost"
        if role == "efficiency" and (has_costs or "fuel_price" not in present):
            return UNRELATED
        if role == "zones" and name in ("zone", "region", "zona"):
            has_ranges = any(re.match(r"[\[(]|[0-9.]+\D+[0-9]", cell) for cell in table.column(k))
            return role if has_ranges else UNRELATED  # Otherwise it is a market zone.
        if role == "pmin" and quantities.is_share(heading) and not self._is_pmax_per_unit():
            return "min_pu"
        if role in ("from", "to") and not present & {"pmin", "pmax"}:
            return "pmin" if role == "from" else "pmax"
        if role == UNKNOWN and name in ("p", "x") and "a" in present and "b" not in present:
            return "b"  # Headings such as P², P and 1 name the terms of the polynomial.
        return role

    def _is_pmax_per_unit(self) -> bool:
        roles = self._heading_roles
        return "pmax" in roles and quantities.is_share(self._table.headings[roles.index("pmax")])

    def _choose_name_column(self) -> None:
        """Keep one column for the names, preferring words to numbers and "name" to "type"."""
        table, roles = self._table, self._roles
        candidates = [k for k, role in enumerate(roles) if role == "name" and any(table.column(k))]
        fallbacks = [
            k
            for k, role in enumerate(roles[:2])
            if role == UNKNOWN and any(table.column(k)) and not table.is_numeric(k)
            if not headers.has_relevant_word(table.headings[k])
        ]

        def rank(k: int) -> tuple[bool, ...]:
            """Rank "name" first. A type beats an id number, unless a fuel column gives the type."""
            name = headers.name_of(table.headings[k])
            is_specific = name not in _TYPE_HEADINGS
            is_text = not table.is_numeric(k)
            return "name" in name, is_specific or "fuel" not in roles, is_text, is_specific

        best = max(candidates or fallbacks, key=rank, default=None)
        roles[:] = [UNRELATED if role == "name" else role for role in roles]
        if best is not None:
            roles[best] = "name"

    def _apply_answers(self) -> None:
        """Give each answered column its role, and ignore any other column that had that role."""
        taken = set(self._answered.values()) - REPEATABLE_ROLES
        self._roles[:] = [
            self._answered.get(k, IGNORE if role in taken else role)
            for k, role in enumerate(self._roles)
        ]

    def _find_unknown_columns(self) -> dict[int, str]:
        """Return the columns without a role that may matter, each with the reason to ask.

        A column of numbers is ignored without asking only if the case is complete without it, and
        its heading has nothing to do with limits or costs.
        """
        table, roles = self._table, set(self._roles)
        inferred = {role for k, role in enumerate(self._roles) if k not in self._answered}
        lacks_pmax = "pmax" not in inferred and "point_output" not in inferred
        # A quadratic table usually has all of these, so an unknown column may be the missing one.
        has_usual = {"b", "c"} <= roles and {"pmin", "min_pu"} & roles
        lacks_usual = "a" in roles and not has_usual and not headers.is_pypsa(table.headings)
        is_incomplete = lacks_pmax or lacks_usual or not inferred & COST_ROLES
        return {
            k: "It may matter, but its meaning is not clear"
            for k in range(len(table.headings))
            if self._is_possibly_needed(k, is_incomplete, lacks_pmax)
        }

    def _is_possibly_needed(self, k: int, is_incomplete: bool, lacks_pmax: bool) -> bool:
        table, role = self._table, self._roles[k]
        heading, cells = table.headings[k], table.column(k)
        is_known_to_matter = heading in table.grid.relevant_headings
        if role == "fuel" and not self._is_native_format:  # It may be the fuel's price.
            return is_known_to_matter or any(value % 1 for value in numbers.parse_roughly(cells))
        if role == UNRELATED:
            may_be_count = headers.english_name(heading) == "units" and len(set(cells)) < len(cells)
            was_demoted = self._heading_roles[k] not in (UNRELATED, "name")
            return may_be_count or (is_known_to_matter and was_demoted)
        if role not in (UNKNOWN, "from", "to"):
            return False
        if any(map(leftovers.is_out_of_service, cells)):
            return True
        if headers.has_relevant_word(heading) or is_known_to_matter:
            return _has_data(cells)
        lacks_heading = table.grid.is_single_table and not heading
        is_numeric = table.is_numeric(k) and (lacks_pmax or not table.is_row_index(k))
        return (is_incomplete or lacks_heading) and is_numeric and _has_data(cells)

    def _find_duplicate_roles(self) -> dict[int, str]:
        table, roles = self._table, self._roles
        return {
            k: f"It and {table.heading(roles.index(role))} are each read as the {ROLES[role]}"
            for k, role in enumerate(roles)
            if role in ROLES and role not in REPEATABLE_ROLES and roles.index(role) != k
        }

    def _find_unclear_measures(self) -> dict[int, str]:
        """Find fractions where MW or per cent are expected, and columns whose cells say "kW"."""
        table, roles = self._table, self._roles
        reasons = {}
        pmax = (
            numbers.parse_roughly(table.column(roles.index("pmax"))) if "pmax" in roles else [0.0]
        )
        for k, (role, heading) in enumerate(zip(roles, table.headings, strict=True)):
            cells = set(filter(None, table.column(k)))
            if any(map(_NON_MW_POWER.fullmatch, cells)) and all(map(quantities.is_measure, cells)):
                reasons[k] = (
                    "It says that powers are not in MW. Put that in the headings: Pmax (kW)"
                )
            top = max(numbers.parse_roughly(table.column(k)), default=0) if role in ROLES else 0
            if role == IGNORE or not 0 < top <= 1:
                continue
            if "%" in heading and "/" not in heading:
                reasons[k] = (
                    f"Its heading says per cent, so {top:g} would be read as {top:g}%. "
                    f"If it means {top:.0%}, write that in the file"
                )
            elif (
                role == "pmin"
                and top < 1
                and min(pmax) >= _LARGE_UNIT_MW
                and not quantities.size_in_mw(heading)
            ):
                reasons[k] = "It could be in MW (pmin), or a share of the capacity (min_pu)"
        return reasons

    def _require_clear_columns(self) -> None:
        """Raise the first question about the header, the maximum or an ambiguous column."""
        table, roles = self._table, set(self._roles)
        has_header = "point_output" in roles or headers.count_roles(table.headings) >= 2
        if not (has_header or self._answered):
            raise QuestionError("The table has no header that names its columns.", "columns")
        if not roles & {"pmax", "points", "point_output"}:
            raise missing_role_question("pmax")
        if self.ambiguities:
            first = min(self.ambiguities)
            raise column_question(table, first, self.ambiguities[first])


def _has_data(cells: list[str]) -> bool:
    """Tell whether the cells are mostly numbers, ranges or yes and no, and are not all zero."""
    filled = [cell for cell in cells if not numbers.is_empty(cell)]
    values = sum(
        bool(_DATA_VALUE.match(translate_text(numbers.normalise_text(cell)))) for cell in filled
    )
    return 2 * values >= len(filled) and not all(map(_ZERO_VALUE.fullmatch, filled))
