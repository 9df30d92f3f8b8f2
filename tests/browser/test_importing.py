from playwright.sync_api import expect

SIX = "system?v=2&case=six"


def test_a_file_that_cannot_be_placed_is_rescued_by_hand(visit):
    report = (
        "Rapor;;;\nSaat;1;2;3;4\nYük;300;310;320;330\n\n;Santral;Alt;Üst;Kare;Eğim;Sabit\n"
        ";Işık;40;320;0,0024;9,15;410\n;Dağ;25;180;0,0051;8,4;135\n"
    )
    user = visit(SIX)
    user.choose("Upload or paste")
    user.upload("rapor.csv", report.encode("cp1254"))
    user.sees("The table has no header that names its columns")
    expect(user.shown("file-cells", 5, 2)).to_have_text("Iþýk")
    user.select("Encoding", "Turkish")
    expect(user.shown("file-cells", 5, 2)).to_have_text("Işık")

    box = user.page.locator(".st-key-file-cells [data-testid=stDataFrame]").bounding_box()
    user.page.mouse.move(box["x"] + 160, box["y"] + 35 + 26 * 4.5, steps=2)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 560, box["y"] + 35 + 26 * 6.5, steps=12)
    user.page.mouse.up()
    user.sees("Only B5:G7 is read")
    user.settle()

    user.select("Üst: 320", "maximum")
    user.sees("What is the column Alt (40, 25)?")
    user.select("It is the", "minimum")
    user.select("Kare: 0,0024", "quadratic")
    user.select("Eğim: 9,15", "linear")
    expect(user.button("Use this case")).to_be_disabled()
    user.select("Sabit: 410", "constant")
    user.type("Demand to meet (MW)", 310)
    user.press("Use this case")
    assert user.case_file()["units"] == [
        {"name": "Işık", "pmin": 40, "pmax": 320, "a": 0.0024, "b": 9.15, "c": 410},
        {"name": "Dağ", "pmin": 25, "pmax": 180, "a": 0.0051, "b": 8.4, "c": 135},
    ]
