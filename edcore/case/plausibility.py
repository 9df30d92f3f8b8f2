"""Whether a case's losses are of a believable size. Published matrices are often mis-scaled."""

from edcore.case import Case
from edcore.case.model import Model

MOST_SHARE, LEAST_SHARE = 0.25, 0.0003


def typical_loss(case: Case) -> tuple[float, float]:
    """The loss in MW, and as a share of output, with the demand spread evenly over the ranges."""
    model = Model(case)
    p = model.even_loading()
    loss = float(model.loss(p))
    return loss, loss / float(p.sum()) if p.sum() > 0 else 0.0


def loss_doubt(case: Case) -> str | None:
    """Why the losses are not believable, with the likely cause."""
    if case.losses is None:
        return None
    loss, share = typical_loss(case)
    per_unit = case.losses.base_mva is not None
    if share > MOST_SHARE:
        cause = "a scale factor such as 0.001 is missing"
        cause += (
            ", or the base is wrong" if per_unit else ", or B is in per unit and needs its base"
        )
    elif share < 0:
        cause = "a sign is wrong, or B0 lacks its scale factor"
    elif 0 < share < LEAST_SHARE and per_unit:
        cause = "B is already in 1/MW and needs no per-unit base, or it was scaled twice"
    else:
        return None
    return (
        f"The losses would be about {case.scale.power(loss)} MW, or {100 * share:.3g}% of the "
        f"demand; 1% to 10% is usual. Most likely {cause}."
    )
