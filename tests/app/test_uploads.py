"""Files that the pages must ask about, and what they say of those that they read."""

import pytest

from tests.io import samples
from tests.io.samples import PEAK, TIMES, WAVE
from tests.support import click, metrics, said, state_of, upload


def test_an_unknown_layout_opens_with_its_lines_found_and_its_wave_drawn(visit):
    app = upload(visit("Records"), {"usc.txt": samples.USC})
    assert "USC's format" in said(app.warning)
    assert [app.number_input(f"upload-{end}").value for end in ("first", "last")] == [13, 42]
    assert "1 record of 240 samples" in said(app.caption)
    app.number_input("upload-last").set_value(32).run()
    click(app, "Read")
    (record,) = state_of(app).shelf.kept.values()
    assert (record.acc.size, record.peak, state_of(app).shelf.waiting) == (160, PEAK, [])


def test_a_wrong_choice_is_shown_and_the_file_stays(visit):
    app = upload(visit("Records"), {"usc.txt": samples.USC})
    app.number_input("upload-last").set_value(60).run()
    assert "row 43" in said(click(app, "Read").error)
    assert app.number_input("upload-last").value == 60


def test_a_file_can_be_previewed_although_it_reads(visit):
    app = visit("Records")
    app.toggle("upload-ask").set_value(True).run()
    upload(app, {"a.txt": samples.table("Time (s),A (gal),B (gal)", TIMES, WAVE, 2 * WAVE)})
    app.text_input("upload-columns").set_value("3").run()
    assert float(metrics(click(app, "Read"))["PGA"].split()[0]) == pytest.approx(2 * PEAK, abs=0.06)


def test_warnings_and_the_account_of_records(visit):
    app = visit("Records", records_view="How read")
    upload(app, {"a.csv": samples.table("Time (s),NS (gal),Pier 3", TIMES, WAVE, WAVE)})
    assert "Not used: the column 'Pier 3'" in said(app.warning)
    assert app.dataframe[-1].value["Time step"].tolist() == ["0.01 s, from the times in column 1"]


def test_the_visitor_says_which_column_is_which(visit):
    app = upload(visit("Maps", maps_view="Borings and mesh"), {"a.csv": "Tiefe,Schlag\n2,3\n9,50\n"}, "Add borings")
    assert "no column is headed" in said(app.error)
    boxes = {box.label: box for box in app.selectbox}
    boxes["Down to (m)"].set_value(0)
    boxes["Blow count N"].set_value(1)
    (boring,) = state_of(click(app, "Read the table")).borings.values()
    assert (boring.bottoms, boring.blows) == ((2, 9), (3, 50))


def test_borings_of_one_name_do_not_overwrite_each_other(visit):
    app = visit("Scenario", scenario_ground="From your boring")
    for blows in (3, 4, 5, 5):
        upload(app, {"BED0001.XML": samples.boring_xml([(1.15, blows, 30), (3.15, 50, 10)])}, "Add borings")
    assert [boring.blows[0] for boring in state_of(app).borings.values()] == [3, 4, 5]
