from datetime import date

import pytest

from shipmon.simulation import Cleaning, Scenario
from shipmon.vessel import Vessel
from tests.support.hull import add_simulated

UNLOGGED = Scenario(seed=5, days=520, fouling_pct_per_year=12, cleanings=(Cleaning(330, logged=False),))


def test_a_step_is_reported_dismissed_restored_and_confirmed(workspace, cli):
    add_simulated(workspace, UNLOGGED, "Ship")
    result = cli("hull", "Ship", "--json").json()
    assert result["simulated"] is True
    assert result["current"]["low"] < result["current"]["added_power_pct"] < result["current"]["high"]
    assert [each["added_power_pct_per_year"] for each in result["intervals"]] == pytest.approx([12, 12], abs=4)
    assert len(result["indicators"]) == 4 and result["advice"]["action"] in ("clean_now", "plan")
    [step] = result["events"]
    assert (step["kind"], step["source"]) == ("hull_cleaning", "detected")
    assert abs((date.fromisoformat(step["date"]) - UNLOGGED.date_of(330)).days) <= 14
    assert cli("hull", "Ship").out.startswith(f"Ship (simulated): {result['headline']}\n")

    wrong_day = cli("hull", "Ship", "--dismiss", "2023-02-02")
    assert wrong_day.code == 2 and step["date"] in wrong_day.err
    dismissed = cli("hull", "Ship", "--dismiss", step["date"], "--json").json()
    assert step["date"] not in [event["date"] for event in dismissed["events"]]
    assert cli("hull", "Ship", "--restore-steps", "--json").json() == result
    cli("event", "add", "Ship", step["date"], "hull_cleaning")
    assert [event["source"] for event in cli("hull", "Ship", "--json").json()["events"]] == ["logged"]


def test_a_baseline_holds_for_one_run_unless_it_is_remembered(workspace, cli):
    add_simulated(workspace, Scenario(days=200, interval_s=86_400), "Ship")
    period = ("--from", "2023-02-01", "--to", "2023-04-01")
    kinds = [
        cli("hull", "Ship", "--json", *words).json()["baseline"]["kind"]
        for words in (period, (), (*period, "--remember"), ())
    ]
    assert kinds == ["period", "clean", "period", "period"]
    assert "no sea-trial curves" in cli("hull", "Ship", "--baseline", "trial").err


def test_a_ship_without_records_has_every_key_and_no_verdict(workspace, cli):
    workspace.add_vessel(Vessel(name="Ship"))
    result = cli("hull", "Ship", "--json").json()
    assert (result["current"]["added_power_pct"], result["intervals"], result["advice"]["action"]) == (None, [], "none")
    assert "no records yet" in result["headline"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--remember"], "needs a baseline"),
        (["--from", "2024-01-01"], "a first and a last day"),
        (["--from", "2024-02-01", "--to", "2024-01-01"], "before it starts"),
        (["--baseline", "trial", "--to", "2024-01-01"], "cannot go with"),
    ],
)
def test_mistakes_get_one_plain_message(workspace, cli, words, message):
    workspace.add_vessel(Vessel(name="Ship"))
    ran = cli("hull", "Ship", *words)
    assert (ran.code, ran.out) == (2, "") and message in ran.err
