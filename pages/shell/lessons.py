"""A short lesson for each model: a prepared case, what to change, and what to notice."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Lesson:
    page: str
    title: str
    address: dict[str, str]
    change: str
    notice: str

    @property
    def instructions(self) -> str:
        tab = next((f"See the tab **{name}** below. " for key, name in self.address.items() if "_view" in key), "")
        return f"{tab}**Change** {self.change} **Notice** {self.notice}"


LESSONS = (
    Lesson(
        "Attenuation",
        "Attenuation laws",
        {"M": "6.5", "distance": "5"},
        "the magnitude from 6.5 to 8.",
        "that near the source, bedrock shakes harder while soil stays at 330 gal.",
    ),
    Lesson(
        "Maps",
        "Microzonation",
        {"case": "Sendai, 1978", "zoom": "true"},
        "the ground from soil to bedrock.",
        "on the colour bar how much wider the range is on soil, where the borings count.",
    ),
    Lesson(
        "EMP-IB",
        "A bedrock motion (EMP-IB)",
        {"M": "6", "distance": "80", "ib_view": "Band by band"},
        "the bands that are added, then M to 8.",
        "how high frequencies come first, and how a large earthquake lasts longer.",
    ),
    Lesson(
        "EMP-IIB",
        "Directivity (EMP-IIB)",
        {"moves": "Start", "iib_view": "Rupture"},
        "the start, by clicking either end of the fault.",
        "that the strongest shaking lies ahead of the rupture.",
    ),
    Lesson(
        "EMP fit",
        "From records to a model",
        {"fit_view": "Coefficients from a set"},
        "nothing at first: press Regress.",
        "how near 30 records bring the slopes in M and Δ, B1 and B2, to those that made them.",
    ),
    Lesson(
        "Site",
        "Soil that softens",
        {"site_view": "Transfer function"},
        "the ground from soft to firm, and the method to linear.",
        "how strain moves the peaks to lower frequencies, and flattens the higher ones.",
    ),
    Lesson(
        "EGF",
        "A fit that overshoots",
        {"way": "Gauss-Newton, the paper's", "egf_view": "Three ways"},
        "the way to fit, and press Play.",
        "that whole steps fail from this start, where shortened ones find the truth.",
    ),
    Lesson(
        "Ratios",
        "Scatter of a spectral ratio",
        {"ratios_view": "Network"},
        "the reference from IBR002 to the distant FKS011.",
        "that the scatter grows with the distance between the stations.",
    ),
    Lesson(
        "Axes",
        "Axes that turn",
        {"axes_view": "Animation"},
        "the moving window from 5 s to 2 s, and press Play.",
        "how much the major axis wanders about that of the whole record.",
    ),
)
