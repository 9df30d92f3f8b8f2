"""Migration of saved work that holds a sample case's name or description from release 0.2.

Without it, a sample case that the user never edited would be taken for a case of their own.
"""

from collections.abc import Mapping

from edcore.formats import sample

_EARLIER_WORDING = {
    ("day-five", "description"): (
        "The usual five-unit day without its ripples. Its ramp limits never bind at least "
        "cost. Demand is the peak hour's."
    ),
    ("day-ten", "description"): (
        "The usual ten-unit day without its ripples. Ramp limits bind in the morning and the "
        "evening. Demand is the peak hour's."
    ),
    ("fifteen", "description"): (
        "Ramp limits hold back the cheap units, so dearer ones must make up the demand and "
        "the losses."
    ),
    ("forty-zones-1", "description"): (
        "Zones on five of the forty units that miss the optimum: a constraint need not cost "
        "anything."
    ),
    ("ten-fuels-unit-origin", "name"): "10 units, multiple fuels, ripple from the unit minimum",
    ("ten-fuels-unit-origin", "description"): (
        "The ten-fuel system with each ripple counted from the unit's minimum: a small change"
        " of convention that moves the optimum."
    ),
    ("thirteen", "description"): (
        "Strong ripples and groups of identical units make many local minima that trap a "
        "plain swarm."
    ),
    ("three-valve", "description"): (
        "Valve points ripple the three curves, so equal incremental cost no longer finds the "
        "optimum."
    ),
}


def with_current_wording(sample_name: str, fields: Mapping[str, str]) -> dict[str, str]:
    """Return a saved draft's fields, with any earlier text of its sample case replaced."""
    current = dict(fields)
    for field, text in fields.items():
        if _EARLIER_WORDING.get((sample_name, field)) == text:
            current[field] = getattr(sample(sample_name), field)
    return current
