"""A page's choices in a link of `v=1`, with the first release's defaults spelt out."""

from collections.abc import Mapping
from typing import Any

from edcore.algorithms import SEARCHES
from edcore.method.parameters import Value
from edcore.run.settings import first_defaults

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
    return first_defaults(str(algorithm)) if algorithm in SEARCHES else {}


def _entry(text: str) -> str:
    name, *own = text.split(":")
    given = {setting.partition("=")[0].strip() for setting in own}
    lacking = (f"{key}={value}" for key, value in _defaults(name).items() if key not in given)
    return ":".join([text, *lacking])
