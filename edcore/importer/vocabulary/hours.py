"""The words and labels of a profile."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from edcore.importer.vocabulary import headers

_HOUR = re.compile(
    "(?:hours?|hrs?|h|t|time|periods?|interval|hora|jam|stunde|heure|timestamp|datetime|snapshots?)"
    "(?:no|ending|ofday|period|step)?"
)
_HOURLY = re.compile(rf"(?:hourly|net|forecast)*(?:{headers.DEMAND}+|profile)(?:profile|forecast)?")
_CLOCK = re.compile(r"(?<![0-9:])([0-9]{1,2})(?::([0-9]{2})(?::00)? ?([ap]m)?| ?([ap]m))")


def is_hour(cell: str) -> bool:
    return len(cell) < 30 and _HOUR.fullmatch(headers.name_of(cell)) is not None


def is_demand(cell: str) -> bool:
    return headers.is_demand(cell) or (
        len(cell) < 40 and bool(_HOURLY.fullmatch(headers.name_of(cell)))
    )


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(re.sub(r"^[-/.0-9]{8,10}[ t]", "", cell.lower())) is not None


def follows(label: str, later: str) -> bool:
    """Whether they are an hour apart. Hours that have no date may start again each day."""
    with suppress(ValueError, TypeError):
        return datetime.fromisoformat(later) - datetime.fromisoformat(label) == timedelta(hours=1)
    first, second = _time(label), _time(later)
    return first is not None and second is not None and (second - first) % 24 == 1


def _time(label: str) -> float | None:
    """In hours. Of a span such as 3-4, its start."""
    if clock := _CLOCK.search(label.lower()):
        half = clock[3] or clock[4]
        hour = int(clock[1]) % 12 + 12 * (half == "pm") if half else int(clock[1])
        return hour + int(clock[2] or 0) / 60
    found = re.fullmatch(r"[a-z ]{0,8}([0-9]{1,6})(?:\.0+)?(?: ?[-–] ?[0-9]+)? ?h?", label.lower())
    return float(found[1]) if found else None
