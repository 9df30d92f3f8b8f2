from dashboard.widgets.grid import EditorState


def changes(edited=None, added=(), deleted=()):
    return {"edited_rows": edited or {}, "added_rows": list(added), "deleted_rows": list(deleted)}


def test_rows_keep_their_identity_through_edits_additions_and_deletions():
    base = [{"id": "a", "name": "A"}, {"id": "b", "name": "B"}]
    state = EditorState(base, base)
    first, second = state.apply(changes(added=[{"name": "C"}, {"name": "D"}]))[2:]
    assert state.apply(changes(added=[{"name": "C2"}, {"name": "D"}]))[2]["id"] == first["id"]
    rows = state.apply(changes({1: {"name": None}}, added=[{"name": "D"}], deleted=[0]))
    assert rows == [{"id": "b", "name": ""}, second]
