"""No message is left untranslated: in the source, on any page, or in a report."""

import html
import json
import re

import pytest

import gmcore as gm
from gmcore import language
from gmcore.language import markup, speaking, translate
from gmcore.language.catalogue import catalogue, messages
from gmcore.language.sentences import words
from gmcore.plots.export import chart_json
from pages.lessons import LESSONS
from pages.widgets import figures
from tests.app.test_design_page import QUICK
from tests.app.test_every_page import tab_key
from tests.app.test_robustness import CASES
from tests.scenario.test_scenario import SOURCES
from tests.support import metrics, said, upload
from tools.messages import wanted

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def in_japanese(text):
    with speaking("ja"):
        return translate(text)


@pytest.fixture
def unknown(monkeypatch):
    """The English that was to be shown, and that the catalogue did not wholly know."""
    found, japanese = set(), catalogue("ja")

    class Noting:
        def translate(self, text):
            result = japanese.translate(text)
            if result.unknown and not JAPANESE.search(text):
                found.add(f"{text} -> {result.text}")
            return result

    monkeypatch.setattr(language, "catalogue", lambda code: Noting())
    monkeypatch.setattr(figures, "draw", lambda chart, *rest: chart_json(chart))
    return found


def passed_by(app):
    """Labels and texts on a page that were never handed to the catalogue."""
    labels = [*app.button, *app.number_input, *app.selectbox, *app.toggle, *app.slider, *app.expander, *app.tabs]
    texts = [each.label for each in labels] + [each.value for each in (*app.caption, *app.subheader, *app.info)]
    texts += [option for box in app.selectbox for option in box.options]
    return [text for text in texts if words(text) and not JAPANESE.search(text) and in_japanese(text) != text]


def test_every_message_in_the_source_is_translated_with_all_its_values():
    for name, found in wanted().items():
        known = messages(name)
        assert [message for message in found if not known.get(message)] == [], "run tools.messages, and translate these"
        assert set(known) == set(found), "run tools.messages"
    for message, text in (messages("ja") | messages("composed.ja")).items():
        assert set(re.findall(r"\{(\d+)(?:!s)?\}", text)) == set(re.findall(r"\{(\d+)\}", message)), message


@pytest.mark.parametrize(
    ("name", "address"), [("Home", {}), *CASES], ids=lambda value: value if isinstance(value, str) else len(value)
)
def test_every_tab_of_a_page_is_in_japanese(visit, unknown, name, address):
    app = visit(name, lang="ja", count=2, **address, **(QUICK if name == "Design" else {}))
    for label in [] if address else [tab.label for tab in app.tabs[1:]]:
        assert passed_by(app) == []
        app.session_state[tab_key(name)] = label
        assert not app.run().exception
    assert (passed_by(app), sorted(unknown)) == ([], [])
    assert all(len(set(box.options)) == len(box.options) for box in [*app.selectbox, *app.button_group])


def test_every_lessons_figure_is_in_japanese(unknown):
    with speaking("ja"):
        for step in (step for lesson in LESSONS.values() for step in lesson.steps):
            chart_json(step.figure(step.options[-1]))
    assert sorted(unknown) == []


@pytest.mark.parametrize("kind", SOURCES)
def test_a_report_is_in_japanese_but_for_the_users_own_words(unknown, kind):
    boring = gm.ground.Boring((2, 6, 12, 20), (5, 3, 14, 55), "B-1", soils=("fill", "sand", "silt", "gravel"))
    scenario = gm.scenario.Scenario(SOURCES[kind], gm.site.profile_from_boring(boring), name="Surface <b>")
    report = gm.plots.report(gm.scenario.run(scenario), project="Summary", language="ja")
    assert ("<h1>Surface &lt;b&gt;</h1>" in report, "</b>Summary</p>" in report, "液状化" in report) == (True,) * 3
    assert [text for text in unknown if "(Mine)" not in text] == []


def test_an_address_gives_the_same_numbers_in_both_languages(visit):
    address = {"soil": "Firm ground (class I)", "method": "SHAKE91"}
    english, japanese = (list(metrics(visit("Site", lang=code, **address)).values()) for code in ("en", "ja"))
    assert (japanese[:2], japanese[2]) == (english[:2], "収束")


def test_a_refusal_is_in_japanese_and_keeps_the_files_name(visit):
    app = visit("Boring", lang="ja")
    upload(app, {"Surface.csv": "Depth (m),N\n3,5\n1,8\n"}, in_japanese("Add borings"))
    assert ("Surface.csv" in said(app.error), words(said(app.error))) == (True, [])


def test_the_professions_own_terms_are_used():
    every = "".join(messages("ja").values())
    assert [term for term in ("工学的基盤", "解放基盤", "等価線形化法", "告示波") if term not in every] == []


def test_markup_in_users_text_stays_text_through_translation():
    safe = markup.for_plotly("<b>Surface</b> %{x} $1")
    with speaking("ja"):
        assert not re.search(r"<|%\{|\$", json.dumps(markup.translated_figure({"name": safe})["name"]))
        assert "<script" not in markup.translated_html(f"<td>{html.escape('<script>Surface')}</td>")
    with pytest.raises(gm.InputError, match="one of: en, ja"), speaking("fr"):
        pass


def test_the_users_names_are_not_translated_even_if_they_are_words():
    with speaking("ja", ["North, Pier 3", "Site A"]):
        shown = translate("In use: North, Pier 3, 20 tests to 20.0 m."), translate("Site A"), translate("Site")
    assert ("North, Pier 3" in shown[0], "tests" in shown[0], shown[1:]) == (True, False, ("Site A", "対象地点"))
