"""Reading a recording's frames, from their description in dashboard/analysis/recording.py."""

import io
import json
from types import SimpleNamespace

import numpy as np


def frames_in(data):
    stream, frames = io.BytesIO(data), []

    def take(kind, *shape):
        size = np.dtype(kind).itemsize * int(np.prod(shape))
        return np.frombuffer(stream.read(size), kind).reshape(shape)

    while length := int.from_bytes(stream.read(4), "little"):
        usual = {"members": 0, "mapped": 0, "pulls": [], "grouped": False}
        frame = SimpleNamespace(**(usual | json.loads(stream.read(length))))
        frame.best = tuple(take("<f8", frame.units).tolist())
        frame.fine = take("<i2", 1 + len(frame.pulls), frame.members, frame.mapped) / 8192
        frame.shares = take("u1", frame.members, frame.units) / 255
        frame.groups = take("u1", frame.members) if frame.grouped else None
        frames.append(frame)
    return frames


def filmed(camera):
    return frames_in(camera.record(float("inf")).frames)
