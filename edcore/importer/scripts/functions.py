"""The few functions that only make or arrange constants."""

import numpy as np

from edcore.importer.scripts.tokens import Language
from edcore.importer.scripts.values import Value, as_array, plain, require, unwrapped, weight, whole
from edcore.limits import MAX_CELLS

CONSTANTS: dict[str, Value] = {
    **dict.fromkeys(("inf", "Inf"), np.inf),
    **dict.fromkeys(("nan", "NaN", "missing"), np.nan),
    **dict.fromkeys(("None", "nothing"), None),
    **{word: word.lower() for word in ("true", "false", "True", "False")},
    "pi": np.pi,
}
_SAME = ("float", "double", "copy", "deepcopy", "collect", "list", "tuple")


def call(name: str, given: list[Value], named: dict[str, Value], language: Language) -> Value:
    named.pop("dtype", None)
    weight(given)
    if name == "DataFrame":
        return _frame(given, named)
    if name == "struct" and not named:
        return dict(zip(map(str, given[::2]), given[1::2], strict=True))
    if name in ("dict", "Dict", "OrderedDict"):
        return {key_of(key): value for key, value in given} | named
    if name[0].isupper() and name not in ("Series", "Diagonal", "T") and language != "matlab":
        return _record(given, named)
    require(given and not named)
    if name in ("zeros", "ones", "eye"):
        return _filled(name, given, language)
    if name == "size" and len(given) == 2:
        return float(as_array(given[0]).shape[whole(given[1]) - 1])
    (value,) = given
    return value if name in _SAME else _of_one(name, value, language)


def key_of(value: Value) -> str:
    require(isinstance(value, str | float))
    return value if isinstance(value, str) else f"{value:g}"


def _of_one(name: str, value: Value, language: Language) -> Value:
    if name == "len":
        return float(len(value))
    if name in ("array", "asarray", "Series"):
        texts = isinstance(value, list) and all(isinstance(own, str) for own in value)
        return value if texts else unwrapped(as_array(value))
    array = as_array(value)
    if name in ("transpose", "T"):
        return array.T
    if name == "sqrt":
        require((array >= 0).all())
        return unwrapped(np.sqrt(array))
    if name == "tolist":
        return array.tolist()
    if name == "length" and language == "matlab":
        return float(max(array.shape, default=1))
    require(array.size == max(array.shape, default=1))
    if name in ("diag", "diagm", "Diagonal"):
        require(array.size**2 <= MAX_CELLS)
        return np.diag(array.ravel())
    return float({"sum": array.sum(), "length": array.size, "numel": array.size}[name])


def _filled(name: str, given: list[Value], language: Language) -> Value:
    shape = [whole(size) for size in (given[0] if isinstance(given[0], list) else given)]
    if len(shape) == 1 and (name == "eye" or language != "python"):
        require(language or name == "eye")
        shape.append(1 if language == "julia" else shape[0])
    require(len(shape) <= 2 and np.prod(shape) <= MAX_CELLS)
    return np.eye(shape[0], shape[1]) if name == "eye" else np.full(shape, float(name == "ones"))


def _record(given: list[Value], named: dict[str, Value]) -> Value:
    """Such as Generator("Ash", pmin=40, pmax=260): what it is given is all that is known."""
    require(len(given) + len(named) > 2)
    if not named:
        return given
    require(len(given) < 2 and all(isinstance(own, str) for own in given))
    return dict(zip(["name"], given, strict=False)) | named


def _frame(given: list[Value], named: dict[str, Value]) -> Value:
    if not given and "data" not in named:
        return named
    (data,) = given or [named.pop("data")]
    columns, index = named.pop("columns", None), named.pop("index", None)
    require(not named)
    if columns is not None:
        require(not isinstance(data, dict) and all(isinstance(row, list) for row in plain(data)))
        across = zip(*plain(data), strict=True)
        data = dict(zip(map(key_of, columns), map(list, across), strict=True))
    return data if index is None else {"name": index} | data
