from playwright.sync_api import expect

MESSY = (
    "Aufgabe 1;;;;;\n\nKraftwerk;Pmax [MW];Pmin [MW];a;b;c;Baujahr\n"
    "Nörd;320;40;410;9,15;0,0024;1988\nOst;180;25;135;8,4;0,0051;2004\nSumme;500;65;;;;\n"
).encode("cp1252")

SIX = "system?v=2&case=six"


def test_a_messy_upload_is_shown_before_it_is_applied(visit):
    me = visit(SIX)
    me.choose("Upload or paste")
    me.upload("aufgabe.csv", MESSY)
    me.sees("Nörd costs 0.0024·P² + 9.15·P + 410")
    me.sees("Columns ignored: Baujahr")
    expect(me.button("Use this case")).to_be_disabled()
    assert len(me.case_file()["units"]) == 6
    me.type("Demand to meet (MW)", 300)
    me.press("Use this case")
    case = me.case_file()
    assert (case["demand"], [unit["a"] for unit in case["units"]]) == (300, [0.0024, 0.0051])


def test_a_column_is_corrected_and_a_doubt_is_asked(visit):
    me = visit(SIX)
    me.choose("Upload or paste")
    me.upload("first.csv", MESSY)
    me.upload("small.csv", b"floor,pmax,pmin,a,b,c\n0.3,1.5,0.2,60,200,40\ndemand,1")
    me.sees("Is the quadratic coefficient a or c?")
    me.choose("c")
    me.sees("40·P² + 200·P + 60 $/h from 0.2")
    me.select("floor: 0.3", "minimum")
    me.sees("40·P² + 200·P + 60 $/h from 0.3")
    me.press("Use this case")
    assert me.case_file()["units"] == [
        {"name": "G1", "pmin": 0.3, "pmax": 1.5, "a": 40, "b": 200, "c": 60}
    ]


def test_a_failed_import_leaves_the_case_untouched(visit):
    me = visit(SIX)
    me.choose("Upload or paste")
    me.type("Paste a table or code", "pmax,cost\n100,abc")
    me.sees("Row 2, column 2: cost is 'abc'")
    expect(me.button("Use this case")).to_be_disabled()
    assert me.case_file()["name"] == "6 units, losses, ramps and zones"


def test_a_file_that_cannot_be_placed_is_rescued_by_hand(visit):
    report = (
        "Rapor;;;\nSaat;1;2;3;4\nYük;300;310;320;330\n\n;Santral;Alt;Üst;Kare;Eğim;Sabit\n"
        ";Işık;40;320;0,0024;9,15;410\n;Dağ;25;180;0,0051;8,4;135\n"
    )
    me = visit(SIX)
    me.choose("Upload or paste")
    me.upload("rapor.csv", report.encode("cp1254"))
    me.sees("The table has no header that names its columns")
    expect(me.shown("file-cells", 5, 2)).to_have_text("Iþýk")
    me.select("Encoding", "Turkish")
    expect(me.shown("file-cells", 5, 2)).to_have_text("Işık")

    box = me.page.locator(".st-key-file-cells [data-testid=stDataFrame]").bounding_box()
    me.page.mouse.move(box["x"] + 160, box["y"] + 35 + 26 * 4.5, steps=2)
    me.page.mouse.down()
    me.page.mouse.move(box["x"] + 560, box["y"] + 35 + 26 * 6.5, steps=12)
    me.page.mouse.up()
    me.sees("Only B5:G7 is read")
    me.settle()

    me.select("Üst: 320", "maximum")
    me.sees("What is the column Alt (40, 25)?")
    me.select("It is the", "minimum")
    me.select("Kare: 0,0024", "quadratic")
    me.select("Eğim: 9,15", "linear")
    expect(me.button("Use this case")).to_be_disabled()
    me.select("Sabit: 410", "constant")
    me.type("Demand to meet (MW)", 310)
    me.press("Use this case")
    assert me.case_file()["units"] == [
        {"name": "Işık", "pmin": 40, "pmax": 320, "a": 0.0024, "b": 9.15, "c": 410},
        {"name": "Dağ", "pmin": 25, "pmax": 180, "a": 0.0051, "b": 8.4, "c": 135},
    ]


def test_a_second_upload_joins_the_first_and_then_the_present_case(visit):
    me = visit(SIX)
    me.choose("Upload or paste")
    me.upload("units.csv", b"name,pmax,cost,derate\nAlder,320,9,1\nBirch,180,8,0.9\ndemand,300")
    me.upload("b.m", b"B = [2 0; 0 6]*1e-4;\nB = B/2;")
    me.sees("What is the column derate (1, 0.9)?")
    me.press("Ignore this column")
    me.sees("2 units, with losses")
    me.press("Use this case")
    me.choose("Upload or paste")
    me.upload("zones.csv", b"unit,from,to\nBirch,60,80")
    me.press("Use this case")
    case = me.case_file()
    assert (case["losses"]["B"], case["units"][1]["zones"]) == ([[1e-4, 0], [0, 3e-4]], [[60, 80]])


def test_a_scripts_line_is_asked_about_and_can_be_edited(visit):
    script = "pmax = [320 180];\ncost = [9 8];\nPd = 300;\npmax = round(pmax);"
    me = visit(SIX)
    me.choose("Upload or paste")
    me.upload("mine.m", script.encode())
    me.sees("Line 4 (pmax = round(pmax)) changes pmax")
    me.press("It changes nothing: ignore it")
    me.sees("from 0 to 320 MW")
    me.choose("The file's cells")
    me.press("Edit as text")
    expect(me.field("Paste a table or code")).to_have_value(script)
    me.type("Paste a table or code", script.replace("round(pmax)", "pmax*0.9"))
    me.sees("from 0 to 288 MW")
