"""`gm.plot`, and the views of each kind of result. A kind's first view is the main figure of its page."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from textwrap import shorten
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gmcore import attenuation, axes, design, egf, emp, ground, hazard, ratios, recipe, scenario, signal, site
from gmcore.cautions import quietly, verdict
from gmcore.errors import InputError, one_of
from gmcore.language import join, message, translate
from gmcore.language.markup import for_plotly
from gmcore.plots import attenuation as attenuation_plots
from gmcore.plots import design as design_plots
from gmcore.plots import egf as egf_plots
from gmcore.plots import emp as emp_plots
from gmcore.plots import ground as ground_plots
from gmcore.plots import hazard as hazard_plots
from gmcore.plots import maps, motions, orbits, pore_pressure, rupture, spectra, style, summing
from gmcore.plots import ratios as ratio_plots
from gmcore.plots import recipe as recipe_plots
from gmcore.plots import scenario as scenario_plots
from gmcore.plots import site as site_plots
from gmcore.plots import submission as submission_plots
from gmcore.plots.axes import Axis
from gmcore.plots.chart import MAIN_HEIGHT, Chart
from gmcore.public import public, records_in
from gmcore.record import Record

View = Callable[[Mapping[str, Any]], Chart]  # it draws results of one kind, by their labels
_LONGEST_TITLE = 130
_SET = 10  # motions that are simulated to show a spectrum


def _over_the_first(draw: Callable[[Any], Chart]) -> View:
    """The view of one result, with the answers of any others over it."""

    def view(things: Mapping[str, Any]) -> Chart:
        charts = {label: draw(thing) for label, thing in things.items()}
        chart = next(iter(charts.values()))
        if len(charts) > 1 and not chart.answers:
            raise InputError("This view holds one result. Plot each by itself, or choose another view.")
        if len({frozenset((one.x_title, one.y_title) for one in each.answers) for each in charts.values()}) > 1:
            raise InputError("The results are in different units. Plot each by itself.")
        for k, (label, each) in enumerate(charts.items() if len(charts) > 1 else ()):
            chart = chart.beside(each.answers, label, style.cycled(k), style.DASHES[k % len(style.DASHES)])
        return chart

    return view


def _of_its_table(across: int, up: Sequence[int], log: bool = False, marks: bool = False) -> View:
    """Some columns of each result's table against another, by their places."""

    def view(things: Mapping[str, Any]) -> Chart:
        tables, chart = {label: thing.table() for label, thing in things.items()}, Chart()
        headings = next(iter(tables.values())).columns
        panel = chart.panel(Axis(headings[across], log), Axis(headings[up[0]], log))
        for k, (label, table) in enumerate(tables.items()):
            for j, column in enumerate(up):
                name = join(", ", filter(None, [label, headings[column] if len(up) > 1 else ""]))
                draw = panel.points if marks else panel.line
                draw(
                    table.iloc[:, across].to_numpy(),
                    table.iloc[:, column].to_numpy(),
                    name,
                    style.cycled(k * len(up) + j),
                )
        return chart

    return view


def response_curves(things: Mapping[str, Record], damping: float = 0.05) -> list[spectra.Curve]:
    return [
        spectra.response_curve(name, [each], damping, style.cycled(k)) for k, (name, each) in enumerate(things.items())
    ]


def _overview(things: Mapping[str, Record]) -> Chart:
    waves = [(name, each, style.cycled(k)) for k, (name, each) in enumerate(things.items())]
    return spectra.overview(waves, response_curves(things))


def _fourier(things: Mapping[str, Record]) -> Chart:
    curves = [
        spectra.fourier_curve(name, [each], colour=style.cycled(k)) for k, (name, each) in enumerate(things.items())
    ]
    return spectra.fourier_figure(curves)


def _evolutionary(things: Mapping[str, signal.EvolutionarySpectrum]) -> Chart:
    return motions.evolutionary_chart([(name, each, (0, each.times[-1])) for name, each in things.items()])


def _of_each(view: View, part: Callable[[Any], Any]) -> View:
    return lambda things: view({label: part(thing) for label, thing in things.items()})


def _simulated(
    things: Mapping[str, emp.Spectrum], references: Callable[[Any], list[spectra.Curve]] | None = None
) -> Chart:
    sets = [
        (label or each.name, each.simulate(_SET), style.cycled(k)) for k, (label, each) in enumerate(things.items())
    ]
    curves = [spectra.response_curve(name, made, colour=colour) for name, made, colour in sets]
    curves += references(*things.values()) if references and len(things) == 1 else []
    return spectra.overview([(name, made[0], colour) for name, made, colour in sets], curves)


def _fault_map(spectrum: emp.FiniteFault) -> Chart:
    peaks = quietly(emp.peak_map, spectrum.rupture, rupture.fault_region(spectrum.rupture.faults, spectrum.site), 30)
    return rupture.overview(peaks, "PGA", spectrum.site, spectrum.simulate()[0])


def _through_the_soil(view: View) -> View:
    """A view of records, for each run's output and then the inputs."""

    def of_runs(things: Mapping[str, site.Response]) -> Chart:
        waves = {label or message("Output, {target}", target=run.target): run.motion for label, run in things.items()}
        waves |= {name: other.motion for run in things.values() for name, other in run.others.items()}
        inputs = {run.record: message("Input, {source}", source=run.source) for run in things.values()}
        return view(waves | dict(zip(motions.numbered(list(inputs.values())), inputs, strict=True)))

    return of_runs


def _by_method(view: View, opinions: site.Opinions) -> Chart:
    return view(opinions.responses)


def _map(draw: Callable[[Any, Chart], object]) -> dict[str, View]:
    def drawn(mapped: Any) -> Chart:
        draw(mapped, chart := Chart(height=MAIN_HEIGHT + 100))
        return chart

    return {"map": _over_the_first(drawn)}


def _fit_and_path(result: egf.Fit) -> Chart:
    pair = egf_plots.telling_pair(result, None)
    return egf_plots.fit_figure(result, egf_plots.misfit_surface(result, result.source, pair), pair)


def _moving(draw: Callable[[axes.Axes, axes.MovingAxes], Chart]) -> View:
    return _over_the_first(
        lambda each: draw(each, quietly(axes.moving_axes, each.triaxial, 5.0, each.motion, each.band))
    )


def _log(boring: ground.Boring, result: ground.Liquefaction | None = None) -> Chart:
    return ground_plots.log_figure(boring, quietly(site.profile_from_boring, boring), result)


def _each_alone(**draws: Callable[[Any], Chart]) -> dict[str, View]:
    return {name: _over_the_first(draw) for name, draw in draws.items()}


_OF_RECORDS: dict[str, View] = {
    "overview": _overview,
    "waveforms": lambda things: motions.waveform_chart(*things.values(), titles=list(things)),
    "response": lambda things: spectra.response_figure(response_curves(things)),
    "tripartite": lambda things: spectra.response_figure(response_curves(things), view="Tripartite"),
    "fourier": _fourier,
    "husid": lambda things: motions.husid_chart(*things.values(), labels=list(things)),
}
_OF_SPECTRA: dict[str, View] = {
    "motions": _simulated,
    "evolutionary": _of_each(_evolutionary, lambda each: each.evolutionary),
}
_PULSES: dict[str, View] = {
    "pulses": _of_each(
        lambda things: emp_plots.parameters(list(things.items())), lambda each: getattr(each, "pulses", each)
    )
}
_OF_RUNS: dict[str, View] = {
    "overview": _through_the_soil(_overview),
    "transfer": site_plots.transfer_figure,
    "depth": site_plots.depth_figure,
    "loops": site_plots.loops_figure,
}
_SPECTRUM = {"spectrum": _of_its_table(0, [1], log=True)}
VIEWS: dict[type, dict[str, View]] = {
    Record: _OF_RECORDS | {"evolutionary": _of_each(_evolutionary, signal.evolutionary_spectrum)},
    signal.ResponseSpectrum: _SPECTRUM,
    signal.FourierSpectrum: _SPECTRUM,
    signal.EvolutionarySpectrum: {"evolutionary": _evolutionary},
    signal.Separation: {"waves": _of_its_table(0, [1, 2])},
    attenuation.Prediction: {"curve": attenuation_plots.prediction_figure},
    attenuation.FieldMap: _map(maps.field_chart),
    attenuation.ShakingMap: _map(maps.shaking_chart),
    emp.PeakMap: _map(rupture.peak_chart),
    emp.Spectrum: _OF_SPECTRA | _PULSES,
    emp.PointSource: _OF_SPECTRA
    | _PULSES
    | {
        "motions": partial(
            _simulated, references=lambda each: emp_plots.amrs_curves(each.magnitude, each.distance, 0.05)
        )
    },
    emp.LawSpectrum: _OF_SPECTRA
    | _PULSES
    | {"motions": partial(_simulated, references=lambda each: emp_plots.law_curves(each, 0.05, "total"))},
    emp.FiniteFault: _each_alone(map=_fault_map, rupture=rupture.animation) | _OF_SPECTRA,
    emp.Pulses: _PULSES,
    emp.Uncertainty: _each_alone(spread=rupture.uncertainty_figure),
    emp.Regression: _each_alone(terms=emp_plots.regression_figure),
    emp.Superposition: _each_alone(numbers=emp_plots.superposition_figure),
    emp.DerivedLaws: _each_alone(terms=emp_plots.derived_figure),
    egf.Fit: _each_alone(
        animation=summing.sum_and_fit,
        result=_fit_and_path,
        synthesis=lambda each: egf_plots.synthesis_figure(each._channels[0].setup, each.source),
    )
    | {"misfit": egf_plots.ways_figure},
    axes.Axes: _each_alone(orbit=orbits.orbit_figure, ellipsoid=orbits.ellipsoid_figure)
    | {"time": _moving(orbits.moving_figure), "animation": _moving(orbits.orbit_animation)},
    axes.MovingAxes: {"azimuth": _of_its_table(0, [1], marks=True), "dip": _of_its_table(0, [2], marks=True)},
    axes.Study: _each_alone(study=lambda each: orbits.study_figure(each, [])),
    site.Response: _OF_RUNS
    | {name: _through_the_soil(view) for name, view in _OF_RECORDS.items()}
    | _each_alone(
        pore_pressure=pore_pressure.rise_figure,
        iterations=lambda run: site_plots.iteration_figure(run.divided, run.iterations, len(run.iterations) - 1),
    ),
    site.Opinions: {name: _over_the_first(partial(_by_method, view)) for name, view in _OF_RUNS.items()},
    site.Profile: {"column": site_plots.column_figure},
    site.AmplificationBand: _each_alone(band=site_plots.band_figure),
    site.Calibration: _each_alone(
        column=lambda each: site_plots.column_figure({message("Logged"): each.logged, message("Fitted"): each.profile})
    ),
    ground.Boring: _each_alone(log=_log, softness=attenuation_plots.boring_figure),
    ground.Liquefaction: _each_alone(log=lambda each: _log(each.boring, each)),
    ground.BuildingLiquefaction: _each_alone(values=ground_plots.building_figure),
    ratios.Ratio: {"ratio": ratio_plots.ratio_figure} | _each_alone(correction=ratio_plots.correction_figure),
    ratios.Known: _SPECTRUM,
    design.Target: _SPECTRUM,
    design.Match: {"spectrum": _of_its_table(0, [1, 2], log=True)},
    design.MotionSet: _each_alone(spectra=design_plots.spectra_figure),
    hazard.Hazard: _each_alone(
        map=lambda each: hazard_plots.share_map(each._usual_shares),
        curve=lambda each: hazard_plots.curve_figure(each.curve(each._main_measure)),
    ),
    hazard.Curve: _each_alone(curve=hazard_plots.curve_figure),
    hazard.Disaggregation: _each_alone(map=hazard_plots.share_map, bins=hazard_plots.bins_figure),
    recipe.Source: _each_alone(plane=recipe_plots.plane_figure),
    recipe.Motions: _each_alone(overview=lambda each: recipe_plots.overview([each])),
    recipe.Check: _each_alone(ratios=recipe_plots.check_figure),
    scenario.Submission: {
        "spectra": lambda things: submission_plots.spectra_figure(
            [part for each in things.values() for part in each._members]
        )
    },
    scenario.Run: _each_alone(answer=scenario_plots.answer),
}


def named(things: Sequence[Any], labels: Sequence[str] | None) -> dict[str, Any]:
    """The things by their labels, which are made unique, since a legend holds each name once."""
    if not things:
        raise InputError("There is nothing to plot.")
    if labels is not None:
        labels = [str(label) for label in ([labels] if np.isscalar(labels) else labels)]
        if len(labels) != len(things):
            raise InputError("Give a label for each of the {count}, not {given}.", count=len(things), given=len(labels))
    elif all(isinstance(thing, Record) for thing in things):
        labels = motions.distinct_labels(things)
    else:
        labels = [message("No. {number}", number=k + 1) for k in range(len(things))] if len(things) > 1 else [""]
    return dict(zip(motions.numbered(labels), things, strict=True))


@public
def plot(*things: Any, labels: Sequence[str] | None = None, view: str | None = None) -> go.Figure:
    """Draw a result as its page does.

    Args:
        *things: A result, or records, or several results of one kind, which are drawn together. Lists are opened.
        labels: A name for each.
        view: Another view than the page's main one, such as "transfer". A wrong name is refused with the right ones.

    Returns:
        A Plotly figure, headed by the result's gravest caution if that is more than a note. `gm.plots.numbers` gives
        what it holds.

    Example:
        >>> near, far = gm.emp.point_source(7, 30), gm.emp.point_source(7, 100)
        >>> figure = gm.plot(near, far, labels=["30 km", "100 km"], view="pulses")
        >>> [trace.name for trace in figure.data if trace.showlegend]
        ['30 km', '100 km']
    """
    given = named(records_in(things), labels)
    kinds = dict.fromkeys(type(thing) for thing in given.values())
    shared = next(
        (kind for kind in next(iter(kinds)).__mro__ if kind in VIEWS and all(issubclass(each, kind) for each in kinds)),
        None,
    )
    if shared is None:
        names = join(" and ", (kind.__name__ for kind in kinds))
        if len(kinds) > 1:
            raise InputError("{names} cannot share a figure. Plot each kind by itself.", names=names)
        raise InputError("There is no figure of {names}. Give records or a model's result.", names=names)
    views = VIEWS[shared]
    chart = views[one_of("The view", view or next(iter(views)), views)](given)
    judged = verdict([each for thing in given.values() for each in thing._cautions_shown()])
    if grave := judged.not_valid + judged.in_doubt:
        text = for_plotly(shorten(translate(grave[0]), _LONGEST_TITLE))
        chart.top += 24
        chart.layout["title"] = {
            "text": text,
            "font": {"size": 13, "color": "#B3261E"},
            "x": 0.01,
            "y": 0.99,
            "yanchor": "top",
        }
    return chart.figure()
