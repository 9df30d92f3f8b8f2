"""The built-in functions that the interpreter knows. They only make or rearrange constants."""

import numpy as np

from edcore.importer.scripts import values
from edcore.importer.scripts.tokens import Language
from edcore.importer.scripts.values import Value, as_array, as_int, as_lists, require, unwrap_scalar
from edcore.limits import MAX_CELLS

CONSTANTS: dict[str, Value] = {
    **dict.fromkeys(("inf", "Inf"), np.inf),
    **dict.fromkeys(("nan", "NaN", "missing"), np.nan),
    **dict.fromkeys(("None", "nothing"), None),
    **{word: word.lower() for word in ("true", "false", "True", "False")},
    "pi": np.pi,
}
_IDENTITY_FUNCTIONS = ("float", "double", "copy", "deepcopy", "collect", "list", "tuple")


def call(name: str, args: list[Value], kwargs: dict[str, Value], language: Language) -> Value:
    """Evaluate a call of a built-in function. Any other function raises an error."""
    kwargs.pop("dtype", None)
    values.checked_size(args)
    if name == "DataFrame":
        return _make_data_frame(args, kwargs)
    if name == "struct" and not kwargs:
        return dict(zip(map(str, args[::2]), args[1::2], strict=True))
    if name in ("dict", "Dict", "OrderedDict"):
        return {as_key(key): value for key, value in args} | kwargs
    if name[0].isupper() and name not in ("Series", "Diagonal", "T") and language != "matlab":
        return _make_record(args, kwargs)
    require(args and not kwargs)
    if name in ("zeros", "ones", "eye"):
        return _make_filled_array(name, args, language)
    if name == "size" and len(args) == 2:
        return float(as_array(args[0]).shape[as_int(args[1]) - 1])
    (value,) = args
    return value if name in _IDENTITY_FUNCTIONS else _call_unary(name, value, language)


def as_key(value: Value) -> str:
    require(isinstance(value, str | float))
    return value if isinstance(value, str) else f"{value:g}"


def _call_unary(name: str, value: Value, language: Language) -> Value:
    if name == "len":
        return float(len(value))
    if name in ("array", "asarray", "Series"):
        all_strings = isinstance(value, list) and all(isinstance(item, str) for item in value)
        return value if all_strings else unwrap_scalar(as_array(value))
    array = as_array(value)
    if name in ("transpose", "T"):
        return array.T
    if name == "sqrt":
        require((array >= 0).all())
        return unwrap_scalar(np.sqrt(array))
    if name == "tolist":
        return array.tolist()
    if name == "length" and language == "matlab":
        return float(max(array.shape, default=1))
    require(array.size == max(array.shape, default=1))  # The rest are known only for vectors.
    if name in ("diag", "diagm", "Diagonal"):
        require(array.size**2 <= MAX_CELLS)
        return np.diag(array.ravel())
    require(name in ("sum", "length", "numel"))
    return float(array.sum() if name == "sum" else array.size)


def _make_filled_array(name: str, args: list[Value], language: Language) -> Value:
    shape = [as_int(size) for size in (args[0] if isinstance(args[0], list) else args)]
    if len(shape) == 1 and (name == "eye" or language != "python"):
        require(language or name == "eye")
        shape.append(1 if language == "julia" else shape[0])
    require(len(shape) <= 2 and np.prod(shape) <= MAX_CELLS)
    if name == "eye":
        return np.eye(shape[0], shape[1])
    return np.ones(shape) if name == "ones" else np.zeros(shape)


def _make_record(args: list[Value], kwargs: dict[str, Value]) -> Value:
    """Represent an object, such as Generator("Ash", pmin=40, pmax=260), by its arguments."""
    require(len(args) + len(kwargs) > 2)
    if not kwargs:
        return args
    require(len(args) < 2 and all(isinstance(arg, str) for arg in args))
    return dict(zip(["name"], args, strict=False)) | kwargs


def _make_data_frame(args: list[Value], kwargs: dict[str, Value]) -> Value:
    if not args and "data" not in kwargs:
        return kwargs
    (data,) = args or [kwargs.pop("data")]
    headings, index = kwargs.pop("columns", None), kwargs.pop("index", None)
    require(not kwargs)
    if headings is not None:
        require(not isinstance(data, dict) and all(isinstance(row, list) for row in as_lists(data)))
        columns = zip(*as_lists(data), strict=True)
        data = dict(zip(map(as_key, headings), map(list, columns), strict=True))
    return data if index is None else {"name": index} | data
