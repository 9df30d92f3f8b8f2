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
    """Say what the curves are in each view."""
    price = f"λ = {case.scale.format_price(lambda_, 2)} {case.currency}/MWh"
    output = "the power P that it delivers" if case.losses else "its output P"
    dashed = f"{price} ÷ penalty factor" if case.losses else price
    meanings = {
        "net": f"Cost − λP is a unit's fuel cost, minus what {output} would earn at the "
        f"clearing price {price}. The lower the curve, the better that output pays.",
        "cost": f"Each unit's fuel cost ({case.currency}/h) at each output.",
        "incremental": f"Incremental cost is the cost of one more MWh. Dashed: {dashed}.",
    }
    return {
        view: f"{meaning} Across: output (MW). Each unit has its own scale."
        for view, meaning in meanings.items()
    }
