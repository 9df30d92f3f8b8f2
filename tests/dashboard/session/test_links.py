import base64
import zlib
from urllib.parse import parse_qsl, urlsplit

import pytest

from dashboard.session import links
from edcore import InputError, load
from edcore.run import Setup
from tests.support.cases import random_case


def read_url(address):
    return links.parse_query(dict(parse_qsl(urlsplit(address).query)))


@pytest.mark.parametrize(
    "case", [load("eighty"), load("eighty", demand=20_000), *map(random_case, range(20))]
)
def test_a_link_carries_everything(case):
    setup = Setup.of("napso", seed=9, fuzzy=False, w_end=0.123456789012, evaluations=500)
    link = links.Link(case, setup, {"solve.chart": "gap", "solve.pace": 0})
    assert read_url(links.make_url("http://127.0.0.1:8501/", link)) == link


BOMB = base64.urlsafe_b64encode(zlib.compress(b" " * 30_000_000)).decode()
VALID_URL = links.make_url("", links.Link(load("six", demand=1000), None, {}))


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("?v=3", "newer"),
        (VALID_URL[:-20], "incomplete"),
        ("?v=1&data=%FF", "damaged"),
        (f"?v=1&data={BOMB}", "unpacks to more than 10 MB"),
        ("?v=1&case=../six", "no sample"),
        ("?v=1&algorithm=pso&set.population=1e9", "from 2 to 5,000"),
        ("?v=1&view.x=%7B", "damaged"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_link_is_explained(address, message):
    with pytest.raises(InputError, match=message):
        read_url(address)
