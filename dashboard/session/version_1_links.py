"""Links with `v=1`, whose choices rely on the defaults of the first release."""

from collections.abc import Mapping
from typing import Any

from edcore.algorithms import SEARCHES
from edcore.errors import InputError
from edcore.method import Value
from edcore.run import AlgorithmEntry, first_release_defaults

_DEFAULT_ENTRIES = ["napso", "pso", "ica", "de"]


def add_version_1_defaults(page: str, choices: Mapping[str, Any]) -> dict[str, Any]:
    """Return a page's choices with the first release's default settings filled in.

    An invalid choice is left as it is, since the page validates every choice.
    """
    completed = dict(choices)
    mode = choices.get("compare.mode", "Algorithms")

    def fill_settings(key: str, algorithm: object) -> None:
        settings = choices.get(f"{key}.{algorithm}", {})
        if isinstance(settings, dict):
            completed[f"{key}.{algorithm}"] = _defaults(algorithm) | settings

    if page == "compare" and mode == "Sweep":
        fill_settings("compare.base", choices.get("compare.swept", "pso"))
    elif page == "compare":
        entries = choices.get("compare.entries", _DEFAULT_ENTRIES)
        if isinstance(entries, list):
            completed["compare.entries"] = [_complete_entry(str(text)) for text in entries]
    elif page == "explore" and choices.get("explore.view") == "landscape":
        fill_settings("explore.settings", choices.get("explore.algorithm", "pso"))
    return completed


def _defaults(algorithm: object) -> dict[str, Value]:
    return first_release_defaults(str(algorithm)) if algorithm in SEARCHES else {}


def _complete_entry(text: str) -> str:
    try:
        algorithm, settings = AlgorithmEntry.parse(text)
    except InputError:
        return text
    defaults = _defaults(algorithm)
    missing = {name: str(value) for name, value in defaults.items() if name not in settings}
    return str(AlgorithmEntry(algorithm, {**settings, **missing}))
