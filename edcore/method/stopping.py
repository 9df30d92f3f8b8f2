"""The values of `stopped`: why a method ended. Programs rely on this text."""

from enum import StrEnum


class Stopped(StrEnum):
    """The reason for which a run or a schedule ended. Results hold the value, as plain text."""

    ITERATION_LIMIT = "iteration limit"
    EVALUATION_LIMIT = "evaluation limit"
    TIME_LIMIT = "time limit"
    STALL_LIMIT = "stall limit"
    EARLY = "stopped early"
    PROVEN = "proven"
    LIMIT_OF_PRECISION = "limit of precision"
    IN_BALANCE = "in balance"
    WITHIN_TOLERANCE = "within the tolerance"
    VALVE_POINTS_LEFT_OUT = "ripples left out"
    NO_PROOF = "no proof within reach"
