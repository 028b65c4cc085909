import zipfile
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.errors import ShipmonError
from shipmon.weather import layers
from shipmon.weather.grid import Axis, Grid
from shipmon.weather.join import join_files
from tests.support.grids import grid, records_at, saved


def slope(hours, latitude, longitude):
    return 1 + hours / 24 + latitude / 10 + longitude % 360 / 100


def at(files, *point):
    return join_files(records_at(point), files).values.iloc[0]


@pytest.mark.parametrize("grib", [False, True])
def test_real_files_give_the_expected_values(samples, grib):
    if grib:
        pytest.importorskip("cfgrib")
    expected = pd.read_csv(samples / "expected.csv").fillna({"time": "2024-01-01T00:00:00Z"})
    expected = expected[expected["file"].str.endswith("grib2") == grib]
    for (names, time, lat, lon), rows in expected.groupby(["file", "time", "lat", "lon"]):
        records = pd.DataFrame({"time": pd.to_datetime([time]), "latitude_deg": lat, "longitude_deg": lon})
        files = [samples / "grids" / name for name in names.split("+")]
        try:
            found = join_files(records, files).values.iloc[0]
        except ShipmonError as error:
            assert "No record is covered" in str(error)
            found = {}
        for row in rows.itertuples():
            tolerance = 0.1 if row.field.endswith("_deg") else 0.005
            assert found.get(row.field, np.nan) == pytest.approx(row.value, abs=tolerance, nan_ok=True), row
    assert len(expected) >= 6


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
def test_a_plane_is_recovered_through_many_small_windows(tmp_path, monkeypatch, engine):
    monkeypatch.setattr(layers, "_WINDOW_CELLS", 30)
    hours = np.linspace(0, 48, 200)
    points = hours, 10 + hours / 12, 20 + hours / 4.8
    file = saved(grid(swh=("m", slope)).transpose("longitude", "valid_time", "latitude"), tmp_path / "a.nc", engine)
    found = join_files(records_at(*zip(*points, strict=True)), [file])
    np.testing.assert_allclose(found.values["wave_height_m"], slope(*points), atol=1e-3)
    assert found.sources == {"waves": ["ERA5"]}


def test_a_zip_named_nc_holds_wind_and_waves_on_their_own_grids(tmp_path):
    wind = grid(latitudes=np.arange(14, 9.9, -0.5), u10=("m s**-1", 3), v10=("m s**-1", -4), sst=("K", 293.15))
    waves = grid(swh=("m", 2), mwp=("s", 8.572), mwd=("Degree true", lambda h, lat, lon: 350 + 20 * (lon % 2)))
    with zipfile.ZipFile(tmp_path / "era5.nc", "w") as archive:
        archive.write(saved(wind, tmp_path / "1"), "data_stream-oper_stepType-instant.nc")
        archive.write(saved(waves, tmp_path / "2"), "../data_stream-wave_stepType-instant.nc")
        archive.writestr("readme.txt", "")
    found = join_files(records_at((5, 12.2, 22.25)), [("era5.nc", (tmp_path / "era5.nc").read_bytes())])
    expected = [2, 10, 354.96, 5, 323.13, 20]
    assert list(found.values.iloc[0]) == pytest.approx(expected, abs=0.01)
    assert "peak period is estimated" in " ".join(found.notes)


def test_old_era5_packs_its_values_and_splits_them_by_expver(tmp_path):
    final = grid(swh=("m", slope)).rename(valid_time="time")
    early = final["time"] < final["time"][4]
    both = final.expand_dims(expver=[1, 5], axis=1).where(early ^ (final.expand_dims(expver=[1, 5])["expver"] == 5))
    packing = {"swh": {"dtype": "int16", "scale_factor": 0.001, "_FillValue": -32767}}
    file = saved(both, tmp_path / "old.nc", "scipy", encoding=packing)
    assert at([file], 21, 11, 21)["wave_height_m"] == pytest.approx(slope(21, 11, 21), abs=0.002)


def test_hycom_is_read_at_its_surface_despite_its_unreadable_tau(tmp_path):
    data = grid(longitudes=range(280, 290), water_u=("m/s", 1852 / 3600), water_v=("m/s", 0), water_temp=("degC", 25))
    data = data.rename(valid_time="time", latitude="lat", longitude="lon").expand_dims(depth=[10.0, 0.0], axis=1)
    data = data.where(data["depth"] == 0, 0).assign(tau=("time", np.zeros(9), {"units": "hours since analysis"}))
    found = at([saved(data, tmp_path / "hycom.nc")], 3, 12, -75)
    assert dict(found) == pytest.approx({"current_speed_kn": 1, "current_to_deg": 90, "water_temp_c": 25})


def test_another_provider_is_known_by_standard_names_and_units(tmp_path):
    data = grid(a=("cm", 300), b=("m", 4), ff=("knots", 10), dd=("degree", 45), u10=("furlongs", 1), thq=("degree", 10))
    names = ["sea_surface_wind_wave_significant_height", "sea_surface_swell_wave_significant_height", "wind_speed"]
    for name, standard in zip(
        ["a", "b", "ff", "dd", "thq"], [*names, "wind_from_direction", "sea_surface_wave_to_direction"], strict=True
    ):
        data[name].attrs["standard_name"] = standard
    found = join_files(records_at((3, 12, 25)), [saved(data, tmp_path / "other.nc")])
    assert list(found.values.iloc[0]) == pytest.approx([5, 190, 5.144, 45], abs=0.001)
    assert "u10 is not used, because its unit, 'furlongs'" in " ".join(found.notes)


@pytest.mark.parametrize("longitudes", [range(360), range(-180, 181), [178, 179, -180, -179], [-180, -179, 178, 179]])
def test_the_date_line_is_no_edge(tmp_path, longitudes):
    file = saved(grid(longitudes=longitudes, swh=("m", slope)), tmp_path / "a.nc")
    found = join_files(records_at((1, 11, 179.5), (5, 11, -179.5)), [file]).values
    assert list(found["wave_height_m"]) == pytest.approx([slope(1, 11, 179.5), slope(5, 11, 180.5)], abs=1e-3)


def test_corners_may_lie_in_four_files_but_nothing_is_extrapolated(tmp_path):
    files = [
        saved(grid(hours, longitudes=longitudes, swh=("m", slope)), tmp_path / f"{hours[0]} {longitudes[0]}.nc")
        for hours in ([0, 6], [12, 18])
        for longitudes in ([178, 179], [-180, -179])
    ]
    assert at(files, 8, 11.5, 179.25)["wave_height_m"] == pytest.approx(slope(8, 11.5, 179.25), abs=1e-3)
    for point in [(19, 11, 179), (3, 11, 177.9), (3, 14.1, 179.5)]:
        with pytest.raises(ShipmonError, match="missed"):
            at(files, *point)
    with pytest.raises(ShipmonError, match="missed"):
        at(files[:3], 8, 11.5, 179.25)


def test_a_noon_report_gets_the_root_mean_square_along_its_leg(tmp_path):
    file = saved(grid(swh=("m", lambda h, lat, lon: lon - 20)), tmp_path / "a.nc")
    found = join_files(records_at((0, 12, 20), (24, 12, 26), (48, 12, 26), duration_h=24.0), [file]).values
    assert found["wave_height_m"].to_dict() == pytest.approx({1: 6 / np.sqrt(3), 2: 6}, abs=0.002)


def test_a_wrong_position_takes_the_weather_between_its_neighbours(tmp_path):
    file = saved(grid(latitudes=range(-14, 15), swh=("m", slope)), tmp_path / "a.nc")
    found = join_files(records_at(*((hour, -12 if hour == 3 else 12, 25) for hour in range(8))), [file])
    assert found.values["wave_height_m"][3] == pytest.approx(slope(3, 12, 25), abs=1e-3)
    assert "Wrong positions were set aside: 1." in found.notes


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ((900, 12, 25), "time missed: a.nc runs from 2024-03-01 00:00 to 2024-03-21"),
        ((3, 40, -25), r"place missed: a.nc covers 10.0° N to 14.0° N and 20.0° E to 30.0° E.*25.0° W"),
        ((900, 40, 25), "time missed.*place missed too"),
        ((200, 12, 25), "gap of over 24 hours"),
        ((3, 12, 20.5), "takes for land"),
    ],
)
def test_a_join_that_covers_nothing_says_what_missed(tmp_path, point, message):
    data = grid([0, 6, 12, 480], swh=("m", lambda h, lat, lon: np.where(lon < 22, -9999, 2)), mwd=("degree", 10))
    with pytest.raises(ShipmonError, match=message):
        at([saved(data, tmp_path / "a.nc")], *point)


def test_bad_files_are_refused_by_name(tmp_path):
    good = saved(grid(swh=("m", 1)), tmp_path / "a.nc").read_bytes()
    aloft = grid(u10=("m/s", 1)).expand_dims(level=[500]).assign_coords(level=("level", [500], {"units": "hPa"}))
    for content, message in [
        (b"", "is not a NetCDF"),
        (b"<html>", "is not a NetCDF"),
        (good[:2000], "could not be read"),
        (b"PK\x03\x04", "could not be read"),
        (saved(grid(tp=("m", 0)), tmp_path / "rain.nc").read_bytes(), "no usable waves"),
        (saved(aloft, tmp_path / "aloft.nc").read_bytes(), "pressure levels"),
    ]:
        with pytest.raises(ShipmonError, match=f"bad.nc.*{message}"):
            at([("bad.nc", content)], 3, 12, 25)


def test_wind_aloft_is_brought_to_ten_metres(tmp_path):
    data = grid(u100=("m s-1", 10), v100=("m s-1", 0))
    for name, towards in (("u100", "eastward"), ("v100", "northward")):
        data[name].attrs |= {"standard_name": f"{towards}_wind", "long_name": "100 metre wind component"}
    assert at([saved(data, tmp_path / "a.nc")], 3, 12, 25)["wind_true_speed_ms"] == pytest.approx(7.197, abs=1e-3)


def test_era5_as_grib_has_several_hours_on_two_grids(tmp_path):
    eccodes = pytest.importorskip("eccodes")
    with (tmp_path / "era5.grib").open("wb") as file:
        for hour, (parameter, step) in product([0, 6], [(165, 1), (166, 1), (140229, 2)]):
            message, count = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib1"), 4 // step + 1
            keys = {"paramId": parameter, "dataDate": 20240301, "dataTime": 100 * hour, "Ni": count, "Nj": count}
            for axis, first, last in (("latitude", 14, 10), ("longitude", 20, 24)):
                keys |= {f"{axis}OfFirstGridPointInDegrees": first, f"{axis}OfLastGridPointInDegrees": last}
            for key, value in (keys | {f"{axis}DirectionIncrementInDegrees": step for axis in "ij"}).items():
                eccodes.codes_set(message, key, value)
            eccodes.codes_set_values(message, np.full(count**2, 1.0 + hour))
            eccodes.codes_write(message, file)
    found = at([tmp_path / "era5.grib"], 2, 11.5, 21.5)
    assert list(found) == pytest.approx([3, 3 * np.sqrt(2), 225], abs=1e-3)
    assert [path.name for path in tmp_path.iterdir()] == ["era5.grib"]


@given(
    st.floats(-180, 360).map(round),
    st.sampled_from([0.25, 1, 5]),
    st.booleans(),
    st.lists(st.floats(0, 1), min_size=1, max_size=5),
)
def test_any_regional_longitude_axis_finds_its_own_points(west, step, signed, shares):
    degrees = west + step * np.arange(20)
    axis = Axis.of_longitude((degrees + 180) % 360 - 180 if signed else degrees % 360)
    wanted = west + 19 * step * np.array(shares)
    place = Grid("", "", None, axis, axis, {}, 1).place(wanted, (wanted + 180) % 360 - 180)[1]
    assert place.inside.all()
    found = degrees[place.lower] * (1 - place.share) + degrees[place.upper] * place.share
    np.testing.assert_allclose(found, wanted, atol=1e-3)


def test_the_finer_hindcast_serves_across_its_own_midnight_and_is_named(samples):
    names = ["era5-old-waves-north-sea.nc", "cmems-waves-north-sea-28.nc", "cmems-waves-north-sea-29.nc"]
    records = records_at((0, 53.8, 3.3)).assign(time=pd.Timestamp("2017-10-28T22:30Z"))
    found = join_files(records, [samples / "grids" / name for name in names])
    assert found.values["wave_height_m"][0] == pytest.approx(3.613, abs=0.005)
    assert found.sources == {"waves": ["Copernicus Marine"]}
