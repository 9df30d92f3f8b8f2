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
from edcore.trials.processes import code_fingerprint
from edcore.trials.study import Study, Trial

SCHEDULER_TIMEOUT = 10.0
"""Seconds for which the scheduler may be silent, or have no workers, as when one restarts."""


def run_on_cluster(study: Study, address: str) -> Iterator[tuple[int, Trial]]:
    """Yield each task's index and trial as it finishes. Raise InputError if the cluster fails."""
    with _connect(address) as client:
        if not _has_workers(client):
            raise InputError(f"The Dask scheduler at {address} has no workers. Start some first.")
        case = client.submit(bytes, pickle.dumps(study.case), pure=False)  # Sent once.
        packed = [pickle.dumps((task.label, task.setup)) for task in study.tasks()]
        futures = client.map(_make_runner(code_fingerprint()), packed, case=case, pure=False)
        indices = {future.key: k for k, future in enumerate(futures)}
        finished = SimpleQueue[Any]()
        for future in futures:
            future.add_done_callback(finished.put)
        for _ in futures:
            future = _next_finished(finished, client)
            yield indices[future.key], _unpack_trial(future)


def _make_runner(client_fingerprint: str) -> Callable[[bytes, bytes], bytes | str]:
    """Return the function that a worker calls. It returns a pickled trial, or an error as text.

    Dask sends a nested function with its code, and bytes need no class. So a worker can receive a
    task without edcore, and report that edcore is missing.
    """

    def run(task: bytes, case: bytes) -> bytes | str:
        try:
            from edcore.trials import processes, study
        except ImportError as error:
            return f"cannot import this version of edcore ({error})"
        if processes.code_fingerprint() != client_fingerprint:
            return "has another version of edcore"
        label, setup = pickle.loads(task)
        return pickle.dumps(study.run_trial(study.Task(label, pickle.loads(case), setup)))

    return run


@contextmanager
def _connect(address: str) -> Iterator[Any]:
    """Connect a Dask client, and turn connection failures into InputError."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In the project\'s folder, run: pip install ".[dask]"'
        ) from None
    for name in ("distributed", "distributed.client"):  # InputError reports the cause instead.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client: Any = distributed.Client(address, timeout=SCHEDULER_TIMEOUT)  # type: ignore[no-untyped-call]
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
    """Tell whether the cluster has workers. Raise ConnectionError if the scheduler is lost."""
    if client.status != "running":
        raise ConnectionError
    return bool(client.nthreads(callback_timeout=SCHEDULER_TIMEOUT))


def _next_finished(finished: SimpleQueue[Any], client: Any) -> Any:
    """Wait for the next finished future. Raise InputError if the cluster has no workers left."""
    workers_seen_at = monotonic()
    while monotonic() - workers_seen_at < SCHEDULER_TIMEOUT:
        with suppress(Empty):
            return finished.get(timeout=0.5)
        if _has_workers(client):
            workers_seen_at = monotonic()
    raise InputError("The Dask cluster has lost all its workers.")


def _unpack_trial(future: Any) -> Trial:
    if future.status == "error":
        if isinstance(error := future.exception(), InputError):
            raise InputError(str(error))
        raise InputError(f"A trial failed on a Dask worker ({error!r:.200}).")
    answer = future.result(timeout=SCHEDULER_TIMEOUT)
    if isinstance(answer, str):
        raise InputError(f"A Dask worker {answer}. Install the same one on every worker.")
    trial: Trial = pickle.loads(answer)
    return trial
