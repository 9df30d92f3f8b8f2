MESSY = (
    "Aufgabe 1;;;;;\n\nKraftwerk;Pmax [MW];Pmin [MW];a;b;c;Baujahr\n"
    "Nörd;320;40;410;9,15;0,0024;1988\nOst;180;25;135;8,4;0,0051;2004\nSumme;500;65;;;;\n"
).encode("cp1252")

UPLOAD = 'system?v=2&case=six&view.system.section="import"'


def test_a_messy_upload_is_shown_before_it_is_applied(visit):
    me = visit(UPLOAD).hand_in("aufgabe.csv", MESSY)
    me.sees("Nörd costs 0.0024·P² + 9.15·P + 410")
    me.sees("Columns ignored: Baujahr")
    assert me.button("Use this case").disabled
    assert len(me.case_file()["units"]) == 6
    case = me.type("Demand to meet (MW)", 300).press("Use this case").case_file()
    assert (case["demand"], [unit["a"] for unit in case["units"]]) == (300, [0.0024, 0.0051])


def test_a_column_is_corrected_and_a_doubt_is_asked(visit):
    me = visit(UPLOAD).hand_in("first.csv", MESSY)
    me.hand_in("small.csv", b"floor,pmax,pmin,a,b,c\n0.3,1.5,0.2,60,200,40\ndemand,1")
    me.sees("Is the quadratic coefficient a or c?")
    me.choose("c").sees("40·P² + 200·P + 60 $/h from 0.2")
    me.select("floor: 0.3", "minimum").sees("40·P² + 200·P + 60 $/h from 0.3")
    assert me.press("Use this case").case_file()["units"] == [
        {"name": "G1", "pmin": 0.3, "pmax": 1.5, "a": 40, "b": 200, "c": 60}
    ]


def test_a_failed_import_leaves_the_case_untouched(visit):
    me = visit(UPLOAD).type("Paste a table or code", "pmax,cost\n100,abc")
    me.sees("Row 2, column 2: cost is 'abc'")
    assert me.button("Use this case").disabled
    assert me.case_file()["name"] == "6 units, losses, ramps and zones"


def test_a_second_upload_joins_the_first_and_then_the_present_case(visit):
    me = visit(UPLOAD)
    me.hand_in("units.csv", b"name,pmax,cost,derate\nAlder,320,9,1\nBirch,180,8,0.9\ndemand,300")
    me.hand_in("b.m", b"B = [2 0; 0 6]*1e-4;\nB = B/2;")
    me.sees("What is the column derate (1, 0.9)?")
    me.press("Ignore this column").sees("2 units, with losses")
    me.press("Use this case").choose("Upload or paste")
    case = me.hand_in("zones.csv", b"unit,from,to\nBirch,60,80").press("Use this case").case_file()
    assert (case["losses"]["B"], case["units"][1]["zones"]) == ([[1e-4, 0], [0, 3e-4]], [[60, 80]])


def test_a_scripts_line_is_asked_about_and_can_be_edited(visit):
    script = "pmax = [320 180];\ncost = [9 8];\nPd = 300;\npmax = round(pmax);"
    me = visit(UPLOAD).hand_in("mine.m", script.encode())
    me.sees("Line 4 (pmax = round(pmax)) changes pmax")
    me.press("It changes nothing: ignore it").sees("from 0 to 320 MW")
    me.choose("The file's cells").press("Edit as text")
    assert me.field("Paste a table or code").value == script
    me.type("Paste a table or code", script.replace("round(pmax)", "pmax*0.9"))
    me.sees("from 0 to 288 MW")
