import io

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

SIX = "system?v=2&case=six"


@pytest.mark.smoke
def test_a_bad_cell_stays_as_typed_until_undone(visit):
    user = visit(SIX)
    user.edit("unit-table", 2, 5, "300")
    user.sees("Optimum 15,529.90 $/h")
    user.edit("unit-table", 2, 1, "8o")
    user.sees("G3: minimum is '8o', which is not a number")
    user.go("Solve")
    user.sees("This case cannot be solved yet")
    user.go("System")
    expect(user.shown("unit-table", 2, 1)).to_have_text("8o")
    user.press("Undo")
    expect(user.shown("unit-table", 2, 1)).to_have_text("80")
    user.press("Reset")
    expect(user.shown("unit-table", 2, 5)).to_have_text("220")


def test_zones_and_losses_follow_their_units(visit):
    user = visit(SIX)
    user.edit("unit-table", 2, 0, "Harbour")
    user.cell("unit-table", 5, 0)
    user.paste("G6\t50\t120\t0.0075\t12\t190\nNew\t0\t300\t0,004\t9\t10")
    user.page.locator(".st-key-unit-table [data-testid=stDataFrame]").click(
        position={"x": 15, "y": 74}
    )
    user.page.keyboard.press("Delete")
    expect(user.settle().shown("unit-table", 1, 0)).to_have_text("Harbour")
    case = user.case_file()
    assert [unit["name"] for unit in case["units"]] == ["G1", "Harbour", "G4", "G5", "G6", "New"]
    assert case["units"][1]["zones"] == [[150, 170], [210, 240]]
    assert case["units"][5]["a"] == 0.004
    assert case["losses"]["B"][1] == [0.0007, 0.0031, 0, -0.001, -0.0006, 0]


def test_matrix_edits_can_be_one_sided_and_undone(visit):
    user = visit(SIX)
    user.choose("B matrix")
    user.sees("1.03%")
    user.choose("Keep B symmetric")
    user.edit("loss-table", 0, 2, "0.002")
    user.sees("B is not symmetric")
    user.press("Undo")
    user.edit("loss-table", 2, 3, "0.004")
    assert user.case_file()["losses"]["B"][0][1] == 0.0012
    user.page.get_by_role("radio", name="MW").click()
    user.sees("If B is in per unit")


def test_a_feature_switched_off_keeps_its_data(visit):
    user = visit(SIX)
    user.choose("Ramp limits")
    user.edit("ramp-table", 0, 1, "450")
    switch = user.page.get_by_test_id("stCheckbox").get_by_text("Include ramp limits")
    switch.click()
    assert "p0" not in user.settle().case_file()["units"][0]
    switch.click()
    assert user.settle().case_file()["units"][0]["p0"] == 450


def test_names_stay_text_in_pages_charts_reports_and_spreadsheets(visit, tmp_path):
    names = ["=1+1", "<b>x</b>", "$a$", ":smile: *y*"]
    user = visit(SIX)
    user.choose("Upload or paste")
    user.upload(
        "n.csv", ("name,pmax,cost\n" + "".join(f"{n},50,9\n" for n in names) + "demand,99").encode()
    )
    user.press("Use this case")
    expect(user.page.locator(".ranges .name")).to_have_text(names)
    expect(user.page.locator(".curve text")).to_have_text(["=1+1–:smile: *y*"])
    user.press("Download")
    sheet = load_workbook(io.BytesIO(user.download("Workbook (XLSX)")))["Units"]
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")
    user.page.keyboard.press("Escape")
    user.go("Check")
    user.type("Outputs in MW, for 4 units", "60 60 60 60")
    alert = user.page.get_by_role("alert").filter(has_text="above its maximum").inner_text()
    assert all(f"{name}: 60 MW" in alert.replace("\u2060", "") for name in names)
    user.go("Solve")
    user.sees("Press Run")
    user.press("Run")
    report = tmp_path / "report.html"
    report.write_bytes(user.saved("Report (HTML)"))
    user.page.goto(report.as_uri())
    expect(user.page.locator(".js-plotly-plot")).to_have_count(3)
    expect(user.page.locator("table").first.locator("td:first-child")).to_have_text(names)
    expect(user.page.locator(".annotation-text")).to_contain_text(names)


def test_a_curve_is_fitted_to_heat_points_and_becomes_a_unit(visit):
    user = visit("system?v=2&case=three-smooth")
    user.choose("Curve fit")
    user.select("Measured", "Heat input")
    user.type("Price per MBtu", 2)
    user.cell("point-table", 0, 0)
    user.paste("10\t51\n20\t94\n30\t139\n40\t186\n50\t235\n60\t286")
    user.sees("F = 0.02·P² + 8·P + 20 $/h")
    assert user.trace("fit", "Measured")["y"] == [102, 188, 278, 372, 470, 572]
    user.select("For", "A new unit")
    user.press("Use this curve")
    added = {"name": "G4", "pmin": 10, "pmax": 60, "a": 0.02, "b": 8, "c": 20}
    assert user.case_file()["units"][3] == added


def test_a_chart_that_plotly_cannot_draw_leaves_a_message_until_it_can(visit):
    user = visit(SIX)
    user.choose("B matrix")
    user.plot("matrix")
    user.page.evaluate("window.real = Plotly.react; Plotly.react = () => { throw Error(); }; 0")
    user.edit("loss-table", 2, 3, "0.004")
    user.sees("This chart could not be drawn")
    user.page.evaluate("Plotly.react = window.real; 0")
    user.press("Undo")
    expect(user.plot("matrix")).to_be_visible()
