import json

import pytest

from edcore import InputError, load, sample_names
from edcore.formats import case_file
from tests.support.cases import OPTIMA, random_case
from tests.support.days import SCHEDULED

UNIT = {"name": "A", "pmin": 0, "pmax": 10, "a": 0, "b": 1, "c": 0}
CASE = {"format": "edcore-case/1", "name": "x", "demand": 5, "units": [UNIT]}


def test_every_sample_says_where_it_is_from_and_what_it_teaches():
    assert set(sample_names()) == {*OPTIMA, *SCHEDULED}
    assert all(load(name).source and load(name).description for name in sample_names())


@pytest.mark.parametrize("seed", range(40))
def test_a_case_survives_its_file(seed):
    assert case_file.loads(case_file.dumps(random_case(seed))) == random_case(seed)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "edcore-case/9"}, "says 'edcore-case/9'"),
        ({"demand": None}, "has no demand"),
        ({"demand": 10**400}, "The demand is 1000"),
        ({"units": {}}, "units must be a list"),
        ({"units": [UNIT | {"zone": [[1, 2]]}]}, "unknown field 'zone'. Did you mean zones"),
        ({"units": [UNIT | {"zones": [1, 2]}]}, "each zone must be a list"),
        ({"units": [UNIT | {"a": None}]}, r"Unit 1 \('A'\) has no a"),
        ({"units": [UNIT | {"name": []}]}, "Unit 1 is named"),
        ({"losses": {"B0": [0]}}, "losses has no B"),
        ({"ripple_origin": "zero"}, "Use 'segment' or 'unit'"),
    ],
)
def test_a_bad_file_is_explained(change, message):
    with pytest.raises(InputError, match=message):
        case_file.loads(json.dumps(CASE | change))


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"a": 1,\nb}', "line 2"), ('{"a": 1, "a": 2}', "'a' twice"), ("[" * 100_000, "JSON")],
    ids=["syntax", "repeat", "deep"],
)
def test_bad_json(text, message):
    with pytest.raises(InputError, match=message):
        case_file.loads(text)
