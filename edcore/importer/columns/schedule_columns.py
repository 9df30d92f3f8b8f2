"""Which of the columns that are no part of a cost hold rules of commitment, or emissions."""

import re
from collections.abc import Mapping, Sequence
from statistics import median

from edcore.formats import numbers
from edcore.importer.columns.roles import DAY_ROLES, IGNORE, ROLES, about
from edcore.importer.grid.table import Table
from edcore.importer.state import ImportState
from edcore.importer.vocabulary import headers, quantities

_TIME, _LEAST = "(?:time|hours?|hrs?|h|t|duration)*", "min(?:imum)?"
_START = "(?:start(?:ing)?(?:up)?|su?|costs?|c)"
_RULES = {
    "min_up": f"{_TIME}(?:{_LEAST}(?:up|on|run)|(?:up|on|run){_TIME}{_LEAST}){_TIME}"
    "|m?ut|mu|t(?:up|on)|uptime",
    "min_down": f"{_TIME}(?:{_LEAST}(?:down|dn|off)|(?:down|off){_TIME}{_LEAST}){_TIME}"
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
_SOUNDS_LIKE = re.compile(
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
_MOST_BEND = 500
"""No real curve's square term is this many times its constant, even at full output."""


def mass_of(heading: str) -> str:
    """Such as kg."""
    found = _MASS.search(quantities.parts(heading)[1])
    return found[1].removesuffix("s") if found else ""


def rule_of(heading: str) -> str:
    name, measure = quantities.parts(heading)
    timed = re.fullmatch(r"[(\[]h\w{0,4}[)\]]", measure)
    keys = [name + re.sub(r"[\W_]", "", measure), name + "hours" * bool(timed), name]
    found = (role for key in keys for role, p in _RULES.items() if re.fullmatch(p, key[:45]))
    return next(found, "")


def term_of(heading: str) -> tuple[str | None, bool]:
    """The letter or word for a term of a curve, and whether it is said to be of emissions."""
    name = headers.name_of(heading)[:45]
    if short := re.fullmatch("e([abc])|([abc])e", name):
        return short[1] or short[2], True
    if not (found := _EMISSION.fullmatch(name)) or quantities.currency(heading):
        return None, False
    named = re.search(_POLLUTANT, found["before"] + found["after"])
    if not found["term"] and not (
        named and (found["after"] != named[0] or "/" in heading or "co2" in name)
    ):
        return None, False
    return found["term"], bool(named or mass_of(heading))


class DayColumns:
    """`roles` has IGNORE for every column that is not one of these."""

    def __init__(
        self,
        table: Table,
        taken: Sequence[str],
        answered: Mapping[int, str],
        parts: ImportState,
        *,
        of_emissions: bool = False,
    ) -> None:
        """`taken` are the roles that the columns have so far."""
        self._table, self._taken, self._answered, self._parts = table, taken, answered, parts
        self.roles = [role if role in DAY_ROLES else IGNORE for role in taken]
        self.doubts: dict[int, str] = {}
        free = [
            k
            for k, role in enumerate(taken)
            if role == IGNORE and k not in answered and any(table.column(k))
        ]
        for k in free:
            self._give(k, rule_of(table.headings[k]))
        self._emissions(free, of_emissions)
        for k in (k for k in free if self.roles[k] == IGNORE and any(self._sizes(k))):
            name = headers.name_of(table.headings[k])[:80]
            if self.any and _UNMODELLED.search(name):
                self.doubts[k] = "A schedule has hot and cold starts, free stops, and no more"
            elif _SOUNDS_LIKE.search(name):
                self.doubts.setdefault(k, "It may be about starts or emissions, which a day needs")
        parts.day_faults += [about(table, k, why) for k, why in sorted(self.doubts.items())]

    @property
    def any(self) -> bool:
        return any(role != IGNORE for role in self.roles)

    @property
    def all_roles(self) -> list[str]:
        """With those that the other columns have."""
        both = zip(self.roles, self._taken, strict=True)
        return [other if own == IGNORE else own for own, other in both]

    def _give(self, k: int, role: str) -> None:
        if role in self.roles and (other := self.roles.index(role)) not in self._answered:
            twin = self._table.heading(other)
            self.doubts[k] = f"It and {twin} are each read as the {ROLES[role]}"
        elif role and role not in self.roles:
            self.roles[k] = role

    def _emissions(self, free: list[int], of_emissions: bool) -> None:
        table = self._table
        terms = {k: term_of(heading) for k, heading in enumerate(table.headings)}
        given = [k for k, role in enumerate(self.roles) if role.startswith("emission")]
        own = {k: t for k in (*free, *given) if (t := terms[k][0]) is not None}
        columns = {term: k for k, term in reversed(own.items())}
        said = {k for k in own if terms[k][1] or of_emissions or k in given}
        costs = [table.headings[k] for k, role in enumerate(self._taken) if role in ("a", "b", "c")]
        for triple in _TRIPLES:
            found = [columns[term] for term in triple if term in columns]
            if len(found) < 3 or not (said & {*found} or triple[0] == "alpha"):
                continue
            if said & {*found} or any(map(quantities.currency, costs)):
                self._triple(found)
                said |= {k for k in own if _TERMS.get(own[k]) in ("k", "r")}
                said -= {*found}
            else:
                self._confusable(found[1], costs)
            break
        for k in sorted(said - {*given}):
            power = quantities.power_of(table.headings[k])
            term = _TERMS.get(own[k]) if own[k] or power is None else "cba"[min(power, 2)]
            if quantities.gigajoules(table.headings[k]):
                self.doubts[k] = "Emissions are needed for each MWh generated, not for fuel burnt"
            elif term:
                self._give(k, f"emission_{term}")
                if not own[k] and power is None:
                    self._parts.notes.append(f"{table.heading(k)} is taken as emitted per MWh.")
            else:
                self.doubts[k] = "It seems to be an emission coefficient, but not which one"

    def _triple(self, columns: list[int]) -> None:
        """The middle one is linear. Which end is quadratic varies, as it does for costs."""
        table, (first, middle, last) = self._table, columns
        powers = [quantities.power_of(table.headings[k]) for k in (first, last)]
        ends = [self.roles[first], self.roles[last]]
        if powers[0] == 0 or powers[1] == 2 or ends[0] == "emission_c" or ends[1] == "emission_a":
            first, last = last, first
        elif (
            powers == [None, None] and ends == [IGNORE, IGNORE] and not self._parts.is_native_format
        ):
            as_read, reversed_ = self._could_be(first, last), self._could_be(last, first)
            if as_read == reversed_ and any(self._sizes(first) + self._sizes(last)):
                self.doubts[first] = (
                    f"It or {table.heading(last)} is the emission curve's quadratic coefficient "
                    "(emission_a), with P in MW, and the numbers do not say which"
                )
                return
            first, last = (last, first) if reversed_ and not as_read else (first, last)
            self._parts.notes.append(
                f"{table.heading(first)} is taken as the emission curve's quadratic coefficient, "
                "from the size of its numbers."
            )
        for k, term in zip((first, middle, last), "abc", strict=True):
            if k not in self._answered:
                self._give(k, f"emission_{term}")

    def _could_be(self, quadratic: int, constant: int) -> bool:
        tops = [unit.pmax for unit in self._parts.units]
        if "pmax" in self._taken:
            tops = self._sizes(self._taken.index("pmax"))
        square = median(map(abs, self._sizes(quadratic))) * median(tops or [100]) ** 2
        return square <= _MOST_BEND * median(map(abs, self._sizes(constant)))

    def _confusable(self, middle: int, costs: list[str]) -> None:
        why = (
            f"Either its three coefficients or {', '.join(costs)} could be the costs, and the "
            "others the emissions. If it is of the emissions, it is emission_b"
        )
        linear = self._sizes(self._taken.index("b")) if "b" in self._taken else [1.0]
        if (
            min(linear) < 0 < min(self._sizes(middle))
        ):  # As emission curves slope, and costs do not.
            self._parts.diagnostics.questions.append(about(self._table, middle, why))
        self.doubts[middle] = why

    def _sizes(self, k: int) -> list[float]:
        factor = quantities.multiplier(self._table.headings[k])
        return [factor * value for value in numbers.roughly(self._table.column(k))]
