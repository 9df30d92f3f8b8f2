"""Zones, fuels and losses."""

import pytest

from edcore import Fuel, Losses
from tests.support.reading import reading, refusal

UNITS = "name,pmin,pmax,cost\nAlder,40,320,9\nBirch,25,180,8\n"
ZONES = ((60, 80), (100.5, 120))


@pytest.mark.parametrize(
    "cell",
    [
        "[60,80][100.5,120]",
        '"[60, 80], [100.5, 120]"',
        '"[[60, 80], [100.5, 120]]"',
        "(60 80) (100.5 120)",
        "[60 80; 100.5 120]",
        "60-80; 100.5-120",
        '"60–80, 100.5–120 MW"',
        "60 to 80 and 100.5 to 120",
        "60 80 100.5 120",
    ],
)
def test_zones_in_a_cell(cell):
    units = reading(f"pmax,POZ,cost\n320,{cell},9\n180,–,8").case().units
    assert (units[0].zones, units[1].zones) == (ZONES, ())


@pytest.mark.parametrize(
    "text",
    [
        "pmax;cost;zones\n320;9,5;60-80 100,5-120\n180;8;",
        "pmax,cost,POZ1 low,POZ1 high,POZ2 low,POZ2 high\n320,9,60,80,100.5,120\n180,8,0,0,,",
        "pmax,cost,Zone 1,Zone 2\n320,9,60-80,100.5-120\n180,8",
        ",,Zone 1,,Zone 2,\npmax,cost,min,max,min,max\n320,9,60,80,100.5,120\n180,8,,,,",
        "pmax cost Prohibited zones\n320 9 [60, 80] [100.5, 120]\n180 8",
        "name,pmax,cost,zones\nA,320,9,60-80\n,,,100.5-120\nB,180,8,",
        "pmax,cost,Zone 1,,Zone 2,\n320,9,60,80,100.5,120\n180,8,,,,",
        UNITS + "\nunit,from,to\nAlder,60,80\n,100.5,120",
    ],
)
def test_zones_in_columns_or_below(text):
    assert [unit.zones for unit in reading(text).case().units] == [ZONES, ()]


@pytest.mark.parametrize(
    "zones",
    [
        "unit,lower,upper\nalder,60,80\nalder,100.5,120",
        "Generator\tZone 1 (MW)\tZone 2 (MW)\n1\t[60,80]\t[100.5,120]",
        "unit,zone,start,end\n1,1,60,80\n1,2,100.5,120",
        "1 60 80\n1 100.5 120",
    ],
)
def test_zones_as_their_own_file(zones):
    assert [unit.zones for unit in reading(UNITS, zones=zones).case().units] == [ZONES, ()]


def test_a_market_zone_is_not_a_prohibited_one():
    assert reading("pmax,cost,zone\n320,9,1\n180,8,DE").case().units[0].zones == ()


FUELS = (Fuel("coal", 40, 150, 0.002, 8, 100), Fuel("oil", 150, 320, 0.003, 7, 230))
SEGMENTS = "unit,fuel,pmin,pmax,a,b,c\nAlder,coal,40,150,0.002,8,100\n{},oil,150,320,0.003,7,230\n"


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (SEGMENTS.format("Alder"), {}),
        (SEGMENTS.format(""), {}),
        (UNITS + "\n" + SEGMENTS.format("Alder"), {}),
        ("name,pmin,pmax\nAlder,40,320", {"fuels": SEGMENTS.format("Alder")}),
    ],
)
def test_fuel_segments(text, answers):
    unit = reading(text, **answers).case().units[0]
    assert (unit.pmin, unit.pmax, unit.fuels) == (40, 320, FUELS)


def test_a_fuel_that_only_describes_a_unit_joins_nothing():
    assert len(reading("name,fuel,pmin,pmax,cost\nA,gas,0,50,9\nB,oil,50,90,9").case().units) == 2


B, B0 = ((1e-4, -2e-5), (-2e-5, 3e-4)), (0.001, -0.002)


@pytest.mark.parametrize(
    ("text", "losses"),
    [
        ("0.0001 −0.00002\n−0.00002 0.0003", Losses(B)),
        ("0,0001;-0,00002\n-0,00002;0,0003\n0,001;-0,002\n0,5", Losses(B, B0, 0.5)),
        (",Birch,Alder\nBirch,3e-4,-2e-5\nAlder,-2e-5,1e-4\nB0,-0.002,0.001", Losses(B, B0)),
        (",1,2\n1,1e-4,-2e-5\n2,-2e-5,3e-4", Losses(B)),
        ("G1,G2\n1e-4,-2e-5\n-2e-5,3e-4", Losses(B)),
        ("B,G1,G2,B0\nG1,1e-4,-2e-5,0.001\nG2,-2e-5,3e-4,-0.002\nB00,0.5", Losses(B, B0, 0.5)),
        ("B = 1e-4*[1 -0.2;\n -0.2 3];\nB0 = 0.001*[1 -2];\nB00 = 0.5;", Losses(B, B0, 0.5)),
        ("B = [[1e-4, -2e-5], [-2e-5, 3e-4]]", Losses(B)),
        ("[1 -0.2\n-0.2 3] × 10^-4", Losses(B)),
        ("B coefficients (×10⁻⁴)\n1\t-0.2\n-0.2\t3", Losses(B)),
        ("B × 10^4\n1 -0.2\n-0.2 3", Losses(B)),
        ("Loss coefficients (x 10-4)\n1 -0.2\n-0.2 3", Losses(B)),
        ("B (10⁻⁴ MW⁻¹)\n1 -0.2\n-0.2 3", Losses(B)),
        ("1 -0.2\n-0.2 3\nAll values to be multiplied by 10^-4", Losses(B)),
        ("B = np.array([[1, -0.2], [-0.2, 3]]) / 10000", Losses(B)),
        (",2,1\n2,3e-4,-2e-5\n1,-2e-5,1e-4", Losses(B)),
        ("scale,0.0001\n1,-0.2\n-0.2,3", Losses(B)),
        ("1e-4\n-2e-5 3e-4", Losses(B)),
        ("B\n1e-4 -2e-5\n-2e-5 3e-4\nBoi\n0.001 -0.002\nBoo: 0.5", Losses(B, B0, 0.5)),
        (
            "Per unit on a 100 MVA base\n0.01 -\n- 0.03",
            Losses(((0.01, 0), (0, 0.03)), base_mva=100),
        ),
    ],
)
def test_loss_matrices(text, losses):
    assert reading(UNITS, losses=text).case().losses == losses


def test_a_loss_matrix_under_the_units():
    assert reading(UNITS + "\nB matrix\n1e-4,-2e-5\n-2e-5,3e-4").case().losses == Losses(B)


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"losses": "0.01 0\n0 0.03"}, "per unit"),
        ({"losses": "0.0012 0\n0 0.002", "demand": 480}, "in per unit and needs its base"),
        ({"losses": "1e-4 0\n0 3e-4", "base_mva": 100}, "needs no per-unit base"),
        ({"losses": "-1e-4 0\n0 -3e-4"}, "a sign is wrong"),
        ({"losses": "B (p.u.)\n0.01 0\n0 0.03"}, "--base-mva"),
        ({"losses": "1e-4 0 0\n0 1e-4 0\n0 0 1e-4"}, "B has 3 rows, but there are 2 units"),
        ({"losses": "1e-4 0\n0 0 1e-4"}, "Row 2: this row of B has 3 numbers"),
        ({"losses": "1e-4 O\n0 1e-4"}, "Row 1, column 2: a loss coefficient is 'O'"),
        ({"base_mva": 100}, "no losses"),
        ({"zones": "unit,from,to\nCedar,1,2"}, "In the zones: Row 2, column 1"),
        ({"zones": "unit,from,to\nAlder,60,"}, "other of its pair"),
        ({"zones": "unit,zones\nAlder,60-80-90"}, "not a list of zones"),
        ({"fuels": SEGMENTS.format("Alder").replace("oil,150", "oil,151")}, "leaves a gap"),
    ],
)
def test_refusals(answers, message):
    assert message in refusal(UNITS, **answers)


def test_a_unit_left_out_of_the_fuel_table_is_not_free():
    units = "name,pmin,pmax\nAlder,40,320\nBirch,25,180"
    assert "Birch has no cost" in refusal(units, fuels=SEGMENTS.format("Alder"))
