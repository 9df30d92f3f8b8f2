"""A visitor's work as the text that their browser keeps: JSON in the format edlab-work/3."""

import json
from typing import Any

from dashboard.analysis.constraint_costs import FEATURES
from dashboard.session.draft import DAY_FIELDS, FIELDS, Draft
from dashboard.session.migration import accepted, is_here, mended_choices
from dashboard.session.state import Session
from edcore.algorithms import METHODS
from edcore.errors import InputError
from edcore.formats import sample_names
from edcore.method import Options
from edcore.run import Setup

FORMAT = "edlab-work/3"
_EARLIER_FORMATS = ("edlab-work/1", "edlab-work/2")
"""Neither says which cases were deleted, and the first has nothing that only a schedule uses."""


def dumps(visitor: Session) -> str:
    stored = {
        "format": FORMAT,
        "drafts": [draft.to_dict() for draft in visitor.kept_drafts],
        "deleted": visitor.deleted_digests,
        "algorithm": visitor.algorithm,
        "options": visitor.options,
        "parameters": visitor.parameters,
        "choices": visitor.choices,
    }
    return json.dumps(stored, separators=(",", ":"))


def restore(visitor: Session, text: str) -> list[str]:
    """All of it, or nothing and an InputError. Returns how own algorithms have changed."""
    notes: list[str] = []
    try:
        stored = json.loads(text)
        if stored["format"] not in (FORMAT, *_EARLIER_FORMATS):
            raise InputError("It was saved by a newer Dispatch Lab.")
        draft, *shelf = map(_draft, stored["drafts"])
        deleted = [str(digest) for digest in stored.get("deleted", ())]
        algorithm = (
            stored["algorithm"] if is_here(stored["algorithm"], notes) else visitor.algorithm
        )
        options = Options(**stored["options"]).values()
        parameters = {
            name: Setup.stored(name, **accepted(name, values, notes)).method.values()
            if name in METHODS
            else dict(values)  # For when its file is back.
            for name, values in stored["parameters"].items()
        }
        choices = mended_choices(stored["choices"], notes)
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        raise InputError("It is damaged.") from None
    visitor.draft, visitor.saved_cases, visitor.algorithm = draft, shelf, algorithm
    visitor.options, visitor.parameters, visitor.choices = options, parameters, choices
    visitor.deleted_digests = deleted
    return notes


def _draft(stored: dict[str, Any]) -> Draft:
    def texts(row: dict[str, Any]) -> dict[str, str]:
        return {name: str(text) for name, text in row.items()}

    fields = dict.fromkeys(DAY_FIELDS, "") | stored["fields"]
    return Draft(
        fields={name: str(fields[name]) for name in FIELDS},
        units=tuple(texts(row) | {"id": str(row["id"])} for row in stored["units"]),
        zones=tuple(map(texts, stored["zones"])),
        fuels=tuple(map(texts, stored["fuels"])),
        losses={unit: texts(row) for unit, row in stored["losses"].items()},
        off=frozenset(stored["off"]) & frozenset(FEATURES),
        sample=stored["sample"] if stored["sample"] in sample_names() else "",
        profile=tuple(map(str, stored.get("profile", ()))),
    )
