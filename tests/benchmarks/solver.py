"""The searches, beside pyswarms, pygmo and SciPy."""

import tracemalloc
from functools import partial

import numpy as np

from edcore import load, solve
from edcore.case.model import Model
from edcore.constraints import dispatch_objective
from edcore.run.search import Search
from edcore.run.settings import Setup
from tests.benchmarks.peers import ITERATIONS, PEERS, POPULATION, penalised
from tests.benchmarks.timing import different_units, in_turn
from tests.support.cases import OPTIMA

FORTY, OPTIMUM = load("forty"), OPTIMA["forty"]
DEFAULT = Setup.of("napso")


def with_penalty(seed):
    settings = {"population": POPULATION, "iterations": ITERATIONS, "constraints": "penalty"}
    return solve(FORTY, "pso", seed=seed, **settings).history[-1].fitness


def evaluations_alone(model):
    objective = penalised(model)
    swarms = np.random.default_rng(0).uniform(
        model.lower, model.upper, (10, POPULATION, model.size)
    )
    return lambda seed: min(objective(swarms[k % 10])[0] for k in range(ITERATIONS))


def to_within_a_thousandth(model, seed):
    setup = DEFAULT.changed(seed=seed)
    search = Search(
        dispatch_objective(model, setup.options), setup, lambda p: np.abs(model.mismatch(p))
    )
    while search.best.cost[0] > 1.001 * OPTIMUM and not search.stopped:
        search.step()
    return search.best.cost[0]


def peak_memory(iterations):
    tracemalloc.start()
    solve(FORTY, "pso", population=10, iterations=iterations)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure():
    model = Model(FORTY)
    rivals = {name: partial(peer, model) for name, peer in PEERS.items()}
    rivals |= {
        "pso": with_penalty,
        "alone": evaluations_alone(model),
        "default": partial(to_within_a_thousandth, model),
    }
    seconds, ends = in_turn(rivals, rounds=11)

    def gap(name):
        return f"{100 * (ends[name] / OPTIMUM - 1):.2g}% above the optimum"

    yield "pso with penalty", f"{seconds['pso']:.3f} s, {gap('pso')}", "", None
    for name in PEERS:
        ratio, aimed = seconds[name] / seconds["pso"], name == "pyswarms"
        result = f"{seconds[name]:.3f} s, {gap(name)}: {ratio:.2f} times pso's time"
        yield name, result, "at least 2" * aimed, ratio >= 2 if aimed else None
    ratio = seconds["pso"] / seconds["alone"]
    yield (
        "The evaluations alone",
        f"{seconds['alone']:.3f} s; pso takes {ratio:.2f} times that",
        "at most 2",
        ratio <= 2,
    )
    yield (
        "napso at its defaults, to within 0.1%",
        f"{seconds['default']:.4f} s, {gap('default')}",
        "",
        None,
    )
    for name in PEERS:
        ratio = seconds[name] / seconds["default"]
        yield f"The time of {name}, against that", f"{ratio:.0f} times", "at least 20", ratio >= 20

    sizes = {size: different_units(size) for size in (40, 400)}
    for handling in ("valve", "repair"):
        run = partial(solve, algorithm="napso", evaluations=20_000, constraints=handling)
        seconds, _ = in_turn(
            {n: lambda seed, c=c, run=run: run(c, seed=seed).cost for n, c in sizes.items()}, 5
        )
        ratio = seconds[400] / seconds[40]
        yield (
            f"Time an evaluation, 400 units against 40 (napso, {handling})",
            f"{ratio:.1f} times",
            "at most 10",
            ratio <= 10,
        )
    short, long = peak_memory(2_000), peak_memory(20_000)
    yield (
        "Peak memory, 2,000 and 20,000 iterations",
        f"{short:.2f} MB and {long:.2f} MB",
        "level",
        long < 1.2 * short,
    )
