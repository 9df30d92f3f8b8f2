"""Navigation, and what happens around every page."""

from pathlib import Path

import streamlit as st

from dashboard import navigation
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.browser_storage import keep_work, restore_work, show_if_deleted
from dashboard.widgets.persistent_notices import show_standing
from dashboard.widgets.poller import poll_for_results
from dashboard.widgets.projector import projector_switch, style_the_page

ICON, LOGO = (str(Path(__file__).with_name(name)) for name in ("icon.svg", "logo.svg"))

st.set_page_config(page_title="Dispatch Lab", page_icon=ICON, layout="wide")
st.logo(LOGO, size="large")
page = st.navigation([navigation.page(name) for name in navigation.PAGES], position="top")

session = current_session()
session.page = page.url_path or "solve"
session.resources.failures.clear()
style_the_page()
body = st.container()
if restore_work():
    size = "large" if projector_switch() else "usual"
    # A table measures its text only once, so the page is made anew when that changes.
    with body, st.container(gap="xsmall", key=f"page-{size}"):
        with st.container(gap="xsmall"):
            show_standing()
            show_if_deleted()
            for notice in session.notices:
                st.warning(escape_markdown(notice))
        page.run()
    session.notices.clear()
    keep_work()
    poll_for_results()
