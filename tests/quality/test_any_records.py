"""Whatever is stored, the filter, the checks and the page's series give a sound result."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shipmon.fields import FIELDS
from shipmon.quality.blocks import coarsen
from shipmon.quality.overview import overview
from shipmon.quality.screen import screen
from shipmon.quality.steady import find_steady
from shipmon.settings import SteadySettings
from shipmon.simulation import Scenario, simulate
from shipmon.simulation.scenario import BULK_CARRIER, SENSOR_FIELDS
from shipmon.vessel import Vessel
from tests.support.faults import check

MORE = tuple(name for name in FIELDS if name.startswith(("wind_true", "wave_rel", "swell", "current", "draft_mean")))
BASE = simulate(Scenario(seed=1, days=40, fields=(*SENSOR_FIELDS, *MORE))).records.assign(
    duration_h=1.0, elapsed_h=1.0, shaft_generator_kw=300.0, fuel_lng_t_per_day=2.0, latitude_deg=5.0, longitude_deg=9.0
)
WAITS_S = [(15,), (60,), (3600,), (86_400,), (0, 86_400), (1, 60, 600, 3600, 86_400, 9_000_000), (0,)]


@st.composite
def odd_records(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    rows = draw(st.sampled_from([1, 2, 3, 6, 40, 900]))
    names = [name for name in BASE.columns[1:] if rng.random() < 0.75]
    records = BASE[names].iloc[30 : 30 + rows].reset_index(drop=True)
    for name in names:
        if rng.random() < 0.25:
            spoilt = rng.random(rows) < rng.choice([0.05, 0.5, 1.0])
            records.loc[spoilt, name] = rng.choice([np.nan, 0.0, -1.0, 1e9, 7.0])
    seconds = np.cumsum(rng.choice(draw(st.sampled_from(WAITS_S)), rows))
    records.insert(0, "time", pd.Timestamp("2024-01-01", tz="UTC") + pd.to_timedelta(seconds, unit="s"))
    return records


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=50)
@given(odd_records(), st.sampled_from([BULK_CARRIER, Vessel(name="Name only")]))
def test_every_record_is_accounted_for(records, vessel):
    steady = find_steady(records, vessel, correct_drift=True)
    blocks = steady.blocks
    assert steady.steady + sum(steady.removed.values()) == len(records)
    assert blocks["count"].sum() == coarsen(blocks, 6)["count"].sum() == steady.steady
    assert (blocks[["stw_kn", "power_kw", "hours"]] > 0).all(axis=None)
    assert blocks["time"].is_monotonic_increasing
    for finding in check(records, vessel):
        assert finding.start <= finding.end
        assert "nan" not in finding.message.split()
    assert overview(screen(records, steady.particulars, SteadySettings())).months["records"].sum() == len(records)
