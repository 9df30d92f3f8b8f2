"""The `algorithm` argument of `solve`. It can run a file, so the dashboard never uses this."""

import os
from pathlib import Path

from edcore.algorithms import METHODS
from edcore.errors import InputError
from edcore.method import Method, Options
from edcore.run.settings import Setup

AlgorithmArgument = str | os.PathLike[str] | type[Method]


def setup_from_argument(algorithm: AlgorithmArgument, /, **settings: object) -> Setup:
    """Make a Setup from a name, a class, or the path of a .py file, which is run."""
    method: Method
    if isinstance(algorithm, type):
        method = algorithm() if algorithm in METHODS.values() else _load_plugin(algorithm)
    elif not isinstance(algorithm, str | os.PathLike):
        raise InputError(
            f"The algorithm is {algorithm!r:.40}. Give a name, a .py file or a class, with any "
            "settings after it."
        )
    elif (text := os.fspath(algorithm)).lower().endswith(".py"):
        method = _load_plugin(Path(text))
    elif text not in METHODS and os.path.isfile(f"{text}.py"):
        raise InputError(f"There is no algorithm {text!r:.40}. For the file, write {text}.py.")
    else:
        return Setup.of(text, **settings)
    return Setup(method, Options()).with_settings(**settings)


def _load_plugin(source: type | Path) -> Method:
    from edcore.plugins import plugin_from_class, plugin_from_file

    return plugin_from_class(source) if isinstance(source, type) else plugin_from_file(source)
