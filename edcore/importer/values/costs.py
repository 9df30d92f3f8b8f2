"""A row's cost curve, from coefficients, an equation, or a heat rate and a fuel price."""

from edcore.case import Fuel
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.columns.roles import ROLES, about
from edcore.importer.grid import cells
from edcore.importer.values.records import RowReader, RowValues, scaled
from edcore.importer.vocabulary import headers, points, quantities

_GJ_IN_A_MWH = 3.6
_POWERS = {"a": 2, "b": 1, "c": 0, "e": 0, "f": 1}


class Costs:
    """How one table states its costs. Assumptions are added to `notes`."""

    def __init__(self, records: RowReader, notes: list[str]) -> None:
        self._records, self._notes = records, notes
        self._source = self._find_source()
        """The role of the column that holds the curve; "b" for coefficients."""
        self.by_points = self._source.startswith("point")
        headings = [records.heading(role) for role in ("a", "b", "c", "points", "point_cost")]
        in_heat = any(map(quantities.gigajoules, headings))
        in_money = any(map(quantities.currency, headings)) or (
            headers.role_of(records.heading("b")) == "b" and not records.has("a") and not in_heat
        )
        burns = self._source in ("heat_rate", "efficiency")
        if (in_heat or burns) and not records.has("fuel_price"):
            raise InputError("The curves are in heat, not money. Add a column with the fuel price.")
        self._priced = records.has("fuel_price") and (
            burns or ((self._source == "b" or self.by_points) and not in_money)
        )
        if self.by_points:
            notes.append("The cost points are joined by straight lines.")
        if self._priced:
            notes.append("Each curve is taken as heat input, and multiplied by its fuel price.")
        elif records.has("fuel_price"):
            notes.append("The costs are already in money, so the fuel price is ignored.")
        if records.has("vom"):
            notes.append(
                f"{records.heading('vom') or 'The variable cost'} is added to the linear cost."
            )

    def of(self, record: RowValues, pmin: float) -> dict[str, float]:
        """Coefficients for P in MW."""
        if record.number("cubic"):
            with record.blaming("cubic"):
                raise InputError("is a cubic term, P^3; costs here are at most quadratic")
        found = {name: self._column(record, name, power) for name, power in _POWERS.items()}
        if self._source in ("b", ""):
            self._require_coefficients(record)
            price = self._price(record) if self._priced else 1.0
            found = {k: scaled(value, price if k in "abc" else 1) for k, value in found.items()}
        elif curve := self._curve(record, pmin):
            price = self._price(record) if self._priced else 1.0
            found = {
                k: found[k] + scaled(curve.get(k, 0.0), 1 if k == "f" else price) for k in found
            }
        return found | {"b": found["b"] + self._column(record, "vom", 1)}

    def segments(self, record: RowValues, pmin: float, pmax: float) -> tuple[Fuel, ...]:
        """From the row's points, each of which is an output and the whole cost of an hour at it."""
        price, extra = self._price(record) if self._priced else 1.0, self._column(record, "vom", 1)
        found = [(p, cost * price + extra * p) for p, cost in record.points()]
        fuels = points.segments(record.place, found, pmin, pmax)
        power = quantities.power_of(self._records.heading(self._source))
        (x0, y0), (x1, y1) = found[0], found[-1]
        # A whole cost grows roughly as the output does, and a price hardly at all.
        if power == 1 or (
            power is None and y1 > 0 and (y1 - y0) / y1 < 0.4 * (x1 - x0) / (x1 or 1)
        ):
            raise InputError(
                f"{record.place}: its points seem to be prices for each MWh. A point is an output "
                "and the whole cost of an hour at it; if these are, put ($/h) in their headings."
            )
        if any(self._column(record, name, power) for name, power in _POWERS.items()):
            raise InputError(f"{record.place} has both cost points and coefficients. Remove one.")
        if pmin < x0 or pmax > x1:
            self._notes.append("Beyond the cost points, the outer lines run on to the limits.")
        return fuels

    def _find_source(self) -> str:
        has = self._records.has
        given = ["b"] * has("a", "b") + ["cost"] * has("cost")
        given += [role for role in ("points", "point_cost") if has(role)][:1]
        if has("fuel_price") or not given:
            given += [role for role in ("heat_rate", "efficiency") if has(role)][:1]
        table, roles = self._records.table, self._records.roles
        if len(given) > 1:
            why = f"Costs are given both by the {ROLES[given[0]]} and by the {ROLES[given[1]]}"
            raise about(table, roles.index(given[1]), why)
        if has("fuel_price") and not given:
            why = (
                "It is read as a fuel price, but there is no heat rate or efficiency to go with it"
            )
            raise about(table, roles.index("fuel_price"), why)
        return "".join(given)

    def _require_coefficients(self, record: RowValues) -> None:
        records = self._records
        for name in (name for name in "abc" if records.has(name) and record.number(name) is None):
            if name == "b" and not headers.is_pypsa(records.table.headings):
                record.required("b", record.number)
            self._notes.append(f"Empty cells under {records.heading(name) or name} are taken as 0.")

    def _column(self, record: RowValues, role: str, power: int) -> float:
        size = quantities.megawatts(self._records.heading(role)) or self._records.megawatts
        return scaled(record.number(role) or 0.0, size**-power)

    def _curve(self, record: RowValues, pmin: float) -> dict[str, float]:
        """Empty for a unit that burns nothing."""
        records, role, text = self._records, self._source, record.text(self._source)
        if (
            role != "cost"
            and not record.number("fuel_price")
            and (numbers.is_empty(text) or role == "efficiency")
        ):
            return {}
        if role == "efficiency":
            share = record.required(role, record.number)
            if not 0 < share <= 100:
                with record.blaming(role):
                    raise InputError(f"is {text!r}, which is not an efficiency")
            return {"b": (100 if share > 1 else 1) / share}
        if role == "heat_rate" and numbers.is_number(text):
            rate = self._column(record, role, 1)
            if rate > 1000 and not quantities.gigajoules(records.heading(role)):
                self._notes.append(
                    "Heat rates in the thousands are taken as Btu/kWh, with prices per MBtu."
                )
                rate = scaled(rate, 1e-3)
            return {"b": rate} if rate else {}
        with record.blaming(role):
            curve = cells.equation(text, records.decimal, pmin / records.megawatts)
        return {k: scaled(value, records.megawatts ** -_POWERS[k]) for k, value in curve.items()}

    def _price(self, record: RowValues) -> float:
        """For one of the curve's own units of heat."""
        price = record.required("fuel_price", record.number)
        heading, curve = (self._records.heading(role) for role in ("fuel_price", self._source))
        burnt = _GJ_IN_A_MWH if self._source == "efficiency" else quantities.gigajoules(curve)
        sold = quantities.gigajoules(heading) or _GJ_IN_A_MWH * (quantities.megawatts(heading) or 0)
        if burnt and not sold:  # A bare price is for the curve's own unit, if that is a large one.
            if "/" in quantities.parts(heading)[1] or (burnt < 0.5 and "btu" not in curve.lower()):
                raise InputError(
                    f"Say in the heading {heading!r} what the price is for: $/MBtu, $/GJ or $/MWh."
                )
            sold = quantities.MBTU if burnt < 0.5 else burnt
        return price * burnt / sold if burnt and sold else price
