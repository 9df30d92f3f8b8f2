"""Settings and checks for worker processes."""

import hashlib
import os
from functools import cache
from pathlib import Path

WORKER_KILLED_MESSAGE = "A worker process was killed, perhaps for lack of memory."
SINGLE_THREAD_ENV = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"
)


def ignore_working_folder() -> None:
    """Keep the working folder off the import path of workers that start after this call.

    Python puts that folder first, so a student's random.py would replace the standard module. Once
    it has started, a worker takes its parent's path.
    """
    os.environ["PYTHONSAFEPATH"] = "1"


@cache
def code_fingerprint() -> str:
    """Return a hash of the library's code. A worker with other code could give other numbers."""
    paths = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    code = "".join(path.read_text(encoding="utf-8") for path in paths)
    return hashlib.sha256(code.encode()).hexdigest()
