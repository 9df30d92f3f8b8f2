"""`help()` of every public name describes its arguments, and has an example that runs."""

import doctest
import inspect
import re

import pytest

import edcore


def docstring(name):
    """Return the object's own docstring, not one that it inherits."""
    return inspect.cleandoc(getattr(edcore, name).__doc__ or "")


def assert_example_runs(name, text):
    test = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    assert test.examples, f"{name} has no example"
    report = []
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, out=report.append)
    assert not results.failed, "".join(report)


def test_the_example_of_the_package_runs():
    assert_example_runs("edcore", edcore.__doc__)


@pytest.mark.parametrize("name", edcore.__all__)
def test_the_example_runs(name):
    assert_example_runs(name, docstring(name))


@pytest.mark.parametrize("name", edcore.__all__)
def test_every_parameter_is_described(name):
    public = getattr(edcore, name)
    is_error = isinstance(public, type) and issubclass(public, Exception)
    parameters = () if is_error else inspect.signature(public).parameters
    # An entry is "name: text" or "name, other: text", indented under Args or Attributes.
    entries = re.findall(r"^ +([\w*, ]+):", docstring(name).partition("Example:")[0], re.MULTILINE)
    described = set(re.findall(r"\w+", " ".join(entries)))
    assert [parameter for parameter in parameters if parameter not in described] == []
