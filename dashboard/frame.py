"""Navigation, and what happens around every page."""

from pathlib import Path

import streamlit as st

from dashboard import navigation
from dashboard.visitor.state import visitor
from dashboard.widgets.keeper import keep_work, restore_work, show_if_deleted
from dashboard.widgets.projector import projector_switch, style_the_page
from dashboard.widgets.standing_notices import show_standing
from dashboard.widgets.waiter import await_news
from dashboard.words import literal

ICON, LOGO = (str(Path(__file__).with_name(name)) for name in ("icon.svg", "logo.svg"))

st.set_page_config(page_title="Dispatch Lab", page_icon=ICON, layout="wide")
st.logo(LOGO, size="large")
page = st.navigation([navigation.page(name) for name in navigation.PAGES], position="top")

me = visitor()
me.page = page.url_path or "solve"
me.desk.failures.clear()
style_the_page()
body = st.container()
if restore_work():
    size = "large" if projector_switch() else "usual"
    # A table measures its text only once, so the page is made anew when that changes.
    with body, st.container(gap="xsmall", key=f"page-{size}"):
        with st.container(gap="xsmall"):
            show_standing()
            show_if_deleted()
            for notice in me.notices:
                st.warning(literal(notice))
        page.run()
    me.notices.clear()
    keep_work()
    await_news()
