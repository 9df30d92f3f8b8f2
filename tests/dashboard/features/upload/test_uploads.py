import pytest

from dashboard.features.upload.sources import EXAMPLE
from dashboard.features.upload.uploads import Import, Said, Upload
from edcore import InputError, load
from edcore.formats.table_file import write_workbook

UNITS = b"name,pmin,pmax,cost\nAlder,40,320,9\nBirch,25,180,8\ndemand,300"
FUELS = b"unit,fuel,pmin,pmax,a,b,c\nAlder,coal,40,150,0.002,8,100\nAlder,oil,150,320,0.003,7,230"


def bringing(*files):
    job = Import()
    for k, data in enumerate(files):
        job.add(f"{k}.txt", data)
    return job


def limits(job):
    return [(unit.pmin, unit.pmax) for unit in job.reading(None).preview.units]


def test_the_example_in_the_paste_box_can_be_pasted():
    job = Import()
    job.paste(EXAMPLE.partition("\n")[2])
    assert (job.reading(None).case().demand, limits(job)) == (450, [(100, 400), (50, 250)])


@pytest.mark.parametrize(
    ("second", "holds"),
    [
        (b"1e-4 0\n0 3e-4", "losses"),
        (b"B = [1 0; 0 3]/1e4;", "losses"),
        (b"B (x 10^-4)\n1 0\n0 3", "losses"),
        (b"unit,from,to\nBirch,60,80", "zones"),
        (FUELS, "fuels"),
        (b"hour,demand\n1,200\n2,300", "profile"),
        (b"200\n300\n250\n220", "profile"),
        (b"200 300 250 220 210 260", "profile"),
        (b"1,200\n2,300\n3,250\n4,220", "profile"),
        (b"unit,min up,min down\nAlder,2,3", "profile"),
        (b"unit,CO2 (t/MWh)\nAlder,0.9", "profile"),
        (FUELS.replace(b"Alder", b"Other"), "units"),
    ],
)
def test_what_a_second_file_holds(second, holds):
    job = bringing(UNITS, second)
    assert job.uploads[1].holds == holds
    assert len(job.reading(None).preview.units) == (1 if holds == "units" else 2)


def test_a_file_taken_for_new_units_can_be_called_something_else():
    job = bringing(UNITS, b"2 60 80\n2 100 120")
    job.change(job.uploads[1], Upload("1.txt", job.uploads[1].data, "zones"))
    assert job.reading(None).case().units[1].zones == ((60, 80), (100, 120))


def test_losses_alone_join_the_present_case():
    job = bringing(b"B = eye(3)*1e-4;")
    assert job.reading(load("three-smooth")).case().losses.B[2] == (0, 0, 1e-4)
    with pytest.raises(InputError, match="present case has problems"):
        job.reading(None)


def test_answers_go_with_the_file_that_they_were_about():
    job = bringing(UNITS, b"1e-4 0\n0 3e-4")
    job.said.roles["cost"], job.said.ignored = "c", ["3", "losses:2"]
    job.answer("base_mva", 100)
    job.add("b.txt", b"2e-4 0\n0 3e-4")
    assert job.said == Said({}, {"cost": "c"}, ["3"])
    job.add("new.csv", UNITS)
    assert job.said == Said()
    job.change(job.uploads[-1], None)
    assert job.said == Said({}, {"cost": "c"}, ["3"])


def test_roles_outlast_an_edit_unless_their_column_goes():
    job = bringing(b"Top;Kost\n32O;9\n180;8")
    job.said.roles |= {"Top": "pmax", "Kost": "b"}
    job.edit(job.uploads[0])
    job.paste("Top;Kost\n320;9\n180;8")
    assert limits(job) == [(0, 320), (0, 180)]
    job.paste("pmax;cost\n300;9")
    assert limits(job) == [(0, 300)]


def test_a_workbook_keeps_every_sheet_as_text():
    rows = [["pmax", "cost"], [320, 9], [180, 8], ["demand", 300]]
    job = bringing(
        write_workbook({"Notes": [["Hello"]], "Data": rows, "B": [[1e-4, 0], [0, 3e-4]]})
    )
    before = job.reading(None).case()
    job.edit(job.uploads[0])
    assert job.reading(None).case() == before


def test_a_file_that_cannot_be_opened_displaces_nothing():
    assert limits(bringing(UNITS, b"%PDF-1.7")) == [(40, 320), (25, 180)]


def test_a_block_may_take_in_a_title_and_a_demand():
    job = Import([Upload("a.csv", b"Mine\n" + UNITS + b"\n\nx,1,2,3", block="D5:A1")])
    assert (job.reading(None).case().demand, limits(job)) == (300, [(40, 320), (25, 180)])


def test_a_demand_that_cannot_be_met_is_said_before_the_case_is_used():
    job = bringing(UNITS)
    for demand, warned in ((5000, True), (300, False)):
        job.answer("demand", demand)
        assert (job.reading(None).error, "too high" in job.unmet) == (None, warned)


def test_only_a_few_files_are_kept():
    job = bringing(b"1e-4 0\n0 3e-4", *[UNITS] * 9)
    assert (len(job.uploads), job.uploads[0].holds) == (6, "losses")


BOOK = write_workbook(
    {
        "Notes": [["x", 1, 2]],
        "Data": [[], ["", "Lo", 40, 25, 65], ["", "Hi", 320, 180, 500], ["", "K", 9, 8]],
    }
)


def test_a_block_of_a_sheet_read_across():
    job = Import([Upload("b.xlsx", BOOK, sheet=1, block="b2:d4", across=True)])
    job.said.roles |= {"Lo": "pmin", "Hi": "pmax", "K": "b"}
    assert limits(job) == [(40, 320), (25, 180)]


def test_a_bad_cell_of_a_block_is_named_by_its_place_in_the_file():
    job = Import([Upload("a.csv", b"x\n,pmax,cost\n,50,9\n\n,6o,8", block="B:C")])
    assert "Row 5, column 2: pmax is '6o'" in str(job.reading(None).error)


def test_numbers_in_any_language_can_be_picked():
    code = b"double units[2][3] = {\n  {40, 320, 9},\n  {25, 180, 8}\n};"
    job = Import([Upload("a.c", code, block="A2:C3")])
    job.said.roles |= {"1": "pmin", "2": "pmax", "3": "b"}
    assert limits(job) == [(40, 320), (25, 180)]


@pytest.mark.parametrize(
    ("said", "message"),
    [
        ({"block": "here"}, "no block of cells"),
        ({"block": "X9:Z12"}, "are empty"),
        ({"encoding": "utf-8"}, "is not utf-8 text"),
    ],
)
def test_bad_choices(said, message):
    with pytest.raises(InputError, match=message):
        Import([Upload("a.csv", UNITS + b"\n\xe4", **said)]).reading(None)


def test_ramps_that_come_before_their_profile_are_kept_for_it():
    units = bringing(b"name,pmin,pmax,cost,ramp up,ramp down\nAlder,40,320,9,50,60\ndemand,300")
    present = units.reading(None).case()
    assert present.profile == ()
    case = bringing(b"hour,demand\n1,200\n2,240").reading(present).case()
    assert (case.units[0].ramp_down, case.profile) == (60, (200, 240))


def test_a_fault_in_the_day_is_asked_about_until_the_day_is_left_out():
    job = bringing(UNITS + b"\n\nTime,Load\n00:00,200\n00:30,250")
    assert "not one hour" in str(job.reading(None).error)
    job.answer("purpose", "hour")
    assert job.reading(None).case().profile == ()
