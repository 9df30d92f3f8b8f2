"""From the parts to a case, leaving out what only a schedule uses if that is in doubt."""

from dataclasses import replace

from edcore.case import DAY_DETAILS, Case
from edcore.errors import CaseError
from edcore.importer.state import Answers, ImportState


def insists(parts: ImportState, answers: Answers) -> bool:
    """Whether a fault in what only a schedule uses is to stop the reading."""
    return answers.purpose == "day" or parts.is_native_format or answers.profile is not None


def assembled(parts: ImportState, demand: float, answers: Answers) -> Case:
    """Adds to the notes, and to the day's faults."""
    details = {name: value for name, value in parts.details.items() if name not in DAY_DETAILS}
    units = [replace(unit, commitment=None, emission=None) for unit in parts.units]
    scheduled = units != parts.units or any(parts.details.get(name) for name in DAY_DETAILS)
    if scheduled and (insists(parts, answers) or not parts.day_faults):
        try:
            return Case(
                demand=demand, units=tuple(parts.units), losses=parts.losses, **parts.details
            )
        except CaseError as error:
            parts.day_faults.append(error)
    if parts.day_faults and not insists(parts, answers):
        why = getattr(parts.day_faults[0], "question", parts.day_faults[0])
        parts.notes.append(f"What only a schedule would use is left out. {why}")
    hourly = [u if u.p0 is not None else replace(u, ramp_up=None, ramp_down=None) for u in units]
    case = Case(demand=demand, units=tuple(hourly), losses=parts.losses, **details)
    if hourly == units:
        return case
    try:
        case = replace(case, units=tuple(units))
    except CaseError as error:  # They cannot change the answer for one hour.
        parts.notes.append(f"Ramp limits without a previous output (p0) are left out. {error}")
        return case
    if not parts.is_native_format:
        parts.notes.append(
            "Ramp limits without a previous output (p0) are ignored until there is a profile."
        )
    return case
