"""Waiting for something to happen in another process."""

import time


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.05)
    return False
