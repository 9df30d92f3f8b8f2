import csv
import io
import json
import re
import zipfile

from playwright.sync_api import expect

from dashboard.session import links
from edcore import solve
from edcore.formats import case_file
from tests.support.cases import homework


def pages(user, path, content):
    path.write_bytes(content)
    user.page.goto(path.as_uri())
    return len(re.findall(rb"/Type /Page\b", user.page.pdf(format="A4")))


def test_a_problem_goes_from_a_new_case_to_its_report(visit, tmp_path):
    user = visit("system")
    user.press("New case")
    user.sees("Still to fill in: G1, G2, G3 and the demand.")
    user.cell("unit-table", 0, 1)
    user.paste("10\t100\t200\t7\t0.008\n10\t100\t180\t6.3\t0.009\n10\t100\t140\t6.8\t0.007")
    user.type("Demand (MW)", 150)
    user.sees("F = 200·P² + 7·P + 0.008 $/h")
    user.go("Solve")
    user.sees("Are the quadratic coefficient and the constant swapped for G1, G2 and G3?")
    user.press("Swap them")
    user.go("System")
    user.choose("Constant first")
    user.sees("F = 200 + 7·P + 0.008·P² $/h")
    expect(user.page.locator(".st-key-unit-table th").nth(3)).to_have_text("c")
    expect(user.shown("unit-table", 0, 3)).to_have_text("200")
    user.choose("B matrix")
    user.choose("per unit")
    for k, entry in enumerate(["0.0218", "0.0228", "0.0179"]):
        user.edit("loss-table", k, k + 1, entry)

    user.go("Solve")
    user.select("Algorithm", "Lambda iteration")
    user.select("Update rule for λ", "gradient")
    user.type("Starting λ", 8)
    user.type("Tolerance (MW)", 0.001)
    user.sees("1,592.65 $/h · at the proven optimum")
    user.press("Worked solution")
    steps = [f"Iteration {k}: λ = {price} $/MWh" for k, price in ((2, "7.6845"), (4, "7.6789"))]
    expect(user.page.locator(".worked-solution h4")).to_contain_text(steps)
    user.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    report, dispatch = user.saved("Report (HTML)"), user.saved("Dispatch (CSV)")

    user.go("Check")
    user.add_file("dispatch.csv", dispatch)
    user.sees("1,592.65 $/h · at the proven optimum")

    assert pages(user, tmp_path / "report.html", report) <= 5
    expect(user.page.locator("h1")).to_have_text("My case")
    expect(user.page.locator("table").first).to_contain_text("200 + 7·P + 0.008·P²")
    expect(user.page.locator(".worked-solution h4")).to_contain_text(steps)
    assert not re.search("Data:|Population|Seed", user.page.locator("body").inner_text())


def test_a_set_of_thirty_goes_from_making_to_marks(visit, server, tmp_path):
    link = links.Link(homework(), None, {"learn.section": "exercises"})
    user = visit(links.make_url(f"{server.url}/learn", link))
    expect(user.page.frame_locator("iframe").locator("h1")).to_contain_text("Variant 1 of set")
    user.choose("Equally hard")
    user.press("Make the set", settle=False)
    sheets = user.download("Sheets to print")
    files = zipfile.ZipFile(io.BytesIO(user.download("Separate sheets and case files")))
    key = zipfile.ZipFile(io.BytesIO(user.download("Answer key"))).read("answers.html").decode()
    assert key.count("and 0 binding limits") == 30
    heading, *rows = csv.reader(io.StringIO(user.download("Template for the answers").decode()))

    for k, row in enumerate(rows, 1):
        case = case_file.loads(files.read(f"variant-{k:03}.json"))
        found = solve(case.without(losses=k in (2, 3)), "lambda")
        row[2:] = [f"Student {k}", *(f"{p:.2f}" for p in found.dispatch), f"{found.cost:.1f}"]
    rows[0][2], rows[3][4] = "=1+1 <b>", "sixty"
    answers = io.StringIO()
    csv.writer(answers).writerows([heading, *rows[:-1], rows[4]])
    user.choose("Mark answers")
    user.add_file("answers.csv", answers.getvalue().encode())
    user.sees("27 right · 2 infeasible · 1 unreadable · 1 missing · 2 of these repeated")
    marks = list(csv.DictReader(io.StringIO(user.download("Marks (CSV)").decode("utf-8-sig"))))
    assert [
        (row["Mark"], row["Result"], row["Likely mistake"]) for row in marks[:6] + marks[-1:]
    ] == [
        ("1", "Right", ""),
        *[("0", "Infeasible", "losses ignored")] * 2,
        ("", "Unreadable", ""),
        *[("1", "Right (repeated)", "")] * 2,
        ("", "Missing", ""),
    ]
    assert (len(marks), marks[0]["Name"]) == (31, "'=1+1 <b>")
    assert "Student" not in json.dumps(
        user.page.evaluate("[{...localStorage}, {...sessionStorage}]")
    )

    user.type("Seed", 2)
    user.press("Make the set", settle=False)
    user.sees("Hardly any answer fits")
    assert pages(user, tmp_path / "sheets.html", sheets) == 30
