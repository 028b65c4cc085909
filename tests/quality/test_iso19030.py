"""The filter and the wind's height correction against another implementation of ISO 19030."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shipmon.particulars import complete
from shipmon.quality import reasons
from shipmon.quality.derive import derive
from shipmon.quality.iso19030 import reference_conditions
from shipmon.quality.screen import screen
from shipmon.quality.steady import find_steady
from shipmon.settings import SteadySettings
from shipmon.vessel import Vessel

REFERENCE = pd.read_csv(Path(__file__).parents[1] / "reference" / "iso19030-filters.csv")
VESSEL = Vessel(name="Reference", lpp_m=190, beam_m=32, design_draft_m=7, frontal_area_m2=800, anemometer_height_m=18.2)
ANY_DEPTH = SteadySettings(depth_limit_pct=0)  # the reference tests depth last, with the reference conditions
NAMES = {
    "rpm": "shaft_rpm",
    "rel_wind_ms": "wind_rel_speed_ms",
    "rel_wind_deg": "wind_rel_angle_deg",
    "draught_m": "draft_mean_m",
    **{name: name for name in ("stw_kn", "sog_kn", "power_kw", "heading_deg", "rudder_deg", "depth_m")},
}


@pytest.fixture
def records():
    time = pd.Timestamp("2024-01-01", tz="UTC") + pd.to_timedelta(REFERENCE["t_s"], unit="s")
    return REFERENCE[list(NAMES)].rename(columns=NAMES).assign(time=time)


def test_every_flag_equals_the_reference(records):
    codes = screen(records, complete(VESSEL), ANY_DEPTH).codes
    in_reference = reference_conditions(derive(records, complete(VESSEL)).frame, VESSEL.beam_m)
    np.testing.assert_array_equal(codes != reasons.CODES["outlier"], REFERENCE["ok_chauvenet"])
    validated = np.isin(codes, (reasons.STEADY, reasons.CODES["transient"]))
    np.testing.assert_array_equal(validated, REFERENCE["ok_validated"])
    np.testing.assert_array_equal(validated & in_reference, REFERENCE["ok_reference"])


def test_wind_at_the_reference_height_equals_the_reference(records):
    records["sog_kn"] *= REFERENCE["ms_per_kn"] / (1852 / 3600)  # the reference rounds the knot
    frame = derive(records, complete(VESSEL)).frame
    np.testing.assert_allclose(frame["wind_rel_speed_ms"], REFERENCE["rel_wind_ref_ms"], atol=1e-6)
    np.testing.assert_allclose(frame["wind_rel_angle_deg"], REFERENCE["rel_wind_ref_deg"] % 360, atol=1e-5)
    at_ten_m = REFERENCE["true_wind_ms"] * (10 / REFERENCE["Z_a_m"]) ** (1 / 7)
    np.testing.assert_allclose(frame["wind_true_speed_ms"], at_ten_m, atol=1e-6)


def test_blocks_are_the_means_of_the_validated_samples(records):
    steady = find_steady(records, VESSEL, ANY_DEPTH)
    blocks = pd.concat([steady.blocks, steady.transient_blocks]).sort_values("time")
    kept = REFERENCE[REFERENCE["ok_validated"] == 1].groupby("case", sort=False)
    np.testing.assert_allclose(blocks["power_kw"], kept["power_kw"].mean())
    np.testing.assert_allclose(blocks["hours"], kept.size() * 15 / 3600)
    heading_deg = blocks["heading_deg"].iloc[list(kept.size().index).index("heading_wraps")]
    assert min(heading_deg, 360 - heading_deg) < 2
