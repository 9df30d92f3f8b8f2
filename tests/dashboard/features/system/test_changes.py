import pytest

from dashboard.features.system.changes import apply_change
from dashboard.session.draft import Draft
from edcore import InputError

SIX, TEN = Draft.from_sample("six"), Draft.from_sample("ten-fuels")


def changed(draft, table, unit, row=None, mirror=True, **cells):
    change = {"table": table, "unit": unit, "row": row, "cells": cells}
    once = apply_change(draft, change, mirror=mirror)
    assert apply_change(once, change, mirror=mirror) == once
    return once


def test_a_limit_a_coefficient_and_the_demand_are_set_as_if_typed():
    assert changed(SIX, "units", "1", pmax=180.0) == SIX.with_cells({("1", "pmax"): "180"})
    assert changed(SIX, "units", "0", a=2e-5).units[0]["a"] == "0.00002"
    assert apply_change(SIX, {"demand": "1,2o"}, mirror=True).fields["demand"] == "1,2o"


def test_a_zone_is_found_among_its_units_zones():
    units = changed(SIX, "zones", "2", row=1, end=250).parsed.case.units
    assert units[2].zones == ((150, 170), (210, 250))
    assert units[:2] == SIX.parsed.case.units[:2]


def test_one_past_the_last_zone_adds_a_zone_beside_that_units_others():
    draft = changed(SIX, "zones", "1", row=2, start=170, end=180)
    assert draft.zones[4] == {"unit": "1", "start": "170", "end": "180"}
    assert len(draft.zones) == len(SIX.zones) + 1


def test_the_outer_fuel_segment_moves_with_its_limit():
    unit = changed(TEN, "units", "0", pmax=260).parsed.case.units[0]
    assert [(fuel.pmin, fuel.pmax) for fuel in unit.curves] == [(100, 196), (196, 260)]
    assert changed(TEN, "fuels", "1", row=2, b=-1).parsed.case.units[1].fuels[2].b == -1


@pytest.mark.parametrize(("mirror", "opposite"), [(True, 0.003), (False, 0.0012)])
def test_a_loss_coefficient_is_mirrored_if_the_user_wishes(mirror, opposite):
    matrix = changed(SIX, "losses", "0", mirror=mirror, **{"1": 0.003}).parsed.case.losses.B
    assert (matrix[0][1], matrix[1][0]) == (0.003, opposite)


@pytest.mark.parametrize(
    "change",
    [
        None,
        [],
        {"demand": 5},
        {"demand": "1" * 101},
        {"table": "fields", "unit": "0", "cells": {"name": 1}},
        {"table": "units", "unit": "9", "cells": {"a": 1}},
        {"table": "units", "unit": "0", "cells": {"id": 1}},
        {"table": "units", "unit": "0", "cells": {"a": "1"}},
        {"table": "units", "unit": "0", "cells": {"a": float("nan")}},
        {"table": "units", "unit": "0", "cells": {"a": 10**400}},
        {"table": "zones", "unit": "0", "row": 3, "cells": {"end": 1}},
        {"table": "zones", "unit": "0", "row": -1, "cells": {"end": 1}},
        {"table": "zones", "unit": "0", "cells": {"end": 1}},
        {"table": "fuels", "unit": "0", "row": 0, "cells": {"a": 1}},
        {"table": "losses", "unit": "0", "cells": {"9": 1}},
    ],
)
def test_a_change_that_does_not_fit_is_refused(change):
    with pytest.raises(InputError, match="does not fit the case"):
        apply_change(SIX, change, mirror=True)
