"""Merging the cases that other tabs have saved into this tab's, before this tab saves.

It is a three-way merge, in which a case is identified by its content. So where two tabs edit one
case, both versions are kept.
"""

from collections.abc import Collection

from dashboard.session.state import Session


def merge(session: Session, saved: Session, base: Collection[str]) -> None:
    """Apply to `session` the changes that other tabs have made to the `saved` work.

    `base` has the digests of the cases that the saved work held when this tab last saw it.
    """
    saved_by_digest = {draft.digest: draft for draft in saved.user_cases}
    removed = set(base) - set(saved_by_digest)  # These were either edited or deleted.
    session.saved_cases = [draft for draft in session.saved_cases if draft.digest not in removed]
    deleted = removed & set(saved.deleted_digests)
    if any(step.draft.digest in deleted for step in session.undo_stack):
        session.undo_stack = []
    # The open case stays open, or an edit that is on its way would be applied to another case.
    if session.draft.digest in deleted:
        session.deleted_elsewhere = session.draft
    known = {*base, *(draft.digest for draft in session.user_cases)}
    added = [draft for digest, draft in saved_by_digest.items() if digest not in known]
    session.saved_cases = added + session.saved_cases
    session.note_deleted(saved.deleted_digests)
