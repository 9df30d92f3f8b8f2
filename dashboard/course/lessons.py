"""Lessons are the TOML files in dashboard/lessons, and in the folder that EDLAB_LESSONS names."""

import os
import re
import tomllib
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from dashboard.course.facts import Enquiry, Facts, evaluate
from edcore.case import Case
from edcore.errors import InputError
from edcore.files.load import load
from edcore.files.samples import sample_names
from edcore.published.claims import claims
from edcore.run.settings import Setup
from edcore.text import fixed, number, suggest

VIEWS = ("curves", "lambda", "sweep", "constraints", "landscape", "trials")

_OURS = Path(__file__).parents[1] / "lessons"
_OF_A_CASE = ("case", "demand", "without")
_PLACEHOLDER = re.compile(r"\{\{([^|{}]+)(?:\|\s*(\d)\s*)?\}\}")


class Scene(NamedTuple):
    case: Case
    view: str


@dataclass(frozen=True)
class Question:
    """With `options`, the right one is that whose expression is greatest; true counts as 1.
    Otherwise `answer` is an expression, which a prediction must match to `within`."""

    scene: Scene
    ask: str
    explain: str
    options: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    within: float = 0.0
    unit: str = ""

    def right_options(self, facts: Facts) -> list[str]:
        values = {label: evaluate(expression, facts) for label, expression in self.options.items()}
        return [label for label, value in values.items() if value == max(values.values())]

    def accepts(self, prediction: str | float, facts: Facts) -> bool:
        if self.options:
            return prediction in self.right_options(facts)
        return bool(abs(float(prediction) - evaluate(self.answer, facts)) <= self.within)


@dataclass(frozen=True)
class Lesson:
    title: str
    text: str
    search: Setup
    """What the landscape replays."""
    enquiries: Mapping[str, Enquiry]
    questions: tuple[Question, ...]

    def trials_at(self, at: int) -> dict[str, Enquiry]:
        """The trials on a question's case that have been spoken of, so none gives a later away."""
        said = " ".join([self.text, *(q.ask + q.explain for q in self.questions[: at + 1])])
        return {
            name: enquiry
            for name, enquiry in self.enquiries.items()
            if enquiry.trials and enquiry.case == self.questions[at].scene.case
            if re.search(rf"\b{re.escape(name)}\.\w", said)
        }


def filled(text: str, facts: Facts) -> str:
    """Text with each {{ expression }}, or {{ expression | decimals }}, worked out."""

    def value(found: re.Match[str]) -> str:
        worked = evaluate(found[1], facts)
        if not isinstance(worked, int | float):
            return str(worked)
        return number(worked) if found[2] is None else fixed(worked, int(found[2]))

    return _PLACEHOLDER.sub(value, text)


@cache
def lessons() -> tuple[dict[str, Lesson], list[str]]:
    """By the name in their links, in order of file name; and why any file could not be used."""
    folders = [_OURS, *map(Path, filter(None, [os.environ.get("EDLAB_LESSONS")]))]
    found, problems = {}, []
    for path in (path for folder in folders for path in sorted(folder.glob("*.toml"))):
        try:
            found[re.sub(r"^\d+-", "", path.stem)] = read_lesson(path)
        except KeyError as error:
            problems.append(f"The lesson {path.name} has no {error}.")
        except (ValueError, TypeError, AttributeError, OSError) as error:
            problems.append(f"The lesson {path.name} cannot be used: {error}")
    return found, problems


def read_lesson(path: Path) -> Lesson:
    data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    case = _case(data, path.parent)
    scene = Scene(case, data["view"])
    questions = tuple(_question(own, scene, path.parent) for own in data["questions"])
    if not questions or not all(question.options or question.answer for question in questions):
        raise InputError("It needs questions, each with options or an answer.")
    enquiries = {name: _enquiry(own, case, path.parent) for name, own in data["facts"].items()}
    return Lesson(
        data["title"], data["text"], _setup(data.get("search", {}), "pso"), enquiries, questions
    )


def _question(data: Mapping[str, Any], usual: Scene, folder: Path) -> Question:
    case, view = _case(data, folder, usual.case), data.get("view", usual.view)
    if view not in VIEWS:
        raise InputError(f"There is no view {view!r}. {suggest(view, VIEWS)}")
    if view == "landscape" and len(case.units) < 3:
        raise InputError("A landscape needs three units or more.")
    own = {key: value for key, value in data.items() if key not in (*_OF_A_CASE, "view")}
    return Question(Scene(case, view), **own)


def _case(data: Mapping[str, Any], folder: Path, default: Case | None = None) -> Case:
    if default is None or "case" in data:
        with warnings.catch_warnings(action="ignore"):
            source = data["case"] if data["case"] in sample_names() else folder / data["case"]
            default = load(source, demand=data.get("demand"))
    case = default.without(**dict.fromkeys(data.get("without", ()), True))
    if case != default:
        case = replace(case, name=f"{len(case.units)} units, for a lesson", description="")
    return replace(case, demand=data.get("demand", case.demand))


def _setup(data: Mapping[str, Any], default: str) -> Setup:
    """As stored, so that a change of default never changes what a lesson finds."""
    return Setup.stored(data.get("algorithm", default), **data.get("settings", {}))


def _enquiry(data: Mapping[str, Any], case: Case, folder: Path) -> Enquiry:
    known = (*_OF_A_CASE, "algorithm", "settings", "trials", "dispatch", "claim", "label")
    for key in data:
        if key not in known:
            raise InputError(f"A fact cannot have {key!r}. {suggest(key, known)}")
    if (claim := data.get("claim")) and claim not in claims():
        raise InputError(f"There is no claim {claim!r}. {suggest(claim, claims())}")
    return Enquiry(
        _case(data, folder, case),
        _setup(data, "exact"),
        data.get("trials", 0),
        tuple(data.get("dispatch", ())),
        data.get("claim", ""),
        data.get("label", ""),
    )
