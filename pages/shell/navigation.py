"""The list of pages, and their menus. A new page is a script in pages/ and an entry in both."""

from dataclasses import dataclass
from pathlib import PurePath


@dataclass(frozen=True)
class Page:
    """`menu` stands in the navigation, over what the papers know it as. `title` and `lead` stand at its top.

    `doc` names the manual's chapters with its method, and `lesson` is the address of its lesson.
    """

    script: str
    name: str
    menu: str
    title: str
    lead: str
    doc: tuple[str, ...] = ()
    known_as: str = ""
    lesson: str = ""

    @property
    def address(self) -> str:
        return "" if self.name == "Home" else PurePath(self.script).stem


_PAGES = (
    Page("app.py", "Home", "Home", "How the ground will shake", "From the source, to the bedrock, through the soil."),
    Page(
        "pages/scenario.py",
        "Scenario",
        "Scenario",
        "Scenario check",
        "Given this earthquake and this ground, what do I design for?",
        ("scenario",),
    ),
    Page(
        "pages/design.py",
        "Design",
        "Design",
        "Design motions",
        "Motions that follow a code's spectrum, with their checks and a calculation report.",
        ("design",),
    ),
    Page(
        "pages/emp_iib.py",
        "EMP-IIB",
        "A great earthquake from its fault",
        "A great earthquake from its fault",
        "Cells of M 6 break in turn, and their motions add up at the site.",
        ("emp-iib",),
        "EMP-IIB",
        "directivity",
    ),
    Page(
        "pages/egf.py",
        "EGF",
        "A large earthquake from a small one",
        "A large earthquake from a small one",
        "Empirical Green's functions: a small earthquake's record, summed over a fault, gives the large one's.",
        ("egf",),
        "Empirical Green's functions, EGF",
        "egf",
    ),
    Page(
        "pages/attenuation.py",
        "Attenuation",
        "Shaking against distance",
        "Shaking against distance",
        "Attenuation laws: how peaks and spectra fall with distance, and how well they fit your records.",
        ("attenuation", "laws"),
        "Attenuation laws",
        "attenuation",
    ),
    Page(
        "pages/maps.py",
        "Maps",
        "Maps of shaking",
        "Maps of shaking",
        "If this fault breaks, how hard does the city shake, and where most?",
        ("maps",),
        "Microzonation",
        "microzonation",
    ),
    Page(
        "pages/emp_ib.py",
        "EMP-IB",
        "Motions from magnitude and distance",
        "Bedrock motion from magnitude and distance",
        "Simulated motions on a bedrock outcrop, as strong as the 1984 paper or today's laws have them.",
        ("emp-ib", "laws"),
        "EMP-IB",
        "motion",
    ),
    Page(
        "pages/emp_fit.py",
        "EMP fit",
        "Motions like your records",
        "Motions like your records",
        "Fit the model to one record for more motions like it, or to many for coefficients of your own.",
        ("emp-fit",),
        "EMP fit",
        "regression",
    ),
    Page(
        "pages/boring.py",
        "Boring",
        "From a boring to the ground",
        "From a boring to the ground",
        "The log, the speeds and the bedrock that follow from it, and whether it liquefies.",
        ("ground", "liquefaction"),
        "Boring and liquefaction",
        "liquefaction",
    ),
    Page(
        "pages/site.py",
        "Site",
        "Up or down through the soil",
        "Site response and deconvolution",
        "Send a bedrock motion up through the soil, or take a surface record down to the bedrock.",
        ("site",),
        "Site response and deconvolution",
        "soil",
    ),
    Page(
        "pages/ratios.py",
        "Ratios",
        "Amplification from records",
        "Site amplification from spectral ratios",
        "Two stations record the same earthquakes. The ratio of their spectra, less the paths, is the site's.",
        ("ratios",),
        "Spectral ratios",
        "ratios",
    ),
    Page(
        "pages/records.py",
        "Records",
        "Your records",
        "Your records",
        "Drop in your files, measure them, and trim, filter or correct the ones you need.",
        ("records",),
        "Measures and processing",
    ),
    Page(
        "pages/axes.py",
        "Axes",
        "Directions of shaking",
        "Principal axes and orbits",
        "The directions in which the ground moves most and least, at one station and over many.",
        ("axes",),
        "Principal axes",
        "axes",
    ),
    Page(
        "pages/learn.py",
        "Lessons",
        "Lessons",
        "Lessons",
        "Move one control, watch the figure, and answer the question.",
        known_as="A few steps for each idea",
    ),
    Page(
        "pages/validation.py",
        "Validation",
        "Why to trust it",
        "Why to trust it",
        "How each law does on real Japanese records, and the papers' numbers beside those computed now.",
        ("sources",),
        "Validation",
    ),
    Page(
        "pages/project.py",
        "Project",
        "Project",
        "Save or open a project",
        "The server keeps nothing once this tab is closed or reloaded. A project's file keeps it all.",
    ),
)
PAGES = {page.name: page for page in _PAGES}
# A menu of one page is a plain link.
MENUS = {
    "gmcore": ["Home"],
    "Scenario": ["Scenario"],
    "Design": ["Design"],
    "Source": ["EMP-IIB", "EGF"],
    "Bedrock": ["Attenuation", "Maps", "EMP-IB", "EMP fit"],
    "Soil": ["Boring", "Site", "Ratios"],
    "Records": ["Records", "Axes"],
    "Learn": ["Lessons", "Validation"],
    "Project": ["Project"],
}
