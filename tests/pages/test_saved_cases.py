import json

from dashboard.session import storage
from edcore import Case, Unit
from edcore.formats import case_file


def test_another_sample_sets_an_edited_case_aside(visit):
    me = visit().type("Demand (MW)", 1111)
    assert me.select("System", "3 units, smooth").field("Demand (MW)").value == "850"
    assert me.select("System", "Mine: 13 units").field("Demand (MW)").value == "1111"


def test_own_cases_are_named_told_apart_and_deleted(visit):
    me = visit("system?v=2&case=six").type("Demand (MW)", 1200)
    me.press("New case").type("Demand (MW)", 90)
    me.open_popover("own-cases").type("Name of case 2", "Week *2*")
    assert me.press("Delete").field("Demand (MW)").value == "1200"
    assert me.press("Bring back “My case”").field("Demand (MW)").value == "90"
    me = visit("system", storage.dumps(me.visitor))
    assert (
        me.select("System", "Mine: Week *2* · 6 units, 1200 MW").case_file()["name"] == "Week *2*"
    )


def test_a_bad_link_says_so_and_opens_no_file(visit, tmp_path, monkeypatch):
    (tmp_path / "secret.json").write_text(case_file.dumps(Case("secret", 1, [Unit("A", 0, 2)])))
    monkeypatch.chdir(tmp_path)
    me = visit("?v=2&case=secret.json")
    me.sees("There is no sample 'secret.json'")
    me.sees("the optimum, 17,963.83")


def test_a_case_too_large_for_a_link_is_offered_as_a_file(visit):
    rows = "".join(f"{100 + k % 97},{8 + (k * 0.6180339887) % 1}\n" for k in range(900))
    me = visit("system").choose("Upload or paste")
    me.hand_in("big.csv", f"pmax,cost\n{rows}demand,5000".encode()).press("Use this case")
    me.open_popover("share").sees("too large for a link")
    assert len(json.loads(me.download("Case file"))["units"]) == 900
