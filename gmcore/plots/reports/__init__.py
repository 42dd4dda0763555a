"""Reports, each one HTML file that opens offline, and the workbook and the zip that go with them."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import partial

from plotly.offline import get_plotlyjs

from gmcore import __version__
from gmcore.cautions import verdict
from gmcore.design.results import MotionSet
from gmcore.errors import one_of
from gmcore.io.output import VERDICT_SHEET, marked, sheets_xlsx, table_csv, zipped
from gmcore.io.writing import as_files
from gmcore.language import LANGUAGES, message, speaking, translate
from gmcore.plots.reports import shaking
from gmcore.plots.reports.contents import Written, packed, written
from gmcore.plots.reports.rendering import environment
from gmcore.public import public
from gmcore.record import Record
from gmcore.scenario import Run, Submission
from gmcore.tables import table_of, translated_cells


@public
def report(
    run: Run | MotionSet | Submission,
    *,
    project: str = "",
    author: str = "",
    day: date | None = None,
    language: str = "en",
) -> str:
    """Write up a scenario, design motions or a submission: the verdict, answer, checks, inputs, methods and sources.

    Args:
        run: A scenario's answer, from `gm.scenario.run`, a set from `gm.design`, or what `gm.scenario.submit` gave.
        project: What it is for.
        author: Who answers for it.
        day: Its date. By default, today.
        language: "en" for English, or "ja" for Japanese.

    Returns:
        One page of HTML, which needs no network and prints to A4.
    """
    return _page(partial(written, run), project, author, day, language)


def _page(write: Callable[[], Written], project: str, author: str, day: date | None, language: str) -> str:
    heading = {"project": project, "author": author, "day": day or datetime.now().astimezone().date()}
    with speaking(one_of("The language", language, LANGUAGES)):
        content = write()
        page = {"title": content.title, "language": language, "version": __version__, "plotly": get_plotlyjs()}
        template = environment().get_template(content.template)
        return template.render(**page, **heading, judged=verdict(content.cautions), **content.values)


@public
def shaking_report(
    records: Sequence[Record], *, project: str = "", author: str = "", day: date | None = None, language: str = "en"
) -> str:
    """Write up what a station or a network recorded: peaks, intensity, the long-period class, and spectra.

    Args:
        records: Of one sensor or of many. The 20 with the largest PGA are listed, and 6 are drawn over the code's.
        project: What it is for.
        author: Who answers for it.
        day: Its date. By default, today.
        language: "en" for English, or "ja" for Japanese.

    Returns:
        HTML that needs no network, and prints to one sheet of A4 unless its cautions are many.
    """
    return _page(partial(shaking.written, records), project, author, day, language)


@public
def workbook(run: Run | MotionSet | Submission, *, language: str = "en") -> bytes:
    """The tables of `archive` as one Excel workbook, in which text stays text.

    Args:
        run: As for `report`.
        language: That of the headings: "en" or "ja".

    Returns:
        The bytes of an .xlsx file, with the verdict on its first sheet.
    """
    with speaking(one_of("The language", language, LANGUAGES)):
        judged = verdict(run.cautions)
        lines = [message("Verdict: {level}", level=judged.level), *judged.not_valid, *judged.in_doubt, *judged.notes]
        tables = {VERDICT_SHEET: table_of({message("Verdict"): lines})} | packed(run).tables
        return sheets_xlsx({name: translated_cells(table).rename(columns=translate) for name, table in tables.items()})


@public
def archive(
    run: Run | MotionSet | Submission,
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
        run: A scenario's answer, a set from `gm.design`, or what `gm.scenario.submit` gave.
        format: That of the motions: "csv", "at2", "knet" or "column".
        unit: That of a bare column: "gal", "g" or "m/s2".
        project: For the report.
        author: Likewise.
        day: Likewise.
        language: Likewise, and for the workbook. The other files are in English, so that programs can read them.

    Returns:
        A zip of VERDICT.txt, the report, a scenario's file, the tables as CSV and as a workbook, and the motions. Each
        motion's file is named with its place, its component and its time step.
    """
    content = packed(run)
    files = {
        "VERDICT.txt": f"{verdict(run.cautions)}\n".encode(errors="replace"),
        "report.html": report(run, project=project, author=author, day=day, language=language).encode(errors="replace"),
    }
    files |= content.files | {"tables.xlsx": workbook(run, language=language)}
    files |= {f"{name}.csv": table_csv(marked(table, run.cautions)) for name, table in content.tables.items()}
    for place, motions in content.motions.items():
        files |= {
            f"{place}/{name}": data for name, data in as_files(motions, format, unit, place.rpartition("/")[2]).items()
        }
    return zipped(files)
