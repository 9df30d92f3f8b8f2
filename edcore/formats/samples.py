"""The sample cases that come with the library."""

from functools import cache
from importlib.resources import files

from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import case_file
from edcore.text import suggest


@cache
def _load_samples() -> dict[str, Case]:
    """Return the sample cases by name, in order of their number of units."""
    cases = {
        entry.name.removesuffix(".json"): case_file.loads(entry.read_bytes())
        for entry in files("sample_cases").iterdir()
        if entry.name.endswith(".json")
    }
    return dict(sorted(cases.items(), key=lambda item: (len(item[1].units), item[0])))


def sample_names() -> tuple[str, ...]:
    """Return the names of the sample cases that `load` accepts, smallest first.

    Example:
        >>> import edcore
        >>> edcore.sample_names()[:2]
        ('three-smooth', 'three-valve')
    """
    return tuple(_load_samples())


def sample(name: str) -> Case:
    """Return the sample case with this name. The name is never used as a path."""
    if name not in _load_samples():
        raise InputError(f"There is no sample {name!r:.60}. {suggest(name, _load_samples())}")
    return _load_samples()[name]
