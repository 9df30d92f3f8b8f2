import json

from dashboard.session import storage
from edcore import Case, Unit
from edcore.formats import case_file


def test_another_sample_sets_an_edited_case_aside(visit):
    user = visit().type("Demand (MW)", 1111)
    assert user.select("Case", "3 units, smooth").field("Demand (MW)").value == "850"
    assert user.select("Case", "Mine: 13 units").field("Demand (MW)").value == "1111"


def test_own_cases_are_named_told_apart_and_deleted(visit):
    def type_demand(text):
        return user.send("system-panel", [{"id": text, "change": {"demand": text}}])

    user = visit("system?v=2&case=six")
    type_demand("1200").press("New case")
    type_demand("90").open_popover("own-cases").type("Name of case 2", "Week *2*")
    assert user.press("Delete").session.draft.fields["demand"] == "1200"
    assert user.press("Bring back “My case”").session.draft.fields["demand"] == "90"
    user = visit("system", storage.dumps(user.session))
    assert (
        user.select("Case", "Mine: Week *2* · 6 units, 1200 MW").case_file()["name"] == "Week *2*"
    )


def test_a_bad_link_says_so_and_opens_no_file(visit, tmp_path, monkeypatch):
    (tmp_path / "secret.json").write_text(case_file.dumps(Case("secret", 1, [Unit("A", 0, 2)])))
    monkeypatch.chdir(tmp_path)
    user = visit("?v=2&case=secret.json")
    user.sees("There is no sample 'secret.json'")
    user.sees("Optimum 17,963.83")


def test_a_case_too_large_for_a_link_is_offered_as_a_file(visit):
    rows = "".join(f"{100 + k % 97},{8 + (k * 0.6180339887) % 1}\n" for k in range(900))
    user = visit("system").press("Upload or paste")
    user.add_file("big.csv", f"pmax,cost\n{rows}demand,5000".encode()).press("Use this case")
    user.open_popover("share").sees("too large for a link")
    assert len(json.loads(user.download("Case file"))["units"]) == 900
