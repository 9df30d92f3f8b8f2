"""Widgets that show a value held in the visitor's state, so that it outlives the widget."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar
from uuid import uuid4

import streamlit as st

from dashboard.session.state import current_session

T = TypeVar("T")
N = TypeVar("N", int, float)


def bind(
    name: str, value: object, save: Callable[[Any], object], among: Iterable[object] | None = None
) -> dict[str, Any]:
    """The arguments that make a widget show `value` and pass any change to `save`.

    The value goes in as the widget's default, or as its index `among` the options: one assigned
    through session state is lost if that run is interrupted. When the value changes from
    elsewhere the widget gets a new key, or a message already on its way from the browser would
    bring the old value back as an edit.
    """
    widgets, slot = current_session().widgets, f"{current_session().page}/{name}"
    if slot not in widgets or widgets[slot][1] != value:
        widgets[slot] = f"{name}-{uuid4().hex[:8]}", value
    key = widgets[slot][0]

    def changed() -> None:
        current, before = widgets[slot]
        if current == key and (now := st.session_state.get(key, before)) != before:
            widgets[slot] = key, now
            save(now)

    if among is None:
        return {"key": key, "on_change": changed, "value": value}
    return {
        "key": key,
        "on_change": changed,
        "index": None if value is None else list(among).index(value),
    }


def as_default(bound: dict[str, Any]) -> dict[str, Any]:
    """`bind` for a segmented control or a multiselect, which call their value the default."""
    return {"default": bound.pop("value")} | bound


def remembered(name: str, value: object, among: Iterable[object] | None = None) -> dict[str, Any]:
    """`bind` for one of a page's own choices."""
    return bind(name, value, partial(remember, name), among)


def remember(name: str, value: object) -> None:
    current_session().choices[name] = value


def chosen(name: str, options: Sequence[T] | Mapping[T, str], default: T | None = None) -> T:
    """A stored choice if it is still on offer; else the default, or the first option."""
    offered, stored = list(options), current_session().choices.get(name, default)
    return next(
        (option for wanted in (stored, default) for option in offered if option == wanted),
        offered[0],
    )


def pick(
    widget: Callable[..., Any],
    label: str,
    name: str,
    options: Sequence[T] | Mapping[T, str],
    default: T | None = None,
    **more: Any,
) -> T:
    """One of some options, which a mapping gives with their labels."""
    value = chosen(name, options, default)
    if isinstance(options, Mapping):
        more["format_func"] = options.__getitem__
    # A widget goes on showing the label that its choice had, unless it is made anew.
    slot = f"{name}.{hash(tuple(options.values()))}" if isinstance(options, Mapping) else name
    segmented = widget == st.segmented_control
    bound = bind(slot, value, partial(remember, name), None if segmented else options)
    bound = as_default(bound) if segmented else bound
    widget(label, list(options), **bound, **more)
    return value


def tabs(label: str, name: str, options: Sequence[T] | Mapping[T, str], **more: Any) -> T:
    more = {"required": True, "label_visibility": "collapsed"} | more
    value: T = pick(st.segmented_control, label, name, options, None, **more)
    return value


def amount(
    widget: Callable[..., Any], label: str, name: str, default: N, low: N, high: N, **more: Any
) -> N:
    """A number within limits."""
    stored = current_session().choices.get(name)
    fits = isinstance(stored, int | float) and low <= stored <= high
    value = type(default)(stored) if fits and stored is not None else min(max(default, low), high)
    widget(label, min_value=low, max_value=high, **remembered(name, value), **more)
    return value


def switch(label: str, name: str, default: bool, **more: Any) -> bool:
    value = chosen(name, (False, True), default)
    st.toggle(label, **remembered(name, value), **more)
    return value


def typed_text(widget: Callable[..., Any], label: str, name: str, **more: Any) -> str:
    stored = current_session().choices.get(name)
    value = stored if isinstance(stored, str) else ""
    widget(label, **remembered(name, value), **more)
    return value
