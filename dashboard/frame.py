"""The script that Streamlit runs: the navigation, and the steps before and after every page."""

from pathlib import Path

import streamlit as st

from dashboard import navigation
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.browser_storage import restore_work, save_work, warn_if_deleted
from dashboard.widgets.page_style import apply_styles, projector_switch, show_subtitle
from dashboard.widgets.persistent_notices import show_persistent_notices
from dashboard.widgets.poller import poll_for_results

ICON, LOGO = (str(Path(__file__).with_name(name)) for name in ("icon.svg", "logo.svg"))

st.set_page_config(page_title="Dispatch Lab: economic dispatch", page_icon=ICON, layout="wide")
st.logo(LOGO, size="large")
page = st.navigation([navigation.page(name) for name in navigation.PAGES], position="top")

session = current_session()
session.page = page.url_path or "solve"
session.resources.shown_failures.clear()
apply_styles()
body = st.container()
show_subtitle()
if restore_work():
    size = "large" if projector_switch() else "normal"
    # A table measures its text only once, so a new key rebuilds the page when the size changes.
    with body, st.container(gap="xsmall", key=f"page-{size}"):
        with st.container(gap="xsmall"):
            show_persistent_notices()
            warn_if_deleted()
            for notice in session.notices:
                st.warning(escape_markdown(notice))
        page.run()
    session.notices.clear()
    save_work()
    poll_for_results()
