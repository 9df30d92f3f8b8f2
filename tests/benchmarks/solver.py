"""The searches, beside pyswarms, pygmo and SciPy."""

import tracemalloc
from functools import partial
from statistics import median

import numpy as np

from edcore import load, solve
from edcore.case import Model
from edcore.constraints import dispatch_objective
from edcore.run import Search, Setup, solve_with
from tests.benchmarks.peers import ITERATIONS, PEERS, POPULATION, penalised
from tests.benchmarks.timing import different_units, in_turn
from tests.support.cases import OPTIMA

FORTY, OPTIMUM = load("forty"), OPTIMA["forty"]
DEFAULT = Setup.of("napso")


PENALISED = {"population": POPULATION, "iterations": ITERATIONS, "constraints": "penalty"}
SEEDS = 21


def with_penalty(seed):
    return solve(FORTY, "pso", seed=seed, **PENALISED).history[-1].fitness


def until(setup, model, goal, seed):
    """The same run as a whole one, left as soon as it reaches the goal."""
    setup = setup.with_settings(seed=seed)
    objective = dispatch_objective(model, setup.options)
    search = Search(objective, setup, lambda p: np.abs(model.mismatch(p)), tolerance=1e-6)
    while search.best.fitness[0] > goal and not search.stopped:
        search.step()
    return search.best.fitness[0]


def evaluations_alone(model):
    objective = penalised(model)
    swarms = np.random.default_rng(0).uniform(
        model.lower, model.upper, (10, POPULATION, model.size)
    )
    return lambda seed: min(objective(swarms[k % 10])[0] for k in range(ITERATIONS))


def peak_memory(iterations):
    tracemalloc.start()
    solve(FORTY, "pso", population=10, iterations=iterations)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure():
    model = Model(FORTY)
    rivals = {name: partial(peer, model) for name, peer in PEERS.items()}
    seeds = range(1, SEEDS + 1)
    theirs = median(map(rivals["pyswarms"], seeds))
    rivals |= {
        "pso": with_penalty,
        "level": partial(until, Setup.of("pso", **PENALISED), model, theirs),
        "alone": evaluations_alone(model),
        "default": partial(until, DEFAULT, model, 1.001 * OPTIMUM),
    }
    seconds, ends = in_turn(rivals, SEEDS)

    def gap(name):
        return f"{100 * (ends[name] / OPTIMUM - 1):.2g}% above the optimum"

    for name in ("pso", *PEERS):
        ratio = seconds[name] / seconds["pso"]
        yield name, f"{seconds[name]:.3f} s, {gap(name)}: {ratio:.2f} times pso's time"
    share = seconds["level"] / seconds["pyswarms"]
    took = f"{seconds['level']:.3f} s: {share:.3f} of its time"
    yield "pso, to pyswarms' median answer", took
    fifth = Setup.of("pso", **PENALISED).with_settings(
        iterations=None, seconds=seconds["pyswarms"] / 5
    )
    ends["fifth"] = median(
        solve_with(FORTY, fifth.with_settings(seed=k)).history[-1].fitness for k in seeds
    )
    yield "pso, given a fifth of its time", gap("fifth")
    share = (ends["pso"] - OPTIMUM) / (theirs - OPTIMUM)
    yield "pso's median gap", f"{share:.2f} of pyswarms'"
    ends["worst"] = max(map(with_penalty, seeds))
    yield "pso's worst seed", gap("worst")
    ratio = seconds["pso"] / seconds["alone"]
    yield ("The evaluations alone", f"{seconds['alone']:.3f} s; pso takes {ratio:.2f} times that")
    yield ("napso at its defaults, to within 0.1%", f"{seconds['default']:.4f} s, {gap('default')}")
    for name in PEERS:
        ratio = seconds[name] / seconds["default"]
        yield f"The time of {name}, against that", f"{ratio:.0f} times"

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
        )
    short, long = peak_memory(2_000), peak_memory(20_000)
    yield ("Peak memory, 2,000 and 20,000 iterations", f"{short:.2f} MB and {long:.2f} MB")
