"""The papers' best dispatches, and what checking them shows."""

import json
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

from edcore.case import Case
from edcore.formats import numbers, sample
from edcore.method import Result
from edcore.report import RoundedAudit
from edcore.text import fixed, number


@dataclass(frozen=True)
class Claim:
    """A dispatch and its figures as a paper reports them, kept as text to preserve their digits."""

    id: str
    paper: str
    method: str
    table: int
    """The number of the paper's table."""
    sample: str
    """The name of the sample case that is the paper's test system."""
    outputs: str
    cost: str
    total: str = ""
    loss: str = ""
    """The total output and the loss in MW. Each is empty if the paper does not report it."""

    @property
    def reported_cost(self) -> str:
        """The cost, formatted with as many decimals as the paper gives."""
        return fixed(float(self.cost), numbers.decimal_places(self.cost))

    @property
    def b00_readings(self) -> dict[str, float]:
        """The possible values of the constant loss B00 in MW, by label.

        Papers report it with and without its base.
        """
        losses = sample(self.sample).losses
        if losses is None or losses.base_mva is None:
            return {}
        mw = losses.B00 * losses.base_mva
        return {
            f"{number(losses.B00)} per unit = {number(mw)} MW": mw,
            f"{number(mw / 10)} MW": mw / 10,
            f"{number(losses.B00)} MW": losses.B00,
        }

    def case(self, b00_mw: float | None = None) -> Case:
        """Return the sample case, with this constant loss if one is given."""
        return with_constant_loss(sample(self.sample), b00_mw)

    def findings(self, checked: RoundedAudit, proof: Result | None) -> list[str]:
        """Return sentences that compare the reported figures with the recomputed ones."""
        audit, reported = checked.audit, float(self.cost)
        last_digit = 10.0 ** -numbers.decimal_places(self.cost)
        # Papers often truncate figures instead of rounding them, which doubles their error.
        tolerance = 2 * checked.cost_rounding + last_digit
        difference = audit.cost - reported
        if abs(difference) <= tolerance:
            sentences = ["The outputs cost what is reported, to within their rounding."]
        else:
            direction = "more" if difference > 0 else "less"
            sentences = [
                f"The outputs cost {fixed(abs(difference))} $/h {direction} than reported."
            ]
        if self.loss and abs(audit.loss - float(self.loss)) > 2 * checked.balance_tolerance + 0.01:
            sentences.append(
                f"The reported loss is {self.loss} MW; the loss formula gives "
                f"{fixed(audit.loss, 4)} MW."
            )
        bound = proof.lower_bound if proof else None
        if bound is not None and reported < bound - last_digit - audit.scale.cost_tolerance:
            sentences.append(
                f"No feasible dispatch of our copy of this test system costs less than "
                f"{fixed(bound)} $/h, which is {fixed(bound - reported)} $/h above the reported "
                "cost."
            )
        return sentences


def with_constant_loss(case: Case, b00_mw: float | None) -> Case:
    """Return the case with B00 set to this many MW. None, or a lossless case, changes nothing."""
    if case.losses is None or b00_mw is None:
        return case
    b00 = round(b00_mw / (case.losses.base_mva or 1), 12)
    return replace(case, losses=replace(case.losses, B00=b00))


@cache
def claims() -> dict[str, Claim]:
    """Return every dispatch that the papers report, by id."""
    stored = json.loads(files("dashboard.papers").joinpath("dispatches.json").read_bytes())
    return {entry["id"]: Claim(**entry) for entry in stored}
