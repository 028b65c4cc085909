import json

from shipmon.vessel import Vessel


def _headline(app):
    return next(text.value for text in app.markdown if text.value.startswith("####"))


def test_the_page_answers_for_a_ship_with_no_records_and_follows_its_inputs(workspace, open_page, bulker):
    workspace.add_vessel(bulker)
    app = open_page("corrections", "Bulker")
    assert "about 344 kN" in _headline(app)
    waves, wind, surface = (json.loads(chart.proto.spec)["data"] for chart in app.get("plotly_chart"))
    assert {"Mittendorf's 90 % band", "Kreitner", "Liu", "Cepowski"} <= {trace.get("name") for trace in waves}
    assert {"Laden", "Ballast"} <= {trace.get("name") for trace in wind}
    assert surface[0]["type"] == "contour"

    next(box for box in app.number_input if box.label.startswith("Wave height")).set_value(2.0)
    app.radio[0].set_value("Surface").run()
    assert "about 86 kN" in _headline(app)
    assert json.loads(app.get("plotly_chart")[2].proto.spec)["data"][0]["type"] == "surface"


def test_a_ship_of_unknown_size_is_sent_to_its_particulars(workspace, open_page):
    workspace.add_vessel(Vessel(name="Unknown"))
    assert "length and beam" in open_page("corrections", "Unknown").info[0].value
