"""The runs that a visitor has made on Solve, and which of them are playing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from uuid import uuid4

from dashboard.analysis.recording import Chunk, of_result, recorder_for, solved
from dashboard.charts.style import PALETTE, algorithm_colour
from dashboard.labels import effective
from dashboard.server.recorders import Recording
from dashboard.server.workers import Batch, Job
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import SavedRun, without_placeholder_profile
from edcore.method import Algorithm, Result
from edcore.run import Setup, require_runnable
from edcore.trials import Study, Trial, run_trial

MOST_RUNS, MOST_PINNED, SEEDS = 8, 6, 10


@dataclass(eq=False)
class RunRecord:
    case: Case
    setup: Setup
    job: Job[Chunk]
    colour: str
    pinned: bool = False
    seeds: Batch[Trial] | None = None

    @property
    def result(self) -> Result | None:
        return next((piece.result for piece in self.job.finished() if piece.last), None)

    @property
    def replays(self) -> bool:
        """Whether running it again would only record the same."""
        cut_short = self.result and self.result.stopped in ("stopped early", "time limit")
        return isinstance(self.job, Recording) and not (self.job.error or cut_short)

    def stop(self) -> None:
        for work in (self.job, self.seeds):
            if work and not work.ended.is_set():
                work.stop()


@dataclass
class Runs:
    """One for each case and setup, the oldest first. Only one is recorded at a time."""

    records: list[RunRecord] = field(default_factory=list)
    beside: RunRecord | None = None
    cue: str = ""
    """It changes whenever the player should play from the start."""

    def of(self, case: Case) -> list[RunRecord]:
        return [attempt for attempt in self.records if attempt.case == case]

    def find(self, case: Case, setup: Setup) -> RunRecord | None:
        wanted = setup.method.name, effective(setup)
        return next(
            (a for a in self.of(case) if (a.setup.method.name, effective(a.setup)) == wanted), None
        )

    def start(self, case: Case, setup: Setup, wanted: Callable[[], bool]) -> None:
        """Raises InputError for settings that cannot be run."""
        attempt = self.find(case, setup)
        if attempt is None or not attempt.replays:
            work: Job[Chunk]
            if isinstance(setup.method, Algorithm):
                require_runnable(setup, len(case.units))
                work = Recording(partial(recorder_for, case, setup), wanted)
            else:
                work = Batch(solved, [(case, setup)], wanted)
            work.start()
            self._keep(case, setup, work)
        self.play()

    def open(self, saved: SavedRun) -> None:
        work: Job[Chunk] = Job(lambda: True)
        work.results[0] = of_result(saved.result)
        work.stop()
        self._keep(without_placeholder_profile(saved.case), saved.setup, work)

    def play(self) -> None:
        self.cue = uuid4().hex

    def repeat(self, attempt: RunRecord, wanted: Callable[[], bool]) -> None:
        """Over several seeds, counting up from its own. Raises InputError if they run out."""
        if attempt.seeds is None:
            tasks = Study(attempt.case, {"": attempt.setup}, SEEDS).tasks()
            attempt.seeds = Batch(run_trial, [(task,) for task in tasks], wanted)
            attempt.seeds.start()
        elif attempt.seeds.ended.is_set():
            attempt.seeds.start()

    def pin(self, attempt: RunRecord) -> None:
        """Or unpin it."""
        if not attempt.pinned and sum(own.pinned for own in self.records) >= MOST_PINNED:
            raise InputError(f"At most {MOST_PINNED} runs can be pinned. Unpin or remove one.")
        attempt.pinned = not attempt.pinned

    def remove(self, attempt: RunRecord) -> None:
        attempt.stop()
        self.records.remove(attempt)
        if self.beside is attempt:
            self.beside = None

    def _keep(self, case: Case, setup: Setup, work: Job[Chunk]) -> None:
        for earlier in self.records:
            if not earlier.job.ended.is_set():
                earlier.job.stop()
        if attempt := self.find(case, setup):
            attempt.setup, attempt.job = setup, work
            return
        if len(self.records) == MOST_RUNS:
            spare = [own for own in self.records if not own.pinned and own is not self.beside]
            self.remove(min(spare, key=lambda own: own.case == case))
        taken = {own.colour for own in self.of(case)}
        colour = next(c for c in (algorithm_colour(setup.method.name), *PALETTE) if c not in taken)
        self.records.append(RunRecord(case, setup, work, colour))
