"""The algorithms listed on Compare, as the text that links and kept work hold."""

from contextlib import suppress
from typing import Any

from dashboard.labels import described
from edcore.errors import InputError
from edcore.run import Entry, Setup


def entry_of(setup: Setup) -> str:
    """As `edcore compare` lists it: a name, then its own settings after colons."""
    settings = {name: str(value).lower() for name, value in setup.non_defaults().items()}
    return str(Entry(setup.method.name, settings))


def read_entry(text: str, shared: dict[str, Any]) -> Setup:
    """As on the command line: a name, then any settings of its own after colons."""
    entry = Entry.parse(text)
    return Setup.of(entry.algorithm, **{**shared, **entry.settings})


def entry_in_words(text: str) -> str:
    """Such as "Particle swarm, c2 = 0.5"."""
    return described(read_entry(text, {}), Entry.parse(text).settings)


def valid_entries(stored: object) -> list[str]:
    entries = []
    for text in stored[:30] if isinstance(stored, list) else []:
        with suppress(InputError):
            read_entry(str(text), {})
            entries.append(str(text))
    return list(dict.fromkeys(entries))
