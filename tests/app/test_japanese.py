"""Every message has its Japanese, and no user's text changes. test_every_page.py looks for English on the pages."""

import html
import json
import re
from string import Formatter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gmcore as gm
from gmcore.cautions import in_doubt
from gmcore.language import catalogue, join, message, speaking, translate, translations, wording
from gmcore.plots.export import chart_json
from gmcore.plots.ground import log_figure
from gmcore.tables import translated_cells
from pages.lessons import LESSONS
from tests.app.test_every_page import figure_texts
from tests.japanese import english_in
from tests.scenario.test_scenario import SOURCES
from tests.support import burst, metrics, said, upload
from tools.messages import wanted, words

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
# The words of gmcore's own that a user is likeliest to use too, alone and in phrases.
OWN_WORDS = st.sampled_from(
    sorted(each for each in catalogue("ja") if re.fullmatch(r"[A-Za-z][A-Za-z ]{2,24}[a-z]", each))
)
USERS_TEXT = st.one_of(
    st.sampled_from(["North", "fine sand and clay", "Site A, Surface", "{name} <b>"]),
    st.builds(
        str.join, st.sampled_from([" and ", ", ", " or ", ": ", " "]), st.lists(OWN_WORDS, min_size=1, max_size=3)
    ),
)


def in_japanese(text):
    with speaking("ja"):
        return translate(text)


def fields(template):
    return {
        field[1:] for field in Formatter().parse(template) if field[1] and "|" not in field[2]
    }  # a plural is English alone


def test_every_message_in_the_source_is_translated_with_all_its_values():
    for name, found in wanted().items():
        assert set(translations(name)) == set(found), "run tools.messages, and translate the new ones"
    for template, text in catalogue("ja").items():
        assert fields(text) == fields(template), template
        assert not re.search(r"[ぁ-ヿ一-鿿]\.", text), text


def test_every_lessons_figure_is_in_japanese():
    with speaking("ja"):
        charts = [step.figure(step.options[-1]) for lesson in LESSONS.values() for step in lesson.steps]
        assert english_in(figure_texts([json.loads(chart_json(chart)) for chart in charts])) == []


@pytest.mark.parametrize("kind", SOURCES)
def test_a_report_is_in_japanese_but_for_the_users_own_words(kind):
    boring = gm.ground.Boring((2, 6, 12, 20), (5, 3, 14, 55), "B-1", soils=("盛土", "砂", "シルト", "礫"))
    scenario = gm.scenario.Scenario(SOURCES[kind], gm.site.profile_from_boring(boring), name="Surface <b>")
    report = gm.plots.report(gm.scenario.run(scenario), project="Summary", language="ja")
    assert "<h1>Surface &lt;b&gt;</h1>" in report
    assert "</b>Summary</p>" in report
    texts = re.split(r"(?s)<script.*?</script>|<[^>]*>", report.partition("<h2>")[2])
    assert [
        each for each in english_in(map(html.unescape, texts)) if not re.search("Mine|Harada|Goto, Sugito", each)
    ] == []


@settings(max_examples=40)
@given(USERS_TEXT, USERS_TEXT)
def test_no_users_text_changes_in_japanese(name, soil):
    boring = gm.ground.Boring((2, 6), (5, 3), name, soils=(soil, soil), water_table=1.0)
    profile, result = gm.site.profile_from_boring(boring), gm.ground.liquefaction(boring)
    record = burst(duration=2, station=gm.Station(name, sensor_depth=50.0), component="NS")
    with pytest.raises(gm.InputError) as refusal:
        gm.site.propagate(gm.Record([0, 0, 0], 0.01, name=name), profile, gm.site.outcrop(), gm.site.within(0))
    (short,) = (caution for caution in profile.cautions if caution.code == "short-log")
    with speaking("ja"):
        assert translate(name) == name
        for text in (short, record.label, wording(refusal.value), join(", ", [message("Site"), name])):
            assert name in translate(text)
            assert translate(text) != text
        assert translate(record.cautioned([soil]).cautions[0]) == soil
        assert list(translated_cells(result.table())["Soil"]) == [soil, soil]
        assert list(translated_cells(gm.ground.liquefaction_table([result]))["Boring"]) == [name]
        drawn = [html.unescape(each) for each in figure_texts(json.loads(chart_json(log_figure(boring, profile))))]
        assert any(soil[:8] in each for each in drawn)


def test_a_caution_is_translated_whole_with_its_level():
    caution = in_doubt("made-up", "The water table is not given, so the soils' curves assume it at the surface.")
    assert in_japanese(caution).startswith("要注意")
    assert words(in_japanese(caution)) == []


def test_an_address_gives_the_same_numbers_in_both_languages(visit):
    address = {"soil": "Firm ground (class I)", "method": "SHAKE91"}
    english, japanese = (list(metrics(visit("Site", lang=code, **address)).values()) for code in ("en", "ja"))
    assert (japanese[:2], japanese[2]) == (english[:2], "収束")


def test_a_refusal_is_in_japanese_and_keeps_the_files_name(visit):
    app = visit("Boring", lang="ja")
    upload(app, {"Surface.csv": "Depth (m),N\n3,5\n1,8\n"}, in_japanese(message("Add borings")))
    assert "Surface.csv" in said(app.error)
    assert words(said(app.error)) == []


def test_the_professions_own_terms_are_used():
    every = "".join(catalogue("ja").values())
    assert [term for term in ("工学的基盤", "解放基盤", "等価線形化法", "告示波") if term not in every] == []


def test_another_language_is_refused():
    run = gm.scenario.run(gm.scenario.Scenario(gm.scenario.PointEarthquake(7, 50, count=1)))
    with pytest.raises(gm.InputError, match="one of: en, ja"):
        gm.plots.report(run, language="fr")
