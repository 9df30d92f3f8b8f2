"""Running a study's trials in worker processes, on this machine or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from typing import NamedTuple, TypeVar

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from edcore.errors import InputError
from edcore.trials.cluster import run_on_cluster
from edcore.trials.processes import SINGLE_THREAD_ENV, WORKER_KILLED_MESSAGE, ignore_working_folder
from edcore.trials.study import Study, Trial, run_trial

T = TypeVar("T")


class StudyResult(NamedTuple):
    trials: list[Trial]
    """The finished trials, in the order of their tasks."""
    stopped: str = ""
    """The reason why the other trials did not finish. Empty if all did."""


def run_study(study: Study, jobs: int | None = None, scheduler: str | None = None) -> StudyResult:
    """Run a study's trials in `jobs` processes, or on the Dask cluster at `scheduler`.

    The default is one process for each processor. If a failure stops the study, the finished trials
    are returned; InputError is raised only if there are none.
    """
    if jobs is not None and not 1 <= jobs <= 256:
        raise InputError(f"The number of jobs is {jobs}. Give one from 1 to 256.")
    done: dict[int, Trial] = {}
    stopped = ""
    try:
        done.update(
            run_in_processes(run_trial, study.tasks(), jobs)
            if scheduler is None
            else run_on_cluster(study, scheduler)
        )
    except InputError as error:
        if not done:
            raise
        stopped = str(error)
    return StudyResult([done[k] for k in sorted(done)], stopped)


def run_in_processes(
    run: Callable[[T], Trial], tasks: Sequence[T], jobs: int | None = None
) -> Iterator[tuple[int, Trial]]:
    """Run the tasks in worker processes, and yield each one's index and trial as it finishes."""
    workers = min(jobs or cpu_count(), len(tasks))
    if workers == 1:
        yield from enumerate(map(run, tasks))
        return
    ignore_working_folder()
    executor = ProcessPoolExecutor(workers, env=SINGLE_THREAD_ENV)
    complete = False
    try:
        indices = {executor.submit(run, task): k for k, task in enumerate(tasks)}
        for future in as_completed(indices):
            yield indices[future], future.result()
        complete = True
    except BrokenProcessPool:
        raise InputError(f"{WORKER_KILLED_MESSAGE} Use fewer jobs.") from None
    finally:
        executor.shutdown(kill_workers=not complete)
