"""The list of pages. A new page is a script in pages/ and an entry here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    """`name` stands in the navigation, `title` and `lead` at the top; `doc` names the chapters with its method."""

    script: str
    name: str
    title: str
    lead: str
    doc: tuple[str, ...] = ()


_PAGES = (
    Page("app.py", "Home", "gmcore", "How the ground will shake: from the source, to the bedrock, through the soil."),
    Page(
        "pages/scenario.py",
        "Scenario",
        "Scenario check",
        "Given this earthquake and this ground, what do I design for?",
        ("scenario",),
    ),
    Page(
        "pages/design.py",
        "Design",
        "Design motions",
        "Motions that follow a code's spectrum, with their checks and a calculation report.",
        ("design",),
    ),
    Page(
        "pages/records.py",
        "Records",
        "Records",
        "Drop in your files, measure them, and trim, filter or correct the ones you need.",
        ("records",),
    ),
    Page(
        "pages/attenuation.py",
        "Attenuation",
        "Attenuation laws",
        "How peaks and spectra fall with distance, how well the laws fit your records, and what soft ground adds.",
        ("attenuation", "laws"),
    ),
    Page(
        "pages/maps.py",
        "Maps",
        "Maps and microzonation",
        "If this fault breaks, how hard does the city shake, and where most?",
        ("maps",),
    ),
    Page(
        "pages/emp_ib.py",
        "EMP-IB",
        "Bedrock motion from magnitude and distance",
        "Simulated motions on a bedrock outcrop, as strong as the 1984 paper or today's laws have them.",
        ("emp-ib", "laws"),
    ),
    Page(
        "pages/emp_iib.py",
        "EMP-IIB",
        "A great earthquake from its fault",
        "Cells of M 6 break in turn, and their motions add up at the site. Move the start to see directivity.",
        ("emp-iib",),
    ),
    Page(
        "pages/emp_fit.py",
        "EMP fit",
        "EMP models from your own records",
        "Fit the model to one record for more motions like it, or to many for coefficients of your own.",
        ("emp-fit",),
    ),
    Page(
        "pages/boring.py",
        "Boring",
        "From a boring to the ground",
        "The log, the speeds and the bedrock that follow from it, and whether it liquefies.",
        ("ground", "liquefaction"),
    ),
    Page(
        "pages/site.py",
        "Site",
        "Site response and deconvolution",
        "Send a bedrock motion up through the soil, or take a surface record down to the bedrock.",
        ("site",),
    ),
    Page(
        "pages/egf.py",
        "EGF",
        "Empirical Green's functions",
        "A small earthquake's record, summed over a fault, gives the large one's. Fitting the sum gives the source.",
        ("egf",),
    ),
    Page(
        "pages/ratios.py",
        "Ratios",
        "Site amplification from spectral ratios",
        "Two stations record the same earthquakes. The ratio of their spectra, less the paths, is the site's.",
        ("ratios",),
    ),
    Page(
        "pages/axes.py",
        "Axes",
        "Principal axes and orbits",
        "The directions in which the ground moves most and least, at one station and over many.",
        ("axes",),
    ),
    Page(
        "pages/validation.py",
        "Validation",
        "Why to trust it",
        "How each law does on real Japanese records, and the papers' numbers beside those computed now.",
        ("sources",),
    ),
)
PAGES = {page.name: page for page in _PAGES}
