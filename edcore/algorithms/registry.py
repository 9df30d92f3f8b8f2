"""The list of methods. To add one, write its module and add a line here."""

from edcore.algorithms.de import De
from edcore.algorithms.fapso import Fapso
from edcore.algorithms.fast_cpso import FastCpso
from edcore.algorithms.ga import Ga
from edcore.algorithms.growing_pso import GrowingPso
from edcore.algorithms.gsa import Gsa
from edcore.algorithms.ica import Ica
from edcore.algorithms.mpso import Mpso
from edcore.algorithms.napso import Napso
from edcore.algorithms.pso import Pso
from edcore.algorithms.psogsa import Psogsa
from edcore.algorithms.random_search import RandomSearch
from edcore.classical import LambdaIteration
from edcore.exact import BranchAndBound
from edcore.method import Algorithm, Method

_LISTED: tuple[type[Method], ...] = (
    BranchAndBound,
    LambdaIteration,
    Pso,
    GrowingPso,
    Fapso,
    Napso,
    Mpso,
    Gsa,
    Psogsa,
    Ica,
    FastCpso,
    De,
    Ga,
    RandomSearch,
)

METHODS = {method.name: method for method in _LISTED}
"""Every method that can be chosen by name. A program may add plugins to it."""
BUILT_IN = frozenset(METHODS)
SEARCHES = tuple(method.name for method in _LISTED if issubclass(method, Algorithm))
"""The names of the built-in population-based algorithms."""
