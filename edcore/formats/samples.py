"""The sample cases that come with the library."""

from functools import cache
from importlib.resources import files

from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import case_file
from edcore.text import suggest


@cache
def _library() -> dict[str, Case]:
    found = {
        entry.name.removesuffix(".json"): case_file.loads(entry.read_bytes())
        for entry in files("sample_cases").iterdir()
        if entry.name.endswith(".json")
    }
    return dict(sorted(found.items(), key=lambda item: (len(item[1].units), item[0])))


def sample_names() -> tuple[str, ...]:
    """The names of the sample cases, smallest system first."""
    return tuple(_library())


def sample(name: str) -> Case:
    """A sample by name. Never opens a file by that name."""
    if name not in _library():
        raise InputError(f"There is no sample {name!r:.60}. {suggest(name, _library())}")
    return _library()[name]
