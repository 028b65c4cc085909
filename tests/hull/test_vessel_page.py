import pytest
from playwright.sync_api import expect

from shipmon.services import hull
from shipmon.simulation import Cleaning, Scenario
from tests.support.dashboard import open_tab, settle
from tests.support.hull import add_simulated


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_a_detected_step_can_be_dismissed_brought_back_and_confirmed(workspace, open_page):
    scenario = Scenario(
        seed=5, days=420, interval_s=86_400, fouling_pct_per_year=25, cleanings=(Cleaning(300, logged=False),)
    )
    add_simulated(workspace, scenario, "Ship")
    app = open_page("vessel", "Ship")
    assert "more power than" in app.subheader[0].value
    press(app, "Dismiss")
    assert len(hull.choices(workspace.ship("Ship")).dismissed) == 1
    press(app, "Bring them back")
    press(app, "Confirm and log it")
    [event] = workspace.ship("Ship").events
    assert event.kind == "hull_cleaning" and abs((event.date - scenario.date_of(300)).days) <= 14
    assert "Dismiss" not in [button.label for button in app.button]


def test_each_tab_of_evidence_draws(workspace, open_page):
    add_simulated(workspace, Scenario(days=200, interval_s=86_400, fouling_pct_per_year=14), "Ship")
    app = open_page("vessel", "Ship")
    for label in ("Cost and payback", "Power by month", "ISO 19030"):
        (tab,) = [each for each in open_tab(app, "hull_tab", label).tabs if each.label == label]
        assert tab.children and not app.exception


def test_prices_are_tried_without_being_saved(workspace, open_page):
    add_simulated(workspace, Scenario(days=400, interval_s=86_400, fouling_pct_per_year=20), "Ship")
    app, saved = open_page("vessel", "Ship"), workspace.ship("Ship").settings
    assert "clean now" in app.subheader[0].value
    next(box for box in app.number_input if box.label.startswith("Cleaning")).set_value(9e6).run()
    assert "clean now" not in app.subheader[0].value and workspace.ship("Ship").settings == saved
    press(app, "Back to saved prices")
    assert "clean now" in app.subheader[0].value


def test_the_baseline_is_chosen_on_the_page(workspace, open_page):
    add_simulated(workspace, Scenario(days=200, interval_s=86_400), "Ship")
    app = open_page("vessel", "Ship")
    app.radio[0].set_value("period").run()
    press(app, "Use this baseline")
    assert hull.choices(workspace.ship("Ship")).baseline.kind == "period"
    assert "in the baseline period" in app.subheader[0].value


def test_a_short_log_gets_no_verdict_but_takes_events(workspace, open_page):
    add_simulated(workspace, Scenario(days=10), "Ship")
    app = open_page("vessel", "Ship")
    assert "too little data" in app.subheader[0].value
    assert not app.metric
    assert "Log the event" in [button.label for button in app.button]


@pytest.mark.browser
def test_logging_a_cleaning_changes_the_verdict(workspace, dashboard, page):
    scenario = Scenario(seed=6, days=400, fouling_pct_per_year=14)
    add_simulated(workspace, scenario, "Ship")
    page.goto(f"{dashboard}/vessel?vessel=Ship")
    expect(page.get_by_role("heading", name="clean now: it pays back")).to_be_visible()
    settle(page)

    page.get_by_test_id("stForm").get_by_role("spinbutton").first.click()
    page.keyboard.type(f"{scenario.date_of(401):%Y%m%d}")
    page.get_by_label("Note", exact=True).fill("Divers at Fujairah")
    settle(page)
    page.get_by_role("button", name="Log the event").click()

    expect(page.get_by_role("heading", name="A cleaning is logged for 6 Feb 2024")).to_be_visible()
    expect(page.get_by_text("There are too few steady records after it.")).to_be_visible()
    expect(page.get_by_role("heading", name="clean now")).to_have_count(0)
    assert [event.note for event in workspace.ship("Ship").events] == ["Divers at Fujairah"]
