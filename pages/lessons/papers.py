"""Each figure of the five papers, with the link that redraws it, or the reason why none can."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

from gmcore.examples.faults import CASES
from gmcore.language import message
from pages.shell.navigation import PAGES


@dataclass(frozen=True)
class Figure:
    """`remark` says how the `page` differs from the paper's figure, or without a page, why there is none."""

    number: str
    shows: str
    remark: str = ""
    page: str = ""
    settings: dict[str, str | list[str]] = field(default_factory=dict)

    @property
    def link(self) -> str:
        return f"./{PAGES[self.page].address}?{urlencode(self.settings, doseq=True)}".rstrip("?")


_NO_RECORDS = message("The paper does not give its records.")
_YOURS = message("With synthetic records, or with your own.")
_ONLY_YOURS = message("With your own records, since the paper does not give its own.")
_NO_BORINGS = message("The borings are synthetic, and the faults approximate.")
_SET = {"fit_view": "Coefficients from a set"}
_PAPERS_MAP: dict[str, str | list[str]] = {"map_law": "The 1982 paper's", "show": "PGA"}


def _faults() -> list[Figure]:
    on_soil = message("The paper does not give the site's layers. Choose a ground.")
    figures = []
    for number, shows, remark, page, more in (
        ("24", message("Bedrock motion"), message("Other random phases."), "EMP-IIB", {"iib_view": "Waveforms"}),
        ("25", message("Motion on soil"), on_soil, "Scenario", {"source": "A fault"}),
    ):
        for k, name in enumerate(CASES, 1):
            what = message("{label}: {value}", label=shows, value=name)
            figures.append(Figure(f"{number}({k})", what, remark, page, {"fault": name, **more}))
    return figures


INDEX = {
    message("Goto, Sugito, Kameda, Saito and Ootaki (1984): bedrock motions"): (
        Figure("1", message("Magnitudes and distances of Japan's records"), _YOURS, "EMP fit", {**_SET}),
        Figure("2", message("The duration Td of those records"), _YOURS, "Records", {"records_view": "All measures"}),
        Figure("3", message("How td and fd part the surface waves"), "", "Records", {"records_view": "Surface waves"}),
        Figure(
            "4",
            message("An evolutionary spectrum with td and fd"),
            _YOURS,
            "Records",
            {"records_view": "Surface waves"},
        ),
        Figure("5", message("The ground at Kawasaki"), message("Its layers are drawn, but not printed as numbers.")),
        Figure(
            "6",
            message("Recorded and computed spectra in a borehole"),
            _ONLY_YOURS,
            "Site",
            {"site_view": "Borehole records"},
        ),
        Figure("7", message("Magnitudes and distances of the bedrock motions"), _YOURS, "EMP fit", {**_SET}),
        Figure("8", message("The peaks of the bedrock motions"), _NO_RECORDS),
        Figure(
            "9",
            message("The 56 pairs of magnitude and distance"),
            message("They are simulated, and not drawn."),
            "EMP fit",
            {"fit_view": "Laws from simulations"},
        ),
        Figure("10", message("The terms of the spectrum's law"), "", "EMP fit", {"fit_view": "Laws from simulations"}),
        Figure(
            "11", message("Spectra by magnitude and distance"), "", "Attenuation", {"laws_view": "Response spectra"}
        ),
        Figure(
            "12",
            message("The law beside a design spectrum"),
            message("With today's building code, since the paper does not print the older one."),
            "Scenario",
            {"source": "Magnitude and distance", "design": "Code, very rare"},
        ),
        Figure(
            "13",
            message("Recorded and simulated evolutionary spectra"),
            message("Add a record to see it beside the model."),
            "EMP-IB",
            {"ib_view": "Evolutionary spectrum"},
        ),
        Figure("14", message("The model's regressed coefficients"), _YOURS, "EMP fit", {**_SET}),
        Figure(
            "15",
            message("A simulated motion of M 7.4 at 103 km"),
            message("Other random phases."),
            "EMP-IB",
            {"M": "7.4", "distance": "103", "ib_view": "Waveforms"},
        ),
        Figure(
            "16",
            message("Peaks near the epicentre, on bedrock and on soil"),
            message("The grounds are made up."),
            "EMP-IB",
            {"ib_view": "Near the epicentre"},
        ),
        Figure(
            "17",
            message("The control points that adjust αm"),
            message("They are applied, and not drawn."),
            "EMP fit",
            {**_SET, "adjust": "true"},
        ),
        Figure("18", message("The adjusted coefficients"), _YOURS, "EMP fit", {**_SET, "adjust": "true"}),
        Figure("19", message("The site and the fault's cells"), "", "EMP-IIB"),
        Figure("20", message("How the cells' motions add up"), "", "EMP-IIB", {"iib_view": "Rupture"}),
        Figure("21", message("NG against the seismic moment"), _YOURS, "EMP fit", {"fit_view": "NG and β"}),
        Figure("22", message("β against frequency"), _YOURS, "EMP fit", {"fit_view": "NG and β"}),
        Figure("23", message("The faults and the stations"), message("One fault at a time."), "EMP-IIB"),
        *_faults(),
    ),
    message("Goto et al. (1982): microzonation"): (
        Figure("1", message("Magnitudes and distances of Japan's records"), _YOURS, "EMP fit", {**_SET}),
        Figure("2", message("Attenuation near the epicentre"), "", "Attenuation", {"laws": [""], "also_M": ["6", "8"]}),
        Figure(
            "3, 4",
            message("Residuals of PGA and PGV against Sn"),
            _ONLY_YOURS,
            "Attenuation",
            {"laws_view": "Residuals"},
        ),
        Figure(
            "5, 6",
            message("Kyoto's faults, and its map of PGA"),
            _NO_BORINGS,
            "Maps",
            {**_PAPERS_MAP, "case": "Kyoto, six faults"},
        ),
        Figure(
            "7",
            message("Sendai's map of PGA in 1978"),
            _NO_BORINGS,
            "Maps",
            {**_PAPERS_MAP, "case": "Sendai, 1978", "zoom": "true"},
        ),
    ),
    message("Harada, Takami and Ohsumi: empirical Green's functions"): (
        Figure(
            "1, 2",
            message("The observed and the starting waveform and spectrum"),
            message("The case is synthetic."),
            "EGF",
            {"way": "Gauss-Newton, the paper's", "egf_view": "Start and end"},
        ),
    ),
    message("Fukushima and Nagao: spectral ratios"): (
        Figure("1", message("The stations"), _ONLY_YOURS, "Records", {"records_view": "Map"}),
        Figure(
            "2",
            message("The amplifications from a spectral inversion"),
            message("They are another study's, and are not printed as numbers."),
        ),
        Figure(
            "3",
            message("Amplification against the sediments' thickness"),
            message("The paper does not give the thicknesses as numbers."),
        ),
        Figure(
            "4",
            message("One station's amplification from each of five references"),
            message("The case is synthetic."),
            "Ratios",
            {"ratios_view": "From every reference"},
        ),
        Figure("5, 6", message("Scatter against separation"), _YOURS, "Ratios", {"ratios_view": "Network"}),
    ),
    message("Yoshimi, Sasaki and Kuwabara: principal axes"): (
        Figure("1", message("An orbit and its axes"), _YOURS, "Axes"),
        Figure(
            "2, 3, 4",
            message("The major axes on a map, and their dip and θ against distance"),
            _YOURS,
            "Axes",
            {"axes_view": "All stations"},
        ),
    ),
}
