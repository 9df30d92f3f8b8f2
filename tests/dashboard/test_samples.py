import re

from dashboard.samples import sample_label, samples_by_group
from edcore import load, sample_names


def test_each_sample_is_in_one_group():
    groups = samples_by_group()
    assert sorted(name for names in groups.values() for name in names) == sorted(sample_names())
    assert {title: names[0] for title, names in groups.items()} == {
        "Smooth": "three-smooth",
        "Valve points": "three-valve",
        "Zones": "six",
        "Fuels": "ten-fuels",
        "Emissions": "emission-six",
        "Day": "commit-four",
    }


def test_a_samples_label_has_its_name_and_then_an_author_and_year():
    for name in sample_names():
        assert re.fullmatch(
            rf"{re.escape(load(name).name)} · [A-Z][\w. ]+ \d{{4}}", sample_label(name)
        )
