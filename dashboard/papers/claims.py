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
    """A dispatch with the figures printed beside it, all as text so that their digits are kept."""

    id: str
    paper: str
    method: str
    table: int
    sample: str
    outputs: str
    cost: str
    total: str = ""
    loss: str = ""

    @property
    def printed_cost(self) -> str:
        return fixed(float(self.cost), numbers.decimals(self.cost))

    @property
    def b00_readings(self) -> dict[str, float]:
        """Ways to read the constant loss, which papers print with and without its base, in MW."""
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
        return with_constant_loss(sample(self.sample), b00_mw)

    def findings(self, checked: RoundedAudit, proof: Result | None) -> list[str]:
        """Sentences on how the printed figures compare with the recomputed ones."""
        audit, printed = checked.audit, float(self.cost)
        # Printed figures are often cut short rather than rounded, which doubles their error.
        slack = 2 * checked.cost_rounding + 10.0 ** -numbers.decimals(self.cost)
        difference = audit.cost - printed
        if abs(difference) <= slack:
            found = ["The outputs cost what is printed, to within their rounding."]
        else:
            found = [
                f"The outputs cost {fixed(abs(difference))} $/h "
                f"{'more' if difference > 0 else 'less'} than printed."
            ]
        if self.loss and abs(audit.loss - float(self.loss)) > 2 * checked.balance_tolerance + 0.01:
            found.append(
                f"The printed loss is {self.loss} MW; the loss formula gives "
                f"{fixed(audit.loss, 4)} MW."
            )
        bound = proof.lower_bound if proof else None
        if (
            bound is not None
            and printed < bound - 10.0 ** -numbers.decimals(self.cost) - audit.scale.tie
        ):
            found.append(
                f"No feasible dispatch of our copy of this system costs less than "
                f"{fixed(bound)} $/h, which is {fixed(bound - printed)} $/h above the printed cost."
            )
        return found


def with_constant_loss(case: Case, b00_mw: float | None) -> Case:
    if case.losses is None or b00_mw is None:
        return case
    b00 = round(b00_mw / (case.losses.base_mva or 1), 12)
    return replace(case, losses=replace(case.losses, B00=b00))


@cache
def claims() -> dict[str, Claim]:
    stored = json.loads(files("dashboard.papers").joinpath("dispatches.json").read_bytes())
    return {entry["id"]: Claim(**entry) for entry in stored}
