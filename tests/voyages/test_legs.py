"""Legs and stays from reported ports and events, or from positions, on voyages whose calls are known."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shipmon.emissions.amounts import Engines
from shipmon.emissions.bookkeeping import build_amounts
from shipmon.hull.voyages import Voyages
from shipmon.voyages.calls import find_stops
from shipmon.voyages.legs import Leg, VoyageCorrections, corrected, legs_and_stays
from shipmon.voyages.ports import nearest_port, port_named
from tests.support.records import abstract

ENGINES = Engines("hfo", "mgo", 180.0)
SANTOS, ROTTERDAM, HAMBURG = (-24.0, -46.3), (51.95, 4.3), (53.54, 9.95)


def parts_of(records, corrections=None, vessel_type=None):
    amounts = build_amounts(records, ENGINES)
    stops = corrected(find_stops(amounts.motion, records), corrections or VoyageCorrections(), vessel_type)
    parts = legs_and_stays(stops, amounts.start_us[0], amounts.end_us[-1], {})
    return [(part, amounts.ledger(part.start, part.end).totals()) for part in parts]


def listed(records, **options):
    def code(port):
        return (port.code or port.name) + "?" * (port.source == "guess") if port else "-"

    return [
        (
            f"{code(part.origin)}>{code(part.destination)}" if isinstance(part, Leg) else code(part.port),
            round(t.fuel_t, 3),
        )
        for part, t in parts_of(records, **options)
    ]


def test_events_bound_the_stay_and_waiting_at_anchor_belongs_to_the_leg():
    records = abstract(
        (6, 0, 1, "BRSSZ", "NLRTM", "Departure"),
        (24, 24, 30, "BRSSZ", "NLRTM", "Noon"),
        (10, 10, 12, "BRSSZ", "NLRTM", "EOSP"),
        (14, 0, 2, "BRSSZ", "NLRTM", "Noon"),
        (2, 2, 1, "BRSSZ", "NLRTM", "Arrival"),
        (22, 0, 3, "BRSSZ", "NLRTM", "Noon"),
        (8, 0, 1, "NLRTM", "DEHAM", "Departure"),
        (16, 16, 20, "NLRTM", "DEHAM", "Noon"),
    )
    assert listed(records) == [("BRSSZ", 1), ("BRSSZ>NLRTM", 45), ("NLRTM", 4), ("NLRTM>DEHAM", 20)]


@pytest.mark.parametrize("in_port", [("Santos", "Rotterdam"), ("Rotterdam", "Hamburg"), ("Rotterdam", "Rotterdam"), ()])
def test_a_form_with_from_and_to_gives_the_same_legs_whatever_it_says_in_port(in_port):
    sea, port = (24, 24, 30), (24, 0, 3)
    rows = [(*sea, "Santos", "Rotterdam")] * 2 + [(*port, *in_port)] * 2 + [(*sea, "ROTTERDAM ", "Hamburg")]
    assert listed(abstract(*rows)) == [("BRSSZ>NLRTM", 60), ("NLRTM", 6), ("NLRTM>DEHAM", 30)]


def test_a_new_destination_on_the_way_is_no_call_and_a_call_between_two_reports_is_one():
    pairs = [("BRSSZ", "for orders"), ("BRSSZ", "BEANR"), ("BRSSZ", "NLRTM"), ("NLRTM", "DEHAM"), ("NLRTM", "DEHAM")]
    assert listed(abstract(*[(24, 24, 30, *pair) for pair in pairs])) == [("BRSSZ>NLRTM", 90), ("NLRTM>DEHAM", 60)]


def test_a_missing_voyage_leaves_both_its_neighbours_their_ports():
    records = abstract(*[(24, 24, 30, "BRSSZ", "NLRTM")] * 9, *[(24, 24, 30, "DEHAM", "USNYC")] * 2).drop(range(2, 9))
    assert listed(records) == [("BRSSZ>NLRTM", 60), ("NLRTM>DEHAM", 0), ("DEHAM>USNYC", 60)]


@pytest.mark.parametrize("hop", [(24, 4, 6), (24, 0, 6)])
def test_a_short_leg_between_two_stays_keeps_them_apart(hop):
    """The second report gives a distance but no hours under way."""
    first, second, third = ("ESVLC", "GBFXT"), ("GBFXT", "NLRTM"), ("NLRTM", "USNYC")
    rows = [(24, 24, 30, *first), (24, 0, 3, *first), (*hop, *second), (24, 0, 4, *second), (24, 24, 30, *third)]
    records = abstract(*rows).assign(distance_nm=[288, 0, 48, 0, 288])
    assert [fuel_t for _, fuel_t in listed(records)] == [30, 3, 6, 4, 30]
    assert [ports for ports, _ in listed(records)][1:4] == ["GBFXT", "GBFXT>NLRTM", "NLRTM"]


def test_tanger_med_is_no_call_for_a_container_ship():
    records = abstract((24, 24, 30, "SGSIN", "MAPTM"), (24, 0, 3, "SGSIN", "MAPTM"), (24, 24, 30, "MAPTM", "NLRTM"))
    assert listed(records, vessel_type="container") == [("SGSIN>NLRTM", 63)]
    assert len(listed(records, vessel_type="tanker")) == 3


def positioned():
    """In Rotterdam, at sea, adrift off the islands, at sea again and in Hamburg."""
    hours = [(1, 0, 0.1)] * 10 + [(1, 1, 1)] * 12 + [(1, 0, 0.1)] * 10 + [(1, 1, 1)] * 12 + [(1, 0, 0.1)] * 10
    track = np.array([ROTTERDAM, ROTTERDAM, (54.2, 5.5), (54.2, 5.5), HAMBURG, HAMBURG])
    latitude, longitude = (np.interp(range(54), [0, 9, 21, 31, 43, 53], x) for x in track.T)
    return abstract(*hours).assign(latitude_deg=latitude, longitude_deg=longitude)


def test_ports_are_guessed_from_positions_and_drifting_at_sea_is_no_call():
    assert listed(positioned()) == [("NLRTM?", 1), ("NLRTM?>DEHAM?", 25), ("DEHAM?", 1)]
    assert listed(positioned().drop(columns="latitude_deg")) == [("-", 1), ("->-", 12), ("-", 1), ("->-", 12), ("-", 1)]


def test_corrections_find_their_stop_and_outlast_being_stored():
    time_us = positioned()["time"].astype("int64").tolist()
    said = VoyageCorrections(ports={time_us[26]: "Den Helder"}, calls={time_us[50]: False})
    found = listed(positioned(), corrections=VoyageCorrections.from_json(said.to_json()))
    assert found == [("NLRTM?", 1), ("NLRTM?>NLDHR", 12), ("NLDHR", 1), ("NLDHR>-", 13)]


def test_a_call_within_two_part_days_divides_the_legs():
    records = abstract((24, 24, 30), (24, 24, 30), (24, 10, 12), (24, 10, 12), (24, 24, 30))
    assert listed(records) == [("->-", 72), ("->-", 42)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("NL RTM", "NLRTM"),
        ("nlrtm", "NLRTM"),
        ("Port of Antwerp", "BEANR"),
        ("Paranaguá, Brazil", "BRPNG"),
        ("Houston (USHOU)", "USHOU"),
        ("CADIZ", "ESCAD"),
        ("CNSGH", "CNSGH"),
        ("Atlantis", ""),
    ],
)
def test_a_port_is_found_by_code_or_name(text, code):
    assert port_named(text).code == code


def test_a_name_that_may_mean_a_port_of_another_country_is_a_guess():
    canaries, neva = (28.48, -16.25), (59.9, 30.2)
    assert [port_named(name).source for name in ("Plymouth", "Portland (UK)", "Santos")] == ["guess"] * 2 + ["reported"]
    assert port_named("Santa Cruz", *canaries).source == "guess"  # The list's only one is in Argentina.
    assert port_named("Hamburg", 53.5, 9.9).source == "reported"
    assert port_named("St. Petersburg", *neva).code == "RULED"


def test_a_shared_name_is_settled_by_the_position_and_the_open_sea_has_no_port():
    assert port_named("Manzanillo", 19.0, -104.3).country == "MX"
    assert port_named("BERTH", *SANTOS).code == "BRSSZ"
    assert nearest_port(*SANTOS).code == "BRSSZ"
    assert nearest_port(30.0, -40.0) is None and nearest_port(np.nan, np.nan) is None


_PORTS = st.sampled_from(["NLRTM", "DEHAM", "USNYC", "Nowhere", None])
_REPORTS = st.tuples(
    st.sampled_from([(24, 24), (24, 0), (24, 7), (2, 2), (3, 0), (0, 0)]),
    _PORTS,
    _PORTS,
    st.sampled_from(["Arrival", "Departure", "Noon", None]),
    st.sampled_from([0, 0, 0, 0, 70]),
)


@settings(max_examples=20)
@given(st.lists(_REPORTS, min_size=1, max_size=12))
def test_legs_stays_and_passages_sum_to_the_ships_totals_whatever_the_reports_say(rows):
    records = abstract((24, 24, 24), *[(*hours, hours[0], *texts) for hours, *texts, _ in rows])
    records["time"] += pd.to_timedelta(np.cumsum([0, *(row[-1] for row in rows)]), unit="h")
    amounts, parts = build_amounts(records, ENGINES), parts_of(records)
    whole = amounts.ledger().totals()
    assert sum(totals.fuel_t for _, totals in parts) == pytest.approx(whole.fuel_t)
    assert sum(totals.distance_nm for _, totals in parts) == pytest.approx(whole.distance_nm)
    sailed = Voyages.of(amounts, find_stops(amounts.motion, records))
    assert sailed.passages["distance_nm"].sum() <= whole.distance_nm + 1e-6
    assert (sailed.pauses["end"] >= sailed.pauses["start"]).all()
