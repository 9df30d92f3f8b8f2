"""Samples are loaded without the importer, and must come out as they would with it."""

import pytest

from edcore.formats import sample, sample_names
from edcore.importer import Answers, read
from edcore.loading import load_sample


@pytest.mark.parametrize("share", [None, 0.9], ids=["own demand", "another demand"])
@pytest.mark.parametrize("name", sample_names())
def test_a_sample_loads_as_the_importer_reads_it(name, share):
    demand = None if share is None else share * sample(name).demand
    reading = read(sample(name), Answers(demand=demand))
    assert load_sample(name, demand) == (reading.case(), reading.notes)
