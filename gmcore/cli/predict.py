"""`gmcore predict`: the median and the range of real shaking, by one of today's laws."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from gmcore import attenuation
from gmcore.attenuation.laws.conversions import COMPONENTS
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.attenuation.prediction import REGIONS, measure_name
from gmcore.cli import common, laws
from gmcore.io.output import marked


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--mw", type=float, required=True, help="moment magnitude")
    parser.add_argument(
        "-d",
        "--distance",
        type=float,
        nargs="+",
        required=True,
        help="to the fault, in km; for boore, to its projection",
    )
    parser.add_argument("--vs30", type=float, default=USUAL_VS30, help="in m/s (default: 350)")
    parser.add_argument(
        "--measures",
        type=laws.measure,
        nargs="+",
        help="PGA, PGV, intensity, duration, or periods in s (default: the law's peaks)",
    )
    parser.add_argument("--component", choices=[*COMPONENTS, "native"], default="geomean", help="default: geomean")
    parser.add_argument("--damping", type=float, default=0.05, help="of spectra, as a fraction (default: 0.05)")
    parser.add_argument("--z1000", type=float, help="the depth in m to Vs = 1,000 m/s, for boore")
    parser.add_argument("--front", type=float, help="the distance in km from the volcanic front, toward the trench")
    parser.add_argument("--region", choices=REGIONS, default="japan", help="for boore (default: japan)")
    laws.add_arguments(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")
    parser.epilog = "Sigma is the standard deviation of ln(value), or of intensity."


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if attenuation.MODELS[options.law].elsewhere is None:
        laws.refuse_unused(options, "can be used only with --law boore", region="japan")
    quake, tables = laws.earthquake(options), []
    cautions: list[str] = []
    settings = {
        name: getattr(options, name)
        for name in ("law", "component", "z1400", "z1000", "scatter", "damping", "front", "region")
    }
    for measure in options.measures or attenuation.MODELS[options.law].peaks:
        if measure == "duration":
            law = attenuation.duration(quake, options.distance, options.vs30)
        else:
            law = attenuation.predict(quake, options.distance, options.vs30, measure, **settings)
        columns = {"Measure": measure_name(measure), "Unit": law.unit, "Distance (km)": options.distance}
        tables.append(
            pd.DataFrame(columns | {"Median": law.median, "16%": law.at(-1), "84%": law.at(1), "Sigma": law.sigma})
        )
        cautions += law.cautions
    common.emit_table(marked(pd.concat(tables, ignore_index=True), cautions), options)
    return common.conclude(cautions, options)
