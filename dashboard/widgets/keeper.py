"""Bringing back a visitor's work from their browser, opening their link, and saving as they go."""

from urllib.parse import parse_qsl
from uuid import uuid4

import streamlit as st

from dashboard.visitor import links, work
from dashboard.visitor.changes import mended_choices, mended_query
from dashboard.visitor.state import Visitor, visitor
from dashboard.widgets.component import source
from dashboard.widgets.standing_notices import stand, stand_broken_files
from edcore.errors import InputError

_KEEPER = st.components.v2.component(
    "keeper",
    html='<p hidden role="alert" style="position: fixed; bottom: 0; padding: .5rem 1rem; '
    'background: var(--st-background-color); color: var(--st-red-text-color)">\n'
    "This browser cannot keep your work, so a reload would lose it. Download the case to be "
    "safe.</p>",
    js=source("keeper.js"),
)


def restore_work() -> bool:
    """Whether the page can be shown: not until the browser has said what it has kept."""
    me = visitor()
    if not me.restored:
        _ask_the_browser(me)
    return me.restored


def keep_work() -> None:
    me = visitor()
    saving = {"text": work.dumps(me), "unreadable": "keeper.unreadable" in me.scratch}
    _KEEPER(key="keeper", data=saving)
    _rerun_on_reconnecting()


@st.fragment(run_every=86_400)
def _rerun_on_reconnecting() -> None:
    """A page with a timed fragment reruns as soon as it reconnects. Without one, the first edit
    after a restart would go to a session that has not been restored yet, and be lost."""


def _ask_the_browser(me: Visitor) -> None:
    # A key for each session, so that after a restart the browser answers afresh.
    key = me.scratch.setdefault("keeper.key", f"keeper-{uuid4().hex}")
    answer = _KEEPER(key=key, data={"ask": True}, on_stored_change=lambda: None).get("stored")
    if answer is None:
        return
    me.restored = True
    stand_broken_files()
    try:
        if answer["text"]:
            stand("Part of your work could not be brought back", work.restore(me, answer["text"]))
    except InputError as error:
        me.scratch["keeper.unreadable"] = True
        me.notices.append(
            f"The work kept in this browser could not be opened, and is set aside. {error}"
        )
    if answer["link"]:
        try:
            _follow(me, dict(parse_qsl(answer["link"], keep_blank_values=True)))
        except InputError as error:
            me.notices.append(f"The link could not be opened, so your own work is shown. {error}")
        st.query_params.clear()


def _follow(me: Visitor, query: dict[str, str]) -> None:
    page, notes = me.page, list[str]()
    link = links.read(mended_query(query, me.setup, notes), page)
    if link.case:
        me.open_case(link.case)
    if link.setup:
        me.adopt(link.setup)
    others = {name: value for name, value in me.choices.items() if not name.startswith(f"{page}.")}
    me.choices = others | mended_choices(link.choices, notes)
    stand("Part of the link could not be used", notes)
    # Its run would be taken for the one that was sent.
    if page == "solve" and link.case and link.setup and not notes:
        me.run()
