import pytest

from dashboard.papers.claims import claims
from edcore import load, solve
from edcore.report import check_rounded, gap


def checked(name, b00=None):
    claim = claims()[name]
    return check_rounded(claim.case(b00), claim.outputs.split())


def findings(name):
    return " ".join(claims()[name].findings(checked(name), solve(claims()[name].case())))


@pytest.mark.parametrize("claim", claims().values(), ids=claims())
def test_stored_outputs_add_up_to_what_was_reported(claim):
    total = float(claim.total or claim.case().demand + float(claim.loss or 0))
    assert sum(map(float, claim.outputs.split())) == pytest.approx(total, abs=0.011)


@pytest.mark.parametrize("name", ["napso-six", "psogsa-six", "ica-six"])
def test_the_six_unit_claims_balance_with_the_smaller_b00(name):
    assert checked(name).audit.mismatch == pytest.approx(-0.5, abs=0.04)
    assert abs(checked(name, b00=0.056).audit.mismatch) < 0.04
    assert (
        "No feasible dispatch of our copy of this test system costs less than 15,449.90"
        in findings(name)
    )


def test_the_other_findings():
    assert checked("ica-six", b00=0.056).audit.feasible
    assert checked("fast-cpso-six").audit.mismatch == pytest.approx(-1.54, abs=0.005)
    fifteen = checked("napso-fifteen").audit
    assert [text[:2] for text in fifteen.violations[1:]] == ["G2", "G5", "G7"]
    assert fifteen.mismatch == pytest.approx(-0.43, abs=0.005)
    assert checked("ica-forty").audit.cost == pytest.approx(121420.95, abs=0.005)
    assert findings("ica-forty") == "The outputs cost 4.01 $/h more than reported."
    assert findings("fast-cpso-forty").startswith("The outputs cost what is reported")
    assert "(0.57%)" in gap.describe_gap(
        checked("fast-cpso-forty").audit, solve(load("forty")), "$"
    )
    assert checked("napso-ten-fuels").audit.cost == pytest.approx(623.85, abs=0.005)
    assert "less than 623.82" in findings("napso-ten-fuels")
