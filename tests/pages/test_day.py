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


def scores(me):
    return " ".join(me.widget("Show the schedule made by", "radio").proto.captions).replace(
        "\\", ""
    )


def test_upload_units_and_a_profile_commit_them_tighten_a_cap_and_reopen_the_link(visit):
    """By hand: 3,350 $ with Gas started for hour 2, and then 25 $ for each tonne below 190."""
    me = visit("day").choose("Upload or paste")
    me.hand_in("units.csv", UNITS).hand_in("hours.csv", b"hour,demand\n1,80\n2,150\n")
    me.sees("a profile of 2 hours, rules for starting and stopping and emission curves")
    assert "3,350.00 $" in scores(me.press("Use this case"))
    me.sees("1 start, for 50.00 $. It emits 190 t.")
    assert me.trace("day", "Gas")["y"] == [0, 50]
    me.sees("30.00 $/MWh · Gas is free to move · Starting: Gas")

    assert "3,850.00 $" in scores(me.choose("Cap").slide("cap", 170))
    assert "4,100.00 $" in scores(me.slide("cap", 160))
    other = visit(me.link())
    assert "4,100.00 $" in scores(other)
    other.sees("It emits 160 t. The last cut costs 25 $/t.")
    assert other.trace("day", "Coal")["y"] == [80, 62.5]

    rows = list(csv.DictReader(io.StringIO(other.download("Schedule (CSV)").decode("utf-8-sig"))))
    assert [row["Gas on"] for row in rows] == ["0", "1"]
    case = case_file.loads(other.download("This day as a case file"))
    assert round(schedule(case, emission_cap=160).cost) == 4100
    me.slide("cap", 80).sees("the least that can be reached is 86 t")
    visit("day", storage.dumps(me.visitor)).sees("the least that can be reached is 86 t")


def test_by_hand_blames_its_own_switches_for_a_cap_that_others_can_meet(visit):
    me = visit("day").choose("Upload or paste")
    me.hand_in("units.csv", UNITS).hand_in("hours.csv", b"hour,demand\n1,80\n2,90\n")
    me.press("Use this case").choose("Cap").slide("cap", 100).choose("By hand")
    assert "proven optimal" in scores(me)
    me.sees("too low with these units running: the least that they can reach is 170 t")


@pytest.mark.parametrize("way", ["Hour by hour", "Priority list"])
def test_a_simpler_way_advises_no_lower_demand_on_a_day_that_can_be_met(visit, way):
    me = visit("day?v=2&case=commit-ten").choose(way)
    assert "stuck in hour 20" in scores(me)
    assert not re.search("Lower the|nearest that can be met", me.text)


def test_ramp_limits_typed_without_p0_bring_no_profile_into_a_saved_file(visit):
    me = visit("system").choose("Upload or paste")
    me.hand_in("units.csv", b"name,pmax,cost,ramp up\nAlder,900,9,50\ndemand,500")
    saved = me.press("Use this case").case_file()
    assert (saved["units"][0]["ramp_up"], "profile" in saved) == (50, False)
    assert case_file.loads(json.dumps(saved)) == me.visitor.case
