"""Seeded tests of which only some are run by default."""

import pytest


def seeds(every, quick):
    """Parameters for every seed, marked slow but for the quick ones."""
    return [pytest.param(seed, marks=() if seed in quick else pytest.mark.slow) for seed in every]
