"""A user's work as the text that is saved in the browser: JSON in the format edlab-work/4."""

import json
from typing import Any

from dashboard.analysis.constraint_costs import FEATURES
from dashboard.session.draft import DAY_FIELDS, FIELDS, Draft
from dashboard.session.migration import is_available, migrate_choices, valid_settings
from dashboard.session.sample_wording import with_current_wording
from dashboard.session.state import Session
from edcore.algorithms import METHODS
from edcore.errors import InputError
from edcore.formats import sample_names
from edcore.method import Options, Value
from edcore.run import Setup

FORMAT = "edlab-work/4"
_EARLIER_FORMATS = ("edlab-work/1", "edlab-work/2", "edlab-work/3")
"""Version 2 added a schedule's data, 3 the deleted cases, and 4 whether a case was chosen."""


def dumps(session: Session) -> str:
    """Return the text that the browser is to save."""
    stored = {
        "format": FORMAT,
        "drafts": [draft.to_dict() for draft in session.drafts_to_save],
        "chosen": session.is_case_chosen,
        "deleted": session.deleted_digests,
        "algorithm": session.algorithm,
        "options": session.options,
        "parameters": session.parameters,
        "choices": session.choices,
    }
    return json.dumps(stored, separators=(",", ":"))


def restore(session: Session, text: str) -> list[str]:
    """Load saved work into the session, and return notes on missing or changed plugins.

    If any of it cannot be read, raise InputError and change nothing.
    """
    notes: list[str] = []
    try:
        stored = json.loads(text)
        if stored["format"] not in (FORMAT, *_EARLIER_FORMATS):
            raise InputError("It was saved by a newer Dispatch Lab.")
        draft, *saved_cases = map(_read_draft, stored["drafts"])
        deleted = [str(digest) for digest in stored.get("deleted", ())]
        algorithm = stored["algorithm"]
        if not is_available(algorithm, notes):
            algorithm = session.algorithm
        options = Options(**stored["options"]).values()
        parameters = {
            name: _read_parameters(name, values, notes)
            for name, values in stored["parameters"].items()
        }
        choices = migrate_choices(stored["choices"], notes)
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        raise InputError("It is damaged.") from None
    session.draft = draft
    session.saved_cases = saved_cases
    session.deleted_digests = deleted
    session.algorithm = algorithm
    session.options = options
    session.parameters = parameters
    session.choices = choices
    if stored["format"] == FORMAT:
        # A suggested case would replace the open one, so that must be no more than a sample.
        session.is_case_chosen = stored.get("chosen") is not False or not draft.is_unedited_sample
    else:
        session.is_case_chosen = not _is_untouched(session)
    return notes


def _is_untouched(session: Session) -> bool:
    """Tell whether restored work is just what a first visit saves."""
    first_visit = Session()
    return (
        session.drafts_to_save == first_visit.drafts_to_save
        and session.choices == first_visit.choices
        and not session.parameters
        and not session.deleted_digests
        and session.setup == first_visit.setup
    )


def _read_parameters(algorithm: str, values: dict[str, Any], notes: list[str]) -> dict[str, Value]:
    if algorithm not in METHODS:
        return dict(values)  # They are kept in case the plugin's file comes back.
    return Setup.from_saved(algorithm, **valid_settings(algorithm, values, notes)).method.values()


def _read_draft(stored: dict[str, Any]) -> Draft:
    def as_text(row: dict[str, Any]) -> dict[str, str]:
        return {name: str(text) for name, text in row.items()}

    fields = dict.fromkeys(DAY_FIELDS, "") | stored["fields"]
    sample = stored["sample"] if stored["sample"] in sample_names() else ""
    return Draft(
        fields=with_current_wording(sample, {name: str(fields[name]) for name in FIELDS}),
        units=tuple(as_text(row) | {"id": str(row["id"])} for row in stored["units"]),
        zones=tuple(map(as_text, stored["zones"])),
        fuels=tuple(map(as_text, stored["fuels"])),
        losses={unit: as_text(row) for unit, row in stored["losses"].items()},
        disabled_features=frozenset(stored["off"]) & frozenset(FEATURES),
        sample=sample,
        profile=tuple(map(str, stored.get("profile", ()))),
    )
