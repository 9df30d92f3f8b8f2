"""Links and kept work that name somebody's own algorithm, which may since have gone or changed.

Whatever still holds is kept, and what does not is told in `notes`.
"""

from collections.abc import Mapping
from typing import Any

from dashboard.labels import NAMES
from edcore.algorithms import BUILT_IN, METHODS
from edcore.errors import InputError
from edcore.method import Options
from edcore.run import Entry, Setup

_CHOSEN = ("compare.swept", "explore.algorithm")
_TUNED = ("compare.base.", "compare.variant.", "explore.settings.")


def is_here(name: str, notes: list[str]) -> bool:
    if name not in METHODS:
        notes.append(f"There is no algorithm {name!r:.40} here, so it is left out.")
    return name in METHODS


def accepted(name: str, settings: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """A built-in algorithm never changes so, and a bad setting of one is left to be refused."""
    if name in BUILT_IN:
        return dict(settings)
    usual, kept = Setup.of(name), {}
    for key, value in settings.items():
        try:
            usual.changed(**{key: value})
            kept[key] = value
        except InputError as error:
            known = key in usual.values()
            what = f"{error} Its default is used." if known else f"it has no {key!r:.40} now."
            notes.append(f"“{NAMES[name]}” has changed: {what}")
    return kept


def mended_query(query: Mapping[str, str], present: Setup, notes: list[str]) -> dict[str, str]:
    """The present algorithm takes the place of a missing one, with the link's shared options."""
    if "algorithm" not in query:
        return dict(query)
    name = query["algorithm"]
    settings = {key[4:]: value for key, value in query.items() if key.startswith("set.")}
    if is_here(name, notes):
        settings = accepted(name, settings, notes)
    else:
        name, shared = present.method.name, Options().values()
        settings = {key: value for key, value in settings.items() if key in shared}
        settings |= {key: str(value) for key, value in present.method.values().items()}
    rest = {key: value for key, value in query.items() if not key.startswith("set.")}
    return rest | {"algorithm": name} | {f"set.{key}": value for key, value in settings.items()}


def mended_choices(choices: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """The settings of a missing algorithm stay, since its file may only be broken for now."""
    mended = {}
    for key, value in choices.items():
        name = key.rpartition(".")[2]
        if key in _CHOSEN and isinstance(value, str) and not is_here(value, notes):
            continue
        if key == "compare.entries" and isinstance(value, list):
            value = [entry for text in value if (entry := _entry(str(text), notes))]
        elif key.startswith(_TUNED) and name in METHODS and isinstance(value, dict):
            value = accepted(name, value, notes)
        mended[key] = value
    return mended


def _entry(text: str, notes: list[str]) -> str:
    try:
        name, settings = Entry.parse(text)
    except InputError:
        return text
    if not is_here(name, notes):
        return ""
    if name in BUILT_IN:
        return text
    return str(Entry(name, accepted(name, settings, notes)))
