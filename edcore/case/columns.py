"""The fields of a case and its units, declared once for validation, tables and the docs."""

from dataclasses import dataclass

from edcore.limits import MAX_COEFFICIENT, MAX_MW


@dataclass(frozen=True)
class Column:
    name: str
    noun: str
    """What a message calls it."""
    measure: str
    """Its unit of measurement, with $ for the case's currency and ¤ for what is emitted."""
    meaning: str
    title: str
    """What a table calls it."""

    @property
    def largest(self) -> float:
        return MAX_MW if self.measure == "MW" else MAX_COEFFICIENT

    def measured_in(self, currency: str) -> str:
        """For a column of emissions, `currency` is what they are counted in."""
        return self.measure.replace("¤", "$").replace("$", currency)

    def heading(self, currency: str) -> str:
        return f"{self.title} ({self.measured_in(currency)})"


LIMITS = (
    Column("pmin", "minimum", "MW", "The lowest output; negative if it can take power in.", "Min"),
    Column("pmax", "maximum", "MW", "The highest output.", "Max"),
)
COEFFICIENTS = (
    Column(
        "a", "quadratic coefficient a", "$/MW²h", "Multiplies P²: how the curve bends.", "Quadratic"
    ),
    Column("b", "linear coefficient b", "$/MWh", "Multiplies P: the slope at no output.", "Linear"),
    Column("c", "constant c", "$/h", "The cost of running at all.", "Constant"),
    Column("e", "ripple height e", "$/h", "The height of the valve-point ripple.", "Ripple"),
    Column("f", "ripple frequency f", "rad/MW", "Valve points lie π/f MW apart.", "Freq."),
)
RAMPS = (
    Column("p0", "previous output p0", "MW", "The output in the previous period.", "Previous"),
    Column("ramp_up", "ramp-up limit", "MW", "How far it may rise in a period.", "Ramp up"),
    Column("ramp_down", "ramp-down limit", "MW", "How far it may fall in a period.", "Ramp down"),
)
COMMITMENT = (
    Column("min_up", "minimum up time", "h", "Once started, it runs this long.", "Min up"),
    Column("min_down", "minimum down time", "h", "Once stopped, it rests this long.", "Min down"),
    Column("hot_start", "hot-start cost", "$", "The cost of starting while warm.", "Hot start"),
    Column("cold_start", "cold-start cost", "$", "The cost of starting from cold.", "Cold start"),
    Column(
        "cold_hours",
        "cooling time",
        "h",
        "How long it stays warm beyond its minimum down time.",
        "Cooling",
    ),
    Column(
        "initial_hours",
        "initial state",
        "h",
        "How long it has been on before hour 1; negative if off.",
        "On for",
    ),
)
EMISSION = (
    Column("a", "quadratic emission coefficient", "¤/MW²h", "Multiplies P².", "Quadratic"),
    Column("b", "linear emission coefficient", "¤/MWh", "Multiplies P.", "Linear"),
    Column("c", "emission constant", "¤/h", "Emitted by running at all.", "Constant"),
    Column(
        "k", "emission factor k of exp(r·P)", "¤/h", "Multiplies exp(r·P); optional.", "Exp. factor"
    ),
    Column(
        "r",
        "emission rate r in exp(r·P)",
        "1/MW",
        "Multiplies P in exp(r·P); optional.",
        "Exp. rate",
    ),
)
FUEL_COLUMNS = LIMITS + COEFFICIENTS
UNIT_COLUMNS = FUEL_COLUMNS + RAMPS

DETAILS = ("name", "source", "description", "currency", "ripple_origin")
"""The fields of a case that hold text."""
DAY_DETAILS = ("profile", "reserve", "emission_unit")
"""The fields of a case that only a schedule uses."""
