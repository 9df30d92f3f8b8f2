"""What worker processes need before any is started."""

import os

KILLED = "A worker process was killed, perhaps for lack of memory."
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def ignore_working_folder() -> None:
    """Python starts a worker with that folder first on its path, where a student's own random.py
    would stand in for the standard one. Once started, a worker takes its parent's path."""
    os.environ["PYTHONSAFEPATH"] = "1"
