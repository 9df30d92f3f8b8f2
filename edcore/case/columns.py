"""The fields of a case and its units, declared once for validation, tables and the docs."""

from dataclasses import dataclass

from edcore.limits import MAX_COEFFICIENT, MAX_MW


@dataclass(frozen=True)
class Column:
    """A numeric field of a unit, with the words that messages and tables use for it."""

    name: str
    noun: str
    """What a message calls it."""
    unit_of_measure: str
    """Its unit of measurement, with $ for the case's currency and ¤ for what is emitted."""
    meaning: str
    title: str
    """What a table calls it."""

    @property
    def max_magnitude(self) -> float:
        """The largest magnitude that a valid value can have."""
        return MAX_MW if self.unit_of_measure == "MW" else MAX_COEFFICIENT

    def measured_in(self, currency: str) -> str:
        """Return the unit of measurement. For emissions, pass their unit as `currency`."""
        return self.unit_of_measure.replace("¤", "$").replace("$", currency)

    def heading(self, currency: str) -> str:
        return f"{self.title} ({self.measured_in(currency)})"


LIMIT_COLUMNS = (
    Column("pmin", "minimum", "MW", "The lowest output; negative if it can take power in.", "Min"),
    Column("pmax", "maximum", "MW", "The highest output.", "Max"),
)
COST_COLUMNS = (
    Column("a", "quadratic coefficient a", "$/MW²h", "Multiplies P² in the cost.", "Quadratic a"),
    Column("b", "linear coefficient b", "$/MWh", "Multiplies P in the cost.", "Linear b"),
    Column("c", "constant c", "$/h", "The no-load cost, paid at any output.", "Constant c"),
    Column("e", "valve-point amplitude e", "$/h", "The amplitude of the valve-point effect.", "e"),
    Column(
        "f",
        "valve-point frequency f",
        "rad/MW",
        "The frequency of the valve-point effect. Valve points are π/f MW apart.",
        "f",
    ),
)
RAMP_COLUMNS = (
    Column(
        "p0", "previous output p0", "MW", "The output in the previous period.", "Previous output"
    ),
    Column("ramp_up", "ramp-up limit", "MW", "The largest rise in one period.", "Ramp up"),
    Column("ramp_down", "ramp-down limit", "MW", "The largest fall in one period.", "Ramp down"),
)
COMMITMENT_COLUMNS = (
    Column("min_up", "minimum up time", "h", "The shortest time on after a start.", "Min up"),
    Column("min_down", "minimum down time", "h", "The shortest time off after a stop.", "Min down"),
    Column("hot_start", "hot-start cost", "$", "The start-up cost while still warm.", "Hot start"),
    Column("cold_start", "cold-start cost", "$", "The start-up cost when cold.", "Cold start"),
    Column(
        "cold_hours",
        "cooling time",
        "h",
        "How long the unit stays warm after its minimum down time.",
        "Cooling time",
    ),
    Column(
        "initial_hours",
        "initial state",
        "h",
        "How long the unit has been on before hour 1; negative if off.",
        "Initial state",
    ),
)
EMISSION_COLUMNS = (
    Column("a", "quadratic emission coefficient", "¤/MW²h", "Multiplies P².", "Quadratic a"),
    Column("b", "linear emission coefficient", "¤/MWh", "Multiplies P.", "Linear b"),
    Column("c", "emission constant", "¤/h", "Emitted at any output while on.", "Constant c"),
    Column(
        "k", "emission factor k of exp(r·P)", "¤/h", "Multiplies exp(r·P); optional.", "Factor k"
    ),
    Column(
        "r", "emission rate r in exp(r·P)", "1/MW", "Multiplies P in exp(r·P); optional.", "Rate r"
    ),
)
FUEL_COLUMNS = LIMIT_COLUMNS + COST_COLUMNS
UNIT_COLUMNS = FUEL_COLUMNS + RAMP_COLUMNS

TEXT_FIELDS = ("name", "source", "description", "currency", "ripple_origin")
"""The fields of a case that hold text."""
SCHEDULE_FIELDS = ("profile", "reserve", "emission_unit")
"""The fields of a case that only a schedule uses."""
