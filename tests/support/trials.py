"""Trials with the costs that a test chooses, and those of a paper's experiment."""

from dataclasses import replace

import numpy as np

from dashboard.papers.experiments import run_paper_trial
from edcore import load, solve
from edcore.trials import Trial

PROOF = replace(solve(load("three-smooth")), cost=100.0, lower_bound=100.0)


def trials(label, *costs, infeasible=()):
    made = [replace(PROOF, cost=cost) for cost in costs]
    made += [replace(PROOF, cost=cost, violations=("short",)) for cost in infeasible]
    return [Trial(label, result, np.empty((0, 2))) for result in made]


def repeated(experiment, count):
    """Real trials of a paper's experiment, and its proofs."""
    models = experiment.models if experiment.sample else ()
    done = {repeat: run_paper_trial(repeat) for repeat in experiment.trial_keys(count)}
    return done, {model: solve(experiment.objective_case(is_paper_model=model)) for model in models}
