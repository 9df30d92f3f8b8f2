"""The algorithms listed on Compare, as the text that links and saved work hold.

An entry is written as for `edcore compare`: an algorithm's name, then any settings after colons.
"""

from contextlib import suppress
from typing import Any

from dashboard.labels import describe_setup
from edcore.errors import InputError
from edcore.run import AlgorithmEntry, Setup

_MAX_ENTRIES = 30


def format_entry(setup: Setup) -> str:
    """Return the entry for a setup, with only the settings that differ from their defaults."""
    settings = {name: str(value).lower() for name, value in setup.non_defaults().items()}
    return str(AlgorithmEntry(setup.method.name, settings))


def read_entry(text: str, shared: dict[str, Any]) -> Setup:
    """Return the setup that an entry describes. Its settings override the `shared` ones."""
    entry = AlgorithmEntry.parse(text)
    return Setup.of(entry.algorithm, **{**shared, **entry.settings})


def entry_label(text: str) -> str:
    """Return an entry's label, such as "PSO, c2 = 0.5"."""
    return describe_setup(read_entry(text, {}), AlgorithmEntry.parse(text).settings)


def valid_entries(stored: object) -> list[str]:
    """Return the entries of a stored list that can be read, without repeats."""
    if not isinstance(stored, list):
        return []
    entries = []
    for text in stored[:_MAX_ENTRIES]:
        with suppress(InputError):
            read_entry(str(text), {})
            entries.append(str(text))
    return list(dict.fromkeys(entries))
