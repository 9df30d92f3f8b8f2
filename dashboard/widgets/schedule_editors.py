"""The editors of a case's load profile and spinning reserve, which System and Day share."""

from collections.abc import Callable

from dashboard.session.draft import Draft
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column
from edcore.limits import MAX_HOURS

PROFILE_HELP = (
    "Type each hour's demand, or paste a column of them. To shorten the day, delete its last "
    "hours. For a row of numbers, a table or a file, use Upload or paste."
)
# There is one extra row, so that a paste that is too long is refused and not truncated.
_HOURS = {str(hour): str(hour + 1) for hour in range(MAX_HOURS + 1)}


def profile_editor(draft: Draft, save: Callable[[Draft], None]) -> None:
    """Show the table of hourly demands, and pass the edited draft to `save`."""
    matrix_editor(
        "profile-table",
        _HOURS,
        {"demand": number_column("Demand (MW)", None, 120)},
        {str(hour): {"demand": text} for hour, text in enumerate(draft.profile)},
        lambda cells: save(draft.with_hours({int(hour): cells[hour, j] for hour, j in cells})),
        empty="",
        corner="Hour",
        noun="",
    )


def reserve_input() -> None:
    help_text = "The capacity of the running units must exceed each hour's demand by this much."
    field_input("Spinning reserve (%)", "reserve", help_text, width=145)
