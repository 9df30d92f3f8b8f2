import csv
import io
import json
import re

import pytest

from dashboard.session import storage
from edcore import schedule
from edcore.formats import case_file

UNITS = b"""name,pmin,pmax,marginal cost,CO2 (t/MWh),min up,min down,start cost,initial status
Coal,20,100,10,1,1,1,0,5
Gas,10,100,30,0.2,1,1,50,-5
"""


def scores(page):
    return " ".join(page.widget("Show the schedule made by", "radio").proto.captions).replace(
        "\\", ""
    )


def test_upload_units_and_a_profile_commit_them_tighten_a_cap_and_reopen_the_link(visit):
    """By hand: 3,350 $ with Gas started for hour 2, and then 25 $ for each tonne below 190."""
    page = visit("day").choose("Upload or paste")
    page.add_file("units.csv", UNITS).add_file("hours.csv", b"hour,demand\n1,80\n2,150\n")
    page.sees("a load profile of 2 hours, unit commitment data and emission curves")
    assert "3,350.00 $" in scores(page.press("Use this case"))
    page.sees("The schedule has 1 start-up, costing 50.00 $. The units emit 190 t.")
    assert page.trace("day", "Gas")["y"] == [0, 50]
    page.sees("marginal price λ = 30.00 $/MWh · Gas is the marginal unit · Starting: Gas")

    assert "3,850.00 $" in scores(page.choose("Cap").slide("cap", 170))
    assert "4,100.00 $" in scores(page.slide("cap", 160))
    other = visit(page.link())
    assert "4,100.00 $" in scores(other)
    other.sees("The units emit 160 t. The marginal abatement cost is 25 $/t.")
    assert other.trace("day", "Coal")["y"] == [80, 62.5]

    rows = list(csv.DictReader(io.StringIO(other.download("Schedule (CSV)").decode("utf-8-sig"))))
    assert [row["Gas on"] for row in rows] == ["0", "1"]
    case = case_file.loads(other.download("This day as a case file"))
    assert round(schedule(case, emission_cap=160).cost) == 4100
    page.slide("cap", 80).sees("the least that can be reached is 86 t")
    visit("day", storage.dumps(page.session)).sees("the least that can be reached is 86 t")


@pytest.mark.parametrize(
    ("case", "problem"), [("commit-four", "Unit commitment"), ("day-five", "Dynamic dispatch")]
)
def test_the_page_and_its_report_name_the_problem(visit, case, problem):
    page = visit(f"day?v=2&case={case}")
    page.sees(f"{problem}:")
    assert f"{problem}: " in page.download("Report (HTML)").decode()


def test_by_hand_blames_its_own_switches_for_a_cap_that_others_can_meet(visit):
    page = visit("day").choose("Upload or paste")
    page.add_file("units.csv", UNITS).add_file("hours.csv", b"hour,demand\n1,80\n2,90\n")
    page.press("Use this case").choose("Cap").slide("cap", 100).choose("By hand")
    assert "proven optimal" in scores(page)
    page.sees("too low with these units running: the least that they can reach is 170 t")


@pytest.mark.parametrize("strategy", ["Hour by hour", "Priority list"])
def test_a_simpler_strategy_advises_no_lower_demand_on_a_day_that_can_be_met(visit, strategy):
    page = visit("day?v=2&case=commit-ten").choose(strategy)
    assert "fails in hour 20" in scores(page)
    assert not re.search("Lower the|nearest that can be met", page.text)


def test_ramp_limits_typed_without_p0_bring_no_profile_into_a_saved_file(visit):
    page = visit("system").press("Upload or paste")
    page.add_file("units.csv", b"name,pmax,cost,ramp up\nAlder,900,9,50\ndemand,500")
    saved = page.press("Use this case").case_file()
    assert (saved["units"][0]["ramp_up"], "profile" in saved) == (50, False)
    assert case_file.loads(json.dumps(saved)) == page.session.case


def demands(page, key="day"):
    return [handle["value"] for handle in page.figure(key)["handles"]["items"]]


def drag(page, values, key="day"):
    subject = page.figure(key)["handles"]["subject"]
    return page.send(key, {"id": str(values), "subject": subject, "values": values})


def test_a_drag_is_one_edit_of_the_load_profile(visit):
    page = visit("day?v=2&case=commit-four")
    original = page.session.case
    assert page.button("Undo").disabled
    drag(page, {"0": 400, "1": 480.5})
    assert page.session.case.profile == (400, 480.5, *original.profile[2:])
    assert f"{schedule(page.session.case).cost:,.2f} $" in scores(page)
    assert page.press("Undo").session.case == original


@pytest.mark.parametrize("name", ["three-smooth", "day-five"])
def test_a_drag_copies_a_typical_profile_before_solar_power_and_undo_returns_to_it(visit, name):
    page = visit(f"day?v=2&case={name}").select("Load profile", "summer").slide("solar", 20)
    original, typical = page.session.case, demands(page)
    drag(page, {"11": typical[11] - 10})
    assert list(page.session.case.profile) == [*typical[:11], typical[11] - 10, *typical[12:]]
    assert demands(page) == list(page.session.case.profile)
    page.sees("Hour 12 net load: ")
    page.go("System").press("Undo").go("Day")
    assert (page.session.case, demands(page)) == (original, typical)


def test_a_demand_that_cannot_be_met_keeps_its_handles_and_its_place(visit):
    page = visit("day?v=2&case=commit-four")
    domain = page.figure("day")["layout"]["yaxis"]["domain"]
    drag(page, {"2": 720}).sees("Hour 3: ")
    assert "74,004.64" not in page.text
    assert page.figure("day")["layout"]["yaxis"]["domain"] == domain
    assert "74,004.64 $" in scores(drag(page, {"2": 600}))


def test_the_demand_is_dragged_beside_its_table_and_a_bad_drag_is_refused(visit):
    page = visit("day?v=2&case=commit-four").choose("Edit the demand")
    assert drag(page, {"7": 0}, "profile").session.case.profile[7] == 0
    drag(page, {"8": 100}, "profile").sees("a handle that this chart does not have")
    drag(page, {"0": -5}, "profile").sees("must be a number from 0")
    assert demands(page, "profile") == [450, 530, 600, 540, 400, 280, 290, 0]
