"""Reading lessons from the TOML files in `lessons`, and in the folder that EDLAB_LESSONS names.

docs/lessons.md describes the format.
"""

import math
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from dashboard.features.learn.facts import Facts, FactSpec, evaluate
from dashboard.features.learn.scenes import (
    CASE_KEYS,
    SCENE_KEYS,
    TRIAL_VIEWS,
    Scene,
    read_case,
    read_scene,
    require_known_keys,
)
from dashboard.features.learn.schedule_facts import SCHEDULE_KEYS, read_schedule_spec
from dashboard.papers.claims import claims
from edcore.case import Case
from edcore.errors import InputError
from edcore.run import Setup
from edcore.text import fixed, number, suggest

PLACEHOLDER = re.compile(r"\{\{([^|{}]+)(?:\|\s*(\d)\s*)?\}\}")
BACKSLASH_ADVICE = "Put text that has a backslash in '''single quotes'''."

_BUILT_IN_FOLDER = Path(__file__).with_name("lessons")
_TEXT_KEYS = ("title", "text", "ask", "explain", "answer", "unit")
_QUESTION_KEYS = (*_TEXT_KEYS, "options", "within")
_FACT_KEYS = ("algorithm", "settings", "trials", "dispatch", "price", "claim", "label")


@dataclass(frozen=True)
class Question:
    """One step of a lesson, in which the student predicts a result.

    With `options`, the right one is the one whose expression is greatest, and true counts as 1.
    Otherwise `answer` is an expression, which the prediction must match to `within`.
    """

    before: Scene
    """The picture before the student has made a prediction."""
    after: Scene
    """The picture that goes with the explanation."""
    text: str
    ask: str
    explain: str
    title: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    within: float = 0.0
    unit: str = ""

    def right_options(self, facts: Facts) -> list[str]:
        """Return the labels of the options whose expression is greatest."""
        values = {label: evaluate(expression, facts) for label, expression in self.options.items()}
        return [label for label, value in values.items() if value == max(values.values())]

    def format_answer(self, facts: Facts) -> str:
        """Return the numeric answer, with enough decimals to be accepted if it were typed in."""
        value = evaluate(self.answer, facts)
        if not self.within:
            return number(value)
        decimals = 0 if self.within >= 0.5 else max(2, -math.floor(math.log10(self.within)))
        return fixed(value, decimals)

    def accepts(self, prediction: str | float, facts: Facts) -> bool:
        """Tell whether a prediction is right."""
        if self.options:
            return prediction in self.right_options(facts)
        return bool(abs(float(prediction) - evaluate(self.answer, facts)) <= self.within)


@dataclass(frozen=True)
class Lesson:
    """A sequence of questions, and the facts that they use."""

    title: str
    text: str
    """The text of any question that has none."""
    fact_specs: Mapping[str, FactSpec]
    questions: tuple[Question, ...]


class LessonLibrary(NamedTuple):
    """The lessons that could be read, and a message for each file that could not."""

    by_name: dict[str, Lesson]
    """Keyed by the name in their links, and in order of file name."""
    errors: list[str]


def fill_placeholders(text: str, facts: Facts, escape: Callable[[str], str] = str) -> str:
    """Replace each {{ expression }} or {{ expression | decimals }} in the text by its value.

    A value that is not a number is passed through `escape`.
    """

    def substitute(match: re.Match[str]) -> str:
        expression, decimals = match.groups()
        value = evaluate(expression, facts)
        if not isinstance(value, int | float):
            return escape(str(value))
        return number(value) if decimals is None else fixed(value, int(decimals))

    return PLACEHOLDER.sub(substitute, text)


@cache
def load_lessons() -> LessonLibrary:
    """Read the built-in lessons, and then any in the lecturer's folder."""
    paths = _lesson_paths(_BUILT_IN_FOLDER)
    if extra_folder := os.environ.get("EDLAB_LESSONS"):
        paths += _lesson_paths(Path(extra_folder))
    by_name, errors = {}, []
    for path in paths:
        try:
            by_name[re.sub(r"^\d+-", "", path.stem)] = read_lesson(path)
        except KeyError as error:
            errors.append(f"The lesson {path.name} has no {error}.")
        except (ValueError, TypeError, AttributeError, OSError) as error:
            message = f"The lesson {path.name} cannot be used: {error}"
            if "Unescaped" in str(error):  # tomllib's errors have no code, only this message.
                message += f". {BACKSLASH_ADVICE}"
            errors.append(message)
    return LessonLibrary(by_name, errors)


def read_lesson(path: Path) -> Lesson:
    """Read one lesson file. This checks its keys and pictures, but computes no facts."""
    data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    folder = path.parent
    lesson_case = read_case(data, folder)
    lesson_text = data.get("text", "")
    specs = {name: _read_fact(table, lesson_case, folder) for name, table in data["facts"].items()}
    search = _read_setup(data.get("search", {}), "pso")

    def make_scene(table: Mapping[str, Any], case: Case, text_so_far: str) -> Scene:
        mentioned = []
        if table["view"] in TRIAL_VIEWS:
            mentioned = _trials_mentioned(text_so_far, case, specs)
        return read_scene({"show": mentioned, "units": [], **table}, case, specs, search)

    questions = []
    text_so_far = lesson_text
    for k, table in enumerate(data["questions"], 1):
        try:
            fields = _read_question_fields({"text": lesson_text} | table)
            before_table = _read_before(table)
            case = read_case(table, folder, lesson_case)
            text_so_far += f" {fields['text']}"
            before = make_scene(before_table, read_case(before_table, folder, case), text_so_far)
            text_so_far += f" {fields['ask']} {fields['explain']}"
            view = table.get("view") or data["view"]
            after = make_scene({"solved": True} | table | {"view": view}, case, text_so_far)
        except InputError as error:
            raise InputError(f"Question {k}: {error}") from None
        questions.append(Question(before, after, **fields))
    if not questions:
        raise InputError("It needs questions.")
    return Lesson(data["title"], lesson_text, specs, tuple(questions))


def _lesson_paths(folder: Path) -> list[Path]:
    """Return a folder's lesson files, sorted by their leading number so that 10 follows 9."""

    def padded_name(path: Path) -> str:
        return re.sub(r"^\d+", lambda match: match[0].zfill(9), path.name)

    return sorted(folder.glob("*.toml"), key=padded_name)


def _trials_mentioned(text: str, case: Case, specs: Mapping[str, FactSpec]) -> list[str]:
    """Return the names of the trials on this case that the text uses.

    A picture shows only these by default, since the others could reveal a later answer.
    """
    return [
        name
        for name, spec in specs.items()
        if spec.trials and spec.case == case and re.search(rf"\b{re.escape(name)}\.\w", text)
    ]


def _read_question_fields(table: Mapping[str, Any]) -> dict[str, Any]:
    """Check a question's table, and return the fields of Question other than its pictures."""
    require_known_keys(table, [*_QUESTION_KEYS, "before", *SCENE_KEYS], "It")
    if not (table.get("options") or table.get("answer")):
        raise InputError("It needs options or an answer.")
    texts = [(key, table[key]) for key in _TEXT_KEYS if key in table]
    for key, value in (*texts, *table.get("options", {}).items()):
        if not isinstance(value, str):
            raise InputError(f"The value of {key!r} must be in quotes.")
    within = table.get("within", 0)
    if not isinstance(within, int | float) or not 0 <= within < math.inf:
        raise InputError("The value of 'within' must be a number, and not negative.")
    return {key: table[key] for key in _QUESTION_KEYS if key in table}


def _read_before(question: Mapping[str, Any]) -> dict[str, Any]:
    """Return a question's `before` as a table with its defaults. It may be just a view's name."""
    before = question.get("before", {})
    table = before if isinstance(before, dict) else {"view": before}
    require_known_keys(table, list(SCENE_KEYS), "The picture before")
    return {"view": "curves", "solved": False} | table


def _read_setup(table: Mapping[str, Any], default_algorithm: str) -> Setup:
    """Read a setup with the first release's defaults, so that a lesson's results never change."""
    return Setup.from_saved(table.get("algorithm", default_algorithm), **table.get("settings", {}))


def _read_fact(table: Mapping[str, Any], lesson_case: Case, folder: Path) -> FactSpec:
    require_known_keys(table, [*CASE_KEYS, *_FACT_KEYS, *SCHEDULE_KEYS], "A fact")
    claim = table.get("claim", "")
    if claim and claim not in claims():
        raise InputError(f"There is no claim {claim!r}. {suggest(claim, claims())}")
    case = claims()[claim].case() if claim else read_case(table, folder, lesson_case)
    if "price" in table and case.losses:
        raise InputError('A price needs a case without losses: add without = ["losses"].')
    return FactSpec(
        case,
        _read_setup(table, "exact"),
        trials=table.get("trials", 0),
        dispatch=tuple(table.get("dispatch", ())),
        price=float(table["price"]) if "price" in table else None,
        claim=claim,
        label=table.get("label", ""),
        schedule=read_schedule_spec(table),
    )
