"""Where gmcore departs from the scanned papers, and what the papers leave unsettled."""

import pandas as pd

from gmcore.attenuation.laws.lists import LAWS
from gmcore.attenuation.peaks import SOFTNESS_NOTE
from gmcore.attenuation.spectrum import DAMPING_NOTE
from gmcore.design.spectra import CODE_NOTE
from gmcore.examples.faults import GEOMETRY_NOTE

_CORRECTIONS = (
    ("Soil PGA, distance exponent", "0.859, 0.157", "0.959", "No other value keeps the plateau at 330 gal for all M"),
    ("Body-wave PGV, exponents", "0.877, 0.177", "0.977, 0.117", "They reproduce the five velocities of Table 3"),
    ("Laws of 1982, distance term", "d + 20", "Δ + 30", "The 1984 paper prints the same laws so"),
    (
        "Soil PGD, constant",
        "0.9",
        "0.19",
        "The 1984 paper's three recorded displacements give 0.18, 0.26 and 0.31: "
        "far below 0.9, but they do not settle it",
    ),
    ("Kanai's law, last term", "0.83/X", "1.83/X", "That is how the law is commonly quoted"),
    ("Sn, offset", "0.5", "0.885", "It puts the softest possible ground at Sn = 1"),
    ("EMP's B0, linear term", "0.175", "1.75", "As scanned, the motions miss the laws regressed from them severalfold"),
    ("EMP's P0, linear term", "0.1054", "1.054", "As scanned, Hachinohe gets over twice the paper's 150 gal"),
    ("Eq. 17", "√(2G)·Δω", "√(2G·Δω)", "Only then is the sum an acceleration"),
    ("Eq. 19, left side", "G", "G^(n/2)", "Both sides must have one unit"),
    ("Eq. 2, damping", "h/hmax = γ/γr", "h/hmax = 1 − G/Gmax", "As scanned, damping would grow without end"),
    (
        "Control points, 4.2",
        "1.35 from 0.7 Hz, 0.95 from 2 Hz, names swapped",
        "0.95 at M 8 above 2 Hz, 1.35 at M 6 below",
        "The text wants the first below 1 and the second above",
    ),
)
PROVISIONAL = (
    str(LAWS["soil-pgd"].provisional),
    SOFTNESS_NOTE,
    DAMPING_NOTE,
    GEOMETRY_NOTE,
    "Fukushima and Nagao give no shear-wave speed for the path; 3.5 km/s is assumed.",
    CODE_NOTE,
)


# What the papers print that cannot be computed again, and why.
NOT_REPEATED = (
    ("Goto et al. (1984), Table 1 and Fig. 6", "The Kawasaki records are not at hand"),
    ("Goto et al. (1984), Table 3(b)", "The model's coefficients before their adjustment are only in a lost figure"),
    ("Goto et al. (1984), Table 3(c)", "Its 15 sites' layers are not printed, so the built-in grounds stand beside it"),
    ("Goto et al. (1984), the regressions behind Table 4, NG and β", "Its 91 records on bedrock are not at hand"),
    ("Goto et al. (1984), AMRS-B at dampings other than 5%", "Their coefficients are not printed"),
    ("Goto et al. (1984), Fig. 25", "The three sites' layers are not printed"),
    ("Goto et al. (1982), the maps of Kyoto and Sendai", "Its borings and its fault traces are not printed"),
    ("Harada, Takami and Ohsumi, the fit in 8 steps", "Its fault and its small earthquake's record are not given"),
    ("Fukushima and Nagao, the amplifications and their scatter", "Its records are not at hand"),
    ("Yoshimi, Sasaki and Kuwabara, the statistics of the axes", "Its records are not at hand"),
)


def not_repeated() -> pd.DataFrame:
    return pd.DataFrame(NOT_REPEATED, columns=["What is printed", "Why it cannot be repeated"])


def corrections() -> pd.DataFrame:
    return pd.DataFrame(_CORRECTIONS, columns=["Where", "The scan", "Used", "Evidence"])
