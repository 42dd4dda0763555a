"""The report of a scenario or of design motions, as one HTML file that opens offline, and the zip of the motions."""

from datetime import date, datetime

from plotly.offline import get_plotlyjs

from gmcore import __version__
from gmcore.cautions import verdict
from gmcore.design.results import MotionSet
from gmcore.errors import one_of
from gmcore.io.output import marked, table_csv, zipped
from gmcore.io.writing import as_files
from gmcore.language import LANGUAGES, speaking
from gmcore.plots.reports.contents import packed, written
from gmcore.plots.reports.rendering import environment
from gmcore.public import public
from gmcore.scenario import Run


@public
def report(
    run: Run | MotionSet, *, project: str = "", author: str = "", day: date | None = None, language: str = "en"
) -> str:
    """Write up a scenario or a set of design motions: the verdict, answer, checks, inputs, methods and sources.

    Args:
        run: A scenario's answer, from `gm.scenario.run`, or a set from `gm.design`.
        project: What it is for.
        author: Who answers for it.
        day: Its date. By default, today.
        language: "en" for English, or "ja" for Japanese.

    Returns:
        One page of HTML, which needs no network and prints to A4.
    """
    heading = {"project": project, "author": author, "day": day or datetime.now().astimezone().date()}
    with speaking(one_of("The language", language, LANGUAGES)):
        content = written(run)
        page = {"title": content.title, "language": language, "version": __version__, "plotly": get_plotlyjs()}
        template = environment().get_template(content.template)
        return template.render(**page, **heading, judged=verdict(run.cautions), **content.values)


@public
def archive(
    run: Run | MotionSet,
    format: str = "csv",
    unit: str = "gal",
    *,
    project: str = "",
    author: str = "",
    day: date | None = None,
    language: str = "en",
) -> bytes:
    """Everything that a scenario or a set of design motions gave, for other programs.

    Args:
        run: A scenario's answer, or a set from `gm.design`.
        format: That of the motions: "csv", "at2", "knet" or "column".
        unit: That of a bare column: "gal", "g" or "m/s2".
        project: For the report.
        author: Likewise.
        day: Likewise.
        language: Likewise. The other files are in English, so that programs can read them.

    Returns:
        A zip of VERDICT.txt, the report, a scenario's file, the tables, and the motions. Each motion's file is named
        with its place, its component and its time step.
    """
    content = packed(run)
    files = {
        "VERDICT.txt": f"{verdict(run.cautions)}\n".encode(errors="replace"),
        "report.html": report(run, project=project, author=author, day=day, language=language).encode(errors="replace"),
    }
    files |= content.files
    files |= {f"{name}.csv": table_csv(marked(table, run.cautions)) for name, table in content.tables.items()}
    for place, motions in content.motions.items():
        files |= {f"{place}/{name}": data for name, data in as_files(motions, format, unit, place).items()}
    return zipped(files)
