"""The value of an expression: numbers, lists, and constant arithmetic on names already read."""

from collections.abc import Callable, Sequence

import numpy as np

from edcore.importer.scripts import functions, values
from edcore.importer.scripts.tokens import CLOSING, Language, Token, keys_at
from edcore.importer.scripts.values import Value, require, whole
from edcore.limits import MAX_NESTING

_END = Token("end", "")
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 4, "**": 4}
_CLOSER = {"(": ")", "[": "]", "{": "}"}


class Expression:
    """Reads tokens from the left. Whatever it does not know raises, and is never skipped.

    `look_up` gives the value at a name and its keys, and how many of those it took: none, for a
    name that has not been read. `spend` is told of every value that is made.
    """

    def __init__(
        self,
        tokens: Sequence[Token],
        language: Language,
        look_up: Callable[[list[str]], tuple[Value, int]],
        spend: Callable[[Value], Value],
    ) -> None:
        self._tokens, self._language, self._look_up, self._spend = tokens, language, look_up, spend
        self._at = self._depth = 0
        self._spaces_separate = False
        self._last = 0
        """What `end` means, within an index."""

    def whole(self) -> Value:
        items = [self._value()]
        while self._take(",") and self._next() is not _END:
            items.append(self._value())
        if self._next().text in ("MW", "MVA"):
            self._at += 1
        require(self._next() is _END)
        return items if len(items) > 1 else items[0]

    def path(self, value: Value) -> list[Value]:
        """The keys and indexes that lead into `value`, left of an equals sign."""
        steps: list[Value] = []
        while self._next() is not _END:
            require(len(steps) < MAX_NESTING)
            steps.append(self._advance().text if self._take(".") else self._index(value))
            try:
                value = values.taken(value, steps[-1])
            except (LookupError, values.NotConstantError):
                value = None
        return steps

    def _next(self, ahead: int = 0) -> Token:
        at = self._at + ahead
        return self._tokens[at] if at < len(self._tokens) else _END

    def _advance(self) -> Token:
        require(self._next() is not _END)
        self._at += 1
        return self._tokens[self._at - 1]

    def _take(self, text: str) -> bool:
        self._at += (found := self._next().text == text)
        return found

    def _skip_lines(self) -> None:
        while self._take("\n"):
            pass

    def _value(self, above: int = 0) -> Value:
        self._depth += 1
        require(self._depth <= 2 * MAX_NESTING)
        if self._next().text in ("-", "+"):
            sign = -1.0 if self._advance().text == "-" else 1.0
            left = values.unwrapped(sign * values.as_array(self._value(3)))
        else:
            left = self._with_suffixes(self._atom())
        while (operator := self._operator()) and _BINDING[operator.lstrip(".")] > above:
            self._at += self._next().kind == "sign" or self._next().text == "x"
            binding = _BINDING[operator.lstrip(".")]
            leftwards = binding < 4 or self._language == "matlab"
            right = self._value(binding if leftwards else binding - 1)
            left = self._spend(values.operate(operator, left, right, self._language))
        self._depth -= 1
        return left

    def _operator(self) -> str:
        if not self._spaces_separate:
            self._skip_lines()
        token, after = self._next(), self._next(1)
        if token.text.lstrip(".") in _BINDING:
            starts_another = token.text in "+-" and token.spaced and not after.spaced
            return "" if self._spaces_separate and starts_another else token.text
        # As papers print it: 1e-3 [...], and [...] x 10^-3.
        implied = self._tokens[self._at - 1].kind == "number" and token.text[:1] == "["
        printed = implied or (token.text == "x" and after.kind == "number")
        return "*" if printed and not self._spaces_separate else ""

    def _atom(self) -> Value:
        if not self._spaces_separate:
            self._skip_lines()
        token = self._advance()
        if token.kind == "number":
            return float(token.text.replace("_", "").lower().replace("d", "e"))
        if token.kind == "text":
            return token.text[1:-1]
        if token.kind == "list":
            return self._bracketed(token.rows, commas="," in token.text)
        if token.kind == "name":
            return self._named(token.text)
        if token.text == ":" and self._next().kind == "name":  # One of Julia's symbols.
            return self._advance().text
        require(token.text in _CLOSER)
        if token.text == "[" or (token.text == "{" and self._language == "matlab"):
            rows, commas = self._rows(_CLOSER[token.text])
            return self._bracketed(rows, commas=commas) if token.text == "[" else values.cells(rows)
        given, named, comma = self._arguments(_CLOSER[token.text])
        require(not (given and named))
        return named or (given[0] if token.text == "(" and not comma else given or {})

    def _bracketed(self, rows: Sequence[Sequence[Value]], *, commas: bool) -> Value:
        nested = commas and any(not isinstance(own, float) for row in rows for own in row)
        if self._language == "python" or not rows or (nested and self._language != "matlab"):
            require(len(rows) < 2)
            return [own for row in rows for own in row]
        made = self._spend(values.matrix(rows))
        return made.T if self._language == "julia" and commas and len(rows) == 1 else made

    def _rows(self, closer: str) -> tuple[list[list[Value]], bool]:
        outside, self._spaces_separate = self._spaces_separate, self._language != "python"
        rows: list[list[Value]] = [[]]
        commas = False
        while not self._take(closer):
            if self._take(";") or self._take("\n"):
                rows += [[]] * self._spaces_separate
                continue
            rows[-1].append(self._value())
            if self._take(","):
                commas = True
                if self._language != "matlab":
                    self._skip_lines()
            else:
                apart = self._spaces_separate and self._next().spaced
                require(apart or self._next().text in (closer, ";", "\n"))
        self._spaces_separate = outside
        return list(filter(None, rows)), commas

    def _arguments(self, closer: str) -> tuple[list[Value], dict[str, Value], bool]:
        """Of a call, a tuple or a dict: those in order, those by name, and whether a comma came."""
        outside, self._spaces_separate = self._spaces_separate, False
        given, named, comma = [], {}, False
        self._skip_lines()
        while not self._take(closer):
            if self._next().kind == "name" and self._next(1).text == "=":
                key, _ = self._advance().text, self._advance()
                typed = key == "dtype" and self._type()
                named[key] = None if typed else self._value()
            else:
                given.append(self._value())
                if self._take(":") or self._take("=>"):
                    key = functions.key_of(given.pop())
                    require(key not in named)
                    named[key] = self._value()
            comma |= (more := self._take(","))
            self._skip_lines()
            require(more or self._next().text == closer)
        self._spaces_separate = outside
        return given, named, comma

    def _type(self) -> bool:
        """Pass over a floating type's name. Any other type would change the numbers."""
        name = ""
        while self._next().text not in (",", *CLOSING):
            name = self._advance().text
        require("float" in name or "double" in name)
        return True

    def _named(self, name: str) -> Value:
        keys, ends = keys_at(self._tokens, self._at - 1)
        self._at = ends[-1]
        value, taken = self._look_up(keys)
        if taken:
            self._at = ends[taken - 1]
            return value
        if name == "end" and self._last:
            return float(self._last)
        if name.startswith("Float") and self._next().text == "[":  # Julia's Float64[...].
            return self._atom()
        if not self._take("("):
            return functions.CONSTANTS[keys[-1]]
        given, named, _ = self._arguments(")")
        return self._spend(functions.call(keys[-1], given, named, self._language))

    def _with_suffixes(self, value: Value) -> Value:
        while not (self._next().spaced and self._spaces_separate) and (token := self._next()).text:
            if token.text in ("'", ".'"):
                self._at, value = self._at + 1, values.as_array(value).T
            elif self._take("."):
                name = self._advance().text
                value = value[name] if isinstance(value, dict) else self._method(name, value)
            elif token.text in ("(", "[") and not isinstance(value, float):
                index = self._index(value)
                value = values.taken(value, index)
                if isinstance(value, np.ndarray) and self._language != "python" and value.ndim < 2:
                    value = value[None] if isinstance(index[0], int) else value[:, None]
            else:
                break
            self._spend(value)
        return value

    def _method(self, name: str, value: Value) -> Value:
        require(name == "T" or self._take("("))
        if name == "astype":
            require(self._type() and self._take(")"))
            return values.as_array(value)
        given = [] if name == "T" else self._arguments(")")[0]
        if name in ("reshape", "flatten", "ravel"):
            sizes = given[0] if given and isinstance(given[0], list) else given
            return values.as_array(value).reshape([whole(size) for size in sizes] or -1)
        return functions.call(name, [value, *given], {}, self._language)

    def _index(self, value: Value) -> Value:
        """A key, or places counted from 0. MATLAB's and Julia's count from 1."""
        opener = self._advance().text
        if isinstance(value, dict) or self._next().kind == "text":
            ((key,), _, _) = self._arguments(_CLOSER[opener])
            return functions.key_of(key)
        require(opener == ("[" if self._language in ("python", "julia") else "("))
        outside, self._spaces_separate = self._spaces_separate, False
        shape = value.shape if isinstance(value, np.ndarray) else (len(value or ()),)
        in_vector = len(shape) == 2 and 1 in shape
        places = [self._place(max(shape) if in_vector else shape[0])]
        while self._take(","):
            require(not in_vector or self._language == "python")
            places.append(self._place(shape[-1]))
        require(self._take(_CLOSER[opener]))
        self._spaces_separate = outside
        if self._language != "python" and len(places) < len(shape):
            require(in_vector)
            places.insert(shape.index(1), 0)
        return tuple(places)

    def _place(self, size: int) -> int | slice:
        first, outer, self._last = int(self._language != "python"), self._last, size
        start = None if self._next().text == ":" else whole(self._value()) - first
        require(not first or (start or 0) >= 0)
        place: int | slice = start or 0
        if self._take(":"):
            ended = self._next().text in (",", *CLOSING)
            place = slice(start, None if ended else whole(self._value()))
        self._last = outer
        return place
