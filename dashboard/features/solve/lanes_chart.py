"""What the player needs to draw each unit's curve as a lane."""

from base64 import b64encode
from typing import Any

from dashboard.analysis.lanes import lanes, twins
from dashboard.charts import style
from edcore.case import Case


def lanes_picture(case: Case, optimum: tuple[float, ...] | None) -> dict[str, Any]:
    found, money, scale = lanes(case, optimum), case.currency, case.scale
    views, paid = found.heights(), found.paid.tolist()

    def heights(view: str, i: int) -> dict[str, Any]:
        low, high, levels = views[view][i]
        if view == "incremental":
            span = f"{scale.price(low, 2)} to {scale.price(high, 2)} {money}/MWh"
        else:
            span = f"{scale.cost(low)} to {scale.cost(high)} {money}/h"
        return {
            "low": low,
            "high": high,
            "range": span,
            "levels": b64encode(levels).decode(),
        }

    units = [
        {
            "name": unit.name if len(unit.name) <= 14 else f"{unit.name[:13]}…",
            "colour": style.colour(i),
            "limits": (unit.pmin, unit.pmax),
            "decimals": scale.power_decimals(3 if unit.pmax < 10 * scale.power_unit else 1),
            "zones": style.zones_within_limits(unit),
            "beyond": style.beyond_ramps(unit),
            "fuels": [
                {"name": own.fuel[:12], "from": own.pmin, "to": own.pmax} for own in unit.curves
            ]
            * bool(unit.fuels),
            "paid": paid[i],
            "heights": {view: heights(view, i) for view in views},
        }
        for i, unit in enumerate(case.units)
    ]
    price = f"{scale.price(found.price, 2)} {money}/MWh"
    ups = {
        "net": f"cost − {price} × output{' delivered' * bool(case.losses)}",
        "cost": f"cost ({money}/h)",
        "incremental": f"incremental cost; dashed, λ = {price}{' less losses' * bool(case.losses)}",
    }
    about = {
        view: f"Across: output (MW). Up, on each unit's own scale: {up}."
        for view, up in ups.items()
    }
    return {"units": units, "about": about, "twins": bool(twins(case))}
