import gc

from dashboard.server.resources import RESOURCES_BY_KEY, SessionResources
from dashboard.server.workers import Job


def test_resources_and_recordings_last_only_while_the_session_holds_them():
    resources, job = SessionResources(), Job(lambda: True)
    key, name = resources.key, resources.offer_recording(job)
    assert RESOURCES_BY_KEY[key].recordings[name] is job
    del job
    assert name not in resources.recordings
    del resources
    gc.collect()
    assert key not in RESOURCES_BY_KEY


def test_a_picture_belongs_to_one_session_and_keeps_its_name():
    owner, other = SessionResources(), SessionResources()
    name = owner.offer_picture(abs, -1)
    assert owner.offer_picture(abs, -2) != name == owner.offer_picture(abs, -1)  # Equal hashes.
    assert (owner.picture(name), other.picture(name)) == (b"1", None)


def test_a_rerun_is_needed_when_a_job_ends_or_its_shown_progress_changes(monkeypatch):
    monkeypatch.setattr("dashboard.server.resources._PROGRESS_SECONDS", -1)
    resources, job = SessionResources(), Job(lambda: True)
    for progress in (False, True):
        resources.expect(job, progress=progress)
        assert resources.finish_render()
        assert not resources.needs_rerun()
        job.results[progress] = "done"
        assert resources.needs_rerun() == progress
    resources.expect(job)
    job.stop()  # After the page has checked it, and before the render finishes.
    assert (resources.finish_render(), resources.needs_rerun()) == (True, True)
    assert (resources.finish_render(), resources.needs_rerun()) == (False, False)
