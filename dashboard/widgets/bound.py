"""Widgets that are bound to a value in the session, so that the value outlives the widget."""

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
    """Return the arguments that make a widget show `value` and pass any change to `save`.

    The value goes in as the widget's default, or as its index `among` the options: one assigned
    through session state is lost if that run is interrupted. When the value changes from
    elsewhere the widget gets a new key, or a message already on its way from the browser would
    bring the old value back as an edit.
    """
    session = current_session()
    widgets = session.bound_widgets
    slot = f"{session.page}/{name}"
    key, shown_value = widgets.get(slot, ("", None))
    if not key or shown_value != value:
        key = f"{name}-{uuid4().hex[:8]}"
        widgets[slot] = key, value

    def on_change() -> None:
        current_key, old_value = widgets[slot]
        if current_key != key:
            return
        new_value = st.session_state.get(key, old_value)
        if new_value != old_value:
            widgets[slot] = key, new_value
            save(new_value)

    if among is None:
        return {"key": key, "on_change": on_change, "value": value}
    return {
        "key": key,
        "on_change": on_change,
        "index": None if value is None else list(among).index(value),
    }


def as_default(bound: dict[str, Any]) -> dict[str, Any]:
    """Adapt `bind`'s arguments for a segmented control or a multiselect, which take `default`."""
    return {"default": bound.pop("value")} | bound


def bind_choice(name: str, value: object, among: Iterable[object] | None = None) -> dict[str, Any]:
    """Return `bind`'s arguments for a widget whose value is stored in `session.choices`."""
    return bind(name, value, partial(store_choice, name), among)


def store_choice(name: str, value: object) -> None:
    """Store a value in `session.choices`, which links and the saved work include."""
    current_session().choices[name] = value


def stored_choice(name: str, options: Sequence[T] | Mapping[T, str], default: T | None = None) -> T:
    """Return the stored choice if it is still an option, else the default, else the first."""
    offered = list(options)
    stored = current_session().choices.get(name, default)
    return next(
        (option for wanted in (stored, default) for option in offered if option == wanted),
        offered[0],
    )


def bound_select(
    widget: Callable[..., Any],
    label: str,
    name: str,
    options: Sequence[T] | Mapping[T, str],
    default: T | None = None,
    **kwargs: Any,
) -> T:
    """Show a widget for choosing one option, and return the choice. A mapping gives labels."""
    value = stored_choice(name, options, default)
    slot = name
    if isinstance(options, Mapping):
        kwargs["format_func"] = options.__getitem__
        # A widget keeps showing its choice's old label, so new labels need a new widget.
        slot = f"{name}.{hash(tuple(options.values()))}"
    if widget == st.segmented_control:
        bound = as_default(bind(slot, value, partial(store_choice, name)))
    else:
        bound = bind(slot, value, partial(store_choice, name), options)
    widget(label, list(options), **bound, **kwargs)
    return value


def bound_tabs(label: str, name: str, options: Sequence[T] | Mapping[T, str], **kwargs: Any) -> T:
    """Show a row of tabs, and return the chosen one."""
    kwargs = {"required": True, "label_visibility": "collapsed"} | kwargs
    value: T = bound_select(st.segmented_control, label, name, options, None, **kwargs)
    return value


def bound_number(
    widget: Callable[..., Any], label: str, name: str, default: N, low: N, high: N, **kwargs: Any
) -> N:
    """Show a widget for a number from `low` to `high`, and return the number."""
    stored = current_session().choices.get(name)
    if isinstance(stored, int | float) and low <= stored <= high:
        value = type(default)(stored)
    else:
        value = min(max(default, low), high)
    widget(label, min_value=low, max_value=high, **bind_choice(name, value), **kwargs)
    return value


def bound_toggle(label: str, name: str, default: bool, **kwargs: Any) -> bool:
    """Show a toggle, and tell whether it is on."""
    value = stored_choice(name, (False, True), default)
    st.toggle(label, **bind_choice(name, value), **kwargs)
    return value


def bound_text(widget: Callable[..., Any], label: str, name: str, **kwargs: Any) -> str:
    """Show a widget for text, and return the text."""
    stored = current_session().choices.get(name)
    value = stored if isinstance(stored, str) else ""
    widget(label, **bind_choice(name, value), **kwargs)
    return value
