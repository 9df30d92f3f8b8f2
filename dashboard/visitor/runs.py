"""The runs that a visitor has made on Solve, and which of them are playing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from uuid import uuid4

from dashboard.analysis.tape import Piece, camera_on, of_result, solved
from dashboard.charts.style import PALETTE, algorithm_colour
from dashboard.names import effective
from dashboard.server.studio import STUDIO, Recording
from dashboard.server.workers import POOL, Batch, Work
from edcore.case import Case
from edcore.errors import InputError
from edcore.files.migration import without_placeholder_profile
from edcore.files.run_file import SavedRun
from edcore.method import Algorithm
from edcore.method.result import Result
from edcore.run.search import require_runnable
from edcore.run.settings import Setup
from edcore.trials.study import Study, Trial, run_trial

MOST_RUNS, MOST_PINNED, SEEDS = 8, 6, 10


@dataclass(eq=False)
class Attempt:
    case: Case
    setup: Setup
    work: Work[Piece]
    colour: str
    pinned: bool = False
    seeds: Batch[Trial] | None = None

    @property
    def result(self) -> Result | None:
        return next((piece.result for piece in self.work.finished() if piece.last), None)

    @property
    def replays(self) -> bool:
        """Whether running it again would only record the same."""
        cut_short = self.result and self.result.stopped in ("stopped early", "time limit")
        return isinstance(self.work, Recording) and not (self.work.error or cut_short)

    def stop(self) -> None:
        for work in (self.work, self.seeds):
            if work and not work.ended.is_set():
                work.stop()


@dataclass
class Runs:
    """One for each case and setup, the oldest first. Only one is recorded at a time."""

    attempts: list[Attempt] = field(default_factory=list)
    beside: Attempt | None = None
    cue: str = ""
    """It changes whenever the player should play from the start."""

    def of(self, case: Case) -> list[Attempt]:
        return [attempt for attempt in self.attempts if attempt.case == case]

    def find(self, case: Case, setup: Setup) -> Attempt | None:
        wanted = setup.method.name, effective(setup)
        return next(
            (a for a in self.of(case) if (a.setup.method.name, effective(a.setup)) == wanted), None
        )

    def start(self, case: Case, setup: Setup, wanted: Callable[[], bool]) -> None:
        """Raises InputError for settings that cannot be run."""
        attempt = self.find(case, setup)
        if attempt is None or not attempt.replays:
            work: Work[Piece]
            if isinstance(setup.method, Algorithm):
                require_runnable(setup, len(case.units))
                STUDIO.submit(work := Recording(partial(camera_on, case, setup), wanted))
            else:
                POOL.submit(work := Batch(solved, [(case, setup)], wanted))
            self._keep(case, setup, work)
        self.play()

    def open(self, saved: SavedRun) -> None:
        work: Work[Piece] = Work(lambda: True)
        work.results[0] = of_result(saved.result)
        work.stop()
        self._keep(without_placeholder_profile(saved.case), saved.setup, work)

    def play(self) -> None:
        self.cue = uuid4().hex

    def repeat(self, attempt: Attempt, wanted: Callable[[], bool]) -> None:
        """Over several seeds, counting up from its own. Raises InputError if they run out."""
        if attempt.seeds is None:
            tasks = Study(attempt.case, {"": attempt.setup}, SEEDS).tasks()
            attempt.seeds = Batch(run_trial, [(task,) for task in tasks], wanted)
            POOL.submit(attempt.seeds)
        elif attempt.seeds.ended.is_set():
            POOL.submit(attempt.seeds)

    def pin(self, attempt: Attempt) -> None:
        """Or unpin it."""
        if not attempt.pinned and sum(own.pinned for own in self.attempts) >= MOST_PINNED:
            raise InputError(f"At most {MOST_PINNED} runs can be pinned. Unpin or remove one.")
        attempt.pinned = not attempt.pinned

    def remove(self, attempt: Attempt) -> None:
        attempt.stop()
        self.attempts.remove(attempt)
        if self.beside is attempt:
            self.beside = None

    def _keep(self, case: Case, setup: Setup, work: Work[Piece]) -> None:
        for earlier in self.attempts:
            if not earlier.work.ended.is_set():
                earlier.work.stop()
        if attempt := self.find(case, setup):
            attempt.setup, attempt.work = setup, work
            return
        if len(self.attempts) == MOST_RUNS:
            spare = [own for own in self.attempts if not own.pinned and own is not self.beside]
            self.remove(min(spare, key=lambda own: own.case == case))
        taken = {own.colour for own in self.of(case)}
        colour = next(c for c in (algorithm_colour(setup.method.name), *PALETTE) if c not in taken)
        self.attempts.append(Attempt(case, setup, work, colour))
