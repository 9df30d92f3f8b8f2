"""Which column is what. Where its heading and its numbers leave that in doubt, ask about it."""

import re
from collections.abc import Mapping

from edcore.errors import QuestionError
from edcore.formats import numbers
from edcore.importer.columns import coefficients
from edcore.importer.columns.roles import COST_ROLES, IGNORE, REPEATABLE, ROLES, about, which_holds
from edcore.importer.grid.table import Table
from edcore.importer.layout import leftovers
from edcore.importer.vocabulary import headers, points, quantities
from edcore.importer.vocabulary.glossary import in_english

_KINDS = ("type", "technology", "tech", "carrier")
_FIGURE = re.compile(r"[-+\[({$€£]*[.,]?[0-9]|(?:true|false|yes|no|y|n|on|off)$", re.IGNORECASE)
_OTHER_POWER = re.compile(r"(?:\S{1,4}/)?[kg]wh?|p\.?u\.?", re.IGNORECASE)
_NOTHING = re.compile(r"[-0.,]*|false|nan", re.IGNORECASE)


class ColumnRoles:
    """Roles from a table's headings and a person's answers, with the first open question."""

    def __init__(
        self,
        table: Table,
        answered: Mapping[int, str],
        quadratic: str | None = None,
        *,
        literal: bool = False,
    ) -> None:
        self._table, self._answered, self._literal = table, answered, literal
        self._said = [headers.role_of(heading) for heading in table.headings]
        for k, role in (points.roles(table.headings) | dict(answered)).items():
            self._said[k] = role
        self._roles = [answered.get(k) or self._in_context(k) for k in range(len(self._said))]
        self._choose_name()
        self.notes: list[str] = []
        self.question: QuestionError | None = None
        self.doubts, stated = coefficients.settle_letters(table, self._roles)
        """Why each doubtful column is so."""
        self._defer_to_answers()
        self.doubts |= (
            self._unknown_columns() | self._twins() | ({} if literal else self._measures())
        )
        self.doubts = {k: self.doubts[k] for k in sorted(self.doubts) if k not in answered}
        try:
            self._require_clear_columns()
            if quadratic is not None:
                coefficients.put_quadratic(table, self._roles, quadratic)
            elif not (literal or {"a", "c"} & set(answered.values())):
                self.notes = coefficients.judge_by_numbers(table, self._roles, stated=stated)
        except QuestionError as question:
            self.question = question
        self.roles = [role if role in ROLES else IGNORE for role in self._roles]

    def _in_context(self, k: int) -> str:
        """Some headings mean different things in different company."""
        table, role, said = self._table, self._said[k], set(self._said)
        heading, numeric = table.headings[k], table.is_numeric(k)
        priced = bool(said & {"a", "b", "heat_rate"}) or any(r.startswith("letter") for r in said)
        if role.startswith("letter") or headers.name_of(heading) == "g":
            return coefficients.letter_or_label(table, self._said, k)
        if role == "cost" and numeric:  # Beside coefficients it is some result.
            return "unrelated" if priced else "b"
        if role == "cost" and points.are_in(table.column(k)):
            return "points"
        if role == "fuel_price" and not priced and not said & {"cost", "efficiency"}:
            return role if quantities.gigajoules(heading) else "b" if numeric else "cost"
        if role == "efficiency" and (priced or "fuel_price" not in said):
            return "unrelated"
        if role == "zones" and headers.name_of(heading) in ("zone", "region", "zona"):
            ranges = any(re.match(r"[\[(]|[0-9.]+\D+[0-9]", cell) for cell in table.column(k))
            return role if ranges else "unrelated"  # A market's zone.
        if role == "pmin" and quantities.is_share(heading) and not self._in_per_unit():
            return "min_pu"
        if role in ("from", "to") and not said & {"pmin", "pmax"}:
            return "pmin" if role == "from" else "pmax"
        if not role and headers.name_of(heading) in ("p", "x") and "a" in said and "b" not in said:
            return "b"
        return role

    def _in_per_unit(self) -> bool:
        return "pmax" in self._said and quantities.is_share(
            self._table.headings[self._said.index("pmax")]
        )

    def _choose_name(self) -> None:
        """Of several candidates, words beat numbers, and "name" beats "type"."""
        table, roles = self._table, self._roles
        own = [k for k, role in enumerate(roles) if role == "name" and any(table.column(k))]
        spare = [
            k
            for k, role in enumerate(roles[:2])
            if not role and any(table.column(k)) and not table.is_numeric(k)
            if not headers.sounds_relevant(table.headings[k])
        ]

        def merit(k: int) -> tuple[bool, ...]:
            key = headers.name_of(table.headings[k])
            specific = key not in _KINDS
            return "name" in key, specific or "fuel" not in roles, not table.is_numeric(k), specific

        chosen = max(own or spare, key=merit, default=None)
        roles[:] = [
            "name" if k == chosen else "unrelated" if r == "name" else r
            for k, r in enumerate(roles)
        ]

    def _defer_to_answers(self) -> None:
        taken = set(self._answered.values()) - REPEATABLE
        self._roles[:] = [
            self._answered.get(k, IGNORE if role in taken else role)
            for k, role in enumerate(self._roles)
        ]

    def _unknown_columns(self) -> dict[int, str]:
        """Figures are ignored unasked only if the case is whole without them, and their heading
        has nothing to do with limits or costs."""
        table, roles = self._table, set(self._roles)
        headed = {role for k, role in enumerate(self._roles) if k not in self._answered}
        strange = "pmax" not in headed and "point_output" not in headed
        # A quadratic table is seldom without these, so an unknown column may be one of them.
        lacking = "a" in roles and not ({"b", "c"} <= roles and {"pmin", "min_pu"} & roles)
        lacking = lacking and not headers.is_pypsa(table.headings)
        wanting = strange or lacking or not headed & COST_ROLES
        why = "It may matter, but its meaning is not clear"
        return {k: why for k in range(len(table.headings)) if self._may_matter(k, wanting, strange)}

    def _may_matter(self, k: int, wanting: bool, strange: bool) -> bool:
        table, role = self._table, self._roles[k]
        heading, cells = table.headings[k], table.column(k)
        if role == "fuel" and not self._literal:  # It may be the fuel's price.
            return heading in table.grid.suspect or any(v % 1 for v in numbers.roughly(cells))
        if role == "unrelated":
            counts = headers.english_name(heading) == "units" and len(set(cells)) < len(cells)
            return counts or (heading in table.grid.suspect and self._said[k] not in (role, "name"))
        if role not in ("", "from", "to"):
            return False
        if any(map(leftovers.says_out_of_service, cells)):
            return True
        if headers.sounds_relevant(heading) or heading in table.grid.suspect:
            return _holds_figures(cells)
        unheaded = table.grid.whole and not heading
        numeric = table.is_numeric(k) and (strange or not table.is_count(k))
        return (wanting or unheaded) and numeric and _holds_figures(cells)

    def _twins(self) -> dict[int, str]:
        table, roles = self._table, self._roles
        return {
            k: f"It and {table.heading(roles.index(role))} are each read as the {ROLES[role]}"
            for k, role in enumerate(roles)
            if role in ROLES and role not in REPEATABLE and roles.index(role) != k
        }

    def _measures(self) -> dict[int, str]:
        """Fractions where the heading promises megawatts or per cent, and a column saying kW."""
        table, roles, doubts = self._table, self._roles, {}
        tops = numbers.roughly(table.column(roles.index("pmax"))) if "pmax" in roles else [0.0]
        for k, (role, heading) in enumerate(zip(roles, table.headings, strict=True)):
            cells = set(filter(None, table.column(k)))
            if any(map(_OTHER_POWER.fullmatch, cells)) and all(map(quantities.is_measure, cells)):
                doubts[k] = "Its units of power are not applied. Put them in the headings instead"
            most = max(numbers.roughly(table.column(k)), default=0) if role in ROLES else 0
            if role == IGNORE or not 0 < most <= 1:
                continue
            if "%" in heading and "/" not in heading:
                doubts[k] = f"Its heading says per cent. If {most:g} means {most:.0%}, write that"
            elif (
                role == "pmin"
                and most < 1
                and min(tops) >= 20
                and not quantities.megawatts(heading)
            ):
                doubts[k] = "It could be in MW (pmin), or a share of the capacity (min_pu)"
        return doubts

    def _require_clear_columns(self) -> None:
        table, roles = self._table, set(self._roles)
        headed = "point_output" in roles or headers.header_score(table.headings) >= 2
        if not (headed or self._answered):
            raise QuestionError("The table has no header that names its columns.", "columns")
        if not roles & {"pmax", "points", "point_output"}:
            raise which_holds("pmax")
        for k, why in self.doubts.items():
            raise about(table, k, why)


def _holds_figures(cells: list[str]) -> bool:
    """Numbers, ranges or yes and no, and not only zeros."""
    filled = [cell for cell in cells if not numbers.is_empty(cell)]
    figures = sum(bool(_FIGURE.match(in_english(numbers.plain(cell)))) for cell in filled)
    return 2 * figures >= len(filled) and not all(map(_NOTHING.fullmatch, filled))
