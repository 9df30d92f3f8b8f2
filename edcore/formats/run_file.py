"""A saved run: JSON in the format edcore-run/1, with all that is needed to repeat it."""

import json
import math
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any, NamedTuple

from edcore.algorithms import BUILT_IN, METHODS
from edcore.case import Case, check
from edcore.errors import InputError
from edcore.formats import case_file
from edcore.method import MAX_RECORDS, IterationRecord, LambdaStep, Result
from edcore.run import Setup

FORMAT = "edcore-run/1"


class SavedRun(NamedTuple):
    case: Case
    setup: Setup
    result: Result


class MissingPluginError(InputError):
    """A run of somebody's own algorithm, which is not here as it was. Its case is still good."""


def dumps(run: SavedRun) -> str:
    """Every setting is written, defaults too, so that a later change of default changes nothing."""
    saved = {
        "format": FORMAT,
        "versions": {name: version(name) for name in ("dispatch-lab", "numpy")},
        "case": case_file.to_dict(run.case),
        "algorithm": run.setup.method.name,
        "settings": run.setup.values(),
        "result": run.result.to_dict(),
        "steps": [step._asdict() for step in run.result.steps],
        "history": [record._asdict() for record in run.result.history],
    }
    return json.dumps(saved, ensure_ascii=False) + "\n"


def from_dict(data: Mapping[str, Any]) -> SavedRun:
    """The dispatch is priced and checked afresh, and a saved proof is not taken on trust."""
    if data["format"] != FORMAT:
        raise InputError(
            f"This run is saved as {data['format']!r:.40}. It needs a newer Dispatch Lab."
        )
    try:
        case = case_file.from_dict(data["case"])
        setup, saved = _setup(data["algorithm"], data["settings"]), data["result"]
        result = Result(
            **vars(check(case, saved["dispatch"])),
            algorithm=setup.method.name,
            seconds=_finite(saved["seconds"]),
            stopped=str(saved["stopped"])[:40],
            seed=None if saved["seed"] is None else setup.options.seed,
            constraints=saved["constraints"]
            and setup.changed(constraints=saved["constraints"]).options.constraints,
            iterations=int(saved["iterations"]),
            evaluations=int(saved["evaluations"]),
            lower_bound=_optional(saved.get("lower_bound")),
            lambda_=_optional(saved.get("lambda")),
            steps=tuple(_step(**step) for step in data["steps"][:MAX_RECORDS]),
            notes=tuple(map(str, saved["notes"])),
            history=tuple(_record(**record) for record in data["history"][: MAX_RECORDS + 1]),
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"The saved run is damaged ({error!r:.80}).") from None
    return SavedRun(case, setup, result)


def _setup(name: str, settings: Mapping[str, Any]) -> Setup:
    try:
        return Setup.stored(name, **settings)
    except InputError as error:
        if name in BUILT_IN:
            raise
        why = f"has changed since: {error}" if name in METHODS else "has not been added here."
        raise MissingPluginError(
            f"Only the case of this run is used, because its algorithm, {name!r:.40}, {why}"
        ) from None


def _finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def _optional(value: Any) -> float | None:
    return None if value is None else _finite(value)


def _step(lambda_: Any, dispatch: Any, loss: Any, mismatch: Any) -> LambdaStep:
    return LambdaStep(
        _finite(lambda_), tuple(map(_finite, dispatch)), _finite(loss), _finite(mismatch)
    )


def _record(**saved: Any) -> IterationRecord:
    return IterationRecord(
        iteration=int(saved["iteration"]),
        evaluations=int(saved["evaluations"]),
        fitness=_finite(saved["fitness"]),
        cost=_finite(saved["cost"]),
        feasible=bool(saved["feasible"]),
        mean_cost=_optional(saved["mean_cost"]),
        bound=_optional(saved["bound"]),
        inside={
            title: {name: _finite(value) for name, value in curves.items()}
            for title, curves in saved["inside"].items()
        },
    )
