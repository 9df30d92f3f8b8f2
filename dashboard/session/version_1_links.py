"""A page's choices in a link of `v=1`, with the first release's defaults spelt out."""

from collections.abc import Mapping
from typing import Any

from edcore.algorithms import SEARCHES
from edcore.errors import InputError
from edcore.method import Value
from edcore.run import Entry, first_release_defaults

_ENTRIES = ["napso", "pso", "ica", "de"]


def spelt_out(page: str, choices: Mapping[str, Any]) -> dict[str, Any]:
    """What is not as it should be is left for the page, which trusts no choice."""
    mode, changed = choices.get("compare.mode", "Algorithms"), dict(choices)

    def fill(key: str, algorithm: object) -> None:
        own = choices.get(f"{key}.{algorithm}", {})
        if isinstance(own, dict):
            changed[f"{key}.{algorithm}"] = _defaults(algorithm) | own

    if page == "compare" and mode == "Sweep":
        fill("compare.base", choices.get("compare.swept", "pso"))
    elif page == "compare" and isinstance(
        entries := choices.get("compare.entries", _ENTRIES), list
    ):
        changed["compare.entries"] = [_entry(str(text)) for text in entries]
    elif page == "explore" and choices.get("explore.view") == "landscape":
        fill("explore.settings", choices.get("explore.algorithm", "pso"))
    return changed


def _defaults(algorithm: object) -> dict[str, Value]:
    return first_release_defaults(str(algorithm)) if algorithm in SEARCHES else {}


def _entry(text: str) -> str:
    try:
        algorithm, settings = Entry.parse(text)
    except InputError:
        return text
    defaults = _defaults(algorithm)
    lacking = {name: str(value) for name, value in defaults.items() if name not in settings}
    return str(Entry(algorithm, {**settings, **lacking}))
