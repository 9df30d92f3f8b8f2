"""Running trials on a Dask cluster, and noticing promptly when it cannot finish them."""

import logging
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from edcore.errors import InputError
from edcore.trials.processes import fingerprint
from edcore.trials.study import Study, Trial

PATIENCE = 10.0
"""Seconds for which the scheduler may be silent, or have no workers, as when one restarts."""


def on_a_cluster(study: Study, address: str) -> Iterator[tuple[int, Trial]]:
    """Each task's place and its trial, as they are finished. Raises InputError with the cause."""
    with _connected(address) as client:
        if not _has_workers(client):
            raise InputError(f"The Dask scheduler at {address} has no workers. Start some first.")
        case = client.submit(bytes, pickle.dumps(study.case), pure=False)  # Sent once.
        packed = [pickle.dumps((task.label, task.setup)) for task in study.tasks()]
        futures = client.map(_runner(fingerprint()), packed, case=case, pure=False)
        places, ended = {own.key: k for k, own in enumerate(futures)}, SimpleQueue[Any]()
        for future in futures:
            future.add_done_callback(ended.put)
        for _ in futures:
            future = _next_of(ended, client)
            yield places[future.key], _trial_of(future)


def _runner(ours: str) -> Callable[[bytes, bytes], bytes | str]:
    """A nested function is sent whole, and bytes need no class. So only running it needs edcore,
    and a worker that lacks it can say so."""

    def run(task: bytes, case: bytes) -> bytes | str:
        try:
            from edcore.trials import processes, study
        except ImportError as error:
            return f"cannot import this version of edcore ({error})"
        if processes.fingerprint() != ours:
            return "has another version of edcore"
        label, setup = pickle.loads(task)
        return pickle.dumps(study.run_trial(study.Task(label, pickle.loads(case), setup)))

    return run


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In the project\'s folder, run: pip install ".[dask]"'
        ) from None
    for name in ("distributed", "distributed.client"):  # We give the cause, without tracebacks.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client: Any = distributed.Client(address, timeout=PATIENCE)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    try:
        yield client
    except (OSError, CancelledError):
        raise InputError(f"The Dask scheduler at {address} was lost.") from None
    finally:
        with suppress(OSError):
            client.close(timeout=2)


def _has_workers(client: Any) -> bool:
    if client.status != "running":
        raise ConnectionError
    return bool(client.nthreads(callback_timeout=PATIENCE))


def _next_of(ended: SimpleQueue[Any], client: Any) -> Any:
    staffed = monotonic()
    while monotonic() - staffed < PATIENCE:
        with suppress(Empty):
            return ended.get(timeout=0.5)
        if _has_workers(client):
            staffed = monotonic()
    raise InputError("The Dask cluster has lost all its workers.")


def _trial_of(future: Any) -> Trial:
    if future.status == "error":
        if isinstance(error := future.exception(), InputError):
            raise InputError(str(error))
        raise InputError(f"A trial failed on a Dask worker ({error!r:.200}).")
    answer = future.result(timeout=PATIENCE)
    if isinstance(answer, str):
        raise InputError(f"A Dask worker {answer}. Install the same one on every worker.")
    trial: Trial = pickle.loads(answer)
    return trial
