"""Running a study's trials in worker processes, on this machine or on a Dask cluster."""

from concurrent.futures.process import BrokenProcessPool

from joblib import Parallel, cpu_count, delayed, parallel_config

from edcore.errors import InputError
from edcore.trials.processes import ignore_working_folder
from edcore.trials.study import Study, Trial, run_trial


def run_study(study: Study, jobs: int | None = None, scheduler: str | None = None) -> list[Trial]:
    """The trials in the order of their tasks. By default, one worker to a processor."""
    if jobs is not None and not 1 <= jobs <= 256:
        raise InputError(f"The number of jobs is {jobs}. Give one from 1 to 256.")
    if scheduler is not None:
        return _on_a_cluster(study, scheduler)
    ignore_working_folder()
    try:
        return _run(study, min(jobs or cpu_count(), study.size))
    except BrokenProcessPool:
        raise InputError(
            "A worker process was killed, perhaps for lack of memory. Use fewer jobs."
        ) from None


def _run(study: Study, jobs: int) -> list[Trial]:
    return list(Parallel(n_jobs=jobs)(delayed(run_trial)(task) for task in study.tasks()))


def _on_a_cluster(study: Study, address: str) -> list[Trial]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In the project\'s folder, run: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client, parallel_config(backend="dask"):
        if not client.nthreads():  # type: ignore[no-untyped-call]
            raise InputError(f"The Dask scheduler at {address} has no workers. Start some first.")
        return _run(study, -1)
