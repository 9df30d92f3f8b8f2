import pytest

from dashboard.papers.claims import claims
from tests.support.app import link_to


def test_a_typed_dispatch_is_priced_and_checked(visit):
    page = visit("check").select("Case", "3 units, smooth")
    page.type("Outputs in MW, for 3 units", "400, 300, 150")
    page.sees("6.11 $/h (0.075%) above the proven optimum")
    page.type("Outputs in MW, for 3 units", "610\n100\n100")
    page.sees("G1: 610 MW is above its maximum of 600 MW")
    page.sees("40 MW short of demand")


def test_a_claim_comes_into_balance_with_another_reading_of_b00(visit):
    page = visit("check").choose("From a paper")
    page.sees("0.5029 MW short")
    page.choose("0.056 MW").sees("Feasible.")


@pytest.mark.parametrize("name", claims())
def test_every_papers_dispatch_is_drawn(visit, name):
    page = visit(link_to("check", source="paper", paper=claims()[name].paper, claim=name))
    page.sees(f"{claims()[name].reported_cost} $/h")
