"""Each mistake is made in the manual's example. Its line is the one that ends in a comment."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from edcore import Algorithm, InputError, load, solve
from edcore.plugins import plugin_from_file, watchdog
from tests.support.plugins import written

CASE = load("six")
TOP = "from dataclasses import dataclass"
DECORATED = "@dataclass(frozen=True, kw_only=True)\nclass HillClimb(Algorithm):"
CLASS = "class HillClimb(Algorithm):"
SIZE = (
    '    size: float = parameter(0.1, "Step", "The usual step, as a share of a range.", (0.0, 1.0))'
)
PRESET = "def preset(cls, units):"
SEARCH = "def search(self, space):"
YIELD = "yield Step(members)"
TRY = "tried = space.evaluate(members.x + steps)"


def declaring(text):
    return SIZE, f"{SIZE}\n    {text}  #"


def giving(preset):
    return PRESET, f"{PRESET}  #", '{"iterations": 100, "constraints": "repair"}', preset


def trying(text):
    return TRY, f"{TRY}; {text}  #"


def yielding(text):
    return YIELD, f"yield {text}  #"


IN_THE_FILE = {
    "SyntaxError: expected ':'": ("while True:", "while True  #"),
    "IndentationError": (TRY, f"  {TRY}  #"),
    "No module named 'helpers'. An algorithm is one file": (
        TOP,
        f"{TOP}, field\nimport helpers  #",
    ),
    "cannot import name 'Swarm' from 'edcore'.": (TOP, "from edcore import Swarm  #"),
    "end the program": (TOP, "import sys; sys.exit(0)  #"),
    "no class that extends": (TOP, f"{TOP}  #", "(Algorithm)", ""),
    "has HillClimb and Other": ("tried)\n", "tried)\nclass Other(HillClimb): pass  #\n"),
    "sets size, so it needs @dataclass": (DECORATED, f"{CLASS}  #"),
    "Write @dataclass(frozen": (DECORATED, f"@dataclass  #\n{CLASS}"),
    "as its title": (CLASS, f"{CLASS}  #", "title =", "titel ="),
    "as its citation": ('"Folklore"', "1958  #"),
    "at most 60 characters": ('"Hill climbing"', '"Hill" * 99  #'),
    "built-in algorithm's": ('"climb"', '"pso"  #'),
    "lower-case letters, digits": ('"climb"', '"my:climb.py"  #'),
    "Write name = ... without a type": ('name = "climb"', 'name: str = "climb"  #'),
    "Declare rate with parameter": declaring("rate: float = 0.5"),
    "Every search has the option seed": declaring('seed: int = parameter(1, "A", "B", (0, 9))'),
    "cannot be called watch": declaring('watch: bool = parameter(True, "A", "B")'),
    "cannot be called values": declaring('values: bool = parameter(True, "A", "B")'),
    "k needs limits": declaring('k: int = parameter(1, "A", "B")'),
    "k needs a label": declaring('k: int = parameter(1, "A", (0, 9))'),
    "Write (0.0, 2.0) to allow": declaring('k: float = parameter(1.0, "A", "B", (0, 2))'),
    "the lower first": declaring('k: float = parameter(1.0, "A", "B", (0.0, float("inf")))'),
    "from 0 to 2": declaring('k: float = parameter(3.0, "A", "B", (0.0, 2.0))'),
    "single words": declaring('k: str = parameter("A b", "A", "B", choices=("A b",))'),
    "k needs 'sise'": declaring('k: bool = parameter(True, "A", "B", needs=("sise", (1,)))'),
    "must be like": declaring('k: bool = parameter(True, "A", "B", needs="size")'),
    "names from ('size',)": declaring('main_parameters = "size"'),
    "preset has no setting 'iteration'": giving('{"iteration": 5}'),
    "In the preset for 6 units, size is 7": giving('{"size": 7}'),
    "must give a dict": giving("None"),
    "with @classmethod above it": ("    @classmethod\n", "", PRESET, f"{PRESET}  #"),
    "needs a method search": (CLASS, f"{CLASS}  #", "def search", "def serach"),
    "search never yields": (SEARCH, f"{SEARCH}  #", YIELD, "return Step(members)"),
    "ignore the seed": (TOP, f"{TOP}\nimport numpy as np", *trying("np.random.rand(3)")),
    "from space.rng": (TOP, f"{TOP}\nimport random\ndef f(): random.random()  #", TRY, "f()"),
    "could not be repeated": (
        *(TOP, f"{TOP}\nimport numpy as np\nrng = np.random.default_rng()"),
        *trying("[rng.random() for _ in steps]"),
    ),
}
IN_THE_SEARCH = {
    "ZeroDivisionError": trying("1 / 0"),
    "end the program": trying("raise SystemExit"),
    "takes 1 positional argument": (SEARCH, "def search(self):  #"),
    "Keep what changes in the variables": trying("self.size *= 0.9"),
    "search has ended": (SEARCH, f"{SEARCH}  #", "while True:", "for _ in range(5):"),
    "yields a value of the type Population": yielding("members"),
    "yields nothing": yielding(""),
    "The Step holds an array": yielding("Step(members.x)"),
    "yields before it has called": (SEARCH, f"{SEARCH}\n        yield Step(None)  #"),
    "1,000 times without calling": (YIELD, f"while True: {YIELD}  #"),
    "write x[None]": trying("space.evaluate(members.x[0])"),
    "shape (0, 6)": trying("space.evaluate(members.x[:0])"),
    "shape (6, 50)": trying("space.evaluate(members.x.T)"),
    "holds nan": trying("space.evaluate(members.x * float('nan'))"),
    "of complex128": trying("space.evaluate(members.x * 1j)"),
    "type Population. It must be real": trying("space.evaluate(members)"),
    "growing without end": trying("space.evaluate(members.x.repeat(30_000, axis=0))"),
    "velocity has the shape (6,)": yielding("Step(members, space.span)"),
    "pull 'Up' holds inf": yielding("Step(members, pulls={'Up': members.x + float('inf')})"),
    "state 'Heat' must be a dict": yielding("Step(members, state={'Heat': 1})"),
    "must be one number": yielding("Step(members, state={'Heat': {'T': space.span}})"),
    "counted from 0": yielding("Step(members, groups=[-1] * 50)"),
    "read-only. Change a copy": trying("space.best.cost[0] = 0"),
    "read-only": trying("space.upper[0] = 0"),
    "cannot set space.best": trying("space.best = tried"),
    "no attribute 'price'": trying("space.price(members.x)"),
    "costs are not those of their x": (
        *yielding("Step(members)"),
        TRY,
        f"{TRY}; tried.cost[:] = 0",
    ),
    "one was changed": yielding("Step(members._replace(x=members.x + 1))"),
}


def reported(path, call):
    lines = path.read_text(encoding="utf-8").splitlines()
    (line,) = (k for k, text in enumerate(lines, 1) if text.endswith("#"))
    with pytest.raises(InputError, match=f"^{re.escape(f'climb.py, line {line}: ')}") as raised:
        call(path)
    return str(raised.value)


@pytest.mark.parametrize("message", IN_THE_FILE)
def test_a_mistake_that_reading_finds(message, tmp_path):
    assert message in reported(written(tmp_path, *IN_THE_FILE[message]), plugin_from_file)


@pytest.mark.parametrize("message", IN_THE_SEARCH)
def test_a_mistake_that_searching_finds(message, tmp_path):
    path = written(tmp_path, *IN_THE_SEARCH[message])
    assert message in reported(path, lambda file: solve(CASE, file, evaluations=10**7))


@pytest.mark.parametrize("threaded", [False, True])
@pytest.mark.parametrize(
    "changes",
    [(TOP, "while True: pass  #"), (TRY, "while True: space.evaluate(members.x)  #")],
    ids=["reading", "searching"],
)
def test_an_endless_loop_is_stopped(changes, threaded, tmp_path, monkeypatch):
    monkeypatch.setattr(watchdog, "CALL_TIMEOUT", 0.3)
    with ThreadPoolExecutor(1) as thread:

        def run(file):
            return thread.submit(solve, CASE, file).result() if threaded else solve(CASE, file)

        assert "never ends" in reported(written(tmp_path, *changes), run)


@pytest.mark.parametrize("decorator", ["", "@dataclass(frozen=True, kw_only=True)"])
def test_a_new_default_that_would_be_ignored(decorator, tmp_path):
    child = f"tried)\n{decorator}\nclass Child(HillClimb):\n    name = 'child'\n    size = 0.5\n"
    with pytest.raises(InputError, match=r"climb\.py, line \d+: .*size"):
        plugin_from_file(written(tmp_path, '    name = "climb"\n', "", "tried)\n", child))


def test_a_class_names_the_file_that_it_is_in_and_keeps_the_cause():
    class Broken(Algorithm):
        name = title = citation = explanation = "broken"

        def search(self, space):
            yield {}["missing"]

    line = Broken.search.__code__.co_firstlineno + 1
    with pytest.raises(InputError, match=f"^test_mistakes.py, line {line}: KeyError") as raised:
        solve(CASE, Broken)
    assert isinstance(raised.value.__cause__, KeyError)


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        ("absent.py", "absent.py cannot be read"),
        ("climb", "write climb.py"),
        (3, "Give a name, a .py file or a class"),
        (int, "no class that extends"),
    ],
)
def test_what_is_no_algorithm(algorithm, message, tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path).parent)
    with pytest.raises(InputError, match=message):
        solve(CASE, algorithm)
