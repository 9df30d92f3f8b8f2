import asyncio
import json
import os
from functools import partial
from pathlib import Path

import pytest
from loky import BrokenProcessPool
from starlette.applications import Starlette

from dashboard.server import previews, routes
from dashboard.server.previews import PreviewPool
from dashboard.server.resources import SessionResources
from edcore import InputError
from tests.support.waiting import eventually


def once_it_exists(path):
    """A preview that says that it has begun, and then waits for the test."""
    Path(f"{path}.begun").touch()
    eventually(Path(path).exists)
    return "released"


def refuse(message):
    raise InputError("Not that.")


@pytest.fixture(scope="module")
def pool():
    started = PreviewPool(workers=2)
    yield started
    started.stop()


def test_a_session_has_one_worker_and_its_newest_request_replaces_any_that_waits(pool, tmp_path):
    gate = tmp_path / "gate"
    first = pool.submit("one", once_it_exists, str(gate))
    assert eventually((tmp_path / "gate.begun").exists)
    second, third = pool.submit("one", abs, -2), pool.submit("one", abs, -3)
    assert pool.submit("other", abs, -4).result(60) == b"4"
    assert (second.result(0), first.done(), third.done()) == (None, False, False)
    gate.touch()
    assert (first.result(60), third.result(60)) == (b'"released"', b"3")


def test_a_worker_that_dies_or_hangs_is_replaced(pool, tmp_path, monkeypatch):
    with pytest.raises(BrokenProcessPool):
        pool.submit("one", os._exit, 1).result(60)
    with monkeypatch.context() as patch:
        patch.setattr(previews, "PREVIEW_TIMEOUT", 0.0)
        with pytest.raises(TimeoutError, match="no answer"):
            pool.submit("one", once_it_exists, str(tmp_path / "never")).result(60)
    answers = [pool.submit(str(k), abs, -k) for k in range(4)]
    assert [answer.result(60) for answer in answers] == [b"0", b"1", b"2", b"3"]


@pytest.fixture
def post(pool, monkeypatch):
    """Calls the route as the web server would, and returns the status, headers and body."""
    monkeypatch.setattr(routes, "PREVIEW_POOL", pool)

    def call(address, body):
        scope = {
            "type": "http",
            "method": "POST",
            "path": f"/edlab/preview/{address['name']}",
            "headers": [(b"session-key", address["key"].encode())],
        }
        sent = []

        async def receive():
            return {"type": "http.request", "body": body}

        async def send(message):
            sent.append(message)

        asyncio.run(Starlette(routes=routes.ROUTES)(scope, receive, send))
        return sent[0]["status"], dict(sent[0]["headers"]), sent[1]["body"]

    return call


def test_only_its_session_gets_a_preview_and_only_of_the_latest_page(post):
    owner, other = SessionResources(), SessionResources()
    old = owner.offer_preview(max, 5)
    address = owner.offer_preview(max, 7)
    assert owner.offer_preview(max, 7) == address
    status, headers, body = post(address, b"6")
    assert (status, headers[b"cache-control"], json.loads(body)) == (200, b"no-store", 7)
    wrong = [old, address | {"key": other.key}, address | {"key": ""}]
    assert [post(attempt, b"6")[0] for attempt in wrong] == [404, 404, 404]


def test_a_bad_message_is_refused(post):
    resources = SessionResources()
    send = partial(post, resources.offer_preview(refuse))
    too_long = b" " * routes.MAX_MESSAGE_BYTES + b"1"
    assert [send(body)[0] for body in (b"{", b"\xff", b"[" * 50_000, too_long)] == [400] * 3 + [413]
    assert send(b"1")[::2] == (400, b"Not that.")
