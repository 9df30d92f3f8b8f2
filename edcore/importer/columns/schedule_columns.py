"""Recognition of the columns that hold unit commitment data or emission coefficients."""

import re
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from edcore.formats import numbers
from edcore.importer.columns.roles import IGNORE, ROLES, SCHEDULE_ROLES, column_question
from edcore.importer.grid.table import Table
from edcore.importer.state import ImportState
from edcore.importer.vocabulary import headers, quantities

_TIME = "(?:time|hours?|hrs?|h|t|duration)*"
_MIN = "min(?:imum)?"
_START = "(?:start(?:ing)?(?:up)?|su?|costs?|c)"
_COMMITMENT_PATTERNS = {
    "min_up": f"{_TIME}(?:{_MIN}(?:up|on|run)|(?:up|on|run){_TIME}{_MIN}){_TIME}"
    "|m?ut|mu|t(?:up|on)|uptime",
    "min_down": f"{_TIME}(?:{_MIN}(?:down|dn|off)|(?:down|off){_TIME}{_MIN}){_TIME}"
    "|m?dt|md|t(?:down|off)|downtime",
    "cold_hours": "cold(?:start)?(?:up)?(?:time|hours?|hrs?)|tcold|cs(?:h|t|hours?|hrs?)"
    "|cool(?:ing)?(?:down)?(?:time|hours?)?",
    "hot_start": f"{_START}*hot{_START}*|hs?c",
    "cold_start": f"{_START}*cold{_START}*|csc",
    "start_cost": "start(?:ing|up)?costs?|(?:c|cost)?startup|coststart|su(?:c|cost)?",
    "initial_hours": "ini(?:t|tial)?(?:status|state|hours?|hrs?|conditions?)|hourson|onfor"
    "|uptimebefore",
    "hours_off": "downtimebefore|hoursoff",
    "committable": "committable",
}
_UNMODELLED = re.compile("shut|stopcost|^sdc?$|warm|ramp.*start|start.*ramp")
_POLLUTANT = "emissions?|emis|emm?|co2e?|nox|so[2x]|carbon|pollut(?:ion|ant)"
_POSSIBLY_SCHEDULE_DATA = re.compile(
    "start.*cost|cost.*start|min(?:imum)?(?:up|down|on|off)|(?:up|down)time|emiss|co2|nox|so2"
    "|arranque|partida|anfahr"
)
_FILLER = "coefficients?|coeffs?|coefs?|terms?|curve|factor|rate|intensity|specific|function"
_EMISSION = re.compile(
    rf"(?P<before>(?:{_POLLUTANT}|{_FILLER})*?)(?P<term>quadratic|quad|linear|constant|const|alpha"
    r"|beta|gamma|z?eta|xi|delta|lambda|[a-fkrηζξδλ]|[abce][0-2]|)i?"
    rf"(?P<after>(?:{_POLLUTANT}|{_FILLER})*)"
)
_MASS = re.compile(r"(?<![a-z$€£/])(k?g|lbs?|t|tons?|tonnes?)(?: ?co2e?| ?nox| ?so2)?(?=/|\)|\]|$)")
_TRIPLES = (("alpha", "beta", "gamma"), ("d", "e", "f"), ("a", "b", "c"))
_TERMS = {
    **dict.fromkeys(("quadratic", "quad"), "a"),
    **dict.fromkeys(("linear", ""), "b"),
    **dict.fromkeys(("constant", "const"), "c"),
    **dict.fromkeys(("k", "eta", "zeta", "xi", "η", "ζ", "ξ"), "k"),
    **dict.fromkeys(("r", "delta", "lambda", "δ", "λ"), "r"),
    **{f"{letter}{power}": "cba"[power] for letter in "abce" for power in range(3)},
}
_MAX_QUADRATIC_RATIO = 500
"""No real curve's quadratic term is this many times its constant, even at full output."""


def mass_unit_of(heading: str) -> str:
    """Return the unit of mass in a heading, such as "kg", or "" if there is none."""
    match = _MASS.search(quantities.measure_of(heading))
    return match[1].removesuffix("s") if match else ""


def commitment_role_of(heading: str) -> str:
    """Return the role in unit commitment that a heading names, or UNKNOWN."""
    name, measure = quantities.split_heading(heading)
    keys = [name + re.sub(r"[\W_]", "", measure), name]
    if re.fullmatch(r"[(\[]h\w{0,4}[)\]]", measure):
        keys.insert(1, f"{name}hours")
    for key in keys:
        for role, pattern in _COMMITMENT_PATTERNS.items():
            if re.fullmatch(pattern, key[:45]):
                return role
    return headers.UNKNOWN


class CurveTerm(NamedTuple):
    """The term of a curve that a heading names."""

    symbol: str
    """Its letter or word. This is "" if the heading names only a pollutant."""
    is_emission: bool
    """Whether the heading itself says that the curve is for emissions."""


def curve_term_of(heading: str) -> CurveTerm | None:
    """Return the term that a heading names, if it could be a term of an emission curve."""
    name = headers.name_of(heading)[:45]
    if short := re.fullmatch("e([abc])|([abc])e", name):
        return CurveTerm(short[1] or short[2], is_emission=True)
    if not (match := _EMISSION.fullmatch(name)) or quantities.currency(heading):
        return None
    pollutant = re.search(_POLLUTANT, match["before"] + match["after"])
    is_rate = pollutant and (match["after"] != pollutant[0] or "/" in heading or "co2" in name)
    if not match["term"] and not is_rate:
        return None
    return CurveTerm(match["term"], is_emission=bool(pollutant or mass_unit_of(heading)))


class ScheduleColumns:
    """The roles of the columns that only a schedule uses. In `roles`, the others are IGNORE."""

    def __init__(
        self,
        table: Table,
        prior_roles: Sequence[str],
        answered: Mapping[int, str],
        state: ImportState,
        *,
        is_emission_table: bool = False,
    ) -> None:
        """Assign the columns that `prior_roles` ignores, adding any questions to `state`."""
        self._table = table
        self._prior_roles = prior_roles
        self._answered = answered
        self._state = state
        self.roles = [role if role in SCHEDULE_ROLES else IGNORE for role in prior_roles]
        self.ambiguities: dict[int, str] = {}
        unassigned = [
            k
            for k, role in enumerate(prior_roles)
            if role == IGNORE and k not in answered and any(table.column(k))
        ]
        for k in unassigned:
            self._assign(k, commitment_role_of(table.headings[k]))
        self._assign_emissions(unassigned, is_emission_table)
        has_schedule_data = any(role != IGNORE for role in self.roles)
        for k in (k for k in unassigned if self.roles[k] == IGNORE and any(self._values(k))):
            name = headers.name_of(table.headings[k])[:80]
            if has_schedule_data and _UNMODELLED.search(name):
                self.ambiguities[k] = (
                    "A schedule models only hot and cold start-ups, and shut-downs at no cost"
                )
            elif _POSSIBLY_SCHEDULE_DATA.search(name):
                self.ambiguities.setdefault(
                    k, "It may be about start-ups or emissions, which a schedule needs"
                )
        for k, reason in sorted(self.ambiguities.items()):
            state.schedule_errors.append(column_question(table, k, reason))

    @property
    def all_roles(self) -> list[str]:
        """These roles, with the prior role for every other column."""
        pairs = zip(self.roles, self._prior_roles, strict=True)
        return [prior if role == IGNORE else role for role, prior in pairs]

    def _assign(self, k: int, role: str) -> None:
        """Give a column a role. If another column was inferred to have it, mark it as ambiguous."""
        if role in self.roles and (other := self.roles.index(role)) not in self._answered:
            heading = self._table.heading(other)
            self.ambiguities[k] = f"It and {heading} are each read as the {ROLES[role]}"
        elif role and role not in self.roles:
            self.roles[k] = role

    def _assign_emissions(self, unassigned: list[int], is_emission_table: bool) -> None:
        """Assign the first triple of emission coefficients, and then any single ones."""
        table = self._table
        assigned = [k for k, role in enumerate(self.roles) if role.startswith("emission")]
        terms = {k: t for k in (*unassigned, *assigned) if (t := curve_term_of(table.headings[k]))}
        by_symbol = {term.symbol: k for k, term in reversed(terms.items())}
        emissions = {k for k in terms if terms[k].is_emission or is_emission_table or k in assigned}
        costs = [
            table.headings[k] for k, role in enumerate(self._prior_roles) if role in ("a", "b", "c")
        ]
        for triple in _TRIPLES:
            columns = [by_symbol[symbol] for symbol in triple if symbol in by_symbol]
            is_labelled = not emissions.isdisjoint(columns)
            if len(columns) < 3 or not (is_labelled or triple[0] == "alpha"):
                continue
            if is_labelled or any(map(quantities.currency, costs)):
                self._assign_triple(columns)
                emissions |= {k for k in terms if _TERMS.get(terms[k].symbol) in ("k", "r")}
                emissions -= set(columns)
            else:
                self._ask_costs_or_emissions(columns[1], costs)
            break
        for k in sorted(emissions - set(assigned)):
            self._assign_single_term(k, terms[k].symbol)

    def _assign_single_term(self, k: int, symbol: str) -> None:
        heading = self._table.headings[k]
        power = quantities.power_of(heading)
        coefficient = _TERMS.get(symbol) if symbol or power is None else "cba"[min(power, 2)]
        if quantities.size_in_gj(heading):
            self.ambiguities[k] = "Emissions are needed for each MWh generated, not for fuel burnt"
        elif coefficient:
            self._assign(k, f"emission_{coefficient}")
            if not symbol and power is None:
                self._state.notes.append(f"{self._table.heading(k)} is taken as emitted per MWh.")
        else:
            self.ambiguities[k] = "It seems to be an emission coefficient, but not which one"

    def _assign_triple(self, columns: list[int]) -> None:
        """Assign three coefficients. The middle one is linear, and either end may be quadratic."""
        table = self._table
        first, middle, last = columns
        powers = [quantities.power_of(table.headings[k]) for k in (first, last)]
        ends = [self.roles[first], self.roles[last]]
        if powers[0] == 0 or powers[1] == 2 or ends[0] == "emission_c" or ends[1] == "emission_a":
            first, last = last, first
        elif (
            powers == [None, None] and ends == [IGNORE, IGNORE] and not self._state.is_native_format
        ):
            fits_as_read = self._is_plausible_order(first, last)
            fits_swapped = self._is_plausible_order(last, first)
            if fits_as_read == fits_swapped and any(self._values(first) + self._values(last)):
                self.ambiguities[first] = (
                    f"It or {table.heading(last)} is the emission curve's quadratic coefficient "
                    "(emission_a), with P in MW, and the numbers do not say which"
                )
                return
            if fits_swapped and not fits_as_read:
                first, last = last, first
            self._state.notes.append(
                f"{table.heading(first)} is taken as the emission curve's quadratic coefficient, "
                "from the size of its numbers."
            )
        for k, term in zip((first, middle, last), "abc", strict=True):
            if k not in self._answered:
                self._assign(k, f"emission_{term}")

    def _is_plausible_order(self, quadratic: int, constant: int) -> bool:
        pmax = [unit.pmax for unit in self._state.units]
        if "pmax" in self._prior_roles:
            pmax = self._values(self._prior_roles.index("pmax"))
        term = median(map(abs, self._values(quadratic))) * median(pmax or [100]) ** 2
        return term <= _MAX_QUADRATIC_RATIO * median(map(abs, self._values(constant)))

    def _ask_costs_or_emissions(self, middle: int, costs: list[str]) -> None:
        """Ask which of two triples is the cost, even for one hour if they seem to be exchanged."""
        reason = (
            f"Either its three coefficients or {', '.join(costs)} could be the costs, and the "
            "others the emissions. If it is of the emissions, it is emission_b"
        )
        roles = self._prior_roles
        linear = self._values(roles.index("b")) if "b" in roles else [1.0]
        # An emission curve often has a negative linear coefficient, and a cost curve does not.
        if min(linear) < 0 < min(self._values(middle)):
            self._state.diagnostics.questions.append(column_question(self._table, middle, reason))
        self.ambiguities[middle] = reason

    def _values(self, k: int) -> list[float]:
        factor = quantities.multiplier(self._table.headings[k])
        return [factor * value for value in numbers.parse_roughly(self._table.column(k))]
