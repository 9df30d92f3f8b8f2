"""One unit takes the remainder, as the slack bus does in a power flow."""

import numpy as np

from edcore.arrays import Array
from edcore.case import Model
from edcore.constraints.valve import taking_remainder


def slack_unit(model: Model) -> int:
    return int((model.upper - model.lower).argmax())


def balanced_by(model: Model, points: Array, slack: int) -> Array:
    """Allowed outputs, with that unit as near to restoring the balance as it may go."""
    p = model.nearest_allowed(points)
    p[:, slack] = np.nan_to_num(taking_remainder(model, p)[:, slack], nan=model.upper[slack])
    return model.nearest_allowed(p)
