"""A class on loopback: thirty start runs together while two start large comparisons."""

import asyncio
import tempfile
from contextlib import AsyncExitStack, suppress
from pathlib import Path
from statistics import quantiles
from time import perf_counter, sleep

import psutil

from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import load, solve
from edcore.run import Setup
from tests.benchmarks.tab import Tab
from tests.support.recordings import frames_in
from tests.support.server import serving

VISITORS, ROUNDS, ROUND_TIMEOUT = 30, 8, 240
COMPARISON = "v=2&case=eighty&view.compare.trials=100"
PLAYABLE = 10
"""Frames that a user must have to count as playing: half a second's worth."""


def family(server):
    return [server, *server.children(recursive=True)]


def total(server, figure):
    found = 0.0
    for process in family(server):
        with suppress(psutil.NoSuchProcess):
            found += figure(process)
    return found


def gigabytes(server):
    return total(server, lambda process: process.memory_info().rss) / 1e9


def settings(seed):
    """Work that a browser has kept. Unlike a link, it starts no run."""
    session = Session(Draft.from_sample("forty"))
    session.apply_setup(Setup.of("napso", seed=seed))
    return storage.dumps(session)


async def student(tab):
    """The pieces of the run, once all have come."""
    await tab.press("Run")
    await tab.until(lambda: tab.player["cue"] and tab.chunks and tab.chunks[-1].is_last)
    return tab.chunks


def outcome(pieces, started):
    """Seconds until it was playing and until it was whole, and its last frame's dispatch."""
    frames, playing = [], None
    for arrived, body, _ in pieces:
        frames += frames_in(body)
        playing = playing or (arrived if len(frames) >= PLAYABLE else None)
    return playing - started, arrived - started, frames[-1].best


async def one_round(port, server):
    async with AsyncExitStack() as tabs:

        async def opened(**how):
            return await tabs.enter_async_context(Tab.opened(port, **how))

        students = [await opened(kept=settings(seed)) for seed in range(VISITORS)]
        comparers = [await opened(page="compare", query=COMPARISON) for _ in range(2)]
        bystander = await opened()

        started, clicks, peak = perf_counter(), [], 0.0
        running = asyncio.gather(*map(student, students))
        await asyncio.gather(*(tab.press("Run") for tab in comparers))
        while not running.done():
            clicks.append(await bystander.press("New seed"))
            peak = max(peak, gigabytes(server))
            await asyncio.sleep(0.5)
        trials = [int(tab.progress.split()[0]) for tab in comparers]
        return [outcome(pieces, started) for pieces in await running], clicks, peak, trials


def busy_cores(server):
    def seconds():
        return total(server, lambda process: sum(process.cpu_times()[:2]))

    sleep(4)
    before = seconds()
    sleep(2)
    return (seconds() - before) / 2


def measure():
    alone = [solve(load("forty"), "napso", seed=seed).dispatch for seed in range(VISITORS)]
    with tempfile.TemporaryDirectory() as scratch, serving(Path(scratch)) as running:
        server = psutil.Process(running.process.pid)
        rounds = [
            asyncio.run(asyncio.wait_for(one_round(running.port, server), ROUND_TIMEOUT))
            for _ in range(ROUNDS)
        ]
        idle = busy_cores(server)
    outcomes, clicks, peaks, trials = zip(*rounds, strict=True)
    same = sum(
        got[2] == due for in_round in outcomes for got, due in zip(in_round, alone, strict=True)
    )
    yield ("Runs that gave the result they give alone", f"{same} of {VISITORS * ROUNDS}")
    for k, what in enumerate(["were playing", "had their whole run"]):
        last = [max(got[k] for got in in_round) for in_round in outcomes]
        figures = ", ".join(f"{seconds:.1f}" for seconds in last)
        yield (f"Until all thirty {what}, by round", f"{figures} s")
    waits = [wait for in_round in clicks for wait in in_round]
    slow = quantiles(waits, n=20)[-1]
    yield (
        "Another user's click, 95th percentile",
        f"{slow:.2f} s of {len(waits)} clicks; the slowest {max(waits):.2f} s",
    )
    yield (
        "Peak memory of server and workers, by round",
        ", ".join(f"{peak:.2f}" for peak in peaks) + " GB",
    )
    yield (
        "Trials finished for each of the two comparisons",
        " and ".join(f"{sum(in_round):,}" for in_round in zip(*trials, strict=True)),
    )
    yield "Cores busy 4 s after the last tab closed", f"{idle:.2f}"
