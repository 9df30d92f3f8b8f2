"""Links: a page's address with the case, the algorithm and its settings in the query."""

import base64
import binascii
import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from dashboard.samples import name_of
from dashboard.session.version_1_links import spelt_out
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import case_file, sample
from edcore.limits import MAX_FILE_BYTES
from edcore.run import Setup

VERSION = "2"
MOST_CHARACTERS = 8_000
"""Servers, proxies and mail programs start to refuse or cut longer addresses."""


class Link(NamedTuple):
    case: Case | None
    setup: Setup | None
    choices: Mapping[str, Any]


def address(page_url: str, link: Link) -> str | None:
    """None when it would be too long. Defaults are spelt out, in case they change one day."""
    query = {"v": VERSION}
    if link.case:
        name = name_of(link.case)
        query |= {"case": name} if name else {"data": _packed(link.case)}
    if setup := link.setup:
        query["algorithm"] = setup.method.name
        query |= {
            f"set.{name}": str(value) for name, value in setup.values().items() if value is not None
        }
    query |= {
        f"view.{name}": json.dumps(value, separators=(",", ":"))
        for name, value in link.choices.items()
    }
    whole = f"{page_url}?{urlencode(query)}"
    return whole if len(whole) <= MOST_CHARACTERS else None


def read(query: Mapping[str, str], page: str = "") -> Link:
    """Parameters that are not ours, such as a mail program adds, are passed over."""
    first = query["v"] == "1"
    if not first and query["v"] != VERSION:
        raise InputError("It was made by a newer Dispatch Lab.")
    case = (
        _unpacked(query["data"])
        if "data" in query
        else sample(query["case"])
        if "case" in query
        else None
    )
    settings = {name[4:]: value for name, value in query.items() if name.startswith("set.")}
    make = Setup.stored if first else Setup.of
    setup = make(query["algorithm"], **settings) if "algorithm" in query else None
    try:
        choices = {
            name[5:]: json.loads(text) for name, text in query.items() if name.startswith("view.")
        }
    except (ValueError, RecursionError):
        raise InputError("It is cut short or damaged.") from None
    return Link(case, setup, spelt_out(page, choices) if first else choices)


def _packed(case: Case) -> str:
    text = json.dumps(case_file.to_dict(case), separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def _unpacked(data: str) -> Case:
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(data + "=="), MAX_FILE_BYTES)
    except (binascii.Error, ValueError, zlib.error):
        raise InputError("It is cut short or damaged.") from None
    if len(text) >= MAX_FILE_BYTES:
        raise InputError(f"It unpacks to more than {MAX_FILE_BYTES // 10**6} MB.")
    if not unpacker.eof:
        raise InputError("It is cut short or damaged.")
    return case_file.loads(text)
