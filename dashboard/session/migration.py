"""Migration of links and saved work that name a plugin, which may be missing or have changed.

Whatever is still valid is kept. Each function explains in `notes` what it has dropped.
"""

from collections.abc import Mapping
from typing import Any

from dashboard.labels import NAMES
from dashboard.session.links import parameters_under
from edcore.algorithms import BUILT_IN, METHODS
from edcore.errors import InputError
from edcore.method import Options
from edcore.run import AlgorithmEntry, Setup

_ALGORITHM_KEYS = ("compare.swept", "explore.algorithm")
_SETTINGS_KEY_PREFIXES = ("compare.base.", "compare.variant.", "explore.settings.")


def is_available(name: str, notes: list[str]) -> bool:
    """Tell whether an algorithm has this name, and add a note if none has."""
    if name not in METHODS:
        notes.append(f"There is no algorithm {name!r:.40} here, so it is left out.")
    return name in METHODS


def valid_settings(name: str, settings: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """Return the settings that a plugin still accepts.

    A built-in algorithm's parameters never change, so its settings are all returned. An invalid
    one is refused later.
    """
    if name in BUILT_IN:
        return dict(settings)
    defaults = Setup.of(name)
    valid = {}
    for key, value in settings.items():
        try:
            defaults.with_settings(**{key: value})
            valid[key] = value
        except InputError as error:
            is_known = key in defaults.values()
            change = f"{error} Its default is used." if is_known else f"it has no {key!r:.40} now."
            notes.append(f"“{NAMES[name]}” has changed: {change}")
    return valid


def migrate_query(query: Mapping[str, str], current: Setup, notes: list[str]) -> dict[str, str]:
    """Return a link's query without the settings that its plugin does not accept.

    If the algorithm is missing, the `current` one takes its place, with the link's shared options.
    """
    if "algorithm" not in query:
        return dict(query)
    name = query["algorithm"]
    settings = parameters_under("set.", query)
    if is_available(name, notes):
        settings = valid_settings(name, settings, notes)
    else:
        name = current.method.name
        shared = Options().values()
        settings = {key: value for key, value in settings.items() if key in shared}
        settings |= {key: str(value) for key, value in current.method.values().items()}
    rest = {key: value for key, value in query.items() if not key.startswith("set.")}
    return rest | {"algorithm": name} | {f"set.{key}": value for key, value in settings.items()}


def migrate_choices(choices: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """Return the pages' choices without missing algorithms or settings that are not accepted.

    The settings of a missing algorithm stay, since its file may be only temporarily broken.
    """
    migrated = {}
    for key, value in choices.items():
        name = key.rpartition(".")[2]
        if key in _ALGORITHM_KEYS and isinstance(value, str) and not is_available(value, notes):
            continue
        if key == "compare.entries" and isinstance(value, list):
            value = [entry for text in value if (entry := _migrate_entry(str(text), notes))]
        elif key.startswith(_SETTINGS_KEY_PREFIXES) and name in METHODS and isinstance(value, dict):
            value = valid_settings(name, value, notes)
        migrated[key] = value
    if migrated.get("system.section") == "case":  # System's About tab is now under More.
        migrated |= {"system.section": "day", "system.day": "case"}
    return migrated


def _migrate_entry(text: str, notes: list[str]) -> str:
    """Migrate one entry of a comparison. Return an empty string if its algorithm is missing."""
    try:
        name, settings = AlgorithmEntry.parse(text)
    except InputError:
        return text
    if not is_available(name, notes):
        return ""
    if name in BUILT_IN:
        return text
    return str(AlgorithmEntry(name, valid_settings(name, settings, notes)))
