"""Shareable links: a page's URL with the case, the algorithm and its settings in the query."""

import base64
import binascii
import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from dashboard.samples import sample_name_of
from dashboard.session.version_1_links import add_version_1_defaults
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import case_file, sample
from edcore.limits import MAX_FILE_BYTES
from edcore.run import Setup

VERSION = "2"
MAX_URL_LENGTH = 8_000
"""Some servers, proxies and mail programs refuse or truncate a longer URL."""
_DAMAGED = "It is incomplete or damaged."


class Link(NamedTuple):
    """What a link carries. `choices` are the values of the page's controls."""

    case: Case | None
    setup: Setup | None
    choices: Mapping[str, Any]


def make_url(page_url: str, link: Link) -> str | None:
    """Return the URL of a link, or None if it would be too long.

    Default settings are included, so that the link keeps its meaning if the defaults change.
    """
    query = {"v": VERSION}
    if link.case:
        name = sample_name_of(link.case)
        query |= {"case": name} if name else {"data": _encode_case(link.case)}
    if setup := link.setup:
        query["algorithm"] = setup.method.name
        query |= {
            f"set.{name}": str(value) for name, value in setup.values().items() if value is not None
        }
    query |= {
        f"view.{name}": json.dumps(value, separators=(",", ":"))
        for name, value in link.choices.items()
    }
    url = f"{page_url}?{urlencode(query)}"
    return url if len(url) <= MAX_URL_LENGTH else None


def parse_query(query: Mapping[str, str], page: str = "") -> Link:
    """Return the link in a URL's query, or raise InputError.

    Unknown parameters, such as a mail program adds, are ignored.
    """
    is_version_1 = query["v"] == "1"
    if not is_version_1 and query["v"] != VERSION:
        raise InputError("It was made by a newer Dispatch Lab.")
    case = None
    if "data" in query:
        case = _decode_case(query["data"])
    elif "case" in query:
        case = sample(query["case"])
    settings = parameters_under("set.", query)
    make_setup = Setup.from_saved if is_version_1 else Setup.of
    setup = make_setup(query["algorithm"], **settings) if "algorithm" in query else None
    try:
        choices = {
            name: json.loads(text) for name, text in parameters_under("view.", query).items()
        }
    except (ValueError, RecursionError):
        raise InputError(_DAMAGED) from None
    return Link(case, setup, add_version_1_defaults(page, choices) if is_version_1 else choices)


def parameters_under(prefix: str, query: Mapping[str, str]) -> dict[str, str]:
    """Return the query parameters whose names have this prefix, with the prefix removed."""
    return {
        name.removeprefix(prefix): value for name, value in query.items() if name.startswith(prefix)
    }


def _encode_case(case: Case) -> str:
    """Return a case file's JSON, compressed and in URL-safe base64."""
    text = json.dumps(case_file.to_dict(case), separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def _decode_case(data: str) -> Case:
    decompressor = zlib.decompressobj()
    try:
        text = decompressor.decompress(base64.urlsafe_b64decode(data + "=="), MAX_FILE_BYTES)
    except (binascii.Error, ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(text) >= MAX_FILE_BYTES:
        raise InputError(f"It unpacks to more than {MAX_FILE_BYTES // 10**6} MB.")
    if not decompressor.eof:
        raise InputError(_DAMAGED)
    return case_file.loads(text)
