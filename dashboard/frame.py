"""The script that Streamlit runs: the navigation, and the steps before and after every page."""

from pathlib import Path

import streamlit as st

from dashboard import navigation
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.browser_storage import restore_work, save_work, warn_if_deleted
from dashboard.widgets.case_picker import watch_suggested_case
from dashboard.widgets.layout import support_keyboard
from dashboard.widgets.page_style import apply_styles, projector_switch, show_heading
from dashboard.widgets.persistent_notices import show_persistent_notices
from dashboard.widgets.poller import poll_for_results

ICON, LOGO = (str(Path(__file__).with_name(name)) for name in ("icon.svg", "logo.svg"))

# The icon is set first, or the browser would fetch the page's own icon from the internet.
st.set_page_config(page_icon=ICON, layout="wide")
st.logo(LOGO, size="large")
page = st.navigation([navigation.page(name) for name in navigation.PAGES], position="top")
st.set_page_config(page_title=f"{page.title} · Dispatch Lab: economic dispatch")

session = current_session()
session.page = page.url_path or "solve"
session.resources.shown_failures.clear()
apply_styles()
show_heading(navigation.PAGES[session.page].heading)
body = st.container()
support_keyboard()
if restore_work():
    session.suggest_case()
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
    watch_suggested_case()
    poll_for_results()
