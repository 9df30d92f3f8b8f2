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
    """The plugin of a saved run is missing or has changed. The run's case can still be used."""


def dumps(run: SavedRun) -> str:
    """Return the run as JSON. Defaults are written too, in case a later release changes them."""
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
    """Build a run from parsed JSON. The dispatch is checked again, and a proof is not trusted."""
    if data["format"] != FORMAT:
        raise InputError(
            f"This run is saved as {data['format']!r:.40}. It needs a newer Dispatch Lab."
        )
    try:
        case = case_file.from_dict(data["case"])
        setup, saved = _read_setup(data["algorithm"], data["settings"]), data["result"]
        result = Result(
            **vars(check(case, saved["dispatch"])),
            algorithm=setup.method.name,
            seconds=_read_finite(saved["seconds"]),
            stopped=str(saved["stopped"])[:40],
            seed=None if saved["seed"] is None else setup.options.seed,
            constraints=saved["constraints"]
            and setup.with_settings(constraints=saved["constraints"]).options.constraints,
            iterations=int(saved["iterations"]),
            evaluations=int(saved["evaluations"]),
            lower_bound=_read_optional(saved.get("lower_bound")),
            lambda_=_read_optional(saved.get("lambda")),
            steps=tuple(_read_step(**step) for step in data["steps"][:MAX_RECORDS]),
            notes=tuple(map(str, saved["notes"])),
            history=tuple(_read_record(**record) for record in data["history"][: MAX_RECORDS + 1]),
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"The saved run is damaged ({error!r:.80}).") from None
    return SavedRun(case, setup, result)


def _read_setup(name: str, settings: Mapping[str, Any]) -> Setup:
    try:
        return Setup.from_saved(name, **settings)
    except InputError as error:
        if name in BUILT_IN:
            raise
        reason = f"has changed since: {error}" if name in METHODS else "has not been added here."
        raise MissingPluginError(
            f"Only the case of this run is used, because its algorithm, {name!r:.40}, {reason}"
        ) from None


def _read_finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def _read_optional(value: Any) -> float | None:
    return None if value is None else _read_finite(value)


def _read_step(lambda_: Any, dispatch: Any, loss: Any, mismatch: Any) -> LambdaStep:
    return LambdaStep(
        _read_finite(lambda_),
        tuple(map(_read_finite, dispatch)),
        _read_finite(loss),
        _read_finite(mismatch),
    )


def _read_record(**saved: Any) -> IterationRecord:
    return IterationRecord(
        iteration=int(saved["iteration"]),
        evaluations=int(saved["evaluations"]),
        fitness=_read_finite(saved["fitness"]),
        cost=_read_finite(saved["cost"]),
        feasible=bool(saved["feasible"]),
        mean_cost=_read_optional(saved["mean_cost"]),
        bound=_read_optional(saved["bound"]),
        inside={
            title: {name: _read_finite(value) for name, value in curves.items()}
            for title, curves in saved["inside"].items()
        },
    )
