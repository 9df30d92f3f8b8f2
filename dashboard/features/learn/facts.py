"""A lesson's facts: the computed values in its text, and the expressions that refer to them.

Lecturers' lesson files use the names of these values, so the names must not change.
"""

import ast
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboard.analysis.equal_lambda import penalty_factors
from dashboard.features.learn.figures.price_response import respond_to_price
from dashboard.features.learn.schedule_facts import ScheduleSpec, schedule_facts
from dashboard.papers.claims import claims
from edcore.case import UNIT_COLUMNS, Audit, Case, Model, check
from edcore.errors import InputError
from edcore.report import check_rounded
from edcore.run import Setup, solve_with
from edcore.text import suggest
from edcore.trials import Study, pairwise_tests, run_trial, summarise

Facts = Mapping[str, Any]

_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.USub: operator.neg,
}


@dataclass(frozen=True)
class FactSpec:
    """One entry of a lesson's `[facts]` table, which says what to compute.

    It asks for a schedule, a paper's claim, a given dispatch, the units' response to a price, or
    repeated trials. If it asks for none of these, the case is solved once with `setup`.
    """

    case: Case
    setup: Setup
    trials: int = 0
    dispatch: tuple[float, ...] = ()
    price: float | None = None
    claim: str = ""
    label: str = ""
    """The fact's name on a chart."""
    schedule: ScheduleSpec | None = None


def compute_facts(spec: FactSpec) -> Facts:
    """Compute the values that a fact offers to the lesson's text."""
    case, setup = spec.case, spec.setup
    if spec.schedule:
        return schedule_facts(case, spec.schedule)
    if spec.claim:
        claim = claims()[spec.claim]
        audit = check_rounded(case, claim.outputs.split()).audit
        return _dispatch_facts(case, audit) | {"printed": float(claim.cost)}
    if spec.dispatch:
        return _dispatch_facts(case, check(case, spec.dispatch))
    if spec.price is not None:
        audit = check(case, respond_to_price(case, spec.price).dispatch)
        return _dispatch_facts(case, audit) | {"price": spec.price}
    if spec.trials:
        study = Study(case, {setup.method.name: setup}, spec.trials)
        trials = [run_trial(task) for task in study.tasks()]
        return {"all": trials} | setup.values() | vars(summarise(trials, None))
    result = solve_with(case, setup)
    run_facts = {"price": result.lambda_, "spent": result.evaluations}
    return setup.values() | run_facts | _dispatch_facts(case, result)


def evaluate(expression: str, facts: Facts) -> Any:
    """Evaluate arithmetic and comparisons on facts, such as `more.G1.output - best.G1.output`."""
    try:
        return _evaluate_node(ast.parse(expression.strip(), mode="eval").body, facts)
    except (SyntaxError, TypeError, LookupError, ZeroDivisionError) as error:
        raise InputError(f"{expression.strip()!r} cannot be computed: {error}.") from None


def _dispatch_facts(case: Case, audit: Audit) -> dict[str, Any]:
    """Return the facts of one dispatch: its totals, the loss coefficients and each unit's facts."""
    model, p = Model(case), np.array(audit.dispatch)
    incremental_costs = model.incremental_cost(p).tolist()
    factors = penalty_factors(model, p).tolist()
    units = {
        unit.name: {column.name: getattr(unit, column.name) for column in UNIT_COLUMNS}
        | vars(report)
        | {"zones": unit.zones, "fuels": [vars(fuel) for fuel in unit.curves]}
        | {"incremental": incremental, "penalty_factor": factor, "pieces": len(unit.allowed_ranges)}
        for unit, report, incremental, factor in zip(
            case.units, audit.units, incremental_costs, factors, strict=True
        )
    }
    totals = {name: getattr(audit, name) for name in ("cost", "loss", "mismatch", "feasible")}
    losses = {"B": model.B.tolist(), "B0": model.B0.tolist(), "B00": model.B00}
    return losses | {"dispatch": audit.dispatch} | units | totals | {"demand": case.demand}


def _p_value(one: Facts, other: Facts) -> float:
    """Return the p-value of a rank test between two sets of trials, for a lesson's `chance()`."""
    return pairwise_tests({"one": _look_up(one, "all"), "other": _look_up(other, "all")})[0].p


def _evaluate_node(node: ast.expr, facts: Facts) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return _look_up(facts, name)
        case ast.Attribute(owner, name):
            return _look_up(_evaluate_node(owner, facts), name)
        case ast.Subscript(owner, ast.Constant(key)):
            container = _evaluate_node(owner, facts)
            return _look_up(container, key) if isinstance(key, str) else container[key]
        case ast.Call(ast.Name("chance"), [one, other], []):
            return _p_value(_evaluate_node(one, facts), _evaluate_node(other, facts))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate_node(operand, facts))
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate_node(left, facts), _evaluate_node(right, facts))
        case ast.Compare(left, ops, rights) if all(type(op) in _OPERATORS for op in ops):
            values = [_evaluate_node(operand, facts) for operand in (left, *rights)]
            return all(_OPERATORS[type(op)](values[k], values[k + 1]) for k, op in enumerate(ops))
    raise SyntaxError(f"{ast.unparse(node)} is not a fact, a number, arithmetic or a comparison")


def _look_up(container: object, name: str) -> Any:
    """Return a fact by its key. Python attributes are never read, so a lesson can run no code."""
    facts = container if isinstance(container, Mapping) else {}
    if name not in facts:
        raise InputError(f"There is no fact {name!r}. {suggest(name, facts)}")
    return facts[name]
