"""The slack unit, which takes up the whole mismatch, as the slack bus does in a power flow."""

import numpy as np

from edcore.arrays import Array
from edcore.case import Model
from edcore.constraints.valve import balancing_outputs


def slack_unit(model: Model) -> int:
    """Return the index of the unit with the widest range."""
    return int((model.upper - model.lower).argmax())


def balance_with_slack(model: Model, points: Array, slack: int) -> Array:
    """Return allowed outputs, with the slack unit removing as much of the mismatch as it can."""
    p = model.nearest_allowed(points)
    p[:, slack] = np.nan_to_num(balancing_outputs(model, p)[:, slack], nan=model.upper[slack])
    return model.nearest_allowed(p)
