"""Corrections to files that an earlier release wrote."""

from dataclasses import replace

from edcore.case import Case


def without_placeholder_profile(case: Case) -> Case:
    """Drop a profile that only repeats the demand, beside ramp limits with no p0.

    The dashboard of release 0.2 could not save such limits without a profile, so it invented one.
    Drop it before the demand is changed, or the old demand would still be scheduled.
    """
    if case.profile == (case.demand,) and any(unit.has_ramps_without_p0 for unit in case.units):
        return replace(case, profile=())
    return case
