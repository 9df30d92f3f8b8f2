"""Loading the plugins in the folder given to `edlab --algorithms`. Only workers run their code."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from dashboard.labels import add_algorithm
from dashboard.server.workers import (
    PLUGIN_TIMEOUT,
    POOL,
    Batch,
    Pool,
    log_once,
    timeout_message,
)
from edcore.errors import InputError
from edcore.method import Method, Value
from edcore.plugins import Plugin, plugin_from_file

T = TypeVar("T")

LOAD_ERRORS: list[str] = []
"""A message for each file that could not be loaded."""


def add_folder(folder: Path) -> list[str]:
    """Register the plugins in a folder, and return the names of the files that could be loaded."""
    added = []
    # A temporary pool, so that whatever a file does to its process on import is discarded.
    pool = Pool(bulk_workers=1)
    try:
        # Editors and macOS leave hidden files beside the real ones.
        for path in sorted(folder.glob("[!._]*.py")):
            try:
                add_algorithm(_call_in_worker(pool, path.name, plugin_from_file, path))
                added.append(path.name)
            except InputError as error:
                LOAD_ERRORS.append(str(error))
                log_once(str(error))
    finally:
        pool.stop()
    return added


def preset_for(method: Method, units: int) -> dict[str, Value]:
    """Return a method's preset for this many units. Raises InputError if a plugin's is invalid."""
    if isinstance(method, Plugin):
        return _call_in_worker(POOL, method.declared.source.file, _preset, method, units)
    return method.preset(units)


def _preset(method: Method, units: int) -> dict[str, Value]:
    return method.preset(units)


def _call_in_worker(pool: Pool, file: str, function: Callable[..., T], *arguments: Any) -> T:
    """Make a call that runs a plugin's file, and wait for it. Raises InputError if it fails."""
    batch = Batch(function, [arguments], lambda: True)
    batch.plugin_files = [file]
    pool.submit(batch)
    if not batch.ended.wait(PLUGIN_TIMEOUT):
        batch.stop(timeout_message(file))
    if batch.error:
        raise InputError(batch.error)
    return batch.results[0]
