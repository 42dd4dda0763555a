"""Each model's program for the Code tab. It prints the numbers of the page's cards, and draws its figure."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import gmcore as gm
from gmcore.attenuation import MODELS, FieldMap, Shaking, ShakingMap, StationValues, Zoning
from gmcore.attenuation.comparison import Comparison, papers_laws
from gmcore.attenuation.distances import own_distance, to_assumed_rupture
from gmcore.examples.records import catalogue, earthquake
from gmcore.io.output import safe_name
from gmcore.project.cases import design, ground, place
from gmcore.project.cases.recipe import Asked as RecipeCase
from gmcore.scenario import Run
from gmcore.scenario.results import real_shaking_of
from gmcore.site.placement import UNKNOWN_GROUND
from pages.shell.visit import reader
from pages.widgets.programs import Code, Program


def with_examples() -> Program:
    """A program that names the built-in records, instead of reading them from files."""
    program = Program()
    for name, records in (
        ("one_earthquake", earthquake(12)),
        ("one_earthquake", earthquake()),
        ("many_earthquakes", catalogue()),
    ):
        for k, record in enumerate(records):
            program.knows(record, f"gm.examples.{name}()[{k}]")
    return program


def attenuation(comparison: Comparison, epicentral: float) -> Program:
    program, measure = Program(), comparison.measure
    program.imports.add("import numpy as np")
    quake, last = program.let("quake", comparison.quake), None
    for key in comparison.models:
        far = float(own_distance(to_assumed_rupture(comparison.quake, epicentral), MODELS[key]))
        further = comparison.component, comparison.z1400, comparison.z1000
        last = partial(program.call, gm.attenuation.predict, quake, scatter=comparison.scatter, front=comparison.front)
        rest = comparison.vs30, measure, key, *further
        program.add(f"# To a rupture of the usual size, {epicentral:.4g} km from its epicentre.")
        program.let("law", last(far, *rest))
        program.prints({MODELS[key].name: "law.median, law.at(-1), law.at(1)"})
    if comparison.with_papers and not isinstance(measure, str):
        program.prints({"AMRS-B": program.call(gm.attenuation.psa, comparison.jma_magnitude, epicentral, measure)})
    for key, law in gm.attenuation.LAWS.items():
        if comparison.with_papers and law in papers_laws(measure):
            given = comparison.jma_magnitude, epicentral, comparison.quake.depth
            program.prints({law.name: program.call(law.at_site, *given, on=f'gm.attenuation.LAWS["{key}"]')})
    if last is None:
        return program
    program.let("curve", last(Code("np.geomspace(1, 200, 50)"), *rest))
    return program.ends("law", "curve")


def _mapped(program: Program, field: Code, mapped: FieldMap | ShakingMap, site: gm.Point) -> None:
    program.let("site", site)
    program.let("mapped", program.call(Shaking.map, mapped.region, mapped.values.shape, on=field))


def todays_map(mapped: FieldMap, stations: StationValues | None, site: gm.Point) -> Program:
    program = Program()
    field = program.let("field", mapped.cells.shaking)
    if stations:
        given = stations.points, stations.values, stations.vs30, stations.names
        program.let("field", program.call(Shaking.given, *given, on=field))
        program.prints({"The stations' bias": "field.bias", "Stations": "field.stations()"})
    _mapped(program, field, mapped, site)
    shown = "gm.signal.jma_reported({})" if mapped.unit == "JMA" else "{}"
    program.prints(
        {"At the site": shown.format("field.at(site).median"), "Largest": shown.format("mapped.values.max()")}
    )
    return program.ends("mapped")


def papers_map(mapped: ShakingMap, stations: StationValues | None, site: gm.Point) -> Program:
    program, zoning = Program(), mapped.zoning
    field = program.let("field", zoning)
    if stations and zoning.bias is not None:
        program.let("field", program.call(Zoning.given, stations.points, stations.values, stations.names, on=field))
        program.prints({"The stations' bias": "field.bias", "Stations": "field.stations()"})
    _mapped(program, field, mapped, site)
    program.prints({"Largest": "mapped.values.max()", "At the site": "field.at(site)"})
    if zoning.bias is None:
        program.imports.add("from dataclasses import replace")
        combine = "max" if zoning.combine == "max" else "mean"
        program.add(
            f'pga, pgv = (replace(field, quantity=peak, combine="{combine}").at(site) for peak in ("PGA", "PGV"))'
        )
        program.prints(
            {"PGA and PGV": "pga, pgv", "Intensity": "gm.signal.jma_reported(gm.signal.intensity_from_pgv(pgv))"}
        )
    return program.ends("mapped")


def _simulated(program: Program, made: Code, count: int, seed: int, record: gm.Record | None) -> Program:
    program.let("spectrum", made)
    program.let("motions", program.call(gm.emp.Spectrum.simulate, count, seed, on="spectrum"))
    program.add('print(motions.table()[["PGA (gal)", "PGV (cm/s)", "PGD (cm)"]].median())')
    if record:
        program.let("record", record)
        program.prints({"Your record's PGA": "record.peak"})
    return program


def point_source(spectrum: gm.emp.PointSource, *simulated: Any) -> Program:
    program, given = with_examples(), (spectrum.magnitude, spectrum.distance, spectrum.step, spectrum.coefficients)
    return _simulated(program, program.call(gm.emp.point_source, *given), *simulated).ends("spectrum")


def by_a_law(spectrum: gm.emp.LawSpectrum, scatter: str, *simulated: Any) -> Program:
    program = with_examples()
    program.imports.add("import numpy as np")
    given = program.let("quake", spectrum.quake), spectrum.distance, spectrum.vs30, spectrum.law, spectrum.deviations
    _simulated(program, program.call(gm.emp.from_law, *given, scatter, z1400=spectrum.z1400), *simulated)
    program.prints({"Duration": "np.median([gm.signal.measures(each).significant_duration for each in motions])"})
    return program.ends("spectrum")


def finite_fault(spectrum: gm.emp.FiniteFault, *simulated: Any) -> Program:
    program = with_examples()
    rupture = program.let("rupture", spectrum.rupture)
    _simulated(program, program.call(gm.emp.Rupture.at, spectrum.site, spectrum.step, on=rupture), *simulated)
    program.prints({"NG": "rupture.superposition"})
    return program.ends("spectrum")


def fitted_pulses(record: gm.Record, cut: float, coefficients: gm.emp.Coefficients) -> Program:
    program = with_examples()
    program.imports.add("import numpy as np")
    program.let("record", record)
    program.let("spectrum", program.call(gm.emp.fit_record, record, cut, rescale=False))
    program.prints({"Largest αm": "spectrum.pulses.alpha.max()", "Median tp": "np.median(spectrum.pulses.tp)"})
    if record.distance is not None:
        number = program.call(gm.emp.superposition_number, record, Code("record.distance"), coefficients, cut)
        program.prints({"Superposition number": number})
    return program.ends("spectrum")


def _profile(program: Program, profile: gm.site.Profile) -> Code:
    """From its boring, if it is as that gives it."""
    if rules := ground.rules_of(profile):
        made = program.call(gm.site.profile_from_boring, program.let("boring", profile.boring), **rules)
        program.knows(profile, made if rules["layers"] == "rows" else program.call(gm.site.with_strength, made))
    return program.let("profile", profile)


def site_response(run: gm.site.Response, picked: gm.Record | None, scale: float, is_sent_up: bool) -> Program:
    """`picked` is the record before it was scaled or sent up, or None for the example."""
    program = with_examples()
    record = program.let("record", picked or Code("gm.emp.point_source(7, 50).simulate()[0]"))
    profile = _profile(program, run.profile)
    if scale != 1:
        program.add(f'record = record.derive({scale:g} * record.acc, "Scaled")')
    if is_sent_up:
        up = program.call(gm.site.propagate, record, profile, gm.site.outcrop(), run.source, run.method)
        program.add(f"record = {up}.motion")
    if UNKNOWN_GROUND in run.record.cautions:
        program.add(f"record = record.cautioned([{program.written(UNKNOWN_GROUND)}])")
    program.let("run", program.call(gm.site.propagate, record, profile, run.source, run.target, run.method))
    program.prints(
        {
            "PGA": "max(each.motion.peak for each in (run, *run.others.values()))" if run.others else "run.motion.peak",
            "Largest strain (%)": "100 * run.max_strain",
            "Period": "profile.period",
        }
    )
    return program.ends("run")


def green(program: Program, observed: object, start: gm.egf.Source, **options: Any) -> Program:
    """The program has its `setup`. `observed` is the records or their variable; without any it only synthesizes."""
    setup, values = Code("setup"), program.let("start", start)
    if not observed:
        program.let("motions", program.call(gm.egf.synthesize_all, setup, values))
        program.prints({"PGA": "[gm.signal.remove_drift(each).peak for each in motions]"})
        return program.ends("motions[0]", "motions")
    program.let("fit", program.call(gm.egf.fit, setup, observed, values, **options))
    program.prints({"Fitted": "fit.source, fit.scale", "Misfit": "fit.misfit"})
    return program.ends("fit")


def experiment(is_large: bool, truth: gm.egf.Source, noise: float, samples: int) -> Program:
    """The lines that make its `observed`."""
    program = Program()
    program.let("setup", program.call(gm.examples.egf_setup, is_large))
    program.add(f"acc = gm.egf.synthesize(setup, {program.written(truth)}).acc[:{samples}]")
    if noise:
        program.imports.add("import numpy as np")
        program.add(f"acc = acc + {noise:g} * acc.std() * np.random.default_rng(0).normal(size=acc.size)")
    program.add("observed = gm.Record(acc, 0.01)")
    return program


def principal_axes(axes: gm.axes.Axes, sensor: Sequence[gm.Record]) -> Program:
    program = with_examples()
    records = program.let("records", list(sensor))
    program.let("axes", program.call(gm.axes.principal_axes, records, axes.motion, axes.band, axes.window))
    program.prints(
        {
            "Azimuth and dip": "axes.azimuth, axes.dip",
            "Variances": "axes.variances / axes.variances[0]",
            "Peak ratio": "axes.peak_ratio",
        }
    )
    return program.ends("axes")


def ratio(result: gm.ratios.Ratio, own: Sequence[Sequence[gm.Record]] | None) -> Program:
    """`own` holds the records of the target and of the reference, unless they are the example's."""
    program = Program()
    if own is None:
        program.add("records = gm.examples.many_stations()")
    sets: Sequence[object] = own or [
        Code(f'[each for each in records if each.station.code == "{name}"]')
        for name in (result.target, result.reference)
    ]
    stations = [program.let(name, records) for name, records in zip(("target", "reference"), sets, strict=True)]
    program.let("ratio", program.call(gm.ratios.site_amplification, *stations, result.rules, result.known))
    program.prints(
        {"First peak": "ratio.first_peak", "Scatter": "ratio.scatter", "Earthquakes used": "len(ratio.curves)"}
    )
    return program.ends("ratio")


def liquefaction(profile: gm.site.Profile, shaking: dict[str, Any]) -> Program:
    program = Program()
    _profile(program, profile)
    program.let("result", program.call(gm.ground.liquefaction, profile.boring, **shaking))
    program.prints({"Dcy and β": "result.building.dcy, result.building.beta", "Settlement": "result.settlement"})
    program.prints(
        {"Vs30 and period": "profile.vs30, profile.period", "Sn": "profile.boring.softness", "PL": "result.pl"}
    )
    program.prints({"Soil that liquefies (m)": "sum(bottom - top for top, bottom in result.liquefied)"})
    return program.ends("result")


def measured(original: gm.Record, steps: Sequence[partial[gm.Record]]) -> Program:
    program = with_examples()
    record = program.let("record", original)
    for step in steps:
        program.let("record", program.call(step.func, record, **step.keywords))
    program.add("print(gm.signal.measures(record))")
    return program.ends("record")


def _run(program: Program, run: Run) -> Program:
    if run.scenario.profile:
        _profile(program, run.scenario.profile)
    program.let("run", program.call(gm.scenario.run, program.let("scenario", run.scenario)))
    program.add("print(run.table().to_string())")
    if run.liquefaction:
        program.prints({"PL and Dcy": "run.liquefaction.pl, run.liquefaction.building.dcy"})
    if run.intensity is not None:
        intensity = f'run.median("{run.site_level}", "intensity")' if real_shaking_of(run) else "run.intensity"
        program.prints({"JMA intensity": f"gm.signal.jma_reported({intensity})"})
    return program.ends("run")


def scenario(run: Run) -> Program:
    program = with_examples()
    for is_large in (False, True):
        program.knows(gm.examples.egf_setup(is_large).small, f"{program.call(gm.examples.egf_setup, is_large)}.small")
    return _run(program, run)


def designed(run: Run | None) -> Program:
    program, recipe = with_examples(), design.recipe(reader())
    if wanted := recipe.target:
        whole = design.target_call(reader())
        program.let("target", program.call(whole.func, *whole.args, **whole.keywords))
        if wanted.periods != whole().periods:
            program.let("target", program.call(gm.design.Target.over, *wanted.span, on="target"))
        if wanted.criteria != whole().criteria:
            program.imports.add("from dataclasses import replace")
            program.add(f"target = replace(target, criteria={program.written(wanted.criteria)})")
        program.knows(wanted, "target")
    program.let("source", recipe)
    program.add("made = source.made()")
    program.add(
        "print(made)",
        "print(made.table().to_string())",
        'horizontals = made.table()[[each.component != "UD" for each in made.records]]',
    )
    program.add('print(horizontals[["PGA (gal)", "PGV (cm/s)"]].agg(["median", "max"]))')
    return _run(program, replace(run, scenario=replace(run.scenario, source=recipe))) if run else program.ends("made")


def hazard(felt: gm.hazard.Hazard, peaks: gm.hazard.Hazard, chance: float, shares: gm.hazard.Disaggregation) -> Program:
    program, own = Program(), reader().study.source_files
    case = place.CASES[reader()(place.CASE)]
    if felt.sources is gm.examples.source_model():
        read = Code("gm.examples.source_model()")
    elif own:
        program.files |= {f"model/{safe_name(file.short_name)}": file.read for file in own.files}
        read = program.call(gm.hazard.read_sources, "model", case)
    else:
        program.add("# Put the path of your own copy of the model here.")
        read = program.call(gm.hazard.read_sources, "P-Y2017-PRM.zip", case)
    program.knows(felt.sources, program.let("sources", read))
    names: dict[gm.hazard.Hazard, str] = {}
    for each, name in ((felt, "hazard"), (peaks, "of_pgv"), (shares._hazard, "of_shares")):
        names[each] = names.get(each) or program.let(name, each)
    measure, last = program.written(shares.measure), names[shares._hazard]
    program.add(f"shares = {last}.disaggregate({last}.level({chance:g}, {measure}), {measure})")
    program.prints(
        {
            "6-lower (%)": "100 * hazard.probability(5.5)",
            "Intensity": f"gm.signal.jma_reported(hazard.level({chance:g}))",
            "PGV": f'{names[peaks]}.level({chance:g}, "PGV")',
            "Controlling": "shares.controlling.mw, shares.controlling.distance",
        }
    )
    return program.ends("shares")


def recipe(asked: RecipeCase, shown: int) -> Program:
    program, given = Program(), asked.source
    program.imports.add("import numpy as np")
    settings = {name: getattr(given, name) for name in ("rake", "moment", "plate", "shares", "height", "level")}
    source = program.let("source", program.call(gm.recipe.characterize, list(given.faults), given.kind, **settings))
    deep = program.let("deep", asked.deep or program.call(gm.recipe.deep_profile, z1400=asked.z1400))
    case = program.let("case", Code(f"gm.recipe.cases({source})[{shown}]"))
    made = program.call(gm.recipe.simulate, case, asked.site, deep, asked.count, asked.seed, lift=asked.lift)
    program.let("motions", Code(f"{made}.at_rest()"))
    program.prints(
        {
            "PGA and PGV": "*np.median(motions.table().iloc[:, 1:], axis=0)",
            "Mw and distance": "source.quake.magnitude, motions.distance",
            "Check": program.call(gm.recipe.check, source, Code("motions.distance"), deep, lift=asked.lift),
        }
    )
    return program.ends("motions")
