"""The algorithms in the folder given to `edlab --algorithms`. Only workers ever run their code."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from dashboard.labels import add_algorithm
from dashboard.server.workers import PLUGIN_TIMEOUT, POOL, Batch, Pool, silent, tell_the_host
from edcore.errors import InputError
from edcore.method import Method, Value
from edcore.plugins import Plugin, plugin_from_file

T = TypeVar("T")

PROBLEMS: list[str] = []
"""Why each file that is not offered could not be used."""


def add_folder(folder: Path) -> list[str]:
    """Returns the names of the files that could be used."""
    added = []
    pool = Pool(bulk_workers=1)  # For reading alone, so that what a file does then is left behind.
    try:
        # An editor or a Mac leaves hidden files beside the real ones.
        for path in sorted(folder.glob("[!._]*.py")):
            try:
                add_algorithm(_answer(pool, path.name, plugin_from_file, path))
                added.append(path.name)
            except InputError as error:
                PROBLEMS.append(str(error))
                tell_the_host(str(error))
    finally:
        pool.stop()
    return added


def preset_for(method: Method, units: int) -> dict[str, Value]:
    """Raises InputError for a mistake in it."""
    if isinstance(method, Plugin):
        return _answer(POOL, method.declared.source.file, _preset, method, units)
    return method.preset(units)


def _preset(method: Method, units: int) -> dict[str, Value]:
    return method.preset(units)


def _answer(pool: Pool, file: str, function: Callable[..., T], *arguments: Any) -> T:
    batch = Batch(function, [arguments], lambda: True)
    batch.files = [file]
    pool.submit(batch)
    if not batch.ended.wait(PLUGIN_TIMEOUT):
        batch.stop(silent(file))
    if batch.error:
        raise InputError(batch.error)
    return batch.results[0]
