"""Forms made from the declarations of parameters."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

import streamlit as st

from dashboard.labels import HANDLING_HELP, describe_value, edcore_name, effective_settings
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind, store_choice
from dashboard.widgets.sliders import sliders
from edcore.algorithms import METHODS
from edcore.errors import InputError
from edcore.method import Parameter, Value
from edcore.run import Setup

_MAX_MAIN_PARAMETERS = 3
"""How many are shown as sliders for a method that does not name its main parameters."""

Save = Callable[[dict[str, Value]], None]
"""A function that is given the settings that the user has changed, by name."""


def parameter_inputs(
    form: str, setup: Setup, names: Iterable[str], save: Save, per_row: int = 1
) -> None:
    """Show an input for each named parameter, `per_row` to a row.

    Parameters that the other settings make irrelevant are left out.
    """
    parameters = {parameter.name: parameter for parameter in setup.parameters()}
    shown = [parameters[name] for name in names if setup.uses(parameters[name])]
    for start in range(0, len(shown), per_row):
        columns = (
            st.columns(per_row, gap="xsmall", vertical_alignment="bottom", wrap=False)
            if per_row > 1
            else [st.container()]
        )
        for column, parameter in zip(columns, shown[start:], strict=False):
            with column:
                _input(f"{form}.{setup.method.name}.{parameter.name}", parameter, setup, save)


def main_inputs(form: str, setup: Setup, extra_names: Iterable[str], save: Save) -> list[str]:
    """Show the algorithm's main parameters and some extra ones, and return all their names.

    Numbers are shown as sliders, unless they may be left unset. Of a parameter that changes during
    a run, only the starting value is a main one by default.
    """
    used = [parameter for parameter in setup.method.parameters() if setup.uses(parameter)]
    optional = [parameter for parameter in used if parameter.default is None]
    numeric = [
        parameter.name
        for parameter in used
        if parameter.limits and parameter not in optional and not parameter.name.endswith("_end")
    ]
    names = [*(setup.method.main_parameters or numeric[:_MAX_MAIN_PARAMETERS]), *extra_names]
    as_sliders, other_names = [], []
    for parameter in setup.parameters():
        if parameter.name in names and setup.uses(parameter):
            if parameter.limits and parameter not in optional:
                as_sliders.append(parameter)
            else:
                other_names.append(parameter.name)
    with st.container(gap="xxsmall"):
        parameter_inputs(form, setup, other_names, save)
        sliders(f"sliders-{form}", as_sliders, effective_settings(setup), save)
    return names


def more_settings(contents: Callable[[], None]) -> None:
    """Show the "More settings" expander. It opens in place, so that it covers nothing."""
    expander = st.expander("More settings", key="more-settings", on_change="rerun", type="compact")
    if expander.open:
        with expander, st.container(gap="xsmall"):
            contents()


def settings_saver(key: str) -> Save:
    """Return a function that saves changed settings under this key of `session.choices`."""

    def save(values: dict[str, Value]) -> None:
        stored = current_session().choices.get(key)
        store_choice(key, (stored if isinstance(stored, dict) else {}) | values)

    return save


def stored_setup(key: str, algorithm: str, **defaults: Value) -> Setup:
    """Return a setup with the settings saved under this key, or without them if any is invalid."""
    with suppress(InputError, TypeError):
        return Setup.of(algorithm, **(defaults | current_session().choices.get(key, {})))
    return Setup.of(algorithm, **defaults)


def show_explanation(name: str) -> None:
    """Show an algorithm's title, its source, and how it works."""
    method = METHODS[name]
    title, citation = escape_markdown(method.title), escape_markdown(method.citation)
    st.markdown(
        f"**{title}** ({citation}). Its name in Python and commands is `{edcore_name(name)}`"
    )
    # Streamlit displays an equation on a separate line only if each $$ is on a separate line.
    st.markdown(method.explanation.replace("$$", "\n$$\n"))


def _input(key: str, parameter: Parameter, setup: Setup, save: Save) -> None:
    """Show the list, toggle or number box that suits a parameter."""

    def on_change(value: Value) -> None:
        save({parameter.name: value})

    scale = current_session().scale
    value = setup.with_defaults_for(scale).values()[parameter.name]
    default = Setup.of(setup.method.name).with_defaults_for(scale).values()[parameter.name]
    label = escape_markdown(parameter.label)
    help_text = escape_markdown(parameter.meaning)
    if parameter.choices:
        st.selectbox(
            label,
            parameter.choices,
            format_func=partial(describe_value, parameter.name),
            help=HANDLING_HELP if parameter.name == "constraints" else help_text,
            **bind(key, value, on_change, parameter.choices),
        )
    elif parameter.limits is None:
        st.toggle(label, help=help_text, wrap=True, **bind(key, value, on_change))
    else:
        minimum, maximum = parameter.limits
        box_minimum = minimum
        if default is not None:
            bound = bind(key, value, on_change)
        elif parameter.name in setup.method.values():  # The method chooses it unless it is set.
            bound = bind(key, value, on_change) | {"placeholder": "automatic"}
        else:  # It is an option that can be off, such as a time limit.
            box_minimum = type(minimum)(0)
            label += ", 0 = no limit"
            bound = bind(
                key,
                value or box_minimum,
                lambda typed: on_change(max(typed, minimum) if typed else None),
            )
        st.number_input(
            label,
            box_minimum,
            maximum,
            step=_step(parameter, default, maximum - box_minimum),
            format="%d" if parameter.is_integer else "%g",
            help=help_text,
            **bound,
        )


def _step(parameter: Parameter, default: Value, width: float) -> float:
    """Return the step of a number box whose range is `width` wide."""
    if parameter.default is None and default:  # The default depends on the size of the case.
        return float(default) / 10
    if parameter.is_integer:
        return 1
    return 0.05 if width <= 4 else 1.0
