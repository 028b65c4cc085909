"""A page is open while a colleague changes the same things."""

from dataclasses import replace
from datetime import date

import pytest

from shipmon.vessel import Vessel


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


@pytest.fixture
def app(workspace, open_page):
    for name in ("Aster", "Bryony"):
        workspace.add_vessel(Vessel(name=name, beam_m=30))
    return open_page("vessels", vessel="Bryony")


def log_an_event(app):
    labelled(app.date_input, "Event date").set_value(date(2024, 5, 1))
    labelled(app.button, "Log the event").click().run()


def test_an_event_follows_its_renamed_ship_even_if_another_takes_the_name(workspace, app):
    workspace.update_vessel("Bryony", Vessel(name="Campion"))
    workspace.add_vessel(Vessel(name="Bryony"))
    log_an_event(app)
    assert {ship.vessel.name: len(ship.events) for ship in workspace.ships()} == {"Aster": 0, "Bryony": 0, "Campion": 1}


def test_an_event_for_a_removed_ship_is_refused(workspace, app):
    workspace.remove_vessel("Bryony")
    log_an_event(app)
    assert "Bryony has been removed" in app.warning[0].value
    assert not workspace.ship("Aster").events


def test_edits_of_particulars_merge_and_a_conflict_is_shown_before_it_is_overruled(workspace, app):
    def save(label, value):
        labelled(app.number_input, label).set_value(value)
        labelled(app.button, "Save the particulars").click().run()

    workspace.update_vessel("Bryony", Vessel(name="Bryony", beam_m=31))
    save("Deadweight (t)", 50_000.0)
    merged = Vessel(name="Bryony", beam_m=31, dwt_t=50_000)
    assert workspace.ship("Bryony").vessel == merged
    workspace.update_vessel("Bryony", replace(merged, beam_m=32))
    save("Beam (m)", 33.0)
    assert ("where you have 33" in app.error[0].value, workspace.ship("Bryony").vessel.beam_m) == (True, 32)
    labelled(app.button, "Save the particulars").click().run()
    assert workspace.ship("Bryony").vessel.beam_m == 33
