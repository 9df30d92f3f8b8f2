"""Which column is what. Where the headings and the numbers leave that in doubt, ask."""

import re
from collections.abc import Sequence

from edcore.errors import QuestionError
from edcore.files import numbers
from edcore.files.table_reader import coefficients, headers, measures
from edcore.files.table_reader.layout import Table
from edcore.files.table_reader.roles import IGNORE, ROLES

_KINDS = ("type", "technology", "tech", "carrier")
# A factor of ten, or a half on the square, that a title or a footnote applies to some column.
_RESCALING = re.compile(
    r"10\^?-[0-9]|[x×*] ?10\^|\b1e-[0-9]|(?:0\.5|½|1/2\)?|/2\)?) ?[*·]? ?\w{0,2} ?[*·]? "
    r"?p\w?(?:\^|\*\*)?2",
    re.I,
)


class Guess:
    """Roles from a table's headings, with the first open question if there is one."""

    def __init__(
        self,
        table: Table,
        quadratic: str | None = None,
        *,
        remarks: Sequence[str] = (),
        literal: bool = False,
    ) -> None:
        self._table = table
        self._said = [headers.role_of(heading) for heading in table.headings]
        self._roles = [self._in_context(k) for k in range(len(table.headings))]
        self._choose_name()
        self.notes: list[str] = []
        self.question: QuestionError | None = None
        try:
            stated = coefficients.settle_letters(table, self._roles)
            self._require_clear_columns()
            if not literal:
                self._require_plain_numbers(remarks)
            if quadratic is not None:
                coefficients.put_quadratic(table, self._roles, quadratic)
            elif {"a", "b", "c"} <= set(self._roles) and not literal:
                self.notes = coefficients.judge_by_numbers(table, self._roles, stated=stated)
        except QuestionError as question:
            self.question = question
        self.roles = [role if role in ROLES else IGNORE for role in self._roles]

    def _in_context(self, k: int) -> str:
        """Some headings mean different things in different company."""
        heading, role, said = self._table.headings[k], self._said[k], set(self._said)
        priced = bool(said & {"a", "b", "heat_rate"}) or any(r.startswith("letter") for r in said)
        if role == "cost" and self._is_numeric(k):  # Beside coefficients it is some result.
            return "unrelated" if priced else "b"
        if role == "fuel_price" and not priced and not said & {"cost", "efficiency"}:
            return role if measures.gigajoules(heading) else "b" if self._is_numeric(k) else "cost"
        if role == "efficiency" and (priced or "fuel_price" not in said):
            return "unrelated"
        if role == "zones" and headers.name_of(heading) in ("zone", "region"):
            ranges = any(re.match(r"[\[(]|[0-9.]+\D+[0-9]", cell) for cell in self._table.column(k))
            return role if ranges else "unrelated"  # A market's zone.
        if role == "pmin" and measures.is_share(heading) and not self._in_per_unit():
            return "min_pu"
        if role in ("from", "to") and not said & {"pmin", "pmax"}:
            return "pmin" if role == "from" else "pmax"
        if (
            role == ""
            and headers.name_of(heading) in ("p", "x")
            and "a" in said
            and "b" not in said
        ):
            return "b"
        return role

    def _in_per_unit(self) -> bool:
        return "pmax" in self._said and measures.is_share(
            self._table.headings[self._said.index("pmax")]
        )

    def _is_numeric(self, k: int) -> bool:
        filled = [cell for cell in self._table.column(k) if not numbers.is_empty(cell)]
        return 2 * sum(map(numbers.is_number, filled)) > len(filled)

    def _choose_name(self) -> None:
        """Of several candidates, words beat numbers, and "name" beats "type"."""
        table, roles = self._table, self._roles
        own = [k for k, role in enumerate(roles) if role == "name" and any(table.column(k))]
        spare = [
            k
            for k, role in enumerate(roles[:2])
            if not role and any(table.column(k)) and not self._is_numeric(k)
        ]

        def merit(k: int) -> tuple[bool, ...]:
            key = headers.name_of(table.headings[k])
            specific = key not in _KINDS
            return "name" in key, specific or "fuel" not in roles, not self._is_numeric(k), specific

        chosen = max(own or spare, key=merit, default=None)
        roles[:] = [
            "name" if k == chosen else "unrelated" if r == "name" else r
            for k, r in enumerate(roles)
        ]

    def _require_clear_columns(self) -> None:
        table, roles = self._table, self._roles
        if headers.header_score(table.headings) < 2:
            raise QuestionError("The table has no header that names its columns.", "columns")
        if "pmax" not in roles:
            raise QuestionError("No column holds the units' maximum output.", "columns")
        # A quadratic table is seldom without these, so an unknown column may be one of them.
        incomplete = "a" in roles and not (
            {"b", "c"} <= set(roles) and {"pmin", "min_pu"} & set(roles)
        )
        incomplete = incomplete and not headers.is_pypsa(table.headings)
        for k, heading in enumerate(table.headings):
            suspect = heading and not roles[k] and (incomplete or headers.sounds_relevant(heading))
            if suspect and self._is_numeric(k):
                raise QuestionError(
                    f"The column {heading} may matter, but its meaning is not clear.", "columns"
                )

    def _require_plain_numbers(self, remarks: Sequence[str]) -> None:
        for remark in remarks:
            if _RESCALING.search(numbers.plain(remark)):
                raise QuestionError(
                    f"The note {remark!r:.70} seems to rescale a column, and would not be applied. "
                    "Put its factor into that column's numbers, or its heading as (×10^-3).",
                    "columns",
                )
        if "pmin" in self._roles:
            low, high = (
                numbers.roughly(self._table.column(self._roles.index(r))) for r in ("pmin", "pmax")
            )
            heading = self._table.headings[self._roles.index("pmin")]
            if 0 < max(low) < 1 and min(high) >= 20 and not measures.megawatts(heading):
                raise QuestionError(
                    f"Is {heading} in MW, or a share of the capacity (min_pu)?", "columns"
                )
