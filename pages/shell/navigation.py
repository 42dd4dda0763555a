"""The list of pages, and their menus. A new page is a script in pages/ and an entry in both."""

from dataclasses import dataclass
from pathlib import PurePath

from gmcore.language import message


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
    Page(
        "app.py",
        message("Home"),
        message("Home"),
        message("How the ground will shake"),
        message("From the source, to the bedrock, through the soil."),
    ),
    Page(
        "pages/place.py",
        message("Place"),
        message("Place"),
        message("The hazard at a place"),
        message("Which earthquakes matter here, and how likely is the shaking?"),
        ("hazard",),
        lesson="hazard",
    ),
    Page(
        "pages/scenario.py",
        message("Scenario"),
        message("Scenario"),
        message("Scenario check"),
        message("Given this earthquake and this ground, what do I design for?"),
        ("scenario",),
    ),
    Page(
        "pages/design.py",
        message("Design"),
        message("Design"),
        message("Design motions"),
        message("Motions that follow a code's spectrum, with their checks and a calculation report."),
        ("design",),
    ),
    Page(
        "pages/recipe.py",
        message("Recipe"),
        message("Waves from a fault with asperities"),
        message("Waves from a fault with asperities"),
        message("After the national recipe: the near-fault pulse and the long periods, in all the usual cases."),
        ("recipe",),
        message("Recipe"),
        "directivity",
    ),
    Page(
        "pages/emp_iib.py",
        "EMP-IIB",
        message("A great earthquake from its fault"),
        message("A great earthquake from its fault"),
        message("Cells of M 6 break in turn, and their motions add up at the site."),
        ("emp-iib",),
        "EMP-IIB",
        "directivity",
    ),
    Page(
        "pages/egf.py",
        "EGF",
        message("A large earthquake from a small one"),
        message("A large earthquake from a small one"),
        message(
            "Empirical Green's functions: a small earthquake's record, summed over a fault, gives the large one's."
        ),
        ("egf",),
        message("Empirical Green's functions, EGF"),
        "egf",
    ),
    Page(
        "pages/attenuation.py",
        message("Attenuation"),
        message("Shaking against distance"),
        message("Shaking against distance"),
        message("Attenuation laws: how peaks and spectra fall with distance, and how well they fit your records."),
        ("attenuation", "laws"),
        message("Attenuation laws"),
        "attenuation",
    ),
    Page(
        "pages/maps.py",
        message("Maps"),
        message("Maps of shaking"),
        message("Maps of shaking"),
        message("If this fault breaks, how hard does the city shake, and where most?"),
        ("maps",),
        message("Microzonation"),
        "microzonation",
    ),
    Page(
        "pages/emp_ib.py",
        "EMP-IB",
        message("Motions from magnitude and distance"),
        message("Bedrock motion from magnitude and distance"),
        message("Simulated motions on a bedrock outcrop, as strong as the 1984 paper or today's laws have them."),
        ("emp-ib", "laws"),
        "EMP-IB",
        "motion",
    ),
    Page(
        "pages/emp_fit.py",
        message("EMP fit"),
        message("Motions like your records"),
        message("Motions like your records"),
        message("Fit the model to one record for more motions like it, or to many for coefficients of your own."),
        ("emp-fit",),
        message("EMP fit"),
        "regression",
    ),
    Page(
        "pages/boring.py",
        message("Boring"),
        message("From a boring to the ground"),
        message("From a boring to the ground"),
        message("The log, the speeds and the bedrock that follow from it, and whether it liquefies."),
        ("ground", "liquefaction"),
        message("Boring and liquefaction"),
        "liquefaction",
    ),
    Page(
        "pages/site.py",
        message("Site"),
        message("Up or down through the soil"),
        message("Site response and deconvolution"),
        message("Send a bedrock motion up through the soil, or take a surface record down to the bedrock."),
        ("site", "soft-ground"),
        message("Site response and deconvolution"),
        "soil",
    ),
    Page(
        "pages/ratios.py",
        message("Ratios"),
        message("Amplification from records"),
        message("Site amplification from spectral ratios"),
        message("Two stations record the same earthquakes. The ratio of their spectra, less the paths, is the site's."),
        ("ratios",),
        message("Spectral ratios"),
        "ratios",
    ),
    Page(
        "pages/records.py",
        message("Records"),
        message("Your records"),
        message("Your records"),
        message("Drop in your files, measure them, and trim, filter or correct the ones you need."),
        ("records",),
        message("Measures and processing"),
    ),
    Page(
        "pages/axes.py",
        message("Axes"),
        message("Directions of shaking"),
        message("Principal axes and orbits"),
        message("The directions in which the ground moves most and least, at one station and over many."),
        ("axes",),
        message("Principal axes"),
        "axes",
    ),
    Page(
        "pages/learn.py",
        message("Lessons"),
        message("Lessons"),
        message("Lessons"),
        message("Move one control, watch the figure, and answer the question."),
        known_as=message("A few steps for each idea"),
    ),
    Page(
        "pages/validation.py",
        message("Validation"),
        message("Why to trust it"),
        message("Why to trust it"),
        message("How each law does on real Japanese records, and the papers' numbers beside those computed now."),
        ("sources",),
        message("Validation"),
    ),
    Page(
        "pages/project.py",
        message("Project"),
        message("Project"),
        message("Save or open a project"),
        message("The server keeps nothing once this tab is closed or reloaded. A project's file keeps it all."),
    ),
)
PAGES = {page.name: page for page in _PAGES}
# A menu of one page is a plain link.
MENUS = {
    "gmcore": [message("Home")],
    message("Place"): [message("Place")],
    message("Scenario"): [message("Scenario")],
    message("Design"): [message("Design")],
    message("Source"): [message("Recipe"), "EMP-IIB", "EGF"],
    message("Bedrock"): [message("Attenuation"), message("Maps"), "EMP-IB", message("EMP fit")],
    message("Soil"): [message("Boring"), message("Site"), message("Ratios")],
    message("Records"): [message("Records"), message("Axes")],
    message("Learn"): [message("Lessons"), message("Validation")],
    message("Project"): [message("Project")],
}
