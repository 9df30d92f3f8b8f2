"""Recognition of a load profile's headings, and of the labels of its hours."""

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
    """Tell whether a cell is a heading for hours, such as "Hour" or "Time"."""
    return len(cell) < 30 and _HOUR.fullmatch(headers.name_of(cell)) is not None


def is_hourly_demand(cell: str) -> bool:
    """Tell whether a cell is a heading for a profile's demands, such as "Load" or "Net load"."""
    return headers.is_demand(cell) or (
        len(cell) < 40 and bool(_HOURLY.fullmatch(headers.name_of(cell)))
    )


def is_clock_time(cell: str) -> bool:
    return _CLOCK.fullmatch(re.sub(r"^[-/.0-9]{8,10}[ t]", "", cell.lower())) is not None


def is_next_hour(label: str, later: str) -> bool:
    """Tell whether `later` is one hour after `label`. Hours with no date may restart each day."""
    with suppress(ValueError, TypeError):
        return datetime.fromisoformat(later) - datetime.fromisoformat(label) == timedelta(hours=1)
    first, second = _parse_hour(label), _parse_hour(later)
    return first is not None and second is not None and (second - first) % 24 == 1


def _parse_hour(label: str) -> float | None:
    """Return a label's time in hours. For an interval such as 3-4, return its start."""
    if clock := _CLOCK.search(label.lower()):
        hour = int(clock[1])
        if am_or_pm := clock[3] or clock[4]:
            hour = hour % 12 + (12 if am_or_pm == "pm" else 0)
        return hour + int(clock[2] or 0) / 60
    match = re.fullmatch(r"[a-z ]{0,8}([0-9]{1,6})(?:\.0+)?(?: ?[-–] ?[0-9]+)? ?h?", label.lower())
    return float(match[1]) if match else None
