"""An algorithm and its settings as text, such as `pso:c1=1:c2=3`, in commands and in links."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from edcore.errors import InputError


class AlgorithmEntry(NamedTuple):
    """An algorithm's name or path, and its settings, which are still text."""

    algorithm: str
    settings: Mapping[str, str]

    @classmethod
    def parse(cls, text: str) -> "AlgorithmEntry":
        """Split the text at its colons, except any in a path, such as `C:\\climb.py`."""
        path = re.match(r"(?i).*?\.py(?=:|$)", text)
        algorithm = path[0] if path else text.partition(":")[0]
        return cls(algorithm, parse_settings(text[len(algorithm) :].split(":")[1:]))

    def __str__(self) -> str:
        settings = (f"{name}={value}" for name, value in self.settings.items())
        return ":".join([self.algorithm, *settings])


def parse_settings(assignments: Iterable[str]) -> dict[str, str]:
    """Read settings that are written as NAME=VALUE. The values stay text."""
    settings: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(f"The setting {assignment} has no value. Write it as NAME=VALUE.")
        if settings.setdefault(name, value) != value:
            raise InputError(f"{name} is given twice, as {settings[name]} and {value}. Keep one.")
    return settings
