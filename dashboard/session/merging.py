"""Merging what other tabs have saved into this tab's cases, before it saves over theirs.

It is a three-way merge, in which a case is known by its content. So where two tabs edit one case,
both versions are kept.
"""

from collections.abc import Collection

from dashboard.session.state import Session


def merge(visitor: Session, saved: Session, base: Collection[str]) -> None:
    """Take in what has changed in the `saved` work since it held the cases with `base` digests."""
    theirs = {draft.digest: draft for draft in saved.own_cases}
    gone = set(base) - set(theirs)
    visitor.saved_cases = [draft for draft in visitor.saved_cases if draft.digest not in gone]
    deleted = gone & set(saved.deleted_digests)
    if any(draft.digest in deleted for draft, _ in visitor.undoable):
        visitor.undoable = []
    # The open case is never taken away, or an edit on its way would land on another.
    if visitor.draft.digest in deleted:
        visitor.deleted_elsewhere = visitor.draft
    known = {*base, *(draft.digest for draft in visitor.own_cases)}
    visitor.saved_cases = [
        draft for digest, draft in theirs.items() if digest not in known
    ] + visitor.saved_cases
    visitor.note_deleted(saved.deleted_digests)
