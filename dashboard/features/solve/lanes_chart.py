"""The data from which the player draws its lanes: one small chart of each unit's curve."""

from base64 import b64encode
from typing import Any

from dashboard.analysis.lanes import compute_lanes, identical_units
from dashboard.charts import style
from edcore.case import Case


def lanes_picture(case: Case, optimum: tuple[float, ...] | None) -> dict[str, Any]:
    """Return each unit's limits, constraints and curves, and a caption for each view."""
    currency, scale = case.currency, case.scale
    sampled = compute_lanes(case, optimum)
    curves_by_view = sampled.quantise()
    unit_prices = sampled.unit_prices.tolist()

    def encode_curve(view: str, i: int) -> dict[str, Any]:
        low, high, levels = curves_by_view[view][i]
        if view == "incremental":
            span = f"{scale.format_price(low, 2)} to {scale.format_price(high, 2)} {currency}/MWh"
        else:
            span = f"{scale.format_cost(low)} to {scale.format_cost(high)} {currency}/h"
        return {"low": low, "high": high, "range": span, "levels": b64encode(levels).decode()}

    units = [
        {
            "name": unit.name if len(unit.name) <= 14 else f"{unit.name[:13]}…",
            "colour": style.colour(i),
            "limits": (unit.pmin, unit.pmax),
            "decimals": scale.power_decimals(3 if unit.pmax < 10 * scale.power_unit else 1),
            "zones": style.zones_within_limits(unit),
            "beyond": style.beyond_ramps(unit),
            "fuels": [
                {"name": curve.fuel[:12], "from": curve.pmin, "to": curve.pmax}
                for curve in (unit.curves if unit.fuels else ())
            ],
            "paid": unit_prices[i],
            "heights": {view: encode_curve(view, i) for view in curves_by_view},
        }
        for i, unit in enumerate(case.units)
    ]
    return {
        "units": units,
        "about": _captions(case, sampled.price),
        "twins": bool(identical_units(case)),
    }


def _captions(case: Case, lambda_: float) -> dict[str, str]:
    """Say what the axes show in each view."""
    price = f"{case.scale.format_price(lambda_, 2)} {case.currency}/MWh"
    y_axes = {
        "net": f"cost − {price} × output",
        "cost": f"cost ({case.currency}/h)",
        "incremental": f"incremental cost; dashed, λ = {price}",
    }
    if case.losses:
        y_axes["net"] += " delivered"
        y_axes["incremental"] += " ÷ penalty factor"
    return {
        view: f"Horizontal: output (MW). Vertical, scaled for each unit: {quantity}."
        for view, quantity in y_axes.items()
    }
