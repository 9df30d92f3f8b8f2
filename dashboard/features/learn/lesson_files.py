"""Lessons are the TOML files in dashboard/lessons, and in the folder that EDLAB_LESSONS names."""

import math
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from dashboard.features.learn.facts import Enquiry, Facts, evaluate
from dashboard.features.learn.scenes import (
    CASE_KEYS,
    OF_TRIALS,
    SCENE_KEYS,
    Scene,
    read_case,
    read_scene,
    require_known,
)
from dashboard.features.learn.schedule_facts import SCHEDULE_KEYS, read_scheduling
from dashboard.papers.claims import claims
from edcore.case import Case
from edcore.errors import InputError
from edcore.run import Setup
from edcore.text import fixed, number, suggest

PLACEHOLDER = re.compile(r"\{\{([^|{}]+)(?:\|\s*(\d)\s*)?\}\}")
BACKSLASHES = "Put text that has a backslash in '''single quotes'''."

_OURS = Path(__file__).with_name("lessons")
_WORDS = ("title", "text", "ask", "explain", "answer", "unit")


@dataclass(frozen=True)
class Question:
    """With `options`, the right one is that whose expression is greatest; true counts as 1.
    Otherwise `answer` is an expression, which a prediction must match to `within`."""

    before: Scene
    scene: Scene
    """What is drawn once the prediction is made."""
    text: str
    ask: str
    explain: str
    title: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    within: float = 0.0
    unit: str = ""

    def right_options(self, facts: Facts) -> list[str]:
        values = {label: evaluate(expression, facts) for label, expression in self.options.items()}
        return [label for label, value in values.items() if value == max(values.values())]

    def right_figure(self, facts: Facts) -> str:
        """With enough decimals to be accepted if it were typed in."""
        value = evaluate(self.answer, facts)
        if not self.within:
            return number(value)
        return fixed(
            value, 0 if self.within >= 0.5 else max(2, -math.floor(math.log10(self.within)))
        )

    def accepts(self, prediction: str | float, facts: Facts) -> bool:
        if self.options:
            return prediction in self.right_options(facts)
        return bool(abs(float(prediction) - evaluate(self.answer, facts)) <= self.within)


@dataclass(frozen=True)
class Lesson:
    title: str
    text: str
    """For the questions that have none of their own."""
    enquiries: Mapping[str, Enquiry]
    questions: tuple[Question, ...]


def filled(text: str, facts: Facts, quoted: Callable[[str], str] = str) -> str:
    """Text with each {{ expression }}, or {{ expression | decimals }}, worked out."""

    def value(found: re.Match[str]) -> str:
        worked = evaluate(found[1], facts)
        if not isinstance(worked, int | float):
            return quoted(str(worked))
        return number(worked) if found[2] is None else fixed(worked, int(found[2]))

    return PLACEHOLDER.sub(value, text)


@cache
def lessons() -> tuple[dict[str, Lesson], list[str]]:
    """By the name in their links, in order of file name; and why any file could not be used."""
    folders = [_OURS, *map(Path, filter(None, [os.environ.get("EDLAB_LESSONS")]))]
    found, problems = {}, []
    for path in (path for own in folders for path in sorted(own.glob("*.toml"), key=_in_order)):
        try:
            found[re.sub(r"^\d+-", "", path.stem)] = read_lesson(path)
        except KeyError as error:
            problems.append(f"The lesson {path.name} has no {error}.")
        except (ValueError, TypeError, AttributeError, OSError) as error:
            hint = f". {BACKSLASHES}" * ("Unescaped" in str(error))
            problems.append(f"The lesson {path.name} cannot be used: {error}{hint}")
    return found, problems


def read_lesson(path: Path) -> Lesson:
    data, folder = tomllib.loads(path.read_text(encoding="utf-8-sig")), path.parent
    case, text = read_case(data, folder), data.get("text", "")
    enquiries = {name: _enquiry(own, case, folder) for name, own in data["facts"].items()}
    search = _setup(data.get("search", {}), "pso")
    said = text

    def scene(given: Mapping[str, Any], own: Case) -> Scene:
        """Trials that have not been spoken of are left out, as they would give an answer away."""
        spoken = [
            name
            for name, enquiry in enquiries.items()
            if given["view"] in OF_TRIALS and enquiry.trials and enquiry.case == own
            if re.search(rf"\b{re.escape(name)}\.\w", said)
        ]
        return read_scene({"show": spoken, "units": [], **given}, own, enquiries, search)

    questions = []
    for k, given in enumerate(data["questions"], 1):
        try:
            words, early = _words({"text": text} | given), _before(given)
            own = read_case(given, folder, case)
            said += f" {words['text']}"
            before = scene(early, read_case(early, folder, own))
            said += f" {words['ask']} {words['explain']}"
            view = given.get("view") or data["view"]
            after = scene({"solved": True} | given | {"view": view}, own)
        except InputError as error:
            raise InputError(f"Question {k}: {error}") from None
        questions.append(Question(before, after, **words))
    if not questions:
        raise InputError("It needs questions.")
    return Lesson(data["title"], text, enquiries, tuple(questions))


def _in_order(path: Path) -> str:
    """So that 10 follows 9."""
    return re.sub(r"^\d+", lambda found: found[0].zfill(9), path.name)


def _words(data: Mapping[str, Any]) -> dict[str, Any]:
    require_known(data, [*_WORDS, "options", "within", "before", *SCENE_KEYS], "It")
    if not (data.get("options") or data.get("answer")):
        raise InputError("It needs options or an answer.")
    texts = [(key, data[key]) for key in _WORDS if key in data]
    for key, value in (*texts, *data.get("options", {}).items()):
        if not isinstance(value, str):
            raise InputError(f"The value of {key!r} must be in quotes.")
    if not isinstance(within := data.get("within", 0), int | float) or not 0 <= within < math.inf:
        raise InputError("The value of 'within' must be a number, and not negative.")
    return {key: data[key] for key in (*_WORDS, "options", "within") if key in data}


def _before(question: Mapping[str, Any]) -> dict[str, Any]:
    given = question.get("before", {})
    own = given if isinstance(given, dict) else {"view": given}
    require_known(own, list(SCENE_KEYS), "The picture before")
    return {"view": "curves", "solved": False} | own


def _setup(data: Mapping[str, Any], default: str) -> Setup:
    """As stored, so that a change of default never changes what a lesson finds."""
    return Setup.stored(data.get("algorithm", default), **data.get("settings", {}))


def _enquiry(data: Mapping[str, Any], case: Case, folder: Path) -> Enquiry:
    known = [*CASE_KEYS, "algorithm", "settings", "trials", "dispatch", "price", "claim", "label"]
    require_known(data, [*known, *SCHEDULE_KEYS], "A fact")
    if (claim := data.get("claim")) and claim not in claims():
        raise InputError(f"There is no claim {claim!r}. {suggest(claim, claims())}")
    own = claims()[claim].case() if claim else read_case(data, folder, case)
    if "price" in data and own.losses:
        raise InputError('A price needs a case without losses: add without = ["losses"].')
    return Enquiry(
        own,
        _setup(data, "exact"),
        data.get("trials", 0),
        tuple(data.get("dispatch", ())),
        float(data["price"]) if "price" in data else None,
        data.get("claim", ""),
        data.get("label", ""),
        read_scheduling(data),
    )
