"""The templates' environment. Whatever they show is translated if it is a message, and escaped in any case."""

from functools import cache
from numbers import Real

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from gmcore.cautions import is_assumption, is_example, text_of
from gmcore.language import Message, message, translate
from gmcore.plots import design, ground, pore_pressure, scenario, site, submission
from gmcore.plots.chart import Chart
from gmcore.plots.style import short

_WIDTH = "880px"


def _is_figure(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and value == value


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return message("yes") if value else message("no")
    if value is None or value != value:
        return ""
    if isinstance(value, int) or not isinstance(value, Real):
        return value
    return f"{value:,.0f}" if float(value).is_integer() and abs(float(value)) < 1e7 else short(float(value), 4)


def _drawn(chart: Chart, name: str) -> Markup:
    options = {"full_html": False, "include_plotlyjs": False, "config": {"staticPlot": True}}
    return Markup("<figure>{}</figure>").format(
        Markup(chart.figure().to_html(default_width=_WIDTH, div_id=name, **options))
    )


@cache
def environment() -> Environment:
    made = Environment(
        loader=PackageLoader("gmcore.plots.reports"),
        autoescape=True,
        finalize=lambda value: translate(value) if isinstance(value, Message) else value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    plots = {
        "design": design,
        "ground": ground,
        "pore_pressure": pore_pressure,
        "scenario": scenario,
        "site": site,
        "submission": submission,
    }
    made.globals |= {"_": message, "plots": plots}
    made.filters |= {"cell": _cell, "drawn": _drawn, "text_of": text_of}
    made.tests |= {"figure": _is_figure, "example": is_example, "assumption": is_assumption}
    return made
