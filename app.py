"""The home page: the scenario check first, then a way into each model with a short lesson."""

import streamlit as st

import gmcore as gm
from pages.shell.frame import frame
from pages.shell.lessons import LESSONS, Lesson
from pages.shell.navigation import PAGES

CARDS_IN_A_ROW = 3


def invitation() -> None:
    with st.container(border=True):
        st.subheader("Given this earthquake and this ground, what do I design for?", anchor=False)
        st.write(
            "Choose a source and a site. Get a set of motions, their peaks and spectra at the surface, and a report."
        )
        if st.button("Start a scenario check", type="primary", icon=":material/arrow_forward:"):
            st.switch_page(PAGES["Scenario"].script)


def lesson_card(lesson: Lesson) -> None:
    address = {**lesson.address, "lesson": lesson.page}
    st.page_link(PAGES[lesson.page].script, label=f"**{lesson.title}**", icon=":material/school:", query_params=address)
    st.markdown(f"**Change** {lesson.change}\n\n**Notice** {lesson.notice}")


def main() -> None:
    frame("Home")
    invitation()
    st.subheader("The models, each with a short lesson", anchor=False)
    grid = st.container(key="lessons")
    for first in range(0, len(LESSONS), CARDS_IN_A_ROW):
        for column, lesson in zip(grid.columns(CARDS_IN_A_ROW), LESSONS[first:], strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                lesson_card(lesson)
    st.caption(
        f"gmcore {gm.__version__}. It needs no network, and what you upload stays in your own visit. The built-in "
        "records are synthetic."
    )


main()
