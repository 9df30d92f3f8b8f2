"""Forms made from the declarations of parameters."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

import streamlit as st

from dashboard.labels import ABOUT_HANDLINGS, effective, known_as, value_in_words
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind, remember
from dashboard.widgets.sliders import sliders
from edcore.algorithms import METHODS
from edcore.errors import InputError
from edcore.method import Parameter, Value
from edcore.run import Setup

_MAIN = 4

Save = Callable[[dict[str, Value]], None]


def parameter_inputs(
    form: str, setup: Setup, names: Iterable[str], save: Save, abreast: int = 1
) -> None:
    """So many to a row, leaving out any that the other settings make irrelevant."""
    declared = {parameter.name: parameter for parameter in setup.parameters()}
    shown = [declared[name] for name in names if setup.uses(declared[name])]
    for start in range(0, len(shown), abreast):
        columns = (
            st.columns(abreast, gap="xsmall", vertical_alignment="bottom", wrap=False)
            if abreast > 1
            else [st.container()]
        )
        for column, parameter in zip(columns, shown[start:], strict=False):
            with column:
                _input(f"{form}.{setup.method.name}.{parameter.name}", parameter, setup, save)


def main_inputs(form: str, setup: Setup, also: Iterable[str], save: Save) -> list[str]:
    """The algorithm's main parameters and `also` these, numbers as sliders. Returns the names."""
    used = [own for own in setup.method.parameters() if setup.uses(own)]
    numbers = [own.name for own in used if own.limits and own.default is not None]
    names = [*(setup.method.main_parameters or numbers[:_MAIN]), *also]
    shown = [own for own in setup.parameters() if own.name in names and setup.uses(own)]
    optional = [own for own in used if own.default is None]
    sliding = [own for own in shown if own.limits and own not in optional]
    with st.container(gap="xxsmall"):
        parameter_inputs(form, setup, [own.name for own in shown if own not in sliding], save)
        sliders(f"sliders-{form}", sliding, effective(setup), save)
    return names


def more_settings(contents: Callable[[], None]) -> None:
    """Opens in place, so that it covers nothing."""
    expander = st.expander("More settings", key="more-settings", on_change="rerun", type="compact")
    if expander.open:
        with expander, st.container(gap="xsmall"):
            contents()


def storing(key: str) -> Save:
    """For settings that are one of a page's own choices."""

    def save(values: dict[str, Value]) -> None:
        stored = current_session().choices.get(key)
        remember(key, (stored if isinstance(stored, dict) else {}) | values)

    return save


def stored_setup(key: str, algorithm: str, **defaults: Value) -> Setup:
    with suppress(InputError, TypeError):
        return Setup.of(algorithm, **(defaults | current_session().choices.get(key, {})))
    return Setup.of(algorithm, **defaults)


def explanation(name: str) -> None:
    method = METHODS[name]
    title, citation = escape_markdown(method.title), escape_markdown(method.citation)
    st.markdown(f"**{title}** ({citation}), known to `edcore` as `{known_as(name)}`")
    # Streamlit sets an equation on its own line only when its $$ are on theirs.
    st.markdown(method.explanation.replace("$$", "\n$$\n"))


def _input(key: str, parameter: Parameter, setup: Setup, save: Save) -> None:
    def changed(value: Value) -> None:
        save({parameter.name: value})

    scale = current_session().scale
    value = setup.suited_to(scale).values()[parameter.name]
    usual = Setup.of(setup.method.name).suited_to(scale).values()[parameter.name]
    label, meaning = escape_markdown(parameter.label), escape_markdown(parameter.meaning)
    if parameter.choices:
        bound = bind(key, value, changed, parameter.choices)
        about = ABOUT_HANDLINGS if parameter.name == "constraints" else meaning
        words = partial(value_in_words, parameter.name)
        st.selectbox(label, parameter.choices, format_func=words, help=about, **bound)
    elif parameter.limits is None:
        st.toggle(label, help=meaning, wrap=True, **bind(key, value, changed))
    else:
        least, high = parameter.limits
        if usual is None and parameter.name in setup.method.values():
            low, bound = least, bind(key, value, changed) | {"placeholder": "automatic"}
        elif usual is None:
            low, meaning = type(least)(0), f"{meaning} Zero switches it off."
            bound = bind(
                key, value or low, lambda typed: changed(max(typed, least) if typed else None)
            )
        else:
            low, bound = least, bind(key, value, changed)
        step = 1 if parameter.whole else 0.05 if high - low <= 4 else 1.0
        if parameter.default is None and usual:  # It follows the case's size.
            step = float(usual) / 10
        st.number_input(
            label,
            low,
            high,
            step=step,
            format="%d" if parameter.whole else "%g",
            help=meaning,
            **bound,
        )
