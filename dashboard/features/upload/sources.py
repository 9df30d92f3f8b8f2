"""Where files and pasted text come in, and what each is taken to hold."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.features.upload.uploads import KINDS, Import, Upload
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind

EXAMPLE = """Or paste a table or code here, then click outside the box. For example:

name   pmin  pmax  a      b    c
Coal   100   400   0.002  8.1  300
Gas    50    250   0.005  9.4  150
demand 450 MW"""
_OF_A_DAY = """Or paste the hourly demands here, then click outside the box. For example:

hour  demand
1     700
2     750
3     850"""


def show(job: Import) -> None:
    key = f"upload.{job.brought}"  # A new one is empty, and so ready for the next file.

    def uploaded() -> None:
        for file in st.session_state.get(key) or ():
            job.add(file.name, file.getvalue())

    st.file_uploader(
        "Files",
        accept_multiple_files=True,
        label_visibility="collapsed",
        key=key,
        on_change=uploaded,
    )
    if job.typed or job.pasting or all(upload.fault for upload in job.uploads):
        with st.container(key="paste"):
            st.text_area(
                "Paste a table or code",
                placeholder=_OF_A_DAY if current_session().page == "day" else EXAMPLE,
                label_visibility="collapsed",
                height=130 if job.uploads else 260,
                **bind("paste", job.typed.data.decode() if job.typed else "", job.paste),
            )
    for k, upload in enumerate(job.uploads):
        _row(job, k, upload)
    if job.uploads and (job.typed or not job.pasting):
        st.button(
            "Paste something more", type="tertiary", icon=":material/add:", on_click=job.paste_more
        )


def _row(job: Import, k: int, upload: Upload) -> None:
    def retake(holds: str) -> None:
        job.change(upload, replace(upload, holds=holds))

    replaced = job.counted.get(upload.holds, upload) is not upload
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        name = escape_markdown(upload.name[:40])
        st.markdown(f"~~{name}~~ (replaced)" if replaced else f"**{name}**", width="stretch")
        st.selectbox(
            f"What {name} holds",
            KINDS,
            format_func=KINDS.__getitem__,
            label_visibility="collapsed",
            width=200,
            **bind(f"import.holds.{k}", upload.holds, retake, KINDS),
        )
        st.button("Discard", key=f"discard.{k}", on_click=partial(job.change, upload, None))
    if upload.holds == "nothing" and upload.fault:
        st.caption(escape_markdown(upload.fault))
