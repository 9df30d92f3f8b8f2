"""What worker processes need before any is started."""

import hashlib
import os
from functools import cache
from pathlib import Path

KILLED = "A worker process was killed, perhaps for lack of memory."
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def ignore_working_folder() -> None:
    """Python starts a worker with that folder first on its path, where a student's own random.py
    would stand in for the standard one. Once started, a worker takes its parent's path."""
    os.environ["PYTHONSAFEPATH"] = "1"


@cache
def fingerprint() -> str:
    """Of the library's code. A worker with other code could give other numbers."""
    paths = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    code = "".join(path.read_text(encoding="utf-8") for path in paths)
    return hashlib.sha256(code.encode()).hexdigest()
