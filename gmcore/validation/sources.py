"""Where gmcore departs from the scanned papers, and what the papers leave unsettled."""

import pandas as pd

from gmcore.attenuation.laws.lists import LAWS
from gmcore.attenuation.peaks import SOFTNESS_NOTE
from gmcore.attenuation.spectrum import DAMPING_NOTE
from gmcore.design.spectra import CODE_NOTE
from gmcore.examples.faults import GEOMETRY_NOTE
from gmcore.language import message, wording
from gmcore.tables import table_of

_CORRECTIONS = (
    (
        message("Soil PGA, distance exponent"),
        "0.859, 0.157",
        "0.959",
        message("No other value keeps the plateau at 330 gal for all M"),
    ),
    (
        message("Body-wave PGV, exponents"),
        "0.877, 0.177",
        "0.977, 0.117",
        message("They reproduce the five velocities of Table 3"),
    ),
    (message("Laws of 1982, distance term"), "d + 20", "Δ + 30", message("The 1984 paper prints the same laws so")),
    (
        message("Soil PGD, constant"),
        "0.9",
        "0.19",
        message(
            "The 1984 paper's three recorded displacements give 0.18, 0.26 and 0.31: far below 0.9, but they do not "
            "settle it"
        ),
    ),
    (message("Kanai's law, last term"), "0.83/X", "1.83/X", message("That is how the law is commonly quoted")),
    (message("Sn, offset"), "0.5", "0.885", message("It puts the softest possible ground at Sn = 1")),
    (
        message("EMP's B0, linear term"),
        "0.175",
        "1.75",
        message("As scanned, the motions miss the laws regressed from them severalfold"),
    ),
    (
        message("EMP's P0, linear term"),
        "0.1054",
        "1.054",
        message("As scanned, Hachinohe gets over twice the paper's 150 gal"),
    ),
    ("Eq. 17", "√(2G)·Δω", "√(2G·Δω)", message("Only then is the sum an acceleration")),
    (message("Eq. 19, left side"), "G", "G^(n/2)", message("Both sides must have one unit")),
    (
        message("Eq. 2, damping"),
        "h/hmax = γ/γr",
        "h/hmax = 1 − G/Gmax",
        message("As scanned, damping would grow without end"),
    ),
    (
        message("Control points, 4.2"),
        message("1.35 from 0.7 Hz, 0.95 from 2 Hz, names swapped"),
        message("0.95 at M 8 above 2 Hz, 1.35 at M 6 below"),
        message("The text wants the first below 1 and the second above"),
    ),
)
PROVISIONAL = (
    wording(LAWS["soil-pgd"].provisional),
    SOFTNESS_NOTE,
    DAMPING_NOTE,
    GEOMETRY_NOTE,
    message("Fukushima and Nagao give no shear-wave speed for the path; 3.5 km/s is assumed."),
    CODE_NOTE,
)


# What the papers print that cannot be computed again, and why.
NOT_REPEATED = (
    (message("Goto et al. (1984), Table 1 and Fig. 6"), message("The Kawasaki records are not at hand")),
    (
        message("Goto et al. (1984), Table 3(b)"),
        message("The model's coefficients before their adjustment are only in a lost figure"),
    ),
    (
        message("Goto et al. (1984), Table 3(c)"),
        message("Its 15 sites' layers are not printed, so the built-in grounds stand beside it"),
    ),
    (
        message("Goto et al. (1984), the regressions behind Table 4, NG and β"),
        message("Its 91 records on bedrock are not at hand"),
    ),
    (message("Goto et al. (1984), AMRS-B at dampings other than 5%"), message("Their coefficients are not printed")),
    (message("Goto et al. (1984), Fig. 25"), message("The three sites' layers are not printed")),
    (
        message("Goto et al. (1982), the maps of Kyoto and Sendai"),
        message("Its borings and its fault traces are not printed"),
    ),
    (
        message("Harada, Takami and Ohsumi, the fit in 8 steps"),
        message("Its fault and its small earthquake's record are not given"),
    ),
    (message("Fukushima and Nagao, the amplifications and their scatter"), message("Its records are not at hand")),
    (message("Yoshimi, Sasaki and Kuwabara, the statistics of the axes"), message("Its records are not at hand")),
)


def not_repeated() -> pd.DataFrame:
    return table_of(NOT_REPEATED, columns=[message("What is printed"), message("Why it cannot be repeated")])


def corrections() -> pd.DataFrame:
    return table_of(_CORRECTIONS, columns=[message("Where"), message("The scan"), message("Used"), message("Evidence")])
