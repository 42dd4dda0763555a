"""`gmcore design`: motions matched or scaled to a target, with their checks and their report."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, fields, replace
from pathlib import Path

from gmcore import design, highway, io, scenario
from gmcore.attenuation import law_target
from gmcore.cli import common, ground, laws
from gmcore.cli.run import conclude_design
from gmcore.design import spectra
from gmcore.design.matched_sets import USUAL_VERTICAL
from gmcore.design.targets import CODE_BEDROCK_VS, PLACES
from gmcore.errors import InputError, number
from gmcore.record import Record
from gmcore.site.lists import METHODS


def add_arguments(parser: ArgumentParser) -> None:
    target = parser.add_argument_group("the target").add_mutually_exclusive_group(required=True)
    target.add_argument(
        "--building", choices=list(spectra.LEVELS), help="Japan's building code; takes --zone and --ground"
    )
    target.add_argument("--highway", choices=highway.MOTIONS, help="its highway bridges; --ground, --zone")
    target.add_argument("--eurocode8", type=float, metavar="AG", help="ag in gal; takes --ground and --type")
    target.add_argument("--asce7", type=float, nargs=3, metavar=("SDS", "SD1", "TL"), help="in g, g and s")
    target.add_argument("--law-spectrum", type=float, metavar="VS30", help="a law's; takes --mw, -d and --deviations")
    target.add_argument("--spectrum", type=Path, metavar="FILE", help="a table of your own; takes --place")
    target.add_argument("--pgv", type=float, help="no spectrum: scale --records to this PGV in cm/s")
    parser.add_argument("--scale-to", metavar="COMPONENT", help="with --pgv, such as NS (default: the stronger one)")
    parser.add_argument("--zone", help="the building code's factor Z, or the highway's A1, A2, B1, B2 or C")
    parser.add_argument("--ground", help="1 to 3 for the building code's Gs; I to III; or Eurocode 8's A to E")
    parser.add_argument("--type", type=int, choices=(1, 2), help="of Eurocode 8's spectrum (default: 1)")
    parser.add_argument("--design-level", action="store_true", help="ASCE 7's design spectrum, in place of MCE_R")
    parser.add_argument("--place", choices=PLACES, help="where your own spectrum stands")
    parser.add_argument("--periods", type=float, nargs=2, metavar=("FROM", "TO"), help="in s (default: the target's)")
    parser.add_argument("--records", type=Path, nargs="+", default=[], metavar="PATH", help="for phases, or to scale")
    parser.add_argument("--unit", help="gal, g or m/s2, for records that do not state their unit")
    parser.add_argument("--scale", action="store_true", help="scale the records as a suite over --periods")
    parser.add_argument("--mw", type=float, help="of the earthquake that gives the phases, or the law's spectrum")
    parser.add_argument("-d", "--distance", type=float, default=40.0, help="to its fault, in km (default: 40)")
    parser.add_argument("--deviations", type=float, default=0.0, help="of the law's spectrum above its median")
    laws.add_arguments(parser)
    parser.add_argument("-n", "--count", type=int, default=3, help="number of motions (default: 3)")
    parser.add_argument("--components", type=int, choices=(1, 2, 3), default=2, help="default: 2")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    parser.add_argument("--duration", type=float, help="in s (default: by the target or the record)")
    parser.add_argument("--vertical", type=float, default=USUAL_VERTICAL, help="over the horizontal (default: 2/3)")
    parser.add_argument("--step", type=float, help="the motions' time step in s (default: by the shortest period)")
    names = ", ".join(each.name for each in fields(design.Criteria))
    parser.add_argument("--limit", action="append", default=[], metavar="NAME=VALUE", help=f"change one of: {names}")
    ground.add_arguments(parser, required=False)
    parser.add_argument("--method", choices=list(METHODS), default="goto", help="for the soil (default: goto)")
    common.add_rename(parser)
    common.add_report(parser)
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the motions, the tables and the report to this zip", ".zip")
    parser.epilog = "The checks are printed as CSV. The exit status is 1 if one is not met."


# The flags that belong to some targets only, with their usual values and those targets.
_OF_TARGETS = {
    "zone": (None, ("building", "highway")),
    "ground": (None, ("building", "highway", "eurocode8")),
    "scale_to": (None, ("pgv",)),
    "type": (None, ("eurocode8",)),
    "design_level": (False, ("asce7",)),
    "place": (None, ("spectrum",)),
    "deviations": (0.0, ("law_spectrum",)),
}


def _refuse_unused(options: Namespace) -> None:
    for name, (usual, targets) in _OF_TARGETS.items():
        if all(getattr(options, target) is None for target in targets):
            laws.refuse_unused(options, "cannot be used with this target", **{name: usual})
    if options.mw is None:
        laws.refuse_without_mw(options, distance=40.0)
    if options.records and options.law_spectrum is None:
        laws.refuse_unused(options, "gives phases, and so cannot be used with --records", mw=None)
    if options.components < 3:
        laws.refuse_unused(options, "can be used only with --components 3", vertical=USUAL_VERTICAL)
    if not (options.profile or options.boring):
        laws.refuse_unused(options, "can be used only with --profile or --boring", method="goto")
    if options.pgv is not None:
        laws.refuse_unused(options, "cannot be used with --pgv", periods=None)


def _target(options: Namespace) -> design.Target:
    if options.building:
        return design.Target.building(options.building, number("--zone", options.zone or 1.0), options.ground)
    if (options.highway or options.eurocode8 is not None) and options.ground is None:
        raise InputError("This target needs --ground: I, II or III for the highway code, or A to E for Eurocode 8.")
    if options.highway:
        return design.Target.highway(options.highway, options.ground, options.zone or "A2")
    if options.eurocode8 is not None:
        return design.Target.eurocode8(options.eurocode8, options.ground, options.type or 1)
    if options.asce7:
        sds, sd1, tl = options.asce7
        return design.Target.asce7(sds, sd1, tl, not options.design_level)
    if options.spectrum:
        if options.place is None:
            raise InputError("Say where your spectrum stands: --place bedrock, or --place surface.")
        return design.Target.read(common.table(options.spectrum, options), options.place)
    if options.mw is None:
        raise InputError("A law's spectrum needs --mw.")
    site = options.distance, options.law_spectrum
    return law_target(laws.earthquake(options), *site, options.law, options.deviations, options.scatter)


def _limits(usual: design.Criteria, changes: list[str]) -> design.Criteria:
    values = asdict(usual)
    for change in changes:
        name, _, text = change.partition("=")
        try:
            values[name] = (
                type(values.get(name, 0.0))(float(text)) if name in ("least_count", "rotd100") else float(text)
            )
            limits = design.Criteria(**values)
        except (ValueError, TypeError, OverflowError) as error:
            cause = error if isinstance(error, InputError) else "Write it as NAME=VALUE, such as lowest=0.9."
            raise InputError(f"--limit has {change!r}. {cause}") from None
    return limits if changes else usual


def _scaled(records: list[Record], options: Namespace) -> design.MotionSet:
    unused = dict.fromkeys(("profile", "boring", "duration", "step"))
    laws.refuse_unused(options, "cannot be used with records that are only scaled", count=3, components=2, **unused)
    if options.pgv is not None:
        return design.scale_to_pgv(
            records, options.pgv, _limits(design.Criteria(), options.limit), component=options.scale_to
        )
    if not options.periods:
        raise InputError("A suite needs its range: --periods FROM TO.")
    target, (shortest, longest) = _target(options), options.periods
    return design.scale_suite(records, target, shortest, longest, _limits(target.criteria, options.limit))


def _matched(records: list[Record], options: Namespace) -> scenario.Run | design.MotionSet:
    target = _target(options)
    target = target.over(*options.periods) if options.periods else target
    source = scenario.DesignMotions(
        replace(target, criteria=_limits(target.criteria, options.limit)),
        options.count,
        options.components,
        options.seed,
        records=tuple(records),
        quake=None if options.mw is None or records else laws.earthquake(options),
        distance=options.distance,
        duration=options.duration,
        vertical=options.vertical,
        dt=options.step,
    )
    profile = ground.profile(options, target.vs or CODE_BEDROCK_VS)
    with common.progress_bar("Matching") as progress:
        if not profile:
            return source.made(progress)
        case = scenario.Scenario(source, profile, METHODS[options.method](), "Design motions")
        return scenario.run(case, progress)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    _refuse_unused(options)
    records = io.read(*options.records, unit=options.unit) if options.records else []
    result = _scaled(records, options) if options.scale or options.pgv is not None else _matched(records, options)
    return conclude_design(result, options)
