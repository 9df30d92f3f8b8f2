"""What the dashboard needs of the samples, beyond loading one."""

from importlib.resources import files

from edcore.case import Case
from edcore.files.samples import sample, sample_names


def template() -> bytes:
    """A table of units to fill in, as CSV."""
    return (files("sample_cases") / "templates" / "units.csv").read_bytes()


def name_of(case: Case) -> str | None:
    """The name of the sample that this case is, if it is one."""
    return next((name for name in sample_names() if sample(name) == case), None)
