"""Choosing an algorithm to suit the case, until the user has picked one."""

from dashboard.session.state import Session
from edcore.case import Case
from edcore.classical import lambda_caveats

_LAST_DEFAULT = "algorithm.default"
"""The key of the stored choice that holds the algorithm last chosen here, or `_PICKED`.

It is not one of the page's own choices, because opening a link replaces those.
"""
_PICKED = ""
_DEFAULT_SEARCH = "pso"
_MAX_TEXTBOOK_UNITS = 3


def apply_default_algorithm(session: Session) -> None:
    """Choose the algorithm that suits the open case, unless the user has picked one."""
    if _has_picked(session):
        session.choices[_LAST_DEFAULT] = _PICKED
        return
    if session.case:
        session.algorithm = _default_for(session.case)
    session.choices[_LAST_DEFAULT] = session.algorithm


def _default_for(case: Case) -> str:
    """Return lambda iteration for a small case that it solves exactly, and otherwise a swarm."""
    # The caveats are the same at every positive price.
    if len(case.units) <= _MAX_TEXTBOOK_UNITS and not lambda_caveats(case, price=1.0):
        return "lambda"
    return _DEFAULT_SEARCH


def _has_picked(session: Session) -> bool:
    """Tell whether the algorithm came from the list, a link, a lesson or a saved run."""
    if _LAST_DEFAULT not in session.choices:
        # Nothing has been set on this page yet, so any settings came with an algorithm's name.
        return session.algorithm != _DEFAULT_SEARCH or bool(session.parameters)
    if session.algorithm != session.choices[_LAST_DEFAULT]:
        return True
    # A link may name the last default, for a case on which this page would not have run it.
    record = session.current_run
    return record is not None and session.algorithm != _default_for(record.case)
