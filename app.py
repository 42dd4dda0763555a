"""The home page: the scenario check first, then a way into each model with a short lesson."""

import streamlit as st

import gmcore as gm
from pages.shell.frame import PAGES, frame
from pages.shell.lessons import LESSONS

frame("Home")

with st.container(border=True):
    st.subheader("Given this earthquake and this ground, what do I design for?", anchor=False)
    st.write("Choose a source and a site. Get a set of motions, their peaks and spectra at the surface, and a report.")
    if st.button("Start a scenario check", type="primary", icon=":material/arrow_forward:"):
        st.switch_page(PAGES["Scenario"].script)

st.subheader("The models, each with a short lesson", anchor=False)
lessons = st.container(key="lessons")
for first in range(0, len(LESSONS), 3):
    for column, lesson in zip(lessons.columns(3), LESSONS[first : first + 3], strict=False):
        with column.container(border=True, height="stretch", gap="xsmall"):
            page = PAGES[lesson.page]
            st.page_link(
                page.script,
                label=f"**{lesson.title}**",
                icon=":material/school:",
                query_params={**lesson.address, "lesson": lesson.page},
            )
            st.markdown(f"**Change** {lesson.change}\n\n**Notice** {lesson.notice}")

st.caption(
    f"gmcore {gm.__version__}. It needs no network, and what you upload stays in your own visit. The built-in "
    "records are synthetic."
)
