"""The frame around every page: navigation, title, and the way a refusal is shown."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import streamlit as st

import gmcore as gm
from pages.shell.lessons import LESSONS


@dataclass(frozen=True)
class Page:
    """`name` stands in the navigation, `title` and `lead` at the top of the page; `doc` holds its method."""

    script: str
    name: str
    title: str
    lead: str
    doc: str = ""


_PAGES = (
    Page("app.py", "Home", "gmcore", "How the ground will shake: from the source, to the bedrock, through the soil."),
    Page(
        "pages/scenario.py",
        "Scenario",
        "Scenario check",
        "Given this earthquake and this ground, what do I design for?",
        "scenario",
    ),
    Page(
        "pages/records.py",
        "Records",
        "Records",
        "Drop in your files, measure them, and trim, filter or correct the ones you need.",
        "records",
    ),
    Page(
        "pages/attenuation.py",
        "Attenuation",
        "Attenuation laws",
        "How peaks and spectra fall with distance, how well the laws fit your records, and what soft ground adds.",
        "attenuation",
    ),
    Page(
        "pages/maps.py",
        "Maps",
        "Maps and microzonation",
        "If this fault breaks, how hard does the city shake, and where most?",
        "maps",
    ),
    Page(
        "pages/emp_ib.py",
        "EMP-IB",
        "Bedrock motion from magnitude and distance",
        "Simulated motions on a bedrock outcrop (Vs 600 to 700 m/s), beside the attenuation laws and your record.",
        "emp-ib",
    ),
    Page(
        "pages/emp_iib.py",
        "EMP-IIB",
        "A great earthquake from its fault",
        "Cells of M 6 break in turn, and their motions add up at the site. Move the start to see directivity.",
        "emp-iib",
    ),
    Page(
        "pages/emp_fit.py",
        "EMP fit",
        "EMP models from your own records",
        "Fit the model to one record for more motions like it, or to many for coefficients of your own.",
        "emp-fit",
    ),
    Page(
        "pages/site.py",
        "Site",
        "Site response and deconvolution",
        "Send a bedrock motion up through the soil, or take a surface record down to the bedrock.",
        "site",
    ),
    Page(
        "pages/egf.py",
        "EGF",
        "Empirical Green's functions",
        "A small earthquake's record, summed over a fault, gives the large one's. Fitting the sum gives the source.",
        "egf",
    ),
    Page(
        "pages/ratios.py",
        "Ratios",
        "Site amplification from spectral ratios",
        "Two stations record the same earthquakes. The ratio of their spectra, less the paths, is the site's.",
        "ratios",
    ),
    Page(
        "pages/axes.py",
        "Axes",
        "Principal axes and orbits",
        "The directions in which the ground moves most and least, at one station and over many.",
        "axes",
    ),
    Page(
        "pages/validation.py",
        "Validation",
        "Why to trust it",
        "Each number that the papers print, the value computed now, and the difference.",
        "sources",
    ),
)
PAGES = {page.name: page for page in _PAGES}


def asset(name: str) -> str:
    """A script or style sheet of this folder."""
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


_STYLE = asset("page.css")


def frame(name: str) -> None:
    """Begin a page. Every page calls this first."""
    page = PAGES[name]
    st.set_page_config(f"{name} · gmcore", "〰️", "wide")
    here = f".st-key-navigation > :nth-child({_PAGES.index(page) + 1})"
    st.html(f"<style>{_STYLE}{here} a {{background: rgba(43,138,214,.18)}} {here} p {{font-weight: 600}}</style>")
    # Pages show the cautions that results carry; the server's log has no use for them.
    warnings.simplefilter("ignore", gm.InputWarning)
    st.session_state["_page"] = name
    with st.container(key="navigation", horizontal=True, gap=None):
        for other in _PAGES:
            st.page_link(other.script, label=other.name)
    st.title(page.title, anchor=False)
    lesson = next((each for each in LESSONS if each.page == name == st.query_params.get("lesson")), None)
    st.caption(page.lead if lesson is None else f":material/school: {lesson.instructions}")
    st.session_state["_notices"] = st.container()


def current_page() -> Page:
    return PAGES[st.session_state["_page"]]


def notice(message: str) -> None:
    """A warning at the top of the page, from wherever it arises."""
    st.session_state["_notices"].warning(as_text(message))


def as_text(text: object) -> str:
    """Text that Markdown shows as it is, whatever a file or a user put in it."""
    escaped = re.sub(r"([\\`*_{}\[\]<>#|~$&!])", r"\\\1", " ".join(str(text).split()))
    # A word joiner keeps addresses from becoming links, and :names: from becoming icons.
    return re.sub(r"(:|@|\bwww)(?=[^\s\d])", "\\1\u2060", escaped)


@contextmanager
def refusals(stop: bool = True) -> Iterator[None]:
    """Show a refusal as a message. With `stop`, the rest of the page, which needs the result, is not drawn."""
    try:
        yield
    except gm.InputError as error:
        st.error(as_text(error))
        if stop:
            st.stop()
