"""Whatever a visitor does, the page goes on working: it answers, or says why it cannot."""

import gc
import weakref

import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.recipe import checking
from gmcore.scenario import Design, PointEarthquake, Scenario
from gmcore.scenario.files import scenario_bytes
from pages.shell import sizes
from tests.app.test_design_page import QUICK
from tests.app.test_every_page import CASES, WORKING
from tests.support import click, edit, knet, metrics, said, state_of, upload


def ends(app):
    """Every input with a key, and the two ends of its range."""
    for box in app.number_input:
        yield "number_input", box.key, (box.min, box.max) if box.proto.data_type else (int(box.min), int(box.max))
    for box in app.selectbox:
        if box.key not in ("go_to", "hazard_source"):  # their options are not what they show
            yield "selectbox", box.key, box.options[-1:]
    for box in app.button_group:
        yield "button_group", box.key, box.options[-1:]
    for box in app.toggle:
        yield "toggle", box.key, [not box.value]
    for box in app.multiselect:
        yield "multiselect", box.key, [[], box.options]


# The refusals that an input at an end of its range is meant to meet.
MEANT = (
    *("Add records in the sidebar", "Load your Vs30", "Load your design spectrum", "Load your spectrum"),
    *(
        "can be used (PGA:",
        "can be used (distance:",
        "can be used (signal-to-noise:",
        "The magnitudes must run from low",
    ),
    *(
        "The fault would reach over the pole",
        "lies outside the fault of",
        "Magnitude is 0,",
        "Magnitude is 11",
        "Mw is 1e+32",
    ),
    *(
        "is outside the model",
        "beyond the curve",
        "past the limit of 1,200 s",
        "asperities do not fit",
        "divide by 1e7",
    ),
    *("Load your fault's segments", "Load your deep profile", "is only for crustal", "The foundation's depth is"),
    *("The depth to Vs = 1,400 m/s is", "The standard mesh is for Japan", "This mesh has"),
    *("needs a boring's blow counts", "Give the improved ground a new N"),
    *("law gives no motion to speak of", "has no intensity. These laws have it", "The run diverged"),
    *(
        "beyond the record's Nyquist frequency",
        "must lie below its high",
        "The cut time is",
        "The separation time td is",
    ),
    *(
        "The periods to match must run from shorter",
        "The target covers only",
        "s holds none of",
        "s holds too little of",
    ),
)


def works(app):
    """Whether a page answers, or asks for an input, or refuses for one of the causes that are meant."""
    refusals = [said([error]) for error in app.error if not error.value.startswith("Not valid")]
    are_meant = all(any(cause in refusal for cause in MEANT) for refusal in refusals)
    return not app.exception and are_meant and bool(refusals or metrics(app) or app.info)


@pytest.mark.parametrize(("name", "address"), CASES, ids=lambda value: value if isinstance(value, str) else len(value))
@pytest.mark.slow
def test_every_input_at_both_ends_of_its_range(visit, name, address, monkeypatch):
    monkeypatch.setattr(checking, "_checked", checking._checked.__wrapped__)  # so that no other test is given this one
    monkeypatch.setattr(checking, "_PLACES", 1)  # the recipe's check at twelve takes most of a minute here
    tried = {key for _, key, _ in ends(visit(name, count=1))} if address else set()
    app = visit(name, count=1, **address, recipe_pairs=1, **(QUICK if name == "Design" else {}))
    for kind, key, values in [each for each in ends(app) if each[1] not in tried]:
        usual = getattr(app, kind)(key).value
        for value in values:
            assert works(getattr(app, kind)(key).set_value(value).run()), (key, value, app.exception, said(app.error))
        if not any(box.key == key for box in getattr(app, kind)):  # a refusal took its place
            state_of(app).settings[key] = usual
        else:
            getattr(app, kind)(key).set_value(usual)
        if app.error or kind != "number_input":  # either may hide other inputs
            app.run()


@pytest.mark.parametrize("name", WORKING)
def test_nonsense_in_the_address_leaves_the_opening_case(visit, name):
    quick = {"count": 1, **(QUICK if name == "Design" else {})}
    app = visit(name, **quick)
    for nonsense in ("nan", "-1e999", ""):
        keys = {key for kind, key, _ in ends(app) if nonsense or kind != "multiselect"}  # a list may be empty
        spoilt = visit(name, unknown=nonsense, **dict.fromkeys(keys, nonsense) | quick)
        assert metrics(spoilt) == metrics(app), nonsense


@pytest.mark.parametrize("emptied", ["rows", "cells"])
@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("Attenuation", {"laws_view": "Softness of a boring"}),
        ("Maps", {"case": "Your faults"}),
        ("EMP-IIB", {"fault": "Your fault"}),
        ("Site", {"soil": "Your profile"}),
        ("Site", {"soil": "From your boring"}),
        ("Scenario", {"scenario_ground": "Your profile", "scenario_view": "Fault and soil"}),
        ("Scenario", {"source": "A fault", "fault": "Your fault", "scenario_view": "Fault and soil"}),
    ],
)
def test_an_emptied_table_is_refused_and_stays_on_the_page(visit, name, address, emptied):
    app = visit(name, count=1, **address)
    if emptied == "rows":
        edit(app, lambda table: {"deleted_rows": list(table.index)})
    else:
        edit(app, lambda table: {"edited_rows": {row: dict.fromkeys(table) for row in table.index}})
    assert list(app.exception) == []
    assert "the table has no rows" in said(app.error)
    assert any(frame.proto.editing_mode for frame in app.dataframe)


def test_a_scenario_beyond_the_inputs_ranges_can_be_opened_and_changed(visit):
    method, design = gm.site.Shake(0.05, max_iterations=300), Design(zone=2.5, span=(0.01, 20))
    scenario = Scenario(PointEarthquake(2.5, 1500, count=1, seed=10**9), GROUNDS["firm"], method, design=design)
    app = upload(visit("Scenario", count=1), {"s.toml": scenario_bytes(scenario)}, "Scenario file")
    assert works(click(app, "Change it here"))
    assert "Magnitude M" in said(app.warning)


def test_ten_visitors_see_only_their_own_uploads(visit):
    apps = [upload(visit("Records"), {"same.NS": knet(code=f"OWN{k}")}) for k in range(10)]
    for k, app in enumerate(apps):
        offered = app.run().selectbox("opened").options[:-1]
        assert [label[:4] for label in offered if "page" not in label] == [f"OWN{k}"]


def test_a_visit_lets_go_of_old_results(visit, monkeypatch):
    monkeypatch.setattr(sizes, "MAX_RESULTS", 8)
    app = visit("EMP-IB", count=1)
    first = weakref.ref(next(iter(state_of(app).shelf.offers["EMP-IB"].values())))
    for magnitude in (6.0, 6.1, 6.2):
        app.number_input("M").set_value(magnitude).run()
    gc.collect()
    assert (first(), len(app.session_state["_visit"].results)) == (None, 8)
