"""The home page: what is here, and a way into each model."""

import streamlit as st

import gmcore as gm
from pages.widgets.frame import PAGES, frame

frame("Home")

pages = [page for name, page in PAGES.items() if name != "Home"]
for first in range(0, len(pages), 3):
    for column, page in zip(st.columns(3), pages[first : first + 3], strict=False):
        with column.container(border=True, height="stretch"):
            st.page_link(page.script, label=f"**{page.name}**", icon=":material/arrow_forward:")
            st.write(page.lead)

st.caption(f"gmcore {gm.__version__}. It needs no network, and what you upload stays in your own visit.")
