"""The runs that a user has made on the Solve page, and which of them are playing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from uuid import uuid4

from dashboard.analysis.recording import Chunk, chunk_from_result, recorder_for, solve_to_chunk
from dashboard.charts.style import PALETTE, algorithm_colour
from dashboard.labels import effective_settings
from dashboard.server.recorders import Recording
from dashboard.server.workers import Batch, Job
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import SavedRun, without_placeholder_profile
from edcore.method import Algorithm, Result, Stopped
from edcore.run import Setup, require_runnable
from edcore.trials import Study, Trial, run_trial

MAX_RUNS = 8
MAX_PINNED = 6
REPEAT_TRIALS = 10
"""The number of trials with which a run is repeated, each with another seed."""


@dataclass(eq=False)
class RunRecord:
    """One run in the user's list, with the job that computes it."""

    case: Case
    setup: Setup
    job: Job[Chunk]
    colour: str
    pinned: bool = False
    trials: Batch[Trial] | None = None
    """The trials that repeat it with several seeds, if the user has asked for them."""

    @property
    def result(self) -> Result | None:
        """Its result, or None until the last chunk has arrived."""
        return next((chunk.result for chunk in self.job.ordered_results() if chunk.is_last), None)

    @property
    def is_replayable(self) -> bool:
        """Whether its recording can be replayed, because another run would give the same."""
        interrupted = self.result and self.result.stopped in (Stopped.EARLY, Stopped.TIME_LIMIT)
        return isinstance(self.job, Recording) and not (self.job.error or interrupted)

    def stop(self) -> None:
        """Stop the run and its trials, if they have not ended."""
        for job in (self.job, self.trials):
            if job and not job.ended.is_set():
                job.stop()


@dataclass
class Runs:
    """The user's runs: one for each case and setup, with the oldest first.

    Only one is recorded at a time.
    """

    records: list[RunRecord] = field(default_factory=list)
    compared_run: RunRecord | None = None
    """The run that is played beside the current one, for comparison."""
    playback_token: str = ""
    """A token that changes whenever the player should play from the start."""

    def for_case(self, case: Case) -> list[RunRecord]:
        return [record for record in self.records if record.case == case]

    def find(self, case: Case, setup: Setup) -> RunRecord | None:
        """Return the run of this case and setup. Settings that have no effect are not compared."""
        settings = effective_settings(setup)
        for record in self.for_case(case):
            if (
                record.setup.method.name == setup.method.name
                and effective_settings(record.setup) == settings
            ):
                return record
        return None

    def start(self, case: Case, setup: Setup, is_wanted: Callable[[], bool]) -> None:
        """Start a run, or replay its recording if there is one.

        Raises InputError for settings that cannot be run.
        """
        record = self.find(case, setup)
        if record is None or not record.is_replayable:
            job: Job[Chunk]
            if isinstance(setup.method, Algorithm):
                require_runnable(setup, len(case.units))
                job = Recording(partial(recorder_for, case, setup), is_wanted)
            else:
                job = Batch(solve_to_chunk, [(case, setup)], is_wanted)
            job.start()
            self._store(case, setup, job)
        self.restart_playback()

    def add_saved(self, saved: SavedRun) -> None:
        """Add a run that was read from a file, as a job that has already ended."""
        job: Job[Chunk] = Job(lambda: True)
        job.results[0] = chunk_from_result(saved.result)
        job.stop()
        self._store(without_placeholder_profile(saved.case), saved.setup, job)

    def restart_playback(self) -> None:
        """Make the player play from the start."""
        self.playback_token = uuid4().hex

    def start_trials(self, record: RunRecord, is_wanted: Callable[[], bool]) -> None:
        """Start or resume the trials of a run, with seeds that count up from the run's seed.

        Raises InputError if those would exceed the largest seed.
        """
        if record.trials is None:
            tasks = Study(record.case, {"": record.setup}, REPEAT_TRIALS).tasks()
            record.trials = Batch(run_trial, [(task,) for task in tasks], is_wanted)
            record.trials.start()
        elif record.trials.ended.is_set():
            record.trials.start()

    def toggle_pin(self, record: RunRecord) -> None:
        """Pin or unpin a run. A pinned run is not removed to make room for another."""
        if not record.pinned and sum(run.pinned for run in self.records) >= MAX_PINNED:
            raise InputError(f"At most {MAX_PINNED} runs can be pinned. Unpin or remove one.")
        record.pinned = not record.pinned

    def remove(self, record: RunRecord) -> None:
        record.stop()
        self.records.remove(record)
        if self.compared_run is record:
            self.compared_run = None

    def _store(self, case: Case, setup: Setup, job: Job[Chunk]) -> None:
        """Store a job as the run of this case and setup, and stop any that is still running."""
        for earlier in self.records:
            if not earlier.job.ended.is_set():
                earlier.job.stop()
        if record := self.find(case, setup):
            record.setup, record.job = setup, job
            return
        if len(self.records) == MAX_RUNS:
            removable = [
                run for run in self.records if not run.pinned and run is not self.compared_run
            ]
            # The oldest run of another case is removed first.
            self.remove(min(removable, key=lambda run: run.case == case))
        used_colours = {run.colour for run in self.for_case(case)}
        colours = (algorithm_colour(setup.method.name), *PALETTE)
        colour = next(colour for colour in colours if colour not in used_colours)
        self.records.append(RunRecord(case, setup, job, colour))
