"""The home page: the jobs, the chain from source to surface, and a card for each model."""

from pathlib import Path

import streamlit as st

import gmcore as gm
from gmcore.language import message, translate
from pages.shell import ui
from pages.shell.frame import frame
from pages.shell.navigation import PAGES

PICTURES = Path(__file__).parent / "pages" / "pictures"
CARDS_IN_A_ROW = 5
CHAIN = {
    message("1. Source"): message("A fault breaks, and sends out waves."),
    message("2. Bedrock"): message("They weaken on their way to the rock under the site."),
    message("3. Soil"): message("The soil amplifies them, softens, and may liquefy."),
    message("4. Surface"): message("You read off peaks, spectra and motions for design."),
}
# Each job's one sentence, and its pages in order.
JOBS = {
    message("Check a site"): (
        message("Its hazard, its ground, and the earthquake that matters."),
        ("Place", "Boring", "Scenario"),
    ),
    message("Make design waves"): (
        message("The code's, recorded and site waves, in one report."),
        ("Design", "Recipe"),
    ),
    message("Map a town"): (message("Shaking and liquefaction, on the standard mesh."), ("Boring", "Maps")),
    message("Read records"): (message("Peaks, intensity, spectra and directions."), ("Records", "Axes")),
    message("Teach"): (message("One control, one figure and one question at a time."), ("Lessons", "Validation")),
}
_1982, _1984 = message("Goto et al. (1982)"), message("Goto et al. (1984)")
# Each model's page, its one sentence, and its paper.
MODELS = (
    ("EMP-IIB", message("See how the rupture's direction shapes the shaking."), _1984),
    ("EGF", message("Sum a small earthquake's record into a large one's."), message("Harada, Takami and Ohsumi")),
    (
        message("Attenuation"),
        message("Read peaks and spectra off old and new laws."),
        message("Goto et al. (1984), and today's laws"),
    ),
    (message("Maps"), message("Map a city from its faults and its borings."), _1982),
    ("EMP-IB", message("Simulate motions whose frequencies change in time."), _1984),
    (message("EMP fit"), message("Fit that model to records of your own."), _1984),
    (
        message("Boring"),
        message("Turn a log into layers, and check for liquefaction."),
        message("Japan's code for highway bridges"),
    ),
    (message("Site"), message("Send a motion up through the soil, or back down."), _1984),
    (message("Ratios"), message("Measure a site against a station nearby."), message("Fukushima and Nagao")),
    (message("Axes"), message("Find the direction of the strongest shaking."), message("Yoshimi, Sasaki and Kuwabara")),
)


def jobs() -> None:
    for column, (job, (sentence, names)) in zip(st.columns(len(JOBS), border=True), JOBS.items(), strict=True):
        with column.container(gap="xsmall", key=f"job-{names[-1]}"):
            st.markdown(f"**{translate(job)}**")
            for number, name in enumerate(names, 1):
                st.page_link(PAGES[name].script, label=f"{number}\\. {translate(PAGES[name].menu)}")
            ui.caption(sentence)


def chain() -> None:
    with st.container(gap="xsmall"):
        st.image(str(PICTURES / "chain.svg"), width="stretch", alt=translate(PAGES["Home"].lead))
        for column, (link, sentence) in zip(st.columns(len(CHAIN)), CHAIN.items(), strict=True):
            column.markdown(f"**{translate(link)}**  \n{translate(sentence)}")


def card(name: str, sentence: str, paper: str) -> None:
    page = PAGES[name]
    st.image(str(PICTURES / f"{page.lesson}.png"), width="stretch", alt=translate(page.menu))
    st.page_link(page.script, label=f"**{translate(page.menu)}**")
    ui.markdown(sentence)
    ui.caption(paper)
    lesson = {"lesson": page.lesson}
    st.page_link(
        PAGES["Lessons"].script, label=translate(message("Lesson")), icon=":material/school:", query_params=lesson
    )


def main() -> None:
    jobs()
    ui.caption(message("To take an answer along to the next step, press Use in…, beside the page's title."))
    chain()
    grid = st.container(key="models")
    for first in range(0, len(MODELS), CARDS_IN_A_ROW):
        for column, model in zip(grid.columns(CARDS_IN_A_ROW, border=True), MODELS[first:], strict=False):
            with column.container(gap="xxsmall"):
                card(*model)
    ui.caption(
        message(
            "gmcore {version}. It needs no network, and what you upload stays in your own visit. The built-in records "
            "are synthetic. The Japanese translation is a language model's.",
            version=gm.__version__,
        )
    )


with frame("Home"):
    main()
