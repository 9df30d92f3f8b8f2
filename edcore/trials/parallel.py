"""Running a study's trials in worker processes, on this machine or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from typing import NamedTuple, TypeVar

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from edcore.errors import InputError
from edcore.trials.cluster import on_a_cluster
from edcore.trials.processes import KILLED, ONE_THREAD, ignore_working_folder
from edcore.trials.study import Study, Trial, run_trial

Job = TypeVar("Job")


class StudyResult(NamedTuple):
    trials: list[Trial]
    """Those that were finished, in the order of their tasks."""
    stopped: str = ""
    """Why the rest were not."""


def run_study(study: Study, jobs: int | None = None, scheduler: str | None = None) -> StudyResult:
    """By default, one worker to a processor. Raises InputError if no trial was finished."""
    if jobs is not None and not 1 <= jobs <= 256:
        raise InputError(f"The number of jobs is {jobs}. Give one from 1 to 256.")
    done, stopped = dict[int, Trial](), ""
    try:
        done.update(
            in_processes(run_trial, study.tasks(), jobs)
            if scheduler is None
            else on_a_cluster(study, scheduler)
        )
    except InputError as error:
        if not done:
            raise
        stopped = str(error)
    return StudyResult([done[k] for k in sorted(done)], stopped)


def in_processes(
    run: Callable[[Job], Trial], tasks: Sequence[Job], jobs: int | None = None
) -> Iterator[tuple[int, Trial]]:
    """Each task's place and its trial, as they are finished."""
    workers = min(jobs or cpu_count(), len(tasks))
    if workers == 1:
        yield from enumerate(map(run, tasks))
        return
    ignore_working_folder()
    executor, complete = ProcessPoolExecutor(workers, env=ONE_THREAD), False
    try:
        places = {executor.submit(run, task): k for k, task in enumerate(tasks)}
        for future in as_completed(places):
            yield places[future], future.result()
        complete = True
    except BrokenProcessPool:
        raise InputError(f"{KILLED} Use fewer jobs.") from None
    finally:
        executor.shutdown(kill_workers=not complete)
