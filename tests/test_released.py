"""What a release has offered to programs. Add to this file; never take from it."""

import inspect
import json
import re
from dataclasses import dataclass, replace

import pytest

import edcore
from dashboard.navigation import PAGES
from dashboard.server.launch import main as edlab
from edcore.algorithms import METHODS
from edcore.cli.command import main as command
from tests.support.plugins import written

SIGNATURES = {
    "load": "source * demand=None losses=None base_mva=None zones=None fuels=None quadratic=None "
    "columns=None table=None ignore=() profile=None",
    "sample_names": "",
    "solve": "case algorithm='exact' **settings",
    "Run": "case algorithm * watch=False **settings",
    "check": "case dispatch * tolerance=None balance_tolerance=None",
    "Case": "name demand units * losses=None ripple_origin='segment' source='' description='' "
    "currency='$' profile=() reserve=0.0 emission_unit=''",
    "Unit": "name pmin pmax a=0.0 b=0.0 c=0.0 e=0.0 f=0.0 * fuels=() zones=() p0=None "
    "ramp_up=None ramp_down=None emission=None commitment=None",
    "Emission": "a=0.0 b=0.0 c=0.0 k=0.0 r=0.0",
    "Commitment": "* min_up min_down hot_start cold_start cold_hours initial_hours",
    "schedule": "case * emission_cap=None emission_price=None time_limit=60.0",
    "Fuel": "fuel pmin pmax a=0.0 b=0.0 c=0.0 e=0.0 f=0.0",
    "Losses": "B B0=() B00=0.0 base_mva=None",
    "parameter": "default label meaning limits=None * choices=() needs=None",
}
OPTIONS = {"population": 4, "iterations": 3, "seed": 2, "constraints": "repair", "penalty": 1}
OPTIONS |= {"tolerance": 1, "evaluations": 99, "seconds": 60, "stall": 9, "restarts": 1}
SETTINGS = {
    "exact": "time_limit",
    "lambda": "start update balance_tolerance",
    "pso": "inertia w w_start w_end chi c1 c2 vmax neighbourhood",
    "growing-pso": "w_start w_end c1 c2 vmax patience growth largest shrink",
    "fapso": "c1 c2 vmax",
    "napso": "mutation fuzzy self_adaptive w_start w_end c1 c2 vmax",
    "mpso": "w_start w_end c1_start c1_end c2_start c2_end c3_start c3_end vmax",
    "gsa": "g0 alpha",
    "psogsa": "w_start w_end c1_start c1_end c2_start c2_end c3_start c3_end vmax g0 alpha",
    "ica": "empires crossover mutation beta xi",
    "fast-cpso": "chi c1 c2 gaussian shake_above shake vmax",
    "de": "f cr",
    "ga": "tournament elite crossover alpha mutations sigma",
}
SAMPLES = """three-smooth three-valve six six-lossless ten-fuels ten-fuels-unit-origin thirteen
    thirteen-2520 fifteen fifteen-lossless fifteen-no-ramps forty forty-zones-1 forty-zones-2
    eighty day-five day-ten commit-four commit-ten emission-six emission-six-lossless"""
SEARCH = "--seed --population --iterations --evaluations --set --constraints"
INPUT = "--demand --losses --base-mva --zones --fuels --quadratic --columns --table --json"
INPUT += " --ignore --profile"
PRICED = "dispatch cost loss mismatch feasible violations"
FOUND = "algorithm seed constraints iterations evaluations seconds stopped notes"
SCHEDULED = "dispatch on cost lower_bound proven prices emission emission_price notes feasible"
SCHEDULED += " violations seconds stopped"


def missing(names, owner):
    present = owner if isinstance(owner, dict | set) else dir(owner)
    return [name for name in names.split() if name not in present]


def test_the_public_names_are_these_few():
    others = {"Result", "Schedule", "InputError", "DemandError", "Algorithm", "Step", "Audit"}
    assert set(edcore.__all__) == {*SIGNATURES, *others}
    assert missing(" ".join(edcore.__all__), edcore) == []
    assert issubclass(edcore.DemandError, edcore.InputError)
    assert issubclass(edcore.InputError, ValueError)


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_keep_their_names_places_and_defaults(name):
    parameters = inspect.signature(getattr(edcore, name)).parameters.values()
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    assert str(bare)[1:-1].replace(",", "") == SIGNATURES[name]


def test_what_results_and_runs_offer():
    case = replace(edcore.load("six").without(ripples=True, zones=True, ramps=True), demand=1200)
    run = edcore.Run(case.without(losses=True), "pso", watch=True, iterations=4)
    run.step()
    run.advance(progress=0.5, seconds=60)
    assert (run.done, run.progress, len(run.history)) == (False, 0.5, 3)
    result = run.result()
    assert isinstance(result, edcore.Result)
    assert missing(f"{PRICED} {FOUND} units lower_bound proven lambda_ steps history", result) == []
    assert missing(f"{PRICED} {FOUND}", result.to_dict()) == []
    assert missing("iteration evaluations cost mean_cost feasible inside", run.history[0]) == []
    assert missing("name output cost fuel binding", result.units[0]) == []
    assert missing(f"{PRICED} units", edcore.check(case, result.dispatch)) == []
    assert missing("lambda_ dispatch loss mismatch", edcore.solve(case, "lambda").steps[0]) == []


def test_what_a_schedule_offers():
    found = edcore.schedule(edcore.load("commit-four"))
    assert isinstance(found, edcore.Schedule)
    assert missing(f"{SCHEDULED} hours", found) == missing(SCHEDULED, found.to_dict()) == []
    hourly = "demand loss fuel_cost start_cost emission capacity starts binding"
    assert missing(hourly, found.hours[0]) == []


@pytest.mark.parametrize("name", SETTINGS)
def test_every_algorithm_keeps_its_settings(name):
    assert missing(SETTINGS[name], METHODS[name]().values()) == []


def test_the_shared_options_samples_and_pages():
    result = edcore.solve(edcore.load("six"), "pso", **OPTIONS)
    assert (result.seed, result.iterations) == (2, 3)
    assert missing(SAMPLES, set(edcore.sample_names())) == []
    assert missing("solve system explore compare check learn day", PAGES) == []


def test_an_algorithm_written_with_the_first_releases_imports(monkeypatch):
    from edcore.method import Algorithm
    from edcore.parameters import parameter
    from edcore.space import Step

    assert (Algorithm, parameter, Step) == (edcore.Algorithm, edcore.parameter, edcore.Step)

    @dataclass(frozen=True, kw_only=True)
    class HillClimb(Algorithm):
        name = title = citation = explanation = "climb"
        size: float = parameter(0.1, "Step", "The usual step.", (0.0, 1.0))

        def search(self, space):
            members = space.evaluate(space.random(space.size))
            while True:
                assert 0 <= space.progress <= 1
                assert (space.upper - space.lower == space.span).all()
                yield Step(members)
                steps = self.size * space.span * space.rng.standard_normal(members.x.shape)
                tried = space.evaluate(members.x + steps)
                members = members.replaced(tried.fitness < members.fitness, tried)

    monkeypatch.setitem(METHODS, "climb", HillClimb)
    found = edcore.solve(edcore.load("three-smooth"), "climb", size=0.02)
    assert found.cost == pytest.approx(8194.36, abs=0.01)
    assert edcore.solve(edcore.load("three-smooth"), HillClimb, size=0.02).cost == found.cost


def test_a_file_written_with_the_first_releases_imports(tmp_path):
    first = "from edcore.method import Algorithm\nfrom edcore.parameters import parameter\n"
    first += "from edcore.space import Step"
    path = written(tmp_path, "from edcore import Algorithm, Step, parameter", first)
    found = edcore.solve(edcore.load("three-smooth"), str(path), size=0.02)
    assert found.cost == pytest.approx(8194.36, abs=0.01)


@pytest.mark.parametrize(
    ("main", "words", "flags"),
    [
        (command, [], "--version"),
        (command, ["cases"], "--json"),
        (command, ["solve"], f"--algorithm {SEARCH} {INPUT}"),
        (command, ["compare"], f"--algorithms --trials --jobs --scheduler {SEARCH} {INPUT}"),
        (command, ["check"], f"--dispatch --tolerance {INPUT}"),
        (command, ["schedule"], f"--emission-cap --emission-price --time-limit {INPUT}"),
        (edlab, [], "--port --headless --classroom --lessons --version"),
        (edlab, [], "--algorithms"),
    ],
)
def test_the_commands_keep_their_flags(main, words, flags, capsys):
    with pytest.raises(SystemExit):
        main([*words, "--help"])
    assert missing(flags, set(re.findall(r"--[\w-]+", capsys.readouterr().out))) == []


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        ("schedule commit-four", SCHEDULED),
        ("solve six", f"{PRICED} {FOUND} lower_bound proven"),
        ("solve three-smooth --algorithm lambda", f"{PRICED} {FOUND} lambda marginal"),
        (
            "check three-smooth --dispatch 400,300,150",
            f"{PRICED} tolerance balance_tolerance optimum lower_bound gap",
        ),
        (
            "compare six --algorithms pso --trials 1 --iterations 2 --jobs 1",
            "runs summary tests verdict optimum",
        ),
    ],
)
def test_the_commands_keep_their_json(arguments, keys, edcore_command):
    done = edcore_command(*arguments.split(), "--json")
    assert (done.status, missing(keys, json.loads(done.out))) == (0, [])
