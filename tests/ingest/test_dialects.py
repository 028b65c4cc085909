"""Records written in a random dialect read back equal."""

import csv
import gzip
import io
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from shipmon.errors import ShipmonError
from tests.support.logs import HARD_INPUTS, INPUTS, read

# For each field: its range, its names, and units with how many of each make one of the field's.
FIELDS = {
    "stw_kn": ((9, 22), ["STW", "Speed through water", "logSpeed"], {"kn": 1, "m/s": 1852 / 3600, "km/h": 1.852}),
    "power_kw": ((1500, 60_000), ["Shaft power", "ME_POWER"], {"kW": 1, "MW": 1e-3, "W": 1e3, "x10 kW": 0.1}),
    "draft_fore_m": ((4, 20), ["Draught fwd", "foreDraft"], {"m": 1, "cm": 100, "ft": 1 / 0.3048}),
    "heading_deg": ((0, 359), ["Heading", "HDG"], {"°": 1, "deg": 1, "rad": np.pi / 180}),
    "rudder_deg": ((-30, 30), ["Rudder angle"], {"deg": 1}),
    "fuel_t_per_day": ((5, 200), ["ME fuel consumption", "M/E FOC"], {"t/day": 1, "kg/h": 1000 / 24, "t/h": 1 / 24}),
}
TIMES = {
    "%Y-%m-%dT%H:%M:%S%z": lambda moment: moment.astimezone(timezone(timedelta(hours=-3.5))),
    **dict.fromkeys(
        ["%Y-%m-%d %H:%M:%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d-%b-%y %H:%M:%S", "%Y%m%d%H%M%S"],
        lambda moment: moment,
    ),
    "epoch": lambda moment: moment,
}


@st.composite
def written_logs(draw):
    def pick(choices):
        return draw(st.sampled_from(list(choices)))

    start = datetime(draw(st.integers(2005, 2025)), draw(st.integers(1, 12)), draw(st.integers(13, 28)), 7, tzinfo=UTC)
    moments = [start + at * timedelta(seconds=15 * 60 + 1) for at in range(draw(st.integers(2, 25)))]
    rng = np.random.default_rng(draw(st.integers(0, 2**16)))
    names = ["stw_kn", "power_kw", *draw(st.sets(st.sampled_from(list(FIELDS)[2:])).map(sorted))]
    values = {name: rng.uniform(*FIELDS[name][0], len(moments)) for name in names}
    values[pick(names)][-1] = np.nan
    spelling, missing = pick(TIMES), pick(["", "NaN", "n/a", "-"])
    marks = str.maketrans(pick([{",": ""}, {}, {",": "", ".": ","}, {",": ".", ".": ","}, {",": " ", ".": ","}]))
    stamps = [f"{m.timestamp():.0f}" if spelling == "epoch" else TIMES[spelling](m).strftime(spelling) for m in moments]
    columns = [("Timestamp", "UTC", stamps), ("Generator power", "kW", ["400"] * len(moments))]
    for name in names:
        unit = pick(FIELDS[name][2])
        cells = [f"{value:,.6f}".translate(marks) for value in values[name] * FIELDS[name][2][unit]]
        columns.append((pick(FIELDS[name][1]), unit, [missing if cell == "nan" else cell for cell in cells]))
    labels, units, cells = zip(*draw(st.permutations(columns)), strict=True)
    header = pick([[labels, units], [[f"{label} [{unit}]" for label, unit in zip(labels, units, strict=True)]]])
    title = pick([[], [["Log of MV Süderoog"], []], [["Vessel:", "Aster"], ["Exported:", "2036-01-01"]]])
    text = io.StringIO()
    dialect = {"delimiter": pick(",;\t|"), "lineterminator": pick(["\n", "\r\n", "\r"]), "quoting": pick([0, 1])}
    csv.writer(text, **dialect).writerows([*title, *header, *draw(st.permutations(list(zip(*cells, strict=True))))])
    content = text.getvalue().encode(pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return pick([bytes, gzip.compress])(content), moments, values


@settings(max_examples=100)
@given(written_logs())
def test_records_read_back_equal(written):
    content, moments, values = written
    records = read(content).records
    assert list(records["time"]) == moments
    assert set(records) == {"time", *values}
    for name, expected in values.items():
        np.testing.assert_allclose(records[name], expected, rtol=1e-5, atol=1e-4, err_msg=name)


@settings(max_examples=150)
@given(
    st.sampled_from(sorted([*INPUTS.iterdir(), *HARD_INPUTS.iterdir()])),
    st.lists(
        st.tuples(
            st.floats(0, 1), st.integers(0, 30), st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b",", b":"])
        ),
        max_size=4,
    ),
)
def test_a_mangled_file_is_read_or_refused_but_never_crashes(path, edits):
    content = path.read_bytes()
    for place, cut, inserted in edits:
        at = int(place * len(content))
        content = content[:at] + inserted + content[at + cut :]
    with suppress(ShipmonError):
        times = read(content).records["time"]
        assert len(times)
        assert times.is_monotonic_increasing
