"""What edcore raises when its input, rather than its code, is at fault."""

import shlex
from collections.abc import Iterable
from typing import Literal, NamedTuple

Part = Literal[
    "case", "units", "ramps", "zones", "fuels", "losses", "profile", "commitment", "emissions"
]
Option = Literal["columns", "column", "role", "quadratic", "demand", "base_mva", "table", "ignore"]

_HINTS = {
    "columns": "Name every column in order with --columns, such as name,pmin,pmax,a,b,c,skip.",
    "column": "Answer with --columns {}=ROLE: skip, or such as pmin, pmax, a (quadratic), b or c.",
    "role": "Say which with --columns HEADING={}.",
    "ignore": "If it changes nothing, pass over it with --ignore {}.",
    "quadratic": "Say which with --quadratic COLUMN.",
    "demand": "Give it with --demand MW.",
    "base_mva": "Give the base with --base-mva: 100 is usual, and 1 means that B is in 1/MW.",
    "table": "Choose one with --table N.",
}


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show to whoever gave it."""


class Problem(NamedTuple):
    """One thing wrong with a case, and the part of the case where it can be put right."""

    part: Part
    message: str


class CaseError(InputError):
    """An invalid case, with everything that is wrong with it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        shown = [problem.message for problem in self.problems[:10]]
        if hidden := len(self.problems) - len(shown):
            shown.append(f"...and {hidden:,} more.")
        return "\n".join(shown)


class QuestionError(InputError):
    """A file that leaves something open. `option` is the kind of answer that would settle it, and
    `subject` the column, role or row that the answer is about."""

    def __init__(
        self, question: str, option: Option, subject: str = "", choices: tuple[str, ...] = ()
    ) -> None:
        super().__init__(question, option, subject, choices)
        self.question, self.option, self.subject, self.choices = question, option, subject, choices

    def __str__(self) -> str:
        return f"{self.question} {_HINTS[self.option].format(shlex.quote(self.subject))}"


class AnswerError(InputError):
    """An answer about a column or a table that the file does not have."""


class DemandError(InputError):
    """A valid system that cannot meet its demand."""


class ScheduleError(InputError):
    """No schedule can be given. The advice is apart, as a caller may have other fixes to offer."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(cause, advice)
        self.cause, self.advice = cause, advice

    def __str__(self) -> str:
        return f"{self.cause} {self.advice}".strip()


class TimeLimitError(ScheduleError):
    """The time limit came before any schedule, though one may exist."""


class CapError(ScheduleError, DemandError):
    """An emission cap that cannot be met."""

    least: float | None = None
    """The least emission that was found."""


class HourError(ScheduleError, DemandError):
    """The first hour, counted from 1, that no schedule can reach."""

    def __init__(self, cause: str, advice: str, hour: int, nearest: float | None) -> None:
        super().__init__(cause, advice)
        self.args = (cause, advice, hour, nearest)
        self.hour, self.nearest = hour, nearest

    def __str__(self) -> str:
        return f"The schedule fails in hour {self.hour}: {super().__str__()}"
