import json
from dataclasses import dataclass, replace
from datetime import date

import pytest

from shipmon.errors import ShipmonError
from shipmon.settings.spec import Group, choice, day, number, rows
from shipmon.vessel import Vessel
from shipmon.workspace.edits import EditConflict


@dataclass(frozen=True)
class Row(Group):
    item: str = choice("a", "Item", {"a": "A", "b": "B"})
    start: date | None = day("From")  # noqa: RUF009
    price: float = number(0.0, "Price", 0, 10)


@dataclass(frozen=True)
class Schedule(Group):
    lines: tuple[Row, ...] = rows(Row, "Lines")


def test_a_setting_with_rows_survives_json_and_refuses_a_bad_row():
    schedule = Schedule((Row("b", date(2025, 1, 2), 3.5), Row()))
    assert Schedule(**json.loads(json.dumps(schedule.to_dict()))) == schedule
    for row, words in [
        ({"start": "2/1/25"}, "YYYY-MM-DD"),
        ({"cost": 1}, "item, start, price"),
        ({"item": []}, "a, b"),
    ]:
        with pytest.raises(ShipmonError, match=words):
            Schedule([row])


def test_two_edits_of_the_settings_merge_unless_they_clash(workspace):
    opened = workspace.settings().prices

    def save(**changes):
        workspace.set_settings(seen={"prices": vars(opened)}, prices=replace(opened, **changes))

    save(fuel_per_t=540)
    save(currency="EUR")
    save(fuel_per_t=540)
    with pytest.raises(EditConflict, match="to 540, where you have 500"):
        save(fuel_per_t=500, cleaning_cost=1)
    assert workspace.settings().prices == replace(opened, fuel_per_t=540, currency="EUR")


def test_merged_particulars_are_checked_as_a_whole(workspace):
    workspace.add_vessel(opened := Vessel(name="Aster", loa_m=200, lpp_m=150))
    ship = workspace.ship("Aster")
    workspace.update_vessel(ship, replace(opened, name="Bryony", loa_m=160), seen=vars(opened))
    workspace.update_vessel(ship, replace(opened, beam_m=30), seen=vars(opened))
    with pytest.raises(ShipmonError, match="lpp_m"):
        workspace.update_vessel(ship, replace(opened, lpp_m=190), seen=vars(opened))
    assert workspace.vessels() == [Vessel(name="Bryony", loa_m=160, lpp_m=150, beam_m=30)]
