import pytest

from dashboard import labels
from dashboard.session import links, storage
from dashboard.session.draft import Draft
from dashboard.session.migration import migrate_choices, migrate_query
from dashboard.session.state import Session
from edcore import InputError, load
from edcore.algorithms import METHODS
from edcore.plugins import plugin_from_file
from edcore.run import Setup
from tests.support.plugins import trap, written


@pytest.fixture
def climb(tmp_path, monkeypatch):
    monkeypatch.setitem(METHODS, "climb", type(plugin_from_file(written(tmp_path))))
    monkeypatch.setitem(labels.NAMES, "climb", "Hill climbing")


def session_using(name, **parameters):
    return Session(
        draft=Draft.from_sample("six"),
        algorithm=name,
        options={"seed": 7},
        parameters={name: parameters, "de": {"cr": 0.9}},
        choices={"compare.entries": ["de:cr=1", f"{name}:size=9:seed=2"], "compare.swept": name},
    )


def test_saved_work_outlives_an_algorithm_and_keeps_its_settings_for_its_return():
    session, before = Session(), session_using("climb", size=0.3)
    notes = storage.restore(session, storage.dumps(before))
    assert set(notes) == {"There is no algorithm 'climb' here, so it is left out."}
    assert (session.draft, session.setup) == (before.draft, Setup.of("pso", seed=7))
    assert (session.parameters["de"]["cr"], session.parameters["climb"]) == (0.9, {"size": 0.3})
    assert session.choices == {"compare.entries": ["de:cr=1"]}
    assert storage.restore(Session(), storage.dumps(session)) == []


def test_saved_work_outlives_a_change_of_parameters(climb):
    session = Session()
    notes = storage.restore(session, storage.dumps(session_using("climb", size=0.3, heat=2)))
    assert session.setup == Setup.of("climb", size=0.3, seed=7)
    assert session.choices["compare.entries"] == ["de:cr=1", "climb:seed=2"]
    assert notes == [
        "“Hill climbing” has changed: it has no 'heat' now.",
        "“Hill climbing” has changed: size is '9'. It must be a number from 0 to 1. Its default "
        "is used.",
    ]


@pytest.mark.parametrize(
    ("name", "algorithm", "settings"),
    [("gone", "de", {"cr": 0.9}), ("climb", "climb", {"size": 0.3})],
)
def test_a_link_keeps_all_that_still_holds(name, algorithm, settings, climb):
    query = {"v": "2", "case": "six", "algorithm": name, "view.solve.pace": "1"}
    query |= {"set.seed": "7", "set.size": "0.3", "set.heat": "2"}
    link = links.parse_query(migrate_query(query, Setup.of("de", cr=0.9), notes := []))
    assert link == (load("six"), Setup.of(algorithm, seed=7, **settings), {"solve.pace": 1})
    assert len(notes) == 1


def test_neither_a_link_nor_saved_work_runs_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path, marker = trap(tmp_path)
    for name in ("something", path.name, str(path)):
        with pytest.raises(InputError, match="There is no algorithm"):
            links.parse_query({"v": "2", "algorithm": name})
        assert migrate_choices({"explore.algorithm": name}, []) == {}
        assert storage.restore(Session(), storage.dumps(session_using(name)))
    assert not marker.exists()
