"""Computed figures for a lesson's text, and the small expressions that pick them out."""

import ast
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboard.analysis.equal_lambda import penalty_factors
from dashboard.features.learn.figures.price_response import offer
from dashboard.features.learn.schedule_facts import Scheduling, schedule_facts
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
class Enquiry:
    """Something to work out: a solution, repeated trials, a given dispatch, what the units choose
    at a price, a paper's claim, or a schedule."""

    case: Case
    setup: Setup
    trials: int = 0
    dispatch: tuple[float, ...] = ()
    price: float | None = None
    claim: str = ""
    label: str = ""
    """On a chart."""
    schedule: Scheduling | None = None


def work_out(enquiry: Enquiry) -> Facts:
    case, setup = enquiry.case, enquiry.setup
    if enquiry.schedule:
        return schedule_facts(case, enquiry.schedule)
    if enquiry.claim:
        claim = claims()[enquiry.claim]
        audit = check_rounded(case, claim.outputs.split()).audit
        return _of_dispatch(case, audit) | {"printed": float(claim.cost)}
    if enquiry.dispatch:
        return _of_dispatch(case, check(case, enquiry.dispatch))
    if (price := enquiry.price) is not None:
        return _of_dispatch(case, check(case, offer(case, price).dispatch)) | {"price": price}
    if enquiry.trials:
        study = Study(case, {setup.method.name: setup}, enquiry.trials)
        trials = [run_trial(task) for task in study.tasks()]
        return {"all": trials} | setup.values() | vars(summarise(trials, None))
    result = solve_with(case, setup)
    found = {"price": result.lambda_, "spent": result.evaluations}
    return setup.values() | found | _of_dispatch(case, result)


def evaluate(expression: str, facts: Facts) -> Any:
    """Arithmetic and comparisons on facts, such as `more.G1.output - best.G1.output`."""
    try:
        return _value(ast.parse(expression.strip(), mode="eval").body, facts)
    except (SyntaxError, TypeError, LookupError, ZeroDivisionError) as error:
        raise InputError(f"{expression.strip()!r} cannot be worked out: {error}.") from None


def _of_dispatch(case: Case, audit: Audit) -> dict[str, Any]:
    model, p = Model(case), np.array(audit.dispatch)
    slopes, factors = model.incremental_cost(p).tolist(), penalty_factors(model, p).tolist()
    units = {
        unit.name: {column.name: getattr(unit, column.name) for column in UNIT_COLUMNS}
        | vars(report)
        | {"zones": unit.zones, "fuels": [vars(fuel) for fuel in unit.curves]}
        | {"incremental": slope, "penalty_factor": factor, "pieces": len(unit.ranges)}
        for unit, report, slope, factor in zip(
            case.units, audit.units, slopes, factors, strict=True
        )
    }
    totals = {name: getattr(audit, name) for name in ("cost", "loss", "mismatch", "feasible")}
    losses = {"B": model.B.tolist(), "B0": model.B0.tolist(), "B00": model.B00}
    return losses | {"dispatch": audit.dispatch} | units | totals | {"demand": case.demand}


def _chance(one: Facts, other: Facts) -> float:
    """The p-value of a rank test between two sets of trials."""
    return pairwise_tests({"one": _member(one, "all"), "other": _member(other, "all")})[0].p


def _value(node: ast.expr, facts: Facts) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return _member(facts, name)
        case ast.Attribute(owner, name):
            return _member(_value(owner, facts), name)
        case ast.Subscript(owner, ast.Constant(key)):
            whole = _value(owner, facts)
            return _member(whole, key) if isinstance(key, str) else whole[key]
        case ast.Call(ast.Name("chance"), [one, other], []):
            return _chance(_value(one, facts), _value(other, facts))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(operand, facts))
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, facts), _value(right, facts))
        case ast.Compare(left, ops, rights) if all(type(op) in _OPERATORS for op in ops):
            values = [_value(side, facts) for side in (left, *rights)]
            return all(_OPERATORS[type(op)](*values[k : k + 2]) for k, op in enumerate(ops))
    raise SyntaxError(f"{ast.unparse(node)} is not a fact, a number, arithmetic or a comparison")


def _member(owner: object, name: str) -> Any:
    if not isinstance(owner, Mapping) or name not in owner:
        raise InputError(
            f"There is no fact {name!r}. "
            f"{suggest(name, owner if isinstance(owner, Mapping) else ())}"
        )
    return owner[name]
