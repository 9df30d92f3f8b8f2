import gc

from dashboard.server import resources as desks
from dashboard.server.resources import RESOURCES_BY_KEY, SessionResources
from dashboard.server.workers import Job


def test_a_desk_and_its_tapes_last_only_while_the_visitor_holds_them():
    desk, work = SessionResources(), Job(lambda: True)
    key, name = desk.key, desk.offer_recording(work)
    assert RESOURCES_BY_KEY[key].recordings[name] is work
    del work
    assert name not in desk.recordings
    del desk
    gc.collect()
    assert key not in RESOURCES_BY_KEY


def test_a_picture_is_on_one_desk_only_and_keeps_its_name():
    mine, theirs = SessionResources(), SessionResources()
    name = mine.offer_picture(abs, -1)
    assert mine.offer_picture(abs, -2) != name == mine.offer_picture(abs, -1)  # Equal hashes.
    assert (mine.picture(name), theirs.picture(name)) == (b"1", None)


def test_there_is_news_when_work_ends_or_its_shown_progress_changes(monkeypatch):
    monkeypatch.setattr(desks, "_PROGRESS_SECONDS", -1)
    desk, work = SessionResources(), Job(lambda: True)
    for progress in (False, True):
        desk.expect(work, progress=progress)
        assert desk.page_drawn()
        assert not desk.needs_rerun()
        work.results[progress] = "done"
        assert desk.needs_rerun() == progress
    desk.expect(work)
    work.stop()  # Between the page's look at it and the end of the page.
    assert (desk.page_drawn(), desk.needs_rerun()) == (True, True)
    assert (desk.page_drawn(), desk.needs_rerun()) == (False, False)
