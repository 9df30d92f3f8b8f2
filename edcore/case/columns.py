"""The fields of a case and its units, declared once for validation, tables and the docs."""

from dataclasses import dataclass

from edcore.case.limits import MAX_COEFFICIENT, MAX_MW


@dataclass(frozen=True)
class Column:
    name: str
    noun: str
    """What a message calls it."""
    measure: str
    """Its unit of measurement, with $ for the case's currency."""
    meaning: str
    title: str
    """What a table calls it."""

    @property
    def largest(self) -> float:
        return MAX_MW if self.measure == "MW" else MAX_COEFFICIENT

    def measured_in(self, currency: str) -> str:
        return self.measure.replace("$", currency)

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
    Column("ramp_up", "ramp-up limit", "MW", "How far the output may rise from p0.", "Ramp up"),
    Column(
        "ramp_down", "ramp-down limit", "MW", "How far the output may fall from p0.", "Ramp down"
    ),
)
FUEL_COLUMNS = LIMITS + COEFFICIENTS
UNIT_COLUMNS = FUEL_COLUMNS + RAMPS

DETAILS = ("name", "source", "description", "currency", "ripple_origin")
"""The fields of a case that hold text."""
