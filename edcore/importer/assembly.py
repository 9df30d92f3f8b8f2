"""Assembly of a case from what was read, without the schedule data if that has errors."""

from dataclasses import replace

from edcore.case import SCHEDULE_FIELDS, Case
from edcore.errors import CaseError
from edcore.importer.state import Answers, ImportState


def is_schedule_data_required(state: ImportState, answers: Answers) -> bool:
    """Tell whether an error in data that only a schedule uses must stop the import."""
    return answers.purpose == "day" or state.is_native_format or answers.profile is not None


def assemble_case(state: ImportState, demand: float, answers: Answers) -> Case:
    """Build and validate the case, adding any notes and schedule errors to `state`."""
    details = {name: value for name, value in state.details.items() if name not in SCHEDULE_FIELDS}
    units = [replace(unit, commitment=None, emission=None) for unit in state.units]
    has_schedule_data = units != state.units or any(map(state.details.get, SCHEDULE_FIELDS))
    if has_schedule_data and (
        is_schedule_data_required(state, answers) or not state.schedule_errors
    ):
        try:
            return Case(
                demand=demand, units=tuple(state.units), losses=state.losses, **state.details
            )
        except CaseError as error:
            state.schedule_errors.append(error)
    if state.schedule_errors and not is_schedule_data_required(state, answers):
        reason = getattr(state.schedule_errors[0], "question", state.schedule_errors[0])
        state.notes.append(f"What only a schedule would use is left out. {reason}")
    # Ramp limits without a previous output cannot affect a single hour, so they are validated last.
    hourly = [u if u.p0 is not None else replace(u, ramp_up=None, ramp_down=None) for u in units]
    case = Case(demand=demand, units=tuple(hourly), losses=state.losses, **details)
    if hourly == units:
        return case
    try:
        case = replace(case, units=tuple(units))
    except CaseError as error:
        state.notes.append(f"Ramp limits without a previous output (p0) are left out. {error}")
        return case
    if not state.is_native_format:
        state.notes.append(
            "Ramp limits without a previous output (p0) are ignored until there is a profile."
        )
    return case
