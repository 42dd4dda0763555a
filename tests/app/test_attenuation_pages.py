from tests.support import knet, metrics, said, upload

VIEW = {"laws_view": "Softness of a boring"}


def test_the_laws_give_their_reference_values(visit):
    assert metrics(visit("Attenuation", M=7, distance=50))["Soil"] == "220 gal"


def test_an_uploaded_boring_fills_the_table_and_a_bad_one_changes_nothing(visit):
    app = upload(visit("Attenuation", **VIEW), {"soft.csv": "Depth (m),N\n20,2\n"}, "Add borings")
    assert metrics(app)["Softness index Sn"] == "0.75"
    upload(app, {"bad.csv": "Depth (m),N\n5,2\n4,2\n"}, "Add borings")
    assert "bad.csv, row 3" in said(app.error)
    assert metrics(app)["Softness index Sn"] == "0.75"


def test_residuals_are_drawn_against_sn_once_it_is_given(visit, downloads):
    app = upload(visit("Attenuation", laws_view="Residuals"), {"a.NS": knet()})
    assert "Residuals_against_Sn.csv" not in downloads
    upload(app, {"sn.csv": "Station,Sn\nTST001,0.3\n"}, "Add the stations' Sn")
    assert b"Your records" in downloads["Residuals_against_Sn.csv"]()


def test_a_map_that_lacks_a_scatter_asks_for_one(visit):
    assert "coefficient of variation" in said(visit("Maps", ground="Bedrock", combine="Chance of exceeding").error)


def test_each_earthquake_of_the_residuals_has_its_own_kind_and_mw(visit):
    deep = (
        knet(code="TST002").replace("2020/01/01", "2021/02/13").replace("Depth. (km)       10", "Depth. (km)       60")
    )
    app = upload(visit("Attenuation", laws_view="Residuals", known_mw=8), {"a.NS": knet(), "b.NS": deep})
    next(box for box in app.number_input if box.label == "Its Mw").set_value(6.4).run()
    assert app.dataframe[0].value[["Taken as", "Mw"]].to_numpy().tolist() == [["crustal", 6.4], ["intraslab", 6.0]]
